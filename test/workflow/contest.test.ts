// When tuning lets another model take the place of AutoElm.
import { afterEach, expect, test, vi } from 'vitest';
import { winsClearly } from '#lib/workflow/tuning/contest';
import { tune } from '#lib/workflow/tuning/tune';
import { gaussianRows } from '../../data/random.js';

afterEach(() => vi.restoreAllMocks());

function resultsOf(score: number, losses: number[]) {
  return { folds: [{ score, loss: 0, seconds: 0, rowLosses: Float64Array.from(losses) }] };
}

test('a rival needs a lead in the loss beyond chance, and a metric that is no worse', () => {
  // Its gain on 100 rows has a standard error of 0.1.
  const rival = (score: number, gain: number) =>
    resultsOf(
      score,
      Array.from({ length: 100 }, (_, i) => 2 - gain + (i % 2 ? 1 : -1)),
    );
  const favourite = resultsOf(0.8, new Array(100).fill(2));
  expect(winsClearly(rival(0.9, 0.2), favourite, 'accuracy')).toBe(false);
  expect(winsClearly(rival(0.8, 0.3), favourite, 'accuracy')).toBe(true);
  expect(winsClearly(rival(0.7, 0.3), favourite, 'accuracy')).toBe(false);
  expect(winsClearly(rival(0.7, 0.3), favourite, 'mae')).toBe(true);
});

test('another model takes a smooth function, which it fits clearly better', async () => {
  const X: number[][] = gaussianRows(120, 1, 1).map(([a]: number[]) => [Math.tanh(a)]);
  const y = X.map(([a]) => Math.sin(2 * a));
  const { best, trials } = await tune(X, y, { task: 'regression', seconds: 3600 });
  expect(best.recipe.family).not.toBe('AutoElm');
  expect(best.score).toBeCloseTo(Math.max(...trials.map(({ score }) => score)), 3);
});

test('when time runs out, the fit to the first fold is scored, and all rows are still fitted', async () => {
  const X: number[][] = gaussianRows(80, 2, 1);
  const y = X.map(([a]) => (a > 0 ? 'high' : 'low'));
  const onTrial = (): void => void vi.spyOn(performance, 'now').mockReturnValue(1e12);
  const tuned = await tune(X, y, { task: 'classification', seconds: 3600, onTrial });
  expect(tuned.trials.map(({ recipe }) => recipe.options)).toEqual([{ effort: 'fast' }]);
  expect([tuned.testRows, tuned.model.report.rows]).toEqual([16, 80]);
  expect(tuned.scores.accuracy).toBeGreaterThan(0.85);
});

test('AutoElm keeps a table of thresholds, at the greatest effort', async () => {
  const X: number[][] = gaussianRows(80, 4, 1);
  const y = X.map(([a]) => a > 0.3);
  const { best, trials, model } = await tune(X, y, { task: 'classification', seconds: 3600 });
  const efforts = trials.flatMap(({ recipe }) => recipe.options.effort ?? []);
  expect(efforts).toEqual(['fast', 'balanced', 'thorough']);
  expect(trials.length).toBeGreaterThan(10);
  expect(best.method).toBe('AutoElmClassifier');
  expect(model.steps[0].options).toMatchObject({ effort: 'thorough' });
});
