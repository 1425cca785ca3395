import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { readBatches, readTable } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { tableOfRecords } from '#lib/data/formats/delimited';
import { readPlainLines } from '#lib/data/formats/plain-lines';
import { splitRecords } from '#lib/data/formats/records';
import { blockOf } from '#lib/data/input/text-blocks';
import { expectRejection } from '../support/expect.js';
import { objectsOf, tableOf } from '../support/files.js';

const CLEAN = 'city,mass,size\nKöln,1250.5,3\nSão Paulo,-0.25,\nOslo €,7,12\n';
const ROWS = [
  { city: 'Köln', mass: 1250.5, size: 3 },
  { city: 'São Paulo', mass: -0.25, size: null },
  { city: 'Oslo €', mass: 7, size: 12 },
];
const eachLine = (change) => CLEAN.trim().split('\n').map(change).join('\n');
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each(
  Object.entries({
    clean: CLEAN,
    gzip: gzipSync(CLEAN),
    'a byte-order mark': `\ufeff${CLEAN}`,
    'UTF-16 with tabs': utf16(`\ufeff${CLEAN.replaceAll(',', '\t').replaceAll('\n', '\r\n')}`),
    'big-endian UTF-16 without a mark': utf16(CLEAN).swap16(),
    'windows-1252': Buffer.from(CLEAN.replace('€', '\x80'), 'latin1'),
    'separate accents': CLEAN.normalize('NFD'),
    'CR line ends': CLEAN.replaceAll('\n', '\r'),
    'mixed line ends': CLEAN.replace('\n', '\r\n').trim(),
    'decimal commas': CLEAN.replaceAll(',', ';').replaceAll('.', ',').replace('1250', '1.250'),
    'quoted decimal commas': CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
    'thousands and currency': CLEAN.replace('1250.5', '"$1,250.50"').replace('-0.25', '-25%'),
    'a sep line': `sep=|\n${CLEAN.replaceAll(',', '|')}`,
    titles: `Survey of 2020,,\nExported: today\n\n${CLEAN}`,
    comments: `# a, b\n${CLEAN}# end\n`,
    'an unnamed index': eachLine((line, i) => `${i ? i - 1 : ''},${line}`),
    'empty rows': `\n${CLEAN.replace('\n', '\n,,\n  \n')} , ,\n\n`,
    'a row of totals': `${CLEAN}Total,1257.25,15\n`,
    'closing delimiters': eachLine((line) => `${line},`),
    padding: eachLine((line) => ` ${line.replaceAll(',', ' , ')} `),
    'padded quotes': eachLine((line) => `"${line.replaceAll(',', '", "')}"`),
    NA: CLEAN.replace(',\n', ',NA\n'),
    alignment: 'city   mass size\nKöln 1250.5\t3\n "São Paulo"  -.25  ?\n"Oslo €" 7. 12 \n',
    "R's row names":
      'city mass size\n"1" Köln 1250.5 3\n"2" "São Paulo" -0.25 NA\n"3" "Oslo €" 7 12',
  }),
)('%s gives the same rows', async (_, content) => {
  expect(await objectsOf(content)).toEqual(ROWS);
});

