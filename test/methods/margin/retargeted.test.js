import { DlsrClassifier, GrelsrClassifier, LrdlsrClassifier, RelsrClassifier } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { splitPerClass, testAccuracy } from '../../../bench/harness/protocol.js';
import { loadDataSet } from '../../../data/load.js';
import { blobs } from '../../../data/random.js';
import { expectClose, expectRefusal, expectRejection } from '../../support/expect.js';
import { drag, expectDescent, shiftRow, TIGHT } from '../../support/margin.js';
import {
  average,
  byDistance,
  columnMeans,
  plus,
  slopesOf,
  squares,
  total,
} from '../../support/neighbours.js';
import { multiply, oneHot, ridgeRegression, transpose } from '../../support/textbook.js';

const RIDGE = 3;
const [TALL, WIDE] = [blobs(60, 2, 4, 1), blobs(16, 25, 4, 2)];
const fit = (Class, { X, y }, options) =>
  new Class({ ...TIGHT, ridge: RIDGE, ...options }).fit(X, y);

/** The best targets for fixed outputs, and what their shifts add to the objective. */
function shiftedTargets(F, Y, pull) {
  const labels = Y.map((row) => row.indexOf(1));
  let [T, shifts, centres] = [Y, [], Y[0].map(() => 0)];
  for (let round = 0; round < 100; round++) {
    T = F.map((row, i) => shiftRow(row, labels[i], pull, centres[labels[i]]));
    shifts = T.map((row, i) => row[labels[i]] - 1);
    centres = centres.map((_, k) => average(shifts.filter((_, i) => labels[i] === k)));
  }
  return { T, extra: pull * squares(shifts.map((shift, i) => shift - centres[labels[i]])) };
}

describe.each([
  ['DLSR', DlsrClassifier, (F, Y) => ({ T: drag(F, Y), extra: 0 })],
  ['ReLSR', RelsrClassifier, (F, Y) => shiftedTargets(F, Y, 0)],
  ['GReLSR', GrelsrClassifier, (F, Y) => shiftedTargets(F, Y, 1)],
])('%s', (_, Class, bestTargets) => {
  describe.each([
    ['primal', TALL],
    ['dual', WIDE],
  ])('in the %s form', (form, data) => {
    const { X, y } = data;

    test('is ridge regression after one iteration', () => {
      const model = fit(Class, data, { maxIterations: 1 });
      expect(model.report).toMatchObject({ form, iterations: 1, converged: false });
      expectClose(model.decisionFunction(X), ridgeRegression(X, oneHot(y), RIDGE)(X), 1e-10);
    });

    test('ends where the gradient of its objective is 0, and reports that objective', () => {
      const model = fit(Class, data);
      const F = model.decisionFunction(X).toArray();
      const B = slopesOf((rows) => model.decisionFunction(rows), X[0].length);
      const { T, extra } = bestTargets(F, oneHot(y));
      const errors = plus(F, T, -1);
      expect(model.report.converged).toBe(true);
      expect(squares(plus(multiply(transpose(X), errors), B, RIDGE))).toBeLessThan(1e-14);
      expect(squares(columnMeans(errors))).toBeLessThan(1e-14);
      expectClose(model.report.objective, squares(errors) + RIDGE * squares(B) + extra);
    });

    test('takes a weight of 2 as a doubled row', () => {
      const sampleWeight = y.map((_, i) => (i < 3 ? 2 : 1));
      const weighted = new Class({ ...TIGHT, ridge: RIDGE }).fit(X, y, { sampleWeight });
      const doubled = fit(Class, { X: [...X, ...X.slice(0, 3)], y: [...y, ...y.slice(0, 3)] });
      expectClose(weighted.decisionFunction(X), doubled.decisionFunction(X));
    });
  });

  test('descends without momentum, and needs under half the iterations with it', () => {
    const plain = (options) => fit(Class, TALL, { momentum: false, ...options }).report;
    expectDescent((maxIterations) => plain({ maxIterations }).objective);
    expect(fit(Class, TALL).report.iterations).toBeLessThan(plain().iterations / 2);
  });
});

test('the objectives are ordered: ReLSR, then GReLSR by its weight, then ridge', () => {
  const relsr = fit(RelsrClassifier, TALL).report.objective;
  const grouped = [0.01, 1, 100].map(
    (groupWeight) => fit(GrelsrClassifier, TALL, { groupWeight }).report.objective,
  );
  const Y = oneHot(TALL.y);
  const ridgeLoss = squares(plus(ridgeRegression(TALL.X, Y, RIDGE)(TALL.X), Y, -1));
  for (const values of [
    [relsr, ...grouped, ridgeLoss],
    [relsr, fit(DlsrClassifier, TALL).report.objective, ridgeLoss],
  ])
    expect(values).toEqual(values.toSorted((a, b) => a - b));
});

