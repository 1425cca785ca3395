import { KernelElmClassifier, KernelElmRegressor, Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { inverseDiagonal } from '#lib/linalg/decompositions';
import { blobs, gaussianRows, waves } from '../../../data/random.js';
import { expectClose, expectRefusal, numbersIn } from '../../support/expect.js';
import { KERNELS, kernelRidge } from '../../support/kernels.js';
import { oneHot, ridgeRegression } from '../../support/textbook.js';

const { X, y } = waves(30, 3, 1);
const T = y.map((value) => [value]);
const fresh = gaussianRows(10, 3, 2);
const rbf = KERNELS.rbf(0.4);
const make = (options) => new KernelElmRegressor({ gamma: 0.4, scale: 'none', ...options });

test.each(Object.keys(KERNELS))('the %s kernel gives the textbook weighted fit', (kernel) => {
  const sampleWeight = X.map((_, i) => 0.5 + (i % 4));
  const expected = kernelRidge(KERNELS[kernel](0.4, 3), X, T, 0.1, sampleWeight)(fresh);
  const model = make({ kernel, ridge: 0.1 }).fit(X, y, { sampleWeight });
  // The root of a squared distance near 0 has half the digits.
  expectClose(model.predict(fresh), expected, kernel === 'laplace' ? 1e-7 : 1e-9);
});

test.each([
  [{}, false],
  [{ intercept: true }, true],
  [{ kernel: 'linear' }, true],
  [{ kernel: 'linear', intercept: false }, false],
])('with %j, class scores fit one-hot targets (intercept: %s)', (options, intercept) => {
  const data = blobs(30, 3, 3, 1);
  const model = new KernelElmClassifier({ gamma: 0.4, scale: 'none', ridge: 0.5, ...options });
  const k = KERNELS[model.options.kernel](0.4);
  const expected = kernelRidge(k, data.X, oneHot(data.y), 0.5, undefined, intercept)(fresh);
  expectClose(model.fit(data.X, data.y).decisionFunction(fresh), expected);
});

test('over several tiles, the linear kernel is ridge regression', () => {
  const data = waves(600, 3, 3);
  const expected = ridgeRegression(
    data.X,
    data.y.map((value) => [value]),
    2,
  )(fresh);
  expectClose(make({ kernel: 'linear', ridge: 2 }).fit(data.X, data.y).predict(fresh), expected);
});

test.each([true, false])('the ridge minimises the error of refits (intercept: %s)', (intercept) => {
  const weights = X.map((_, i) => 1 + (i % 3));
  const errorAt = (ridge) => {
    const squares = X.map((row, i) => {
      const [rows, targets, rest] = [X, T, weights].map((list) => list.toSpliced(i, 1));
      return (
        weights[i] *
        (kernelRidge(rbf, rows, targets, ridge, rest, intercept)([row])[0][0] - y[i]) ** 2
      );
    });
    return squares.reduce((a, b) => a + b) / weights.reduce((a, b) => a + b);
  };
  const model = make({ intercept }).fit(X, y, { sampleWeight: weights });
  const { ridge, leaveOneOutError, selection } = model.report;
  expect(selection).toBe('leave-one-out');
  expectClose(leaveOneOutError, errorAt(ridge));
  expect(Math.min(errorAt(ridge / 2), errorAt(2 * ridge))).toBeGreaterThan(0.999 * errorAt(ridge));
  const again = make({ ridge, intercept }).fit(X, y, { sampleWeight: weights });
  expect(again.predict(fresh)).toEqual(model.predict(fresh));
});

test('among many repeats, one copy is left out at a time', () => {
  // Each row has two targets, so the best ridge is well above 0.
  const [rows, values] = [[...X.slice(0, 4), ...X.slice(0, 4)], y.slice(0, 8)];
  const repeat = (list) => list.flatMap((item) => Array(5).fill(item));
  const { ridge, leaveOneOutError, nodes } = make().fit(repeat(rows), repeat(values)).report;
  const squares = rows.map((row, i) => {
    const weights = Array(8).fill(5).with(i, 4);
    return (kernelRidge(rbf, rows, T.slice(0, 8), ridge, weights)([row])[0][0] - values[i]) ** 2;
  });
  expect(nodes).toBe(8);
  expectClose(leaveOneOutError, squares.reduce((a, b) => a + b) / 8);
});

test('the diagonal of the inverse is right across tiles, whole or in part', () => {
  // With L[i, i] = 1 and L[i, i - 1] = -1, inverse(L) is a triangle of ones.
  const order = 450;
  const lower = new Matrix(order, order, new Float64Array(order * order));
  for (let i = 0; i < order; i++) lower.data.set(i ? [-1, 1] : [1], i * order + Math.max(i - 1, 0));
  const expected = Array.from({ length: order }, (_, i) => order - i);
  expect(numbersIn(inverseDiagonal(lower, order))).toEqual(expected);
  expect(numbersIn(inverseDiagonal(lower, 7))).toEqual(expected.slice(-7));
});

test('a fixed ridge on many rows still calibrates on left-out rows', () => {
  const [train, other] = [blobs(1100, 2, 3, 1), blobs(500, 2, 3, 2)];
  const model = new KernelElmClassifier({ ridge: 1 }).fit(train.X, train.y);
  const confidence = model
    .predictProba(other.X)
    .toArray()
    .map((row) => Math.max(...row));
  const mean = confidence.reduce((a, b) => a + b) / confidence.length;
  expect(model.report.calibration).toBe('held-out');
  expect(Math.abs(mean - model.score(other.X, other.y))).toBeLessThan(0.04);
});

test('ridge 0 interpolates if it can, and otherwise reports the ridge that it took', () => {
  const exact = make({ ridge: 0, gamma: 2 }).fit(X, y);
  expectClose(exact.predict(X), y);
  expect(exact.report).toMatchObject({ ridge: 0, fallback: null });

  const singular = make({ kernel: 'linear', ridge: 0 }).fit(X, y);
  expect(singular.report.fallback).toMatch(/singular at ridge 0/);
  expect(singular.report.ridge).toBeGreaterThan(0);
  expectClose(singular.predict(fresh), ridgeRegression(X, T, 0)(fresh), 1e-3);
});

test.each(['rbf', 'linear'])('the %s kernel loses nothing far from the origin', (kernel) => {
  const far = (rows) => rows.map((row) => row.map((value) => value + 1e7));
  expectClose(
    make({ kernel }).fit(far(X), y).predict(far(fresh)),
    make({ kernel }).fit(X, y).predict(fresh),
    1e-6,
  );
});

test('it solves XOR', () => {
  const corners = [
    [0, 0],
    [0, 1],
    [1, 0],
    [1, 1],
  ];
  const labels = [false, true, true, false];
  expect(new KernelElmClassifier({ ridge: 0.1 }).fit(corners, labels).predict(corners)).toEqual(
    labels,
  );
});

test('an overflow is an error', () => {
  const huge = make({ kernel: 'polynomial', degree: 100, gamma: 1e6 });
  expectRefusal(() => huge.fit(X, y), 'NUMERICAL_FAILURE', /overflow/);
});

test('too many rows are refused at once, with the remedy', () => {
  const tall = new Matrix(1e6, 1, new Uint8Array(1e6));
  const fit = () => new KernelElmClassifier().fit(tall, tall.data);
  expectRefusal(fit, 'OUT_OF_MEMORY', /8000\.\d GB.*ApproxKernelElmClassifier/);
});
