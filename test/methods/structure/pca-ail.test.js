import { Matrix, PcaAilRegressor } from 'ulmus';
import { expect, test } from 'vitest';
import { FITTED } from '#lib/estimator/estimator';
import { layerFeatures } from '#lib/kernels/layer';
import { gaussianRows } from '../../../data/random.js';
import { expectClose, numbersIn } from '../../support/expect.js';
import { multiply, ridgeRegression, transpose } from '../../support/textbook.js';

/** Linear targets plus noise. */
function linear(rows, inputs, outputs, noise, seed) {
  const [X, errors] = [gaussianRows(rows, inputs, seed), gaussianRows(rows, outputs, seed + 100)];
  const T = multiply(X, gaussianRows(inputs, outputs, seed + 200));
  return { X, y: T.map((row, i) => row.map((value, k) => value + noise * errors[i][k])) };
}

const { X, y } = linear(80, 6, 3, 0.3, 1);
const fit = (options, data = { X, y }) => new PcaAilRegressor(options).fit(data.X, data.y);
const featuresOf = (model, rows) =>
  layerFeatures(
    model[FITTED].state.layer,
    new Matrix(rows.length, rows[0].length, Float64Array.from(rows.flat())),
  ).toArray();

/** PCA-AIL-1 by the paper's steps, with power iteration and a refit in each round. */
function textbook(data, rounds, ridge) {
  const ranges = transpose(data.y).map((column) => Math.max(...column) - Math.min(...column));
  const T = data.y.map((row) => row.map((value, k) => value / ranges[k]));
  let H = T.map(() => []);
  for (let round = 0; round < rounds; round++) {
    const E = ridgeRegression(H, T, 0)(H).map((row, i) => row.map((value, k) => T[i][k] - value));
    const scatter = multiply(transpose(E), E);
    let axis = ranges.map(() => [1]);
    for (let i = 0; i < 500; i++)
      axis = multiply(scatter, axis).map(([v], _, all) => [v / all[0][0]]);
    const component = multiply(E, axis).flat();
    const largest = Math.max(...component.map(Math.abs));
    const targets = component.map((value) => [Math.atanh((0.99 * value) / largest)]);
    const node = ridgeRegression(data.X, targets, ridge)(data.X);
    H = H.map((row, i) => [...row, Math.tanh(node[i][0])]);
  }
  return ridgeRegression(H, data.y, 0)(H);
}

test.each([
  ['more rows than inputs', { X, y }],
  ['more inputs than rows', linear(15, 20, 3, 0.3, 2)],
])("it follows the paper's steps with %s", (_, data) => {
  const model = fit({ nodes: 3, components: 1, ridge: 8, scale: 'none', tolerance: 0 }, data);
  expect(model.report).toMatchObject({ nodes: 3, iterations: 3 });
  expectClose(model.predict(data.X), textbook(data, 3, 8));
});

test('it predicts by least squares on its nodes', () => {
  const model = fit({});
  const H = featuresOf(model, X);
  expect(H[0].length).toBe(model.report.nodes);
  expectClose(model.predict(X), ridgeRegression(H, y, 0)(H), 1e-8);
});

test('the order of the rows, and the sign and unit of a target, play no part', () => {
  const flip = (rows) => rows.map((row) => row.with(1, -1000 * row[1]));
  const changed = fit({}, { X: X.toReversed(), y: flip(y).reverse() });
  expectClose(changed.predict(X), flip(fit({}).predict(X).toArray()), 1e-7);
});

test('the training error falls in each round, and a round never passes the most nodes', () => {
  const errors = [1, 2, 3].map(
    (maxIterations) => -fit({ maxIterations, components: 1 }).score(X, y),
  );
  expect(errors[1]).toBeLessThan(errors[0]);
  expect(errors[2]).toBeLessThan(errors[1]);
  const rounds = [2, 3, 4].map((nodes) => fit({ nodes, energy: 1, tolerance: 0 }).report);
  expect(rounds).toMatchObject([
    { nodes: 2, iterations: 1 },
    { nodes: 3, iterations: 1 },
    { nodes: 4, iterations: 2 },
  ]);
});

test('with one target, PCA-AIL-1 is the same model', () => {
  const data = { X, y: y.map((row) => row[0]) };
  expect(fit({ components: 1 }, data).predict(X)).toEqual(fit({}, data).predict(X));
});

test('constant targets give no nodes', () => {
  const model = fit({}, { X, y: X.map(() => [0.1, 7]) });
  expect(model.report.nodes).toBe(0);
  expectClose(numbersIn(model.predict([X[0]])), [0.1, 7]);
});

test.each([1, 2, 3])('more components than inputs still give a model (%i)', (seed) => {
  const data = linear(500, 2, 8, 1, seed);
  const model = fit({ ridge: 4 }, data);
  expect(model.report.nodes).toBeGreaterThan(0);
  expect(model.score(data.X, data.y)).toBeGreaterThan(0.3);
});
