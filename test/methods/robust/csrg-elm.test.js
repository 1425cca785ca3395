import { CsrgElmClassifier, ElmClassifier } from 'ulmus';
import { expect, test } from 'vitest';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { withFlippedLabels } from '../../../data/problems.js';
import { blobs, shuffled } from '../../../data/random.js';
import { expectClose } from '../../support/expect.js';
import { total } from '../../support/layers.js';

const digits = loadDataSet('digits');
const mean = (values) => total(values) / values.length;
const LAYER = { nodes: 200, scale: 'max' };

test('beats ridge when 30% of the labels are flipped', () => {
  const gains = [0, 1, 2].map((seed) => {
    const { train, test: rest } = splitAt(shuffled(digits, seed), 1200);
    const { X, y } = withFlippedLabels(train, 0.3, 100 + seed);
    const scoreOf = (model) => model.fit(X, y).score(rest.X, rest.y);
    return (
      scoreOf(new CsrgElmClassifier(LAYER)) - scoreOf(new ElmClassifier({ ...LAYER, ridge: 0.1 }))
    );
  });
  expect(mean(gains)).toBeGreaterThan(0.01);
});

test('gives the flipped rows little weight', () => {
  const { X, y } = withFlippedLabels(digits, 0.3, 1);
  const { rowWeights, report } = new CsrgElmClassifier({ ...LAYER, bandwidth: 0.5 }).fit(X, y);
  expect(report).toMatchObject({ converged: true, form: 'primal', calibration: 'held-out' });
  expect(mean(rowWeights.filter((_, i) => y[i] !== digits.y[i]))).toBeLessThan(0.15);
  expect(mean(rowWeights.filter((_, i) => y[i] === digits.y[i]))).toBeGreaterThan(0.7);
});

test.each([
  [20, 'primal'],
  [100, 'dual'],
])('with %d nodes and neither robustness, sparsity nor graph, is the ridge ELM', (nodes, form) => {
  const { X, y } = blobs(60, 4, 3, 1);
  const plain = { loss: 'squared', penalty: 'squared', penaltyWeight: 2, graphWeight: 0 };
  const model = new CsrgElmClassifier({ nodes, ...plain }).fit(X, y);
  expect(model.report.form).toBe(form);
  expectClose(
    model.predictProba(X),
    new ElmClassifier({ nodes, ridge: 2 }).fit(X, y).predictProba(X),
    1e-6,
  );
});

test.each([20, 100])(
  'stays finite on %d nodes when the bandwidth leaves no row any weight',
  (nodes) => {
    const { X, y } = blobs(60, 4, 3, 1);
    const model = new CsrgElmClassifier({ nodes, bandwidth: 1e-200 }).fit(X, y);
    expect(model.predictProba(X).data.every(Number.isFinite)).toBe(true);
  },
);
