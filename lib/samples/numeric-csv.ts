import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';

/** A clean file with a header, and the target last. The targets are numbers if they all can be. */
export function readNumericCsv(path: string | URL): { X: number[][]; y: number[] | string[] } {
  const bytes = readFileSync(path);
  const records: string[][] = parse(`${path}`.endsWith('.gz') ? gunzipSync(bytes) : bytes, {
    from: 2,
  });
  const y = records.map((record) => record[record.length - 1]);
  return {
    X: records.map((record) => record.slice(0, -1).map(Number)),
    y: y.every((value) => Number.isFinite(Number(value))) ? y.map(Number) : y,
  };
}
