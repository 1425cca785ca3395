import { ElmClassifier, TwoLayerElmClassifier } from 'ulmus';
import { expect, test } from 'vitest';
import { deriveSeed } from '#lib/linalg/random';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { shuffled } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';

const { train, test: other } = splitAt(shuffled(loadDataSet('digits'), 1), 1200);
const options = { nodes: 200, scale: 'max', receptiveField: { width: 8, height: 8, minArea: 4 } };

test('it is an ELM on the scores of its branches, and about as good as the better one', () => {
  const model = new TwoLayerElmClassifier({ ...options, topNodes: 100 }).fit(train.X, train.y);
  const branches = ['ciw', 'constrained'].map((weights) =>
    new ElmClassifier({ ...options, weights, seed: deriveSeed(0, weights) }).fit(train.X, train.y),
  );
  const joined = (X) => {
    const [left, right] = branches.map((branch) => branch.decisionFunction(X).toArray());
    return left.map((row, i) => [...row, ...right[i]]);
  };
  const top = new ElmClassifier({ nodes: 100, scale: 'none', seed: deriveSeed(0, 'top') });
  top.fit(joined(train.X), train.y);
  expectClose(model.decisionFunction(other.X), top.decisionFunction(joined(other.X)));

  const better = Math.max(...branches.map((branch) => branch.score(other.X, other.y)));
  expect(model.score(other.X, other.y)).toBeGreaterThan(better - 0.005);
  expect(model.report).toMatchObject({
    calibration: 'held-out',
    ciw: { ridge: branches[0].report.ridge },
  });
});

test('options that its branches cannot take are refused before any fit', () => {
  expectRefusal(
    () => new TwoLayerElmClassifier({ activation: 'rbf' }),
    'INVALID_OPTION',
    /activation/,
  );
});
