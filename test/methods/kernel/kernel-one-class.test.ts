import { KernelOneClass } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { gaussianRows, seededRandom } from '../../../data/random.js';
import { expectClose } from '../../support/expect.js';
import { KERNELS, kernelMatrix } from '../../support/kernels.js';
import { addToDiagonal, dot, multiply, solve, transpose } from '../../support/textbook.js';

type Rows = number[][];

const [GAMMA, RIDGE] = [0.3, 0.2];
const k = KERNELS.rbf(GAMMA);
const UNSCALED = { gamma: GAMMA, ridge: RIDGE, scale: 'none' } as const;

function quadratic(matrix: Rows, v: number[]): number {
  return dot(v, solve(matrix, transpose([v])).flat());
}

function exactVariance(X: Rows, x: number[], kernel = k, ridge = RIDGE): number {
  const matrix = addToDiagonal(kernelMatrix(kernel, X, X), ridge);
  return 1 - quadratic(matrix, kernelMatrix(kernel, [x], X)[0]);
}

/** The exact formula, with Nystroem's approximation for every kernel value but k(x, x). */
function landmarkVariance(X: Rows, Z: Rows, x: number[]): number {
  const coefficients = solve(kernelMatrix(k, Z, Z), kernelMatrix(k, Z, X));
  const [own, ...among] = multiply(kernelMatrix(k, [x, ...X], Z), coefficients);
  return 1 - quadratic(addToDiagonal(among, RIDGE), own);
}

/** The rows that a model keeps: it explains the kernel at each of them in full. */
function landmarksOf(X: Rows, nodes: number): Rows {
  const scores = new KernelOneClass({ ...UNSCALED, nodes, ridge: 1e-9 }).fit(X).anomalyScore(X);
  return X.filter((_, i) => scores[i] < 1e-5);
}

const flaggedShare = (model: KernelOneClass, X: Rows) =>
  model.predict(X).filter(Boolean).length / X.length;
const copies = (X: Rows, count: number) => X.flatMap((row) => Array(count).fill(row));

describe('against the textbook', () => {
  const [X, fresh]: Rows[] = [gaussianRows(25, 3, 1), gaussianRows(10, 3, 2)];
  const withRepeats = [...X, ...X.slice(0, 6)];
  /** The thresholds that put each row past it in turn, and the scores at which they should lie. */
  function expectThresholds(options: object, rows: Rows, leftOut: number[], tolerance: number) {
    const thresholds = rows.map((_, i) => {
      const outlierShare = (i + 0.5) / rows.length;
      return new KernelOneClass({ ...UNSCALED, ...options, outlierShare }).fit(rows).threshold;
    });
    const highestFirst = leftOut.toSorted((a, b) => b - a);
    expectClose(thresholds, highestFirst, tolerance);
  }

  test('with no options, the score is the ridge variance on standardised columns', () => {
    const columns: Rows = transpose(X);
    const variances = columns.map((c) => dot(c, c) / 25 - (c.reduce((a, b) => a + b) / 25) ** 2);
    const kernel = (x: number[], z: number[]) =>
      Math.exp(-x.reduce((sum, v, j) => sum + (v - z[j]) ** 2 / variances[j], 0) / 6);
    const model = new KernelOneClass().fit(X);
    const expected = fresh.map((x) => exactVariance(X, x, kernel, 0.1));
    expectClose(model.anomalyScore(fresh), expected);
    expect(model.report).toMatchObject({ exact: true, nodes: 25, ridge: 0.1, fallback: null });
  });

  test('the exact threshold is that of refits, each without one row and its copies', () => {
    const without = (x: number[]) => withRepeats.filter((row) => row !== x);
    const leftOut = withRepeats.map((x) => exactVariance(without(x), x));
    expectThresholds({}, withRepeats, leftOut, 1e-9);
  });

  test('in a small domain, one copy is left out at a time', () => {
    const rows = X.slice(0, 3).flatMap((row, i) => copies([row], 4 + i));
    const leftOut = rows.map((x, i) => exactVariance(rows.toSpliced(i, 1), x));
    expectThresholds({}, rows, leftOut, 1e-9);
  });

  test('with landmarks, scores and thresholds are those of the approximate kernel', () => {
    const Z = [...new Set(landmarksOf(withRepeats, 8))];
    const model = new KernelOneClass({ ...UNSCALED, nodes: 8 }).fit(withRepeats);
    expect([Z.length, model.report.nodes, model.report.exact]).toEqual([8, 8, false]);
    const expected = fresh.map((x) => landmarkVariance(withRepeats, Z, x));
    expectClose(model.anomalyScore(fresh), expected, 1e-5);
    const leftOut = withRepeats.map((x) => {
      const others = (rows: Rows) => rows.filter((row) => row !== x);
      return landmarkVariance(others(withRepeats), others(Z), x);
    });
    expectThresholds({ nodes: 8 }, withRepeats, leftOut, 1e-5);
  });
});

describe.each([
  ['exact', 1000],
  ['landmark', 100],
])('the %s fit', (_, nodes) => {
  const [X, fresh]: Rows[] = [gaussianRows(600, 6, 3), gaussianRows(2000, 6, 4)];
  const fit = (rows: Rows) => new KernelOneClass({ nodes }).fit(rows);

  test.each([1, 5])('flags a tenth of new normal rows, from %i of each row', (count) => {
    const model = fit(copies(X, count));
    expect(Math.abs(flaggedShare(model, fresh) - 0.1)).toBeLessThan(0.03);
    expect(model.predict([X[0].with(2, 6), X[0].with(2, 1e9)])).toEqual([true, true]);
  });

  test('takes a row that makes up a fifth of all as normal, and as one that will recur', () => {
    const resting = Array(6).fill(-20);
    const model = fit([...X, ...copies([resting], 150)]);
    expect(model.predict([resting])).toEqual([false]);
    const share = flaggedShare(model, [...fresh, ...copies([resting], 500)]);
    expect(Math.abs(share - 0.1)).toBeLessThan(0.03);
  });

  test.each([0, 0.1, -5000])('finds a change in a column that was always %d', (value) => {
    const widen = (rows: Rows, cell: number) =>
      rows.map((row) => [...row.map((other) => 1e6 * other), cell]);
    const [model, some] = [fit(widen(X, value)), fresh.slice(0, 200)];
    expect(model.report.gamma).toBeCloseTo(1 / 12, 9);
    expectClose(
      model.anomalyScore(widen(some, Math.fround(value))),
      model.anomalyScore(widen(some, value)),
      1e-3,
    );
    expect(flaggedShare(model, widen(some, value))).toBeLessThan(0.2);
    expect(flaggedShare(model, widen(some, value + 0.1))).toBe(1);
  });
});

test('a sample of many weighted rows gives the threshold for their weights', () => {
  const random = seededRandom(5);
  const X: Rows = gaussianRows(30_000, 3, 6);
  const sampleWeight = X.map(([first]) => (first > 1 ? 8 : 1) * (0.5 + random()));
  const model = new KernelOneClass({ nodes: 40, outlierShare: 0.2 }).fit(X, null, { sampleWeight });
  const flagged = dot(model.predict(X).map(Number), sampleWeight);
  expect(flagged / sampleWeight.reduce((a, b) => a + b)).toBeCloseTo(0.2, 1.5);
});

test('a row far from all is an outlier, even if training rows are as far from each other', () => {
  const model = new KernelOneClass({ gamma: 1e6 }).fit(gaussianRows(20, 3, 1));
  expect(model.predict([[9, 9, 9]])).toEqual([true]);
});
