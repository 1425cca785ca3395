// Reads numeric CSV files of 500 MB into memory, beside pandas.
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readTable } from 'ulmus';
import { gaussianRows } from '../../data/random.js';
import { measure } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { peerTrial, trial } from '../harness/trial.js';

export const title = 'Reading a 500 MB numeric CSV';

const [BYTES, COLUMNS, DISTINCT_ROWS] = [500e6, 50, 10_000];
const SPELLINGS = {
  'six decimals': (value) => value.toFixed(6),
  'all 17 digits': String,
};

function writeCsv(path, spell) {
  writeFileSync(path, `${Array.from({ length: COLUMNS }, (_, k) => `x${k}`)}\n`);
  const lines = gaussianRows(DISTINCT_ROWS, COLUMNS, 1).map((row) => `${row.map(spell)}\n`);
  const block = Buffer.from(lines.join(''));
  for (let size = 0; size < BYTES; size += block.length) appendFileSync(path, block);
}

export async function read(path) {
  const { value: table, ...cost } = await measure(() => readTable(path));
  return { ...cost, rows: table.rows, sum: table.column('x0').reduce((a, b) => a + b) };
}

export function run() {
  const folder = mkdtempSync(join(tmpdir(), 'ulmus-'));
  const path = join(folder, 'numbers.csv');
  const [results, targets] = [[], []];
  try {
    for (const [numbers, spell] of Object.entries(SPELLINGS)) {
      writeCsv(path, spell);
      const sides = {
        Ulmus: trial(import.meta.url, 'read', path),
        pandas: peerTrial('read_csv', 'read', path),
      };
      for (const [reader, { seconds, megabytes, rows, sum }] of Object.entries(sides))
        results.push({ numbers, reader, seconds, 'peak MB': megabytes, rows, 'sum of x0': sum });
      targets.push([
        `time over pandas', ${numbers}`,
        sides.Ulmus.seconds / sides.pandas.seconds,
        { atMost: 1.5 },
      ]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable(results);
  printTargets(targets);
}
