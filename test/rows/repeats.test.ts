import { crossValidate, ElmClassifier, ElmRegressor, Pipeline, SgbElmClassifier } from 'ulmus';
import { expect, test } from 'vitest';
import { isSmallDomain } from '#lib/rows/repeats';
import { NO_TARGETS } from '#lib/rows/rows';
import { tune } from '#lib/workflow/tuning/tune';
import { loadDataSet, splitAt } from '../../data/load.js';
import { gaussianRows, shuffled } from '../../data/random.js';
import { dense } from '../support/layers.js';

const copies = (rows, count) => rows.flatMap((row) => Array(count).fill(row));
const range = (length) => [...Array(length).keys()];
const bitsOf = (count) => range(2 ** count).map((i) => range(count).map((k) => (i >> k) & 1));
const oneHot = (value, size) => range(size).map((k) => Number(k === value));
const categories = range(120).map((i) => [
  ...oneHot(i % 4, 4),
  ...oneHot((i >> 2) % 5, 5),
  ...oneHot(Math.floor(i / 20), 6),
]);

test.each([
  ['four bits, often', copies(bitsOf(4), 250), true],
  ['eight bits, twice', copies(bitsOf(8), 2), true],
  ['three categories as one-hot columns', copies(categories, 5), true],
  [
    'the hours of a day',
    copies(
      range(24).map((hour) => [hour]),
      100,
    ),
    true,
  ],
  ['eight bits, once', bitsOf(8), false],
  [
    'three quarters of a grid, oversampled',
    copies(
      bitsOf(8).filter((_, i) => (i * 37) % 101 > 25),
      10,
    ),
    false,
  ],
  ['measurements, oversampled', copies(gaussianRows(100, 3, 1), 50), false],
  ['one measurement, oversampled', copies(gaussianRows(50, 1, 1), 5), false],
])('%s: a small domain is %s', (_, X, expected) => {
  expect(isSmallDomain({ X: dense(X), targets: NO_TARGETS, weights: null })).toBe(expected);
});

const { train, test: fresh } = splitAt(shuffled(loadDataSet('housing'), 1), 150);

test.each([4, 5, 16])('%i copies of each row of housing score as one does', (count) => {
  const scoreWith = (k) =>
    new ElmRegressor({ nodes: 300 })
      .fit(copies(train.X, k), copies(train.y, k))
      .score(fresh.X, fresh.y);
  expect(Math.abs(scoreWith(count) - scoreWith(1))).toBeLessThan(0.02);
});

test('copies do not flatter cross-validation or tuning', async () => {
  const [X, y] = [copies(gaussianRows(80, 3, 1), 5), copies(gaussianRows(80, 1, 2).flat(), 5)];
  const memoriser = new ElmRegressor({ nodes: 200, ridge: 1e-6 });
  expect(crossValidate(memoriser, X, y).mean).toBeLessThan(0);
  expect(crossValidate(new Pipeline([memoriser]), X, y).mean).toBeLessThan(0);
  expect((await tune(X, y, { task: 'regression', seconds: 1 })).scores.r2).toBeLessThan(0.3);
});

test('parity is learnt, with sure probabilities, by leave-one-out, early stopping and folds', () => {
  const X = copies(bitsOf(4), 250);
  const y = X.map((row) => row.reduce((a, b) => a ^ b));
  for (const model of [
    new ElmClassifier({ nodes: 100 }),
    new SgbElmClassifier({ validationFraction: 0.2 }),
  ]) {
    expect(model.fit(X, y).score(X, y)).toBe(1);
    expect(model.predictProba([X[0]]).data[0]).toBeGreaterThan(0.99);
  }
  expect(crossValidate(new ElmClassifier({ nodes: 100 }), X, y).mean).toBe(1);
});
