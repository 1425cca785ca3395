import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { encodeExamples, encodeFeatures } from '#lib/data/encoder/encode';
import { featureNames } from '#lib/data/encoder/encoding';
import { ENCODER_RULES } from '#lib/data/encoder/options';
import { planEncoding } from '#lib/data/encoder/plan';
import { mergeSummaries, summarise } from '#lib/data/encoder/summary';
import { inferTask } from '#lib/data/encoder/task';
import { toTable } from '#lib/data/in-memory';
import { readOptions } from '#lib/options';
import { runBlocking } from '#lib/slices';
import { expectRefusal } from '../support/expect.js';
import { tableOf } from '../support/files.js';

const table = (rows) => runBlocking(toTable(rows));
const settingsOf = (options) => readOptions(ENCODER_RULES, options, 'test');
const summaryOf = (rows, options) =>
  runBlocking(summarise(table(rows), ['y'], settingsOf(options)));
const fit = (rows, options, task = 'classification') =>
  planEncoding(summaryOf(rows, options), settingsOf(options), task);
const encode = (encoding, rows) => runBlocking(encodeFeatures(encoding, table(rows))).toArray();
const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const withColumn = (values) => values.map((x, i) => ({ x, other: i % 3, y: i % 2 }));

const TRAINING = [
  { size: 1, colour: 'red', y: 'a' },
  { size: null, colour: 'blue', y: 'b' },
  { size: 4, colour: null, y: 'a' },
  { size: 100, colour: 'green', y: null },
];

test('imputes and one-hot encodes from the training rows that have a target', () => {
  const encoding = fit(TRAINING);
  expect(featureNames(encoding)).toEqual([
    'size',
    'size is missing',
    'colour=blue',
    'colour=red',
    'colour is missing',
  ]);
  expect(encoding).toMatchObject({
    rows: 3,
    skipped: 1,
    notices: [expect.stringMatching(/1 of 4/)],
  });
  expect(encode(encoding, TRAINING)).toEqual([
    [1, 0, 0, 1, 0],
    [2.5, 1, 1, 0, 0],
    [4, 0, 0, 0, 1],
    [100, 0, 0, 0, 0],
  ]);
  expect(runBlocking(encodeExamples(encoding, table(TRAINING))).y).toEqual(['a', 'b', 'a']);
});

test('matches columns by name in any order and case, or by position', () => {
  const encoding = fit(TRAINING);
  for (const row of [{ extra: 'x', Colour: ' red', size: '7' }, [7, 'red'], [7, 'red', 'a']])
    expect(encode(encoding, [row])).toEqual([[7, 0, 0, 1, 0]]);
  expectRefusal(
    () => encode(encoding, [{ size: 1, color: 'red' }]),
    'INVALID_INPUT',
    /'colour'.*'color'/,
  );
  expectRefusal(() => encode(encoding, [[1]]), 'INVALID_INPUT', /1 columns.*2 or 3/);
  expectRefusal(
    () => encode(encoding, [{ size: 'big', colour: 'red' }]),
    'INVALID_INPUT',
    /row 0, column 'size': 'big'/,
  );
});

test('leaves out identifiers, free text and empty columns, and pools rare categories', () => {
  const rows = repeat(120, (i) => ({
    userId: 1000 + i,
    storeId: i % 4,
    day: i,
    note: `text ${i % 100}`,
    none: null,
    kind: i === 0 ? 'odd' : 'abc'[Math.min(i % 5, 2)],
    y: i % 2,
  }));
  const encoding = fit(rows, { maxCategories: 2, categorical: ['storeId'] });
  expect(featureNames(encoding)).toEqual(['storeId=0', 'storeId=1', 'day', 'kind=b', 'kind=c']);
  expect(encoding.notices.join('\n')).toMatch(
    /userId.*identifier.*'note'.*free text.*'none'.*'kind'.*2 of 4/s,
  );
  expect(featureNames(fit(rows, { ignore: ['day', 2] }))).toEqual(['kind=a', 'kind=b', 'kind=c']);
});

