import {
  CrfsSelector,
  crossValidate,
  ElmClassifier,
  ElmRegressor,
  gridSearch,
  Pipeline,
  randomSearch,
} from 'ulmus';
import { expect, test, vi } from 'vitest';
import { ShiftedCholesky } from '#lib/solvers/ridge/shifted-cholesky';
import { blobs, waves } from '../../data/random.js';
import { expectClose, expectRefusal } from '../support/expect.js';
import { foldsInTurn, slowScores } from '../support/folds.js';

const { X, y } = waves(90, 3, 1);
const options = { folds: foldsInTurn(90, 3), metric: 'rmse' };

test.each([
  ['nested layers, shared', { scale: 'none' }, true],
  ['nested layers, one for each fold', {}, false],
  ['distance nodes', { activation: 'rbf' }, false],
  ['int8 layers', { scale: 'none', precision: 'int8' }, true],
  ['orthogonal layers, which are not nested', { scale: 'none', weights: 'orthogonal' }, true],
  ['another solver', { scale: 'none', solver: 'svd' }, true],
])('every trial equals its own fits: %s', (_, base, subtract) => {
  // 70 nodes are more than the training rows, and ridge 0 is below what a path trusts.
  const grid = { nodes: [12, 5, 70, 20], ridge: [10, 0, 0.01, 'auto'] };
  const targets = y.map((value, i) => [value, X[i][1]]);
  const { trials } = gridSearch(new ElmRegressor(base), X, targets, grid, { ...options, subtract });
  expect(trials).toHaveLength(16);
  for (const trial of trials) {
    const model = new ElmRegressor({ ...base, ...trial.options });
    expectClose(trial.scores, slowScores(model, X, targets, options), 1e-6);
  }
});

test('all node counts of a ridge and fold come from one factor', () => {
  const solves = vi.spyOn(ShiftedCholesky.prototype, 'solveLeading');
  gridSearch(new ElmRegressor(), X, y, { nodes: [5, 10, 20], ridge: [1, 2] }, options);
  expect(solves.mock.calls.map(([, orders]) => orders)).toEqual(Array(6).fill([20, 10, 5]));
  solves.mockRestore();
});

test.each([
  ['rmse', Math.min],
  ['r2', Math.max],
])('the best %s wins, and is fitted to all rows', (metric, pick) => {
  const given = new ElmRegressor({ nodes: 20, seed: 3 });
  const sampleWeight = y.map((_, i) => 1 + (i % 2));
  const grid = { ridge: [1e4, 0.1, 100], gain: Float64Array.of(1, 30) };
  const { best, trials, model } = gridSearch(given, X, y, grid, { metric, sampleWeight });
  expect(best.mean).toBe(pick(...trials.map(({ mean }) => mean)));
  expect([best.options, given.isFitted]).toEqual([{ ridge: 0.1, gain: 1 }, false]);
  const same = new ElmRegressor({ nodes: 20, seed: 3, ...best.options });
  expectClose(best.scores, crossValidate(same, X, y, { metric, sampleWeight }).scores);
  expect(model.predict(X)).toEqual(same.fit(X, y, { sampleWeight }).predict(X));
});

test("reaches the options of a pipeline's steps", () => {
  const data = blobs(60, 6, 3, 1);
  const make = (components, nodes) =>
    new Pipeline([new CrfsSelector({ components }), new ElmClassifier({ nodes, ridge: 1 })], {
      ignore: [1],
    });
  const grid = { nodes: [2, 9], 'CrfsSelector.components': [1, 4] };
  const { trials, model } = gridSearch(make(), data.X, data.y, grid, { folds: 2 });
  for (const { options: choice, scores } of trials) {
    const same = make(choice['CrfsSelector.components'], choice.nodes);
    expect(scores).toEqual(crossValidate(same, data.X, data.y, { folds: 2 }).scores);
  }
  expect([model.isFitted, model.options.ignore]).toEqual([true, [1]]);
});

test('random draws stay in their ranges, are whole where they must be, and follow the seed', () => {
  const space = {
    nodes: { from: 2, to: 5 },
    ridge: { from: 1e-4, to: 1e4 },
    scale: ['max', 'none'],
  };
  const draw = (seed) =>
    randomSearch(new ElmRegressor(), X, y, space, { folds: 2, trials: 60, seed }).trials.map(
      (trial) => trial.options,
    );
  const choices = draw(1);
  const values = (name) => choices.map((choice) => choice[name]).sort((a, b) => a - b);
  expect([...new Set(values('nodes'))]).toEqual([2, 3, 4, 5]);
  expect(new Set(values('scale'))).toEqual(new Set(space.scale));
  expect(values('ridge').every((ridge) => ridge >= 1e-4 && ridge <= 1e4)).toBe(true);
  expect(Math.abs(Math.log10(values('ridge')[30]))).toBeLessThan(1.5);
  expect(draw(1)).toEqual(choices);
  expect(draw(2)).not.toEqual(choices);
  expect(randomSearch(new ElmRegressor(), X, y, { nodes: [2, 3] }).trials).toHaveLength(2);
});

test.each([
  [gridSearch, { node: [1] }, 'INVALID_OPTION', /Did you mean 'nodes'/],
  [gridSearch, { nodes: [5, -1] }, 'INVALID_OPTION', /nodes must be.*-1/],
  [gridSearch, { nodes: 5 }, 'INVALID_INPUT', /nodes in grid must be an array/],
  [gridSearch, { nodes: [] }, 'INVALID_INPUT', /nodes in grid/],
  [gridSearch, [{ nodes: [5] }], 'INVALID_INPUT', /grid must be an object/],
  [gridSearch, { 'Elm.nodes': [5] }, 'INVALID_OPTION', /no step 'Elm'/],
  [gridSearch, { seed: Array(400), nodes: Array(400) }, 'INVALID_INPUT', /160000 points/],
  [randomSearch, { ridge: { from: 2, to: 1 } }, 'INVALID_INPUT', /from below to/],
])('refuses a bad space: %#', (search, space, code, pattern) => {
  expectRefusal(() => search(new ElmRegressor(), X, y, space), code, pattern);
});
