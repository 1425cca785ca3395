import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Pipeline, readTable } from 'ulmus';
import { byLabelDescending, inBatches } from './streams.js';

/** The rows as CSV files with a text column and gaps, sorted so that each file lacks some labels. */
export function writeShards(folder, data, count) {
  const sorted = byLabelDescending(data);
  const header = [...data.X[0].map((_, k) => `x${k}`), 'colour', 'y'].join();
  const lineOf = ([first, ...rest], y) =>
    [first > 2.5 ? '' : first, ...rest, rest[0] > 0 ? 'red' : 'blue', y].join();
  const write = (name, { X, y }) => {
    writeFileSync(join(folder, name), [header, ...X.map((row, i) => lineOf(row, y[i]))].join('\n'));
    return join(folder, name);
  };
  const shards = inBatches(sorted, Math.ceil(data.y.length / count));
  return {
    files: shards.map((shard, i) => write(`part-${i}.csv`, shard)),
    whole: write('whole.csv', sorted),
  };
}

/** The fit in one process, and the rows that it saw. */
export async function fitWhole(model, path) {
  const table = await readTable(path);
  return { table, expected: new Pipeline([model]).fit(table, 'y') };
}
