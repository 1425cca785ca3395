// With an hour to spare the search runs to its end, and with no time it makes one trial.
import { expect, test } from 'vitest';
import { holdOut, singleRows } from '#lib/workflow/selection/folds';
import { explore } from '#lib/workflow/tuning/explore';
import { tune } from '#lib/workflow/tuning/tune';
import { blobs, waves } from '../../data/random.js';
import { expectRejection } from '../support/expect.js';

const { X, y } = waves(60, 2, 1);
const AMPLE = { task: 'regression', seconds: 3600 };

test('searches without the held-out rows, scores on them, and fits all rows', async () => {
  const held = new Set(holdOut(singleRows(60), 0.2, undefined, 0).test);
  const spoilt = y.map((value, i) => (held.has(i) ? -value : value));
  const [honest, misled] = [await tune(X, y, AMPLE), await tune(X, spoilt, AMPLE)];
  const course = ({ trials }) => trials.map(({ recipe, score }) => [recipe, score]);
  expect(course(misled)).toEqual(course(honest));
  expect(honest.scores.r2).toBeGreaterThan(0.8);
  expect(misled.scores.r2).toBeLessThan(0);
  expect([honest.testRows, honest.model.report.rows]).toEqual([12, 60]);
  expect(honest.best.recipe).toEqual(misled.best.recipe);
  expect(honest.model.steps[0].options).toMatchObject(honest.best.recipe.options);
});

test('finds the top of a known landscape among methods, nodes, widths and ridges', async () => {
  const trials = {
    beats: (trial, other) => trial.score > other.score,
    async attempt(recipe, share) {
      const { nodes = 1e5, gain = 1, gamma = 1, ridge = 1, scale } = recipe.options;
      // As when time is short: no automatic ridge after the openings.
      if (share < 0.02 && recipe.options.ridge === undefined) return undefined;
      const off = (value, top) => Math.abs(Math.log2(value / top));
      const kernel = recipe.family === 'Elm' ? -1 - off(gain, 1) : -off(gamma, 0.25);
      const score = kernel - off(nodes, 2000) - off(ridge, 64) + Number(scale === 'max');
      const trial = { recipe, score, loss: -score, chosen: { gain, gamma, ridge } };
      if (!this.best || score > this.best.score) this.best = trial;
      return trial;
    },
  };
  await explore(trials, 1e5);
  expect(trials.best.recipe).toEqual({
    family: 'ApproxKernelElm',
    options: { nodes: 2000, gamma: 0.25, ridge: 64, scale: 'max' },
  });
});

test('gives a model however short the time, with a class of one row too', async () => {
  const data = blobs(40, 3, 2, 1);
  const options = { task: 'classification', seconds: 0, metric: 'auc' };
  const { trials, model } = await tune(data.X, data.y.with(0, 'rare'), options);
  expect([trials.length, model.classes]).toEqual([1, ['a', 'b', 'rare']]);
});

test('stops when aborted, and refuses too few rows', async () => {
  const controller = new AbortController();
  const options = { ...AMPLE, signal: controller.signal, onTrial: () => controller.abort() };
  await expectRejection(tune(X, y, options), 'ABORTED');
  await expectRejection(tune(X.slice(0, 12), y.slice(0, 12), AMPLE), 'INVALID_INPUT', /13 rows/);
  expect((await tune(X.slice(0, 13), y.slice(0, 13), { ...AMPLE, seconds: 0 })).testRows).toBe(3);
});
