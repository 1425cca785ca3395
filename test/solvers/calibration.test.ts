import {
  DlsrClassifier,
  ElmClassifier,
  ElmRegressor,
  KernelElmClassifier,
  loadModel,
  OsElmClassifier,
} from 'ulmus';
import { expect, test } from 'vitest';
import { randomUnits } from '#lib/linalg/random';
import { calibrate } from '#lib/solvers/calibration';
import { gaussianRows } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import { dense } from '../support/layers.js';

/** Labels drawn from softmax(2 scores + bias). */
function drawn(count, bias, seed) {
  const [X, units] = [gaussianRows(count, 3, seed), randomUnits(count, seed + 100)];
  const y = X.map((row, i) => {
    const [a, b, c] = row.map((score, k) => Math.exp(2 * score + bias[k]));
    const point = units[i] * (a + b + c);
    return point < a ? 0 : point < a + b ? 1 : 2;
  });
  return { X, y };
}

const calibrationOf = ({ X, y }) =>
  calibrate({
    scores: dense(X),
    targets: { width: 3, data: Int32Array.from(y) },
    weights: new Float64Array(y.length).fill(1),
  });

test('it recovers the temperature and the biases that made the labels', () => {
  const { inverseTemperature, classBias } = calibrationOf(drawn(20_000, [0, 1, -3], 1));
  expect(inverseTemperature).toBeCloseTo(2, 1);
  expectClose([classBias[1] - classBias[0], classBias[2] - classBias[0]], [1, -3], 0.05);
});

test('it fits no bias where the labels have none', () => {
  expect(calibrationOf(drawn(2000, [0, 0, 0], 1)).classBias).toBeUndefined();
});

const [train, fresh] = [1, 2].map((seed) => drawn(3000, [0, 0, -6], seed));
const share = train.y.filter((label) => label === 2).length / 3000;

test.each([
  new ElmClassifier({ nodes: 50 }),
  new ElmClassifier({ nodes: 700, ridge: 10 }),
  new KernelElmClassifier({ ridge: 1 }),
  new DlsrClassifier(),
  new OsElmClassifier({ nodes: 50 }),
])('a rare class has about its share as its mean probability (%#)', async (model) => {
  expect(share).toBeLessThan(0.02);
  const probabilities = model.fit(train.X, train.y).predictProba(fresh.X);
  const mean = probabilities.toArray().reduce((total, row) => total + row[2], 0) / 3000;
  expect(Math.abs(Math.log(mean / share))).toBeLessThan(0.4);
  expect(
    (await loadModel(model.toBytes(), model.constructor as typeof ElmClassifier)).predictProba(
      fresh.X,
    ),
  ).toEqual(probabilities);
});

test('the report scores the left-out rows about as new rows score', () => {
  const model = new ElmClassifier({ nodes: 50 }).fit(train.X, train.y);
  const commonest = Math.max(...[0, 1].map((k) => train.y.filter((label) => label === k).length));
  expect(model.report.leftOut).toMatchObject({
    rows: 3000,
    metric: 'accuracy',
    baseline: commonest / 3000,
  });
  expect(Math.abs(model.report.leftOut.score - model.score(fresh.X, fresh.y))).toBeLessThan(0.03);
  const noise = new ElmRegressor().fit(
    train.X.slice(0, 200),
    fresh.X.slice(0, 200).map(([a]) => a),
  );
  expect(noise.report.leftOut).toMatchObject({ metric: 'r2', baseline: 0 });
  expect(Math.abs(noise.report.leftOut.score)).toBeLessThan(0.05);
  expect(new OsElmClassifier({ nodes: 50 }).fit(train.X, train.y).report.leftOut).toBeUndefined();
});
