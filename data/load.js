// Loads a clean numeric data set for the examples, tests and benchmarks.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';

const BUNDLED = fileURLToPath(new URL('.', import.meta.url));

/** NAME.csv or NAME.csv.gz as `{ X, y }`. The target is the last column, as numbers if it can be. */
export function loadDataSet(name, folder = BUNDLED) {
  const path = join(folder, `${name}.csv`);
  const text = existsSync(`${path}.gz`)
    ? gunzipSync(readFileSync(`${path}.gz`))
    : readFileSync(path);
  const records = parse(text, { from: 2 });
  const y = records.map((record) => record.at(-1));
  return {
    X: records.map((record) => record.slice(0, -1).map(Number)),
    y: y.every((value) => Number.isFinite(Number(value))) ? y.map(Number) : y,
  };
}

/** The first `count` rows as `train`, and the rest as `test`. */
export function splitAt({ X, y }, count) {
  return {
    train: { X: X.slice(0, count), y: y.slice(0, count) },
    test: { X: X.slice(count), y: y.slice(count) },
  };
}
