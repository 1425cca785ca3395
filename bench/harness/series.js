// Signals from the UCR and UEA archives, in the folder series/ of the benchmark data.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { Matrix } from 'ulmus';
import { dataPath } from './data.js';

/** `{ train, test }` of a set whose lines have a label and then the values, with tabs between. */
export function seriesSet(name) {
  const part = (suffix) => {
    const text = gunzipSync(readFileSync(dataPath('series', `${name}_${suffix}.tsv.gz`)));
    const lines = `${text}`
      .trim()
      .split('\n')
      .map((line) => line.split('\t').map(Number));
    const values = Float64Array.from(lines.flatMap((line) => line.slice(1)));
    return { X: new Matrix(lines.length, lines[0].length - 1, values), y: lines.map(([y]) => y) };
  };
  return { train: part('TRAIN'), test: part('TEST') };
}
