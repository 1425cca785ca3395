import { ElmClassifier, ElmRegressor, Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { FITTED } from '#lib/estimator/estimator';
import { fitAffine } from '#lib/features/affine';
import { layerFeatures } from '#lib/kernels/layer';
import { loadDataSet, splitAt } from '../../data/load.js';
import { gaussianRows, seededRandom, shuffled } from '../../data/random.js';
import { expectClose, expectRefusal } from '../support/expect.js';

const RULES = ['median', 'uniform'];
const normal = Float64Array.from(gaussianRows(1, 20000, 1)[0]);
const wine = loadDataSet('wine');
const RAW = { scale: 'none', activation: 'sigmoid', weights: 'uniform', nodes: 300 };
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

function featuresOnWine(options) {
  const model = new ElmClassifier({ ...RAW, ridge: 1, ...options }).fit(wine.X, wine.y);
  const X = new Matrix(wine.X.length, 13, Float64Array.from(wine.X.flat()));
  return { h: layerFeatures(model[FITTED].state.layer, X).data, ...model.report };
}

test.each(RULES)('%s gives Gaussian arguments the published deviation', (rule) => {
  const { scale, shift } = fitAffine(normal, rule, 'sigmoid');
  expectClose(scale, 1.667, 0.015);
  expect(Math.abs(shift)).toBeLessThan(0.03);
  expectClose(Object.values(fitAffine(normal, rule, 'tanh')), [scale / 2, shift / 2]);
});

test('logistic arguments are made exactly uniform', () => {
  const outputs = Float64Array.from({ length: 1000 }, (_, k) => (k + 0.5) / 1000);
  const values = outputs.map((o) => 3 * Math.log(o / (1 - o)) + 5).reverse();
  expectClose(Object.values(fitAffine(values, 'uniform', 'sigmoid')), [1 / 3, -5 / 3], 1e-8);
});

test.each([
  ['median', 0],
  ['uniform', 70],
])('%s undoes a change of scale, and a shift of %i', (rule, offset) => {
  const transformed = (values) => {
    const { scale, shift } = fitAffine(values, rule, 'tanh');
    return values.map((value) => scale * value + shift);
  };
  const skewed = normal.subarray(0, 500).map(Math.exp);
  expectClose(transformed(skewed.map((value) => 1e4 * value + offset)), transformed(skewed), 1e-6);
});

test.each(RULES)('%s leaves arguments without spread alone', (rule) => {
  expect(fitAffine(Float64Array.of(0, 0, 0, 1), rule, 'tanh')).toEqual({ scale: 1, shift: 0 });
});

test('on raw wine the outputs become uniform, by the reported scale and shift', () => {
  const { h, affine } = featuresOnWine({ affine: 'uniform' });
  expect(Math.abs(mean(h) - 0.5)).toBeLessThan(0.02);
  expect(Math.abs(mean(h.map((value) => (value - 0.5) ** 2)) - 1 / 12)).toBeLessThan(0.005);
  const { h: before } = featuresOnWine({ activation: 'linear', gain: 2 });
  expectClose(
    h,
    before.map((v) => 1 / (1 + Math.exp(-(affine.scale * v + affine.shift)))),
    1e-12,
  );
});

test.each([
  { affine: 'median' },
  { affine: 'uniform' },
  { affine: 'median', weights: 'orthogonal' },
  { affine: 'uniform', weights: 'orthogonal' },
])('%j gains 15 points on raw wine', (options) => {
  const accuracy = (extra) =>
    mean(
      [1, 2, 3, 4].map((seed) => {
        const { train, test: other } = splitAt(shuffled(wine, seed), 100);
        const model = new ElmClassifier({ ...RAW, gain: Math.sqrt(13), seed, ...extra });
        return model.fit(train.X, train.y).score(other.X, other.y);
      }),
    );
  expect(accuracy(options)).toBeGreaterThan(Math.max(0.93, accuracy({}) + 0.15));
});

test.each([1, 100, 1e4])('sinc is learnt from inputs times %d', (factor) => {
  const random = seededRandom(1);
  const x = Array.from({ length: 2200 }, () => 20 * random() - 10);
  const y = x.map((v, i) => Math.sin(v) / v + (i < 2000 ? 0.4 * random() - 0.2 : 0));
  const { train, test: other } = splitAt({ X: x.map((v) => [factor * v]), y }, 2000);
  const model = new ElmRegressor({ ...RAW, nodes: 60, affine: 'uniform', solver: 'svd', ridge: 0 });
  const errors = model
    .fit(train.X, train.y)
    .predict(other.X)
    .map((v, i) => (v - other.y[i]) ** 2);
  expect(Math.sqrt(mean(errors))).toBeLessThan(0.02);
});

test('other activations are refused', () => {
  const make = () => new ElmRegressor({ affine: 'median', activation: 'relu' });
  expectRefusal(make, 'INVALID_OPTION', /'tanh', 'sigmoid' for affine/);
});