test('GReLSR without its weight is ReLSR pass for pass, whose outputs sum to 1', () => {
  const outputs = fit(RelsrClassifier, TALL, { maxIterations: 7 }).decisionFunction(TALL.X);
  const grouped = fit(GrelsrClassifier, TALL, { maxIterations: 7, groupWeight: 0 });
  expectClose(grouped.decisionFunction(TALL.X), outputs, 1e-10);
  expectClose(outputs.toArray().map(total), Array(60).fill(1));
});

test('with two classes, ReLSR is DLSR', () => {
  const data = blobs(40, 1, 2, 3);
  const [a, b] = [RelsrClassifier, DlsrClassifier].map((Class) => fit(Class, data));
  expectClose(a.decisionFunction(data.X), b.decisionFunction(data.X));
});

test('the automatic ridge follows the units of X, and gives the same model when passed back', () => {
  const moved = { ...TALL, X: TALL.X.map((row) => row.map((value) => 1024 * value + 1e6)) };
  const [model, other] = [TALL, moved].map((data) => fit(RelsrClassifier, data, { ridge: 'auto' }));
  expectClose(other.decisionFunction(moved.X), model.decisionFunction(TALL.X), 1e-8);
  const again = fit(RelsrClassifier, TALL, { ridge: model.report.ridge });
  expect(again.decisionFunction(TALL.X)).toEqual(model.decisionFunction(TALL.X));
});

test("on iris, retargeting cures least squares' masking of the middle class", () => {
  const iris = loadDataSet('iris');
  const splits = Array.from({ length: 10 }, (_, seed) => splitPerClass(iris, 20, seed));
  const [relsr, grelsr, ridge] = [
    new RelsrClassifier(),
    new GrelsrClassifier(),
    new RelsrClassifier({ maxIterations: 1 }),
  ].map((model) => average(splits.map((parts) => testAccuracy(model, parts))));
  expect(Math.min(relsr, grelsr)).toBeGreaterThan(93);
  expect(relsr - ridge).toBeGreaterThan(8);
  expect(Math.abs(relsr - grelsr)).toBeLessThan(1.5);
});

test.each(['float64', 'float32', 'int8'])('given nodes in %s, it learns a ring', (precision) => {
  const { X } = blobs(400, 2, 1, 4);
  const centre = columnMeans(X);
  const y = X.map(([a, b]) => Math.hypot(a - centre[0], b - centre[1]) > 1.2);
  expect(new DlsrClassifier().fit(X, y).score(X, y)).toBeLessThan(0.7);
  expect(new DlsrClassifier({ nodes: 40, precision }).fit(X, y).score(X, y)).toBeGreaterThan(0.97);
});

test("the decision 'nearest' takes the label of the training row with the nearest outputs", () => {
  const fresh = blobs(50, 2, 4, 5).X;
  const outputsOf = (X) => fit(DlsrClassifier, TALL).decisionFunction(X).toArray();
  const references = outputsOf(TALL.X);
  const expected = outputsOf(fresh).map((point) => TALL.y[byDistance(references, point)[0]]);
  expect(fit(DlsrClassifier, TALL, { decision: 'nearest' }).predict(fresh)).toEqual(expected);
});

test.each([DlsrClassifier, LrdlsrClassifier])('%o never predicts a class of weight 0', (Class) => {
  const model = new Class({ classWeight: { a: 0 } }).fit(TALL.X, TALL.y);
  expect(new Set(model.predict(TALL.X))).toEqual(new Set(['b', 'c', 'd']));
});

test('refuses a layer option without nodes', () => {
  expectRefusal(() => new DlsrClassifier({ activation: 'relu' }), 'INVALID_OPTION', /nodes/);
});

test('can be aborted between iterations', async () => {
  const { X, y } = blobs(3000, 2, 20, 6);
  const controller = new AbortController();
  const model = new RelsrClassifier({ tolerance: 0, maxIterations: 1e9, momentum: false });
  const onProgress = ({ stage }) => stage === 'iterating' && controller.abort();
  await expectRejection(model.fitAsync(X, y, { signal: controller.signal, onProgress }), 'ABORTED');
  expect(model.isFitted).toBe(false);
});
