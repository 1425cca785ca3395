import { BroadLearningClassifier, BroadLearningRegressor } from 'ulmus';
import { expect, test } from 'vitest';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { shuffled, waves } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { expectUnchangedBy, hiddenOutputs } from '../../support/streams.js';
import { transpose } from '../../support/textbook.js';

const { X, y } = waves(200, 4, 1);
const small = () => new BroadLearningRegressor({ nodes: 10, groups: 2, groupSize: 3 }).fit(X, y);

test('classifies digits', () => {
  const { train, test: other } = splitAt(shuffled(loadDataSet('digits'), 1), 1300);
  const model = new BroadLearningClassifier({ nodes: 500, scale: 'max' }).fit(train.X, train.y);
  expect(model.score(other.X, other.y)).toBeGreaterThan(0.97);
});

test('has feature nodes that span 0..1 on the training rows', () => {
  const ranges = transpose(hiddenOutputs(small(), X)).map((node) => [
    Math.min(...node),
    Math.max(...node),
  ]);
  expectClose(ranges.slice(0, 6), Array(6).fill([0, 1]));
});

test('appends new nodes, and is as before once they are removed', () => {
  const model = small();
  const [before, features] = [model.predict(X), hiddenOutputs(model, X)];
  expect(model.addNodes(X, y, { groups: 1, nodes: 5 }).nodeCount).toBe(24);
  expect(hiddenOutputs(model, X).map((row) => row.slice(0, 16))).toEqual(features);
  expect(model.score(X, y)).toBeGreaterThan(small().score(X, y));
  expectClose(model.removeNodes([16, 17, 18, 19, 20, 21, 22, 23]).predict(X), before, 1e-7);
});

test('a removed feature node goes on feeding the enhancement nodes', () => {
  const expected = hiddenOutputs(small(), X).map((row) => row.filter((_, j) => j !== 1 && j !== 9));
  expectClose(hiddenOutputs(small().removeNodes([9, 1]), X), expected, 1e-14);
});

test('refuses other rows for new nodes, and nodes that it lacks', () => {
  const model = small();
  expectUnchangedBy(model, () => {
    for (const rows of [
      [X.slice(1), y.slice(1)],
      [X, y.with(5, 0)],
      [X.with(5, X[6]), y],
      [[], []],
    ])
      expectRefusal(
        () => model.addNodes(...rows, { nodes: 1 }),
        'INVALID_INPUT',
        /exactly the rows/,
      );
    expectRefusal(() => model.addNodes(X, y), 'INVALID_OPTION', /nodes or groups/);
    expectRefusal(() => model.addNodes(X, y, { nodes: 1e6 }), 'OUT_OF_MEMORY');
    for (const indices of [[16], [-1], [0.5], 3, [...Array(16).keys()]])
      expectRefusal(() => model.removeNodes(indices), 'INVALID_INPUT', /from 0 to 15/);
  });
});
