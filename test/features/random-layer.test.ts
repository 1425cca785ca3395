import { DlsrClassifier, ElmClassifier, ElmRegressor, type ElmRegressorOptions } from 'ulmus';
import { expect, test } from 'vitest';
import { waves } from '../../data/random.js';
import { expectRefusal } from '../support/expect.js';
import { stateOf } from '../support/layers.js';

const { X, y } = waves(10, 3, 1);
const layerOf = (options: ElmRegressorOptions) =>
  stateOf(new ElmRegressor({ nodes: 2000, ridge: 1, ...options }).fit(X, y)).layer;

/** Kolmogorov and Smirnov's test at the level 0.001, and the range itself. */
function expectUniform(values: ArrayLike<number>, low: number, high: number) {
  const units = Float64Array.from(values, (value) => (value - low) / (high - low)).sort();
  const distances = units.map((unit, i) => Math.abs(unit - (i + 0.5) / units.length));
  expect(Math.max(...distances)).toBeLessThan(1.95 / Math.sqrt(units.length));
  expect(units.every((unit) => unit >= 0 && unit <= 1)).toBe(true);
}

test.each([
  ['uniform', -1],
  ['positive', 0],
] as const)('%s biases are uniform from %d to 1, and leave the weights alone', (biases, low) => {
  const layer = layerOf({ biases });
  expectUniform(layer.bias, low, 1);
  expect(layer.weights).toEqual(layerOf({}).weights);
});

test('unset biases are Gaussian, and are not written to the file', () => {
  expect(layerOf({})).toEqual(layerOf({ biases: 'gaussian' }));
  const bytes = new ElmRegressor({ nodes: 2 }).fit(X, y).toBytes();
  expect(Buffer.from(bytes).includes('biases')).toBe(false);
});

test('positive weights with a gain of sqrt(inputs / 12) are uniform from 0 to 1', () => {
  const { weights, slope } = layerOf({ weights: 'positive', gain: Math.sqrt(3 / 12) });
  expectUniform(
    weights.map((weight) => slope[0] * weight),
    0,
    1,
  );
});

test('biases are refused where they would be ignored', () => {
  const biases = 'uniform';
  for (const action of [
    () => layerOf({ biases, activation: 'rbf' }),
    () => new ElmClassifier({ biases, weights: 'constrained' }),
    () => new DlsrClassifier({ biases }),
  ])
    expectRefusal(action, 'INVALID_OPTION', /biases/);
});
