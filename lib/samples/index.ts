// The small public data sets that come with the package. data/README.md has their makers and terms.
import { invalidInput } from '../errors.js';
import { readNumericCsv } from './numeric-csv.js';

/** The type of each set's targets. */
interface SampleTargets {
  'breast-cancer': string;
  digits: number;
  housing: number;
  iris: string;
  letter: string;
  wine: number;
}

const FILES: Record<keyof SampleTargets, string> = {
  'breast-cancer': 'breast-cancer.csv',
  digits: 'digits.csv',
  housing: 'housing.csv',
  iris: 'iris.csv',
  letter: 'letter.csv.gz',
  wine: 'wine.csv',
};

/**
 * Reads a sample data set, to try Ulmus on. Housing has prices as its targets, and the others labels.
 * @example const { X, y } = loadSample('iris');
 */
export function loadSample<Name extends keyof SampleTargets>(
  name: Name,
): { X: number[][]; y: SampleTargets[Name][] } {
  if (!Object.hasOwn(FILES, name))
    throw invalidInput('The name of a sample', `one of ${Object.keys(FILES).join(', ')}`, name);
  const { X, y } = readNumericCsv(new URL(`../../data/${FILES[name]}`, import.meta.url));
  return { X, y: y as SampleTargets[Name][] };
}
