import { ElmClassifier, Matrix, SgbElmClassifier, SgbElmRegressor } from 'ulmus';
import { expect, test } from 'vitest';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { friedman } from '../../../data/problems.js';
import { blobs, shuffled, waves } from '../../../data/random.js';
import { expectClose, expectRefusal, expectRejection } from '../../support/expect.js';
import { hiddenOutputs, neverRises, stateOf } from '../../support/layers.js';
import { ridgeRegression } from '../../support/textbook.js';

const { X, y } = waves(150, 4, 1);
const fresh = waves(300, 4, 5);
const SMALL = { nodes: 12, ridge: 0.5, maxIterations: 6 };
const digits = splitAt(shuffled(loadDataSet('digits'), 1), 900);

test.each(['tanh', 'rbf'])(
  'one wide layer of %s nodes sums ridge fits of the residuals',
  (activation) => {
    const options = { ...SMALL, activation, subsample: 1, learningRate: 0.7 };
    const model = new SgbElmRegressor(options).fit(X, y);
    const H = hiddenOutputs(stateOf(model).layer, X);
    let outputs = y.map(() => y.reduce((a, b) => a + b) / y.length);
    for (let round = 0; round < 6; round++) {
      const member = H.map((row) => row.slice(12 * round, 12 * (round + 1)));
      const step = ridgeRegression(
        member,
        y.map((value, i) => [value - outputs[i]]),
        0.5,
      )(member);
      outputs = outputs.map((value, i) => value + 0.7 * step[i][0]);
    }
    expectClose(model.predict(X), outputs, 1e-8);
  },
);

test('on all rows, the training error never rises', () => {
  const errors = [1, 2, 3, 5, 9].map((maxIterations) => {
    const options = { ...SMALL, subsample: 1, learningRate: 1, maxIterations };
    return 1 - new SgbElmRegressor(options).fit(X, y).score(X, y);
  });
  expect(neverRises(errors)).toBe(true);
});

test('stopping early keeps the best prefix of the longer model', () => {
  const noisy = waves(200, 4, 3, 0.7);
  const options = { nodes: 30, ridge: 0.1, learningRate: 0.3, validationFraction: 0.3 };
  const model = new SgbElmRegressor(options).fit(noisy.X, noisy.y);
  const { members, iterations, converged } = model.report;
  expect([iterations, converged]).toEqual([members + 10, true]);
  const prefix = new SgbElmRegressor({ ...options, maxIterations: members }).fit(noisy.X, noisy.y);
  expect(prefix.report.converged).toBe(false);
  expect(prefix.predict(fresh.X)).toEqual(model.predict(fresh.X));
});

test('an abort between rounds leaves the model as it was', async () => {
  const controller = new AbortController();
  const onProgress = ({ stage }) => stage === 'iterating' && controller.abort();
  const model = new SgbElmRegressor({ nodes: 2, maxIterations: 100_000 });
  await expectRejection(model.fitAsync(X, y, { signal: controller.signal, onProgress }), 'ABORTED');
  expect(model.isFitted).toBe(false);
});

test('refuses a validation share that leaves no rows', () => {
  const model = new SgbElmRegressor({ validationFraction: 0.5 });
  expectRefusal(() => model.fit([[1]], [1]), 'INVALID_INPUT', /too few distinct rows/);
});

test('the chosen ridge, passed back, gives the same model', () => {
  const model = new SgbElmRegressor({ ...SMALL, ridge: 'auto' }).fit(X, y);
  const again = new SgbElmRegressor({ ...SMALL, ridge: model.report.ridge }).fit(X, y);
  expect(again.predict(X)).toEqual(model.predict(X));
});

test('the Huber loss disregards wild targets', () => {
  const wild = y.map((value, i) => (i % 10 === 0 ? 1e6 : value));
  const scoreWith = (loss) =>
    new SgbElmRegressor({ loss, nodes: 30 }).fit(X, wild).score(fresh.X, fresh.y);
  expect(scoreWith('huber')).toBeGreaterThan(0.7);
  expect(scoreWith('squared')).toBeLessThan(0);
});

test('the Huber loss learns targets that are mostly equal', () => {
  const clipped = y.map((value) => Math.max(value - 0.3, 0));
  const model = new SgbElmRegressor({ loss: 'huber', nodes: 30 }).fit(X, clipped);
  expect(model.score(X, clipped)).toBeGreaterThan(0.6);
});

test.each([
  [SgbElmRegressor, { loss: 'huber', validationFraction: 0.2 }, { X, y }],
  [SgbElmClassifier, { loss: 'logistic', base: 'averaged' }, blobs(150, 4, 3, 1)],
])('row order and doubling play no part, case %#', (Class, options, data) => {
  const outputs = (model) => model.decisionFunction?.(X) ?? model.predict(X);
  const sampleWeight = data.y.map((_, i) => (i < 30 ? 2 : 1));
  const [rows, targets] = [data.X, data.y].map((all) => [...all, ...all.slice(0, 30)].reverse());
  const make = () => new Class({ ...SMALL, ...options });
  expectClose(
    outputs(make().fit(data.X, data.y, { sampleWeight })),
    outputs(make().fit(rows, targets)),
    1e-6,
  );
});

test("reaches the paper's error on Friedman's function from the averaged base", () => {
  const { train, test: rest } = splitAt(friedman(2840, 1), 840);
  const options = { nodes: 60, base: 'averaged', learningRate: 1, maxIterations: 50, ridge: 0.84 };
  const layer = { activation: 'sigmoid', scale: 'minmax', gain: 0.65 };
  const model = new SgbElmRegressor({ ...options, ...layer }).fit(train.X, train.y);
  const errors = model.predict(rest.X).map((value, i) => value - rest.y[i]);
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(1.16);
  expect(model.report.members).toBe(51);
});

test.each(['squared', 'logistic'])('with the %s loss, beats one member on digits', (loss) => {
  const { train, test: rest } = digits;
  const scoreOf = (model) => model.fit(train.X, train.y).score(rest.X, rest.y);
  const layer = { nodes: 60, scale: 'max' };
  const boosted = scoreOf(
    new SgbElmClassifier({ ...layer, loss, learningRate: 0.5, maxIterations: 50 }),
  );
  expect(boosted).toBeGreaterThan(0.97);
  expect(boosted - scoreOf(new ElmClassifier(layer))).toBeGreaterThan(0.03);
});

test('joins byte weights, and calibrates on the validation rows', () => {
  const bytes = ({ X: rows }) => new Matrix(rows.length, 64, Uint8Array.from(rows.flat()));
  const options = { precision: 'int8', scale: 'max', maxIterations: 30, validationFraction: 0.1 };
  const model = new SgbElmClassifier(options).fit(bytes(digits.train), digits.train.y);
  expect(stateOf(model).layer.weights).toBeInstanceOf(Int8Array);
  expect(model.report.calibration).toBe('held-out');
  expect(model.score(bytes(digits.test), digits.test.y)).toBeGreaterThan(0.95);
});
