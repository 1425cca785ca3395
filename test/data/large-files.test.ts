// Large files are read, or refused, in linear time and without filling the heap.
import { Readable } from 'node:stream';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { readBatches, readTable } from 'ulmus';
import { expect, test } from 'vitest';
import { OpenQuote } from '#lib/data/formats/open-quote';
import { blockOf } from '#lib/data/input/text-blocks';
import { expectRejection } from '../support/expect.js';
import { scratchFiles, tableOf } from '../support/files.js';
import { runNode } from '../support/process.js';

const file = scratchFiles();
const MEGABYTE_OF_ROWS = '1.5,"",2.5\n'.repeat(95_000);

test.each([
  ['a,b,c\n"1,2,3\n', 2],
  ['a,b,c\n1,2,3\n4,5,6\n7,"8,9\n', 4],
])('a quote that is never closed is named by its line: %j', async (start, line) => {
  const chunks = [start, ...Array(32).fill(MEGABYTE_OF_ROWS)];
  const pattern = new RegExp(`line ${line} opens a quote that is never closed`);
  await expectRejection(readTable(Readable.from(chunks)), 'INVALID_INPUT', pattern);
});

test('text behind an open quote is split again only if it may close it, and has doubled', () => {
  const block = (text: string) => blockOf(Buffer.from(text), 1, false);
  const open = () =>
    new OpenQuote(block(`"${MEGABYTE_OF_ROWS.repeat(2)}`), 1, { name: '' } as never);
  const splits = (quote: OpenQuote, text: string) =>
    [0, 1, 2].map(() => quote.add(block(text)) !== undefined);
  expect(splits(open(), MEGABYTE_OF_ROWS)).toEqual([false, false, false]);
  expect(splits(open(), `${MEGABYTE_OF_ROWS}",`)).toEqual([false, true, true]);
});

test('a minified JSON array that is longer than a line may be is read in batches', async () => {
  const text = `é],[{\\"# ${'some words, '.repeat(1000)}.`;
  const rows = Array.from({ length: 5500 }, (_, id) => ({ id, at: [id, 1], text }));
  const path = file('rows.json', JSON.stringify(rows));
  const batches = [];
  for await (const batch of readBatches(path)) batches.push(batch.toObjects());
  expect(batches.length).toBeGreaterThan(3);
  expect(batches.flat().map(({ id }) => id)).toEqual(rows.map(({ id }) => id));
  expect(new Set(batches.flat().map((row) => row.text))).toEqual(new Set([text]));
});

test('a fault in a later part of a JSON array is named by its row', async () => {
  const rows = [...Array(2000).fill({ text: 'x'.repeat(10_000) }), 7];
  const chunks = JSON.stringify(rows).match(/.{1,1000000}/g);
  await expectRejection(readTable(Readable.from(chunks)), 'INVALID_INPUT', /at row 2000 must be/);
  await expectRejection(tableOf('[[1], [2]'), 'INVALID_INPUT', /not valid JSON/);
});

function readInSmallHeap(name: string, columnData, schema?) {
  const path = file(
    name,
    Buffer.from(parquetWriteBuffer({ columnData, schema, rowGroupSize: 1e6 })),
  );
  const script = `
    import { readTable } from 'ulmus';
    console.log(await readTable(${JSON.stringify(path)}).then(({ rows }) => rows, String));`;
  return runNode([
    '--max-old-space-size=24',
    '--max-semi-space-size=1',
    '--input-type=module',
    '--eval',
    script,
  ]);
}

test('a wide row group of Parquet is read without filling the heap', async () => {
  const data = BigInt64Array.from({ length: 10_000 }, (_, i) => BigInt(i % 256));
  const columns = Array.from({ length: 250 }, (_, k) => ({ name: `p${k}`, data, type: 'INT64' }));
  expect(await readInSmallHeap('wide.parquet', columns)).toMatchObject({ stdout: '10000\n' });
});

test('a row group of lists that cannot fit in the heap is refused, with the remedy', async () => {
  const schema = [
    { name: 'root', num_children: 1 },
    { name: 'x', repetition_type: 'REQUIRED', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', repetition_type: 'REQUIRED', type: 'INT32' },
  ];
  const data = Array(10_000).fill(Array(200).fill(1));
  const { stdout } = await readInSmallHeap('lists.parquet', [{ name: 'x', data }], schema);
  expect(stdout).toMatch(/2000000 values .* smaller row groups/);
});