test('the result does not depend on how the bytes arrive', async () => {
  const bytes = gzipSync(utf16(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`));
  const table = await readTable(Readable.from([...bytes].map((byte) => Buffer.of(byte))));
  expect(table.toObjects()).toEqual(ROWS);
});

test('says what it skipped or assumed', async () => {
  const { notices } = await tableOf(Buffer.from('Title\n,a,b\n0,é,1\n1,x,2\n', 'latin1'));
  expect(notices.join('\n')).toMatch(/line 3.*windows-1252.*\n.*line 2.*\n.*index/);
});

test.each([
  ['1,2\n3,4\n', ['column1', 'column2'], 2],
  ['M,1.5\nF,2\n', ['column1', 'column2'], 2],
  ['red,a\nblue,b\nred,b\n', ['column1', 'column2'], 3],
  ['colour,kind\nblue,b\nred,b\n', ['colour', 'kind'], 2],
  ['0,1,2\n0.5,1,3\n', ['0', '1', '2'], 1],
  ['0,1,2\n1,1,0\n', ['column1', 'column2', 'column3'], 2],
  [
    '400,402,404,406,408,410,kind\n1,5,2,7,1,1,a\n',
    ['400', '402', '404', '406', '408', '410', 'kind'],
    1,
  ],
  ['# x y\n1 2\n3 4\n', ['x', 'y'], 2],
  ['a,a,,a.2\n1,2,3,4\n', ['a', 'a.3', 'column3', 'a.2'], 1],
  ['1,,\n4,5,6\n7,8,9\n', ['column1', 'column2', 'column3'], 3],
  ['full name\nAda Byron\nBo\nCy\nDi\nEd\nFlo\n', ['full name'], 6],
  ['1,5 2,5\n3,5 4,5\n', ['column1', 'column2'], 2],
])('finds the columns of %j', async (content, names, rows) => {
  expect(await tableOf(content)).toMatchObject({ names, rows });
});

test('keeps quoted text and the spelling of codes', async () => {
  const content = 'text,code\n"a, ""b""\r\nc",007\n5" pipe,12345678901234567890\n';
  expect(await objectsOf(content)).toEqual([
    { text: 'a, "b"\nc', code: '007' },
    { text: '5" pipe', code: '12345678901234567890' },
  ]);
});

describe('what is ambiguous names its place and the option that settles it', () => {
  test.each([
    [
      'a;b\n1.250;1\n',
      /line 2, column 1: '1.250'.*option decimal/,
      { decimal: ',' },
      { a: 1250, b: 1 },
    ],
    ['a\tb\n1,250\t1\n', /line 2, column 1.*option decimal/, { decimal: ',' }, { a: 1.25, b: 1 }],
    ['y,7\n1,2\n', /line 1, column 1.*option header/, { header: true }, { y: 1, 7: 2 }],
    [
      Buffer.from('a,b\n\xcc\xe8\xf0,1\n', 'latin1'),
      /line 2.*option encoding/,
      { encoding: 'windows-1251' },
      { a: 'Мир', b: 1 },
    ],
  ])('%j', async (content, pattern, options, row) => {
    await expectRejection(tableOf(content), 'INVALID_INPUT', pattern);
    expect(await objectsOf(content, options)).toEqual([row]);
  });
});

test.each([
  ['', /no rows/],
  ['a,b\n', /no rows/],
  ['a,b\n"x\ny",2\n3\n4,5\n', /line 4 has 1 cell,/],
  ['a,b\n1,2\n3,4,5\n6,7\n', /line 3 has 3 cells/],
  ['a,b\n1,2\n"3,4\n5,6\n', /line 3 opens a quote/],
  ['PK\x03\x04 and so on', /workbook/],
  [`${'1,'.repeat(200_000)}1\n`, /200001 columns/],
])('refuses bad text %#', (content, pattern) =>
  expectRejection(tableOf(content), 'INVALID_INPUT', pattern),
);

test('refuses a missing file, a cut archive, an endless line and an abort', async () => {
  await expectRejection(readTable('no-such.csv'), 'FILE_ERROR', /no-such.csv/);
  await expectRejection(tableOf(gzipSync(CLEAN).subarray(0, 30)), 'FILE_ERROR', /unexpected end/);
  async function* endless() {
    for (const chunk = Buffer.alloc(2 ** 22, 'x'); ; ) yield chunk;
  }
  await expectRejection(readTable(endless()), 'INVALID_INPUT', /line 1 .* 64 MB/);
  await expectRejection(tableOf(CLEAN, { signal: AbortSignal.abort() }), 'ABORTED');
});

test('a quoted line break or a first decimal mark may lie in a later block', async () => {
  const note = `${'x'.repeat(999)}\n`.repeat(100).trim();
  const chunks = [
    'note;n\r\n',
    ...Array.from({ length: 30 }, (_, i) => `"${note}";${i}\r\n`),
    'end;0,5\r\n',
  ];
  const batches = [];
  for await (const batch of readBatches(Readable.from(chunks))) batches.push(batch);
  expect(batches.length).toBeGreaterThan(1);
  expect(batches.flatMap((batch) => batch.column('n'))).toEqual([...Array(30).keys(), 0.5]);
  expect(new Set(batches.flatMap((batch) => batch.column('note')))).toEqual(new Set([note, 'end']));
  await expectRejection(
    readTable(Readable.from([...chunks, 'short\n'])),
    'INVALID_INPUT',
    /line 3003 /,
  );
});

test('every double comes back exactly', async () => {
  const values = fc.sample(fc.double({ noNaN: true, noDefaultInfinity: true }), {
    numRuns: 2000,
    seed: 1,
  });
  const spelt = values.flatMap((value) => [
    value.toExponential(),
    (value % 1e6).toFixed(7),
    Math.sin(value).toPrecision(17),
  ]);
  expect((await tableOf(`x\n${spelt.join('\n')}`)).column('x')).toEqual(spelt.map(Number));
});

test('the fast path gives what the general reader gives, or declines', () => {
  const pieces = [...'0159.,-+e "\t', 'NA', 'é', '007', '1e999', '12345678901234567'];
  const cell = fc
    .array(fc.constantFrom(...pieces), { maxLength: 3 })
    .map((parts) => parts.join(''));
  const lines = fc.array(fc.array(cell, { minLength: 2, maxLength: 3 }), {
    minLength: 1,
    maxLength: 2,
  });
  const dialects = fc.record({
    delimiter: fc.constantFrom(...',;\t '),
    decimal: fc.constantFrom(...'.,'),
    offset: fc.constantFrom(0, 1),
  });
  let accepted = 0;
  const property = fc.property(lines, dialects, (rows, choice) => {
    const dialect = { ...choice, names: ['a', 'b'], width: 2 + choice.offset };
    const block = blockOf(
      Buffer.from(rows.map((row) => `${row.join(choice.delimiter)}\n`).join('')),
      1,
      true,
    );
    const fast = readPlainLines(block, dialect, 'text');
    if (!fast) return;
    accepted++;
    const { records } = splitRecords(block, choice.delimiter);
    expect(fast.toObjects()).toEqual(
      tableOfRecords(records, dialect, { name: 'text' }).toObjects(),
    );
  });
  fc.assert(property, { numRuns: 3000, seed: 1 });
  expect(accepted).toBeGreaterThan(300);
});
