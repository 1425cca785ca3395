import { ElmClassifier, ElmRegressor, Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { columnMoments } from '#lib/features/moments';
import { randomDesign } from '#lib/features/random-layer';
import { descend, tryDesign } from '#lib/methods/batch/fine-tuning';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { shuffled, waves } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';

const { X, y } = waves(40, 3, 1);
const rows = {
  X: new Matrix(40, 3, Float64Array.from(X.flat())),
  targets: { width: 1, data: Float64Array.from(y) },
  weights: Float64Array.from(y, (_, i) => i % 3),
};

function start(activation) {
  const settings = new ElmRegressor({ nodes: 4, ridge: 0.3, activation }).options;
  return {
    settings,
    first: tryDesign(randomDesign(columnMoments(rows.X, null), settings), rows, settings),
  };
}

test.each(['tanh', 'sigmoid', 'relu'])(
  'the %s gradient equals central differences of refits',
  (activation) => {
    const { settings, first } = start(activation);
    const { data } = first.design.weights;
    const objectiveAt = (i, change) => {
      const weights = new Matrix(3, 4, data.with(i, data[i] + change));
      return tryDesign({ ...first.design, weights }, rows, settings).objective;
    };
    const differences = data.map((_, i) => (objectiveAt(i, -1e-5) - objectiveAt(i, 1e-5)) / 4e-5);
    expectClose(first.descent, differences, 1e-6);
  },
);

test('the objective falls in every round', () => {
  const { settings, first } = start('tanh');
  const objectives = [1, 2, 3, 4, 5, 6].map(
    (rounds) => descend(first, rows, settings, rounds).best.objective,
  );
  for (const [i, objective] of objectives.entries())
    expect(objective).toBeLessThan(objectives[i - 1] ?? first.objective);
});

test('the unit of the targets plays no part', () => {
  const predict = (unit) =>
    new ElmRegressor({ nodes: 5, fineTune: 4 })
      .fit(
        X,
        y.map((value) => unit * value),
      )
      .predict(X);
  expectClose(
    predict(1e6).map((value) => value / 1e6),
    predict(1),
    1e-8,
  );
});

test('it stops where there is nothing to gain', () => {
  const model = new ElmRegressor({ nodes: 5, fineTune: 1000 }).fit(
    X,
    y.map(() => 2),
  );
  expect(model.report.fineTuned).toBe(0);
});

test.each(['float64', 'int8'])('ten rounds lift a small network on digits in %s', (precision) => {
  const { train, test: other } = splitAt(shuffled(loadDataSet('digits'), 1), 1200);
  const [plain, tuned] = [0, 10].map((fineTune) =>
    new ElmClassifier({ nodes: 50, scale: 'max', precision, fineTune }).fit(train.X, train.y),
  );
  expect(tuned.report).toMatchObject({
    fineTuned: 10,
    ridge: plain.report.ridge,
    calibration: 'training',
  });
  expect(tuned.score(other.X, other.y)).toBeGreaterThan(plain.score(other.X, other.y) + 0.03);
});

test('an activation without a usable derivative is refused', () => {
  const make = () => new ElmRegressor({ fineTune: 1, activation: 'hardlim' });
  expectRefusal(make, 'INVALID_OPTION', /for fineTune/);
});
