// Signs in a column's summary that it is not what it seems.
import { show, UlmusError } from '../../errors.js';
import type { ColumnSummary } from './summary.js';

/** Fewer different values than this may as well be categories. */
const MANY_VALUES = 12;

export function countDistinct({ numberTally, textTally }: ColumnSummary): number {
  return (numberTally?.length ?? Infinity) + (textTally?.length ?? Infinity);
}

export function isMostlyDistinct(column: ColumnSummary, share: number): boolean {
  const present = column.numbers + column.words;
  return present >= MANY_VALUES && countDistinct(column) > share * present;
}

/** A column of measurements must not become categories because some cells are not numbers. */
export function refuseStrayWords(column: ColumnSummary): void {
  const { name, role, numbers, words, numberTally, textTally, firstWord } = column;
  if (!firstWord) return;
  const kinds = textTally?.length ?? Infinity;
  const measured = !column.whole || (numberTally?.length ?? Infinity) > MANY_VALUES;
  const stray =
    numbers >= 9 * words ||
    (numbers > words && words <= 2) ||
    (measured && (kinds <= 5 || (!column.whole && numbers > words)));
  const units = kinds > 5 && hasOneUnit(textTally?.map(([text]) => text) ?? [firstWord.text]);
  const infinite = /^-?Infinity$/.test(firstWord.text);
  if (!stray && !units && !infinite) return;
  const fault = `${show(firstWord.text)} is not a finite number, but ${units ? 'the column looks like measurements' : `${numbers} other cells are`}`;
  const remedies = [
    /^[-+]?\d[\d.,]*$/.test(firstWord.text) ? 'set option decimal' : 'list it in option missing',
    'name the column in option categorical',
    ...(role === 'target' ? [] : ['leave it out with option ignore']),
  ];
  throw new UlmusError(
    'INVALID_INPUT',
    `${firstWord.place}, column ${show(name)}: ${fault}. Mend the cell, or ${remedies.join(', or ')}`,
  );
}

/** Whether most of the texts are a number and one unit, or a number with the other decimal mark. */
function hasOneUnit(texts: readonly string[]): boolean {
  const units = texts.map((text) => /^[-+]?\d+(?:[.,]\d+)?\s*([^\d\s.,-]{0,8})$/.exec(text)?.[1]);
  const unit = units.find((other) => other !== undefined);
  return unit !== undefined && units.filter((other) => other === unit).length > 0.8 * texts.length;
}

/** A notice if two categories look like one that was typed in two ways. They are not merged. */
export function noteSpellings(name: string, categories: readonly string[]): string[] {
  const seen = new Map<string, string>();
  for (const category of categories) {
    const key = category
      .normalize('NFKC')
      .toLowerCase()
      .replace(/\s+|\.$/g, '');
    const twin = seen.get(key);
    if (twin !== undefined)
      return [
        `Column ${show(name)} has both ${show(twin)} and ${show(category)}, which count as different.`,
      ];
    seen.set(key, category);
  }
  return [];
}
