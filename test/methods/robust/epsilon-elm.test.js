import { ElmRegressor, EpsilonElmRegressor } from 'ulmus';
import { expect, test } from 'vitest';
import { waves } from '../../../data/random.js';
import { expectClose, relativeError } from '../../support/expect.js';
import { hiddenOutputs, neverRises, stateOf, total } from '../../support/layers.js';
import { dot, transpose } from '../../support/textbook.js';

const { X, y } = waves(300, 2, 1);
const BASE = { nodes: 30, ridge: 1e-3, epsilon: 0.1 };
const fit = (options, targets = y) =>
  new EpsilonElmRegressor({ ...BASE, ...options }).fit(X, targets);
const weightsOf = (model) => stateOf(model).readout.weights.data;
const residualsOf = (model) => model.predict(X).map((value, i) => value - y[i]);

/** The derivative of max(x, 0)^2 / 2, or of its softplus form. */
function wallSlope(x, sharpness) {
  if (!sharpness) return Math.max(x, 0);
  return Math.log1p(Math.exp(sharpness * x)) / sharpness / (1 + Math.exp(-sharpness * x));
}

test.each([
  {},
  { epsilon: 0.01 },
  { epsilon: 0.35, ridge: 1e-6 },
  { nodes: 400 },
  { sharpness: 5 },
  { sharpness: 100, epsilon: 0.3 },
])('leaves no gradient with %o', (options) => {
  const { epsilon, ridge, sharpness } = { ...BASE, ...options };
  const sampleWeight = y.map((_, i) => 0.5 + (i % 3));
  const model = new EpsilonElmRegressor({ ...BASE, ...options }).fit(X, y, { sampleWeight });
  const columns = transpose(hiddenOutputs(stateOf(model).layer, X));
  const slopes = residualsOf(model).map(
    (r, i) =>
      sampleWeight[i] * (wallSlope(r - epsilon, sharpness) - wallSlope(-r - epsilon, sharpness)),
  );
  const gradient = [
    total(slopes),
    ...columns.map((column, j) => ridge * weightsOf(model)[j] + dot(column, slopes)),
  ];
  expect(model.report.converged).toBe(true);
  expect(Math.hypot(...gradient)).toBeLessThan(
    1e-8 * Math.hypot(...columns.map((column) => dot(column, y))),
  );
});

test('never raises the objective, on a wide tube that takes many steps', () => {
  const objectives = [1, 2, 3, 4, 5, 6, 7, 8].map((maxIterations) => {
    const model = fit({ epsilon: 0.35, ridge: 1e-6, maxIterations });
    expect(model.report).toMatchObject({ iterations: maxIterations, converged: false });
    const losses = residualsOf(model).map((r) => Math.max(Math.abs(r) - 0.35, 0) ** 2);
    return total(losses) + 1e-6 * dot(weightsOf(model), weightsOf(model));
  });
  expect(neverRises(objectives)).toBe(true);
});

test('is the ridge ELM without a tube, and a constant within a wide one', () => {
  const ridgeElm = new ElmRegressor({ nodes: 30, ridge: 1e-3 }).fit(X, y);
  expectClose(fit({ epsilon: 0 }).predict(X), ridgeElm.predict(X), 1e-7);
  expect(fit({ epsilon: 0 }).report.iterations).toBe(1);
  expect(weightsOf(fit({ epsilon: 100 })).every((weight) => weight === 0)).toBe(true);
});

test('negates and scales with its targets, each fitted by itself', () => {
  const expected = fit({ epsilon: undefined }).predict(X);
  const both = fit(
    { epsilon: undefined },
    y.map((value) => [value, -1000 * value]),
  );
  const [first, second] = transpose(both.predict(X).toArray());
  expectClose(first, expected);
  expectClose(
    second.map((value) => value / -1000),
    expected,
    1e-7,
  );
  expectClose(both.report.epsilon[1], 1000 * both.report.epsilon[0], 1e-7);
});

test('the smoothed form tends to the exact one', () => {
  const exact = fit().predict(X);
  const errors = [5, 50, 500, 5000].map((sharpness) =>
    relativeError(fit({ sharpness }).predict(X), exact),
  );
  expect(neverRises(errors)).toBe(true);
  expect(errors.at(-1)).toBeLessThan(1e-4);
});