describe('words never turn measurements into categories', () => {
  test.each([
    ['one word', [1, 2, 'oops', 1]],
    ['one word among few values', repeat(50, (i) => (i === 7 ? 'oops' : i % 2))],
    ['one word in most rows', repeat(50, (i) => (i % 3 ? 'oops' : i / 7))],
    ['units', repeat(50, (i) => `${i % 9} kg`)],
    ['infinity', [Infinity, 1]],
  ])('%s', (_, values) => {
    expectRefusal(
      () => fit(withColumn(values)),
      'INVALID_INPUT',
      /row \d, column 'x'.*option missing.*option categorical/,
    );
  });

  test('the options settle it', () => {
    const rows = withColumn([1, 3, 'oops', -999]);
    expect(encode(fit(rows, { missing: ['oops', -999] }), rows).map(([x]) => x)).toEqual([
      1, 3, 2, 2,
    ]);
    expect(featureNames(fit(rows, { categorical: ['x'] }))).toContain('x=oops');
  });

  test('a scale with a word in it is categories, with a notice', () => {
    const encoding = fit(withColumn(repeat(40, (i) => [2, 3, 4, '5more'][i % 4])));
    expect([encoding.inputs[0].categories, encoding.notices.length]).toEqual([
      ['2', '3', '4', '5more'],
      1,
    ]);
  });

  test('nor a target into classes', () => {
    const rows = repeat(30, (i) => ({ x: i, y: i === 4 ? 'oops' : i / 2 }));
    expectRefusal(() => fit(rows), 'INVALID_INPUT', /row 4, column 'y'/);
  });
});

test('notes a category that is spelt in two ways', () => {
  expect(fit(withColumn(['Male', 'male', 'female'])).notices[0]).toMatch(/'Male' and 'male'/);
});

test('refuses more categories or classes than the limit', () => {
  const rows = repeat(10_001, (i) => ({ x: i, y: i + 0.5 }));
  expectRefusal(
    () => fit(rows, { categorical: ['x'] }, 'regression'),
    'INVALID_INPUT',
    /'x'.*limit of 10000/,
  );
  expectRefusal(() => fit(rows), 'INVALID_INPUT', /'y'.*not classes/);
});

test.each([
  ['classification', (i) => 'ab'[i % 2]],
  ['classification', (i) => i % 10],
  ['classification', (i) => i % 40],
  ['regression', (i) => Math.floor(Math.sqrt(4 * i))],
  ['regression', (i) => (i % 3) / 2],
])('infers %s from %s', (task, targetOf) => {
  expect(inferTask(summaryOf(repeat(400, (i) => ({ x: 1, y: targetOf(i) })))).task).toBe(task);
});

test('summaries of batches merge into the summary of the whole', () => {
  const row = fc.record(
    {
      y: fc.constantFrom('a', 'b', null),
      n: fc.option(fc.integer({ min: -50, max: 50 })),
      c: fc.constantFrom('u', 'v', 'w', null),
    },
    { requiredKeys: ['y'] },
  );
  const batches = fc.array(fc.array(row, { minLength: 1, maxLength: 20 }), { maxLength: 4 });
  const rounded = (encoding) =>
    JSON.stringify(encoding, (key, value) => (key === 'mean' ? (value + 99).toFixed(9) : value));
  const property = fc.property(batches, (rest) => {
    const parts = [[{ y: 'a', n: 1, c: 'u' }], ...rest];
    const merged = parts.map((part) => summaryOf(part)).reduce(mergeSummaries);
    expect(rounded(planEncoding(merged, settingsOf(), 'classification'))).toBe(
      rounded(fit(parts.flat())),
    );
  });
  fc.assert(property, { numRuns: 100, seed: 1 });
});

test('a feature that a sparse batch never mentions is 0 there', async () => {
  const parts = await Promise.all(['1 1:1', '2 1:1 2:8'].map((text) => tableOf(text)));
  const merged = parts
    .map((part) => runBlocking(summarise(part, ['label'], settingsOf())))
    .reduce(mergeSummaries);
  const encoding = planEncoding(merged, settingsOf(), 'regression');
  expect(encoding.inputs[1]).toEqual({ name: 'feature2', flagged: false, mean: 4, range: [0, 8] });
  expectRefusal(() => encode(fit(TRAINING), parts[1]), 'INVALID_INPUT', /lacks the columns 'size'/);
  expect(encode(encoding, parts[0])).toEqual([[1, 0]]);
});
