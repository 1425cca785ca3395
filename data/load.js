// Loads a clean numeric data set for the tests and benchmarks.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readNumericCsv } from '#lib/samples/numeric-csv';

const BUNDLED = fileURLToPath(new URL('.', import.meta.url));

/** NAME.csv or NAME.csv.gz as `{ X, y }`. The target is the last column, as numbers if it can be. */
export function loadDataSet(name, folder = BUNDLED) {
  const path = join(folder, `${name}.csv`);
  return readNumericCsv(existsSync(`${path}.gz`) ? `${path}.gz` : path);
}

/** The first `count` rows as `train`, and the rest as `test`. */
export function splitAt({ X, y }, count) {
  return {
    train: { X: X.slice(0, count), y: y.slice(0, count) },
    test: { X: X.slice(count), y: y.slice(count) },
  };
}
