// Columns that are not what they seem.
import {
  ElmClassifier,
  loadModel,
  OsElmRegressor,
  Pipeline,
  type PipelineOptions,
  type TableLike,
} from 'ulmus';
import { describe, expect, test } from 'vitest';
import { expectRefusal } from '../support/expect.js';
import { tableOf } from '../support/files.js';
import { firstFeature, fitted, noticesOf, repeat, rowsWith } from '../support/tables.js';

const sizes = repeat(40, (i) => 50 + 10 * Math.sin(i));
const noticesFor = (cells: unknown[]): string[] => fitted(rowsWith(cells)).report.notices;
const classifier = (X: TableLike, options?: PipelineOptions) =>
  new Pipeline([new ElmClassifier({ nodes: 20 })], options).fit(X, 'y');

describe('a wild value', () => {
  test.each([[[999999]], [[-999, -999, -999]], [[1e6, 1e6 + 1, -1e5]]])('%j is named', (wild) => {
    expect(noticesFor([...sizes, ...wild])).toEqual([
      expect.stringMatching(
        new RegExp(`'x' has the wild value ${Math.max(...wild)}.*option missing`),
      ),
    ]);
  });

  test('is found over batches and in a target, and does not fill the gaps', async () => {
    const rows = rowsWith([999999, null, ...sizes]).map((row, i) => ({
      ...row,
      y: i === 9 ? 1e7 : i,
    }));
    const model = await fitted(rows).fitStream(() => [rows.slice(0, 3), rows.slice(3)], 'y');
    expect(model.report.notices.join()).toMatch(/'x' has the wild value 999999.*'y' has the wild/);
    expect(firstFeature(model, rows)[1]).toBeCloseTo(50, 0);
  });

  test('is neither a tail nor a level', () => {
    expect(noticesFor(repeat(40, (i) => Math.exp(i / 3)))).toEqual([]);
    expect(noticesFor(repeat(40, (i) => [1, 2, 1000][i % 3]))).toEqual([]);
  });
});

test('predictions name the columns that lie far outside the training range', async () => {
  const model = await loadModel(fitted(rowsWith(sizes)).toBytes(), Pipeline);
  expect(noticesOf(model, rowsWith([35, 65, null]))).toEqual([]);
  const rows = [
    { x: 90, z: 1 },
    { x: -999, z: 40 },
    { x: 50, z: 1 },
  ];
  const notices: string[] = [];
  const predicted = await model.predictAsync(rows, { onNotice: (notice) => notices.push(notice) });
  expect(notices).toEqual([
    expect.stringMatching(/2 in column 'x' \(the first 90\), 1 in column 'z'/),
  ]);
  expect([rows].map(model.predict.bind(model))).toEqual([predicted]);
});

test('the range grows with the rows that are learnt', () => {
  const model = new Pipeline([new OsElmRegressor({ nodes: 5 })]).fit(rowsWith(sizes), 'y');
  const far = rowsWith([500]);
  expect(noticesOf(model, far)).toHaveLength(1);
  expect(noticesOf(model.partialFit(far), far)).toEqual([]);
});

test.each([
  [0.3, 0.1 + 0.2],
  [0.3, Math.fround(0.3)],
  [0, 0.1 + 0.2 - 0.3],
])('%d and %d are one constant', (a, b) => {
  const model = fitted(rowsWith([a, b, a, b]));
  expect(firstFeature(model, rowsWith([a, b, 0.3001]))).toEqual([a, a, a]);
});

test.each([
  [1.6e-19, 3.2e-19],
  [1.7e15, 1.7e15 + 1],
  [1.7e9 + 0.25, 1.7e9 + 0.5],
])('%d and %d differ', (a, b) => {
  const rows = rowsWith([a, b]);
  expect(firstFeature(fitted(rows), rows)).toEqual([a, b]);
});

test('numbers that look like codes get a notice that names the option', () => {
  const codes = repeat(150, (i) => 10007 + (i % 45) * 1913);
  const advice = [expect.stringMatching(/looks like codes.*option categorical/)];
  expect(noticesFor(codes)).toEqual(advice);
  expect(noticesFor(repeat(20, (i) => `0${2100 + i}`))).toEqual(advice);
  expect(fitted(repeat(20, (i) => ({ homeZip: i, y: i }))).report.notices).toEqual(advice);
  for (const make of [(i: number) => 1980 + (i % 40), (i: number) => 30000 + 500 * (i % 40)])
    expect(noticesFor(repeat(150, make))).toEqual([]);
  expect(fitted(rowsWith(codes), { categorical: ['x'] }).report.notices).toEqual([]);
});

describe('labels', () => {
  const labelled = (labels: string[]) =>
    repeat(24, (i) => ({ x: i % labels.length, y: labels[i % labels.length] }));

  test.each([
    [
      ['False', 'True'],
      ['FALSE', 'true'],
    ],
    [
      ['no', 'yes'],
      ['No', 'YES'],
    ],
  ])('%j are also %j', (first, later) => {
    expect(classifier(labelled(first)).score(labelled(later))).toBe(1);
    expect(classifier([...labelled(first), ...labelled(later).slice(0, 4)]).classes).toEqual(first);
  });

  test('a and A differ', () => {
    expect(classifier(labelled(['A', 'a'])).classes).toEqual(['A', 'a']);
  });

  test('NA can be kept as a class and a category, and stays missing among numbers', async () => {
    const rows = labelled(['EU', 'NA']).map(({ y }, i) => ({ from: y, size: i ? i % 5 : 'NA', y }));
    expect(classifier([...rows, { from: 'x', size: 1, y: 'x' }]).report.notices[0]).toMatch(
      /'NA' is a class.*option notMissing/,
    );
    const model = await loadModel(classifier(rows, { notMissing: ['NA'] }).toBytes(), Pipeline);
    expect(model.report.features).toEqual(['from=EU', 'from=NA', 'size', 'size is missing']);
    expect(model.predict(await tableOf('from,size\nNA,1\nEU,NA\n'))).toEqual(['NA', 'EU']);
    expect(model.score([{ from: 'EU', size: 1, y: 'NA' }])).toBe(0);
  });
});

describe('option coerce', () => {
  const cells = repeat(40, (i) => (i % 10 === 3 ? `${i} - ${i + 9}` : i));

  test('reads all stray cells as missing, and counts them', () => {
    expectRefusal(() => fitted(rowsWith(cells)), 'INVALID_INPUT', /'3 - 12'.*option coerce/);
    const model = fitted(rowsWith(cells), { coerce: true });
    expect(model.report).toMatchObject({
      features: ['x', 'x is missing', 'z'],
      notices: [expect.stringMatching(/4 of 40/)],
    });
    expect(noticesOf(model, [{ x: 1, z: '?!' }])).toEqual([
      expect.stringMatching(/'z' that cannot be read.*: 1,/),
    ]);
  });

  test('skips the rows of stray targets', () => {
    const rows = cells.map((y, x) => ({ x, y }));
    expect(fitted(rows, { coerce: true }).report).toMatchObject({ rows: 36, skipped: 4 });
  });

  test('leaves categories alone', () => {
    const rows = rowsWith(repeat(40, (i) => [2, 3, 4, '5more'][i % 4]));
    expect(fitted(rows, { coerce: true }).report.features).toContain('x=5more');
  });
});
