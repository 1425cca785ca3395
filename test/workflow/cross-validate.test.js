import fc from 'fast-check';
import {
  CrfsSelector,
  crossValidate,
  ElmClassifier,
  ElmRegressor,
  Matrix,
  metrics,
  Pipeline,
  trainTestSplit,
} from 'ulmus';
import { describe, expect, test } from 'vitest';
import { dealFolds, singleRows } from '#lib/workflow/selection/folds';
import { blobs, gaussianRows, waves } from '../../data/random.js';
import { ESTIMATORS } from '../support/estimators.js';
import { expectClose, expectRefusal } from '../support/expect.js';
import { foldsInTurn, slowScores } from '../support/folds.js';

const [labelled, valued] = [blobs(122, 2, 3, 1), waves(122, 3, 1)];
const folds = foldsInTurn(122, 4);

describe('folds', () => {
  test('cover the rows once, and spread every class evenly', () => {
    const isEven = (labels, count, seed) => {
      const dealt = dealFolds(singleRows(labels.length), count, labels, seed);
      expect(dealt.flat().sort((a, b) => a - b)).toEqual([...labels.keys()]);
      for (const label of [undefined, ...new Set(labels)]) {
        const sizes = dealt.map(
          (fold) => fold.filter((i) => labels[i] === (label ?? labels[i])).length,
        );
        expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(1);
      }
    };
    const labels = fc.array(fc.nat(6), { minLength: 7, maxLength: 60 });
    fc.assert(fc.property(labels, fc.integer({ min: 2, max: 7 }), fc.nat(), isEven), { seed: 1 });
  });

  test('follow the seed', () => {
    const run = (seed) =>
      crossValidate(new ElmRegressor({ nodes: 9 }), valued.X, valued.y, { seed });
    expect(run(1)).toEqual(run(1));
    expect(run(1).scores).not.toEqual(run(2).scores);
    const { metric, scores, mean, deviation } = run(1);
    expect([metric, scores.length]).toEqual(['r2', 5]);
    expect(mean).toBeCloseTo(scores.reduce((a, b) => a + b) / 5, 12);
    expect(deviation).toBeCloseTo(Math.hypot(...scores.map((s) => s - mean)) / Math.sqrt(5), 12);
  });
});

// Without scaling, the layer that folds share is the one that each would draw.
describe.each(['auto', 0.5])('subtraction at ridge %s', (ridge) => {
  const options = { nodes: 15, scale: 'none', ridge };
  const sampleWeight = folds.map((_, i) => i % 5);
  test.each(['accuracy', 'f1', 'gMean', 'auc', 'logLoss', 'r2', 'rmse', 'mae'])(
    'equals a fit to each fold by %s',
    (metric) => {
      const [model, { X, y }] = /^(r2|rmse|mae)$/.test(metric)
        ? [new ElmRegressor(options), valued]
        : [new ElmClassifier(options), labelled];
      const { scores } = crossValidate(model, X, y, { folds, metric, sampleWeight });
      expect(model.isFitted).toBe(false);
      expectClose(scores, slowScores(model, X, y, { folds, metric, sampleWeight }), 1e-7);
    },
  );
});

test('a fold that outweighs the others cancels no digits', () => {
  const X = valued.X.with(5, [1e7, -1e7, 1e7]);
  const model = new ElmRegressor({ nodes: 10, activation: 'relu', scale: 'none', ridge: 1 });
  const options = { folds: folds.map((_, i) => (i === 5 ? 0 : folds[i])), metric: 'rmse' };
  expectClose(
    crossValidate(model, X, valued.y, options).scores[0],
    slowScores(model, X, valued.y, options)[0],
    1e-6,
  );
});

test.each(['ciw', 'constrained'])('%s weights see no held-out label', (weights) => {
  const model = new ElmClassifier({ nodes: 12, weights, scale: 'none', ridge: 1 });
  for (const metric of ['f1', 'logLoss']) {
    const { scores } = crossValidate(model, labelled.X, labelled.y, { folds, metric });
    expectClose(scores, slowScores(model, labelled.X, labelled.y, { folds, metric }));
  }
});

test('class weights come from the training rows of each fold', () => {
  const y = labelled.y.map((label, i) => (i > 30 && label === 'c' ? 'a' : label));
  for (const [ridge, metric] of [
    [1, 'f1'],
    [0, 'f1'],
    ['auto', 'logLoss'],
  ]) {
    const model = new ElmClassifier({ nodes: 8, ridge, classWeight: 'balanced' });
    const { scores } = crossValidate(model, labelled.X, y, { folds, metric });
    expectClose(scores, slowScores(model, labelled.X, y, { folds, metric }));
  }
});

test.each(['accuracy', 'f1', 'auc', 'logLoss'])(
  'classes that a fit lacks count in %s',
  (metric) => {
    const y = labelled.y.with(0, 'A').with(4, 'bb');
    const model = new ElmClassifier({ nodes: 15, scale: 'none', ridge: 1 });
    const { scores } = crossValidate(model, labelled.X, y, { folds, metric });
    expectClose(scores, slowScores(model, labelled.X, y, { folds, metric }), 1e-7);
  },
);

const PREDICTORS = ESTIMATORS.filter(
  ({ isClassifier, isRegressor }) => isClassifier || isRegressor,
);

test.each(PREDICTORS)('$name scores as it does alone, with a class of one row too', (estimator) => {
  const { X, y: common } = estimator.sample(45, 1);
  const y = estimator.isClassifier ? common.with(0, 'rare') : common;
  const options = { folds: foldsInTurn(45, 2), metric: estimator.isClassifier ? 'accuracy' : 'r2' };
  const { scores } = crossValidate(estimator.make(), X, y, { ...options, subtract: false });
  expectClose(scores, slowScores(estimator.make(), X, y, options));
  if (estimator.method.additive)
    expectClose(crossValidate(estimator.make(), X, y, options).scores, scores, 0.5);
});

describe('pipelines', () => {
  const records = valued.X.map(([a, b], i) => ({
    a: i % 7 === 0 ? null : a,
    b,
    kind: i === 3 ? 'lone' : 'xyz'[i % 3],
    y: i % 10 === 9 ? null : valued.y[i],
  }));

  test('fit their encoder to the training rows, and skip rows without a target', () => {
    const model = new Pipeline([new ElmRegressor({ nodes: 12, ridge: 1 })]);
    const expected = [0, 1, 2, 3].map((fold) => {
      const [train, held] = [false, true].map((side) =>
        records.filter((_, i) => (folds[i] === fold) === side),
      );
      return model.fit(train, 'y').score(held);
    });
    expectClose(crossValidate(model, records, 'y', { folds }).scores, expected);
  });

  test('take a column as categories where one fold has all of its words', () => {
    const X = valued.X.map(([a], i) => ({ a, doors: folds[i] === 0 ? 'more' : 2 + (i % 3) }));
    const model = new Pipeline([new ElmRegressor({ nodes: 12 })]);
    expect(crossValidate(model, X, valued.y, { folds }).mean).toBeGreaterThan(0.3);
  });

  test('show a selector no held-out label', () => {
    const X = gaussianRows(60, 300, 1);
    const y = X.map((_, i) => i % 2);
    const [selector, classifier] = [
      new CrfsSelector({ components: 12 }),
      new ElmClassifier({ nodes: 30 }),
    ];
    expect(crossValidate(new Pipeline([selector, classifier]), X, y).mean).toBeLessThan(0.65);
    // Selecting first finds a pattern in this noise.
    expect(crossValidate(classifier, selector.fit(X, y).transform(X), y).mean).toBeGreaterThan(0.7);
  });
});

test('a fold of one class has no AUC, and is left out of the mean', () => {
  const y = labelled.y.map((_, i) => i < 2);
  const { scores, mean } = crossValidate(new ElmClassifier({ nodes: 5 }), labelled.X, y, {
    metric: 'auc',
  });
  expect(scores.filter(Number.isNaN)).toHaveLength(3);
  expect(mean).toBeGreaterThanOrEqual(0);
});

test.each([
  [{ folds: 1 }, 'INVALID_OPTION', /folds must be/],
  [{ folds: [0, 1] }, 'INVALID_OPTION', /122 long/],
  [{ folds: 123 }, 'INVALID_INPUT', /123 folds need as many rows/],
  [{ folds: 122 }, 'INVALID_INPUT', /r2 is undefined.*two rows/],
  [{ folds: folds.map(() => 0) }, 'INVALID_INPUT', /no row/],
  [{ metric: 'auc' }, 'INVALID_OPTION', /for a regressor/],
  [{ fold: 3 }, 'INVALID_OPTION', /Did you mean 'folds'/],
])('refuses bad options: %#', (options, code, pattern) => {
  const model = new ElmRegressor({ nodes: 2, ridge: 1 });
  expectRefusal(() => crossValidate(model, valued.X, valued.y, options), code, pattern);
});

test("refuses bad input by the caller's row numbers", () => {
  const X = new Matrix(122, 3, Float64Array.from(valued.X.flat()).with(301, Number.NaN));
  expectRefusal(() => crossValidate(new ElmRegressor(), X, valued.y), 'INVALID_INPUT', /row 100/);
  for (const model of [ElmRegressor, undefined, new CrfsSelector()])
    expectRefusal(() => crossValidate(model, valued.X, valued.y), 'INVALID_INPUT', /model must be/);
});

describe('trainTestSplit', () => {
  const y = Uint8Array.from({ length: 100 }, (_, i) => Number(i >= 80));
  const X = Array.from(y, (_, i) => [i]);

  test('holds out the same share of each class, and keeps rows with their labels', () => {
    const { train, test: held } = trainTestSplit(X, y, { testFraction: 0.2 });
    expect(metrics.confusionMatrix(held.y, held.y).counts).toEqual([
      [16, 0],
      [0, 4],
    ]);
    expect([...train.rows, ...held.rows].sort((a, b) => a - b)).toEqual([...y.keys()]);
    expect(train.X.flat()).toEqual([...train.rows]);
    expect(train.y).toEqual(Uint8Array.from(train.rows, (i) => y[i]));
    expect(trainTestSplit(X, y, { testFraction: 0.2, seed: 1 }).test.rows).not.toEqual(held.rows);
  });

  test('splits matrices and tables, and leaves no side empty', () => {
    const matrix = new Matrix(100, 1, Float32Array.from(X.flat()));
    const { test: held } = trainTestSplit(matrix, matrix, { testFraction: 0.001 });
    expect([held.X.data, held.y.data]).toEqual(Array(2).fill(Float32Array.from(held.rows)));
    const { test: part } = trainTestSplit(
      X.map(([x]) => ({ x, label: y[x] })),
      'label',
    );
    expect([part.y, part.X.filter(({ label }) => label === 1).length]).toEqual(['label', 5]);
  });

  test('names what is wrong', () => {
    expectRefusal(() => trainTestSplit(X, y.slice(1)), 'INVALID_INPUT', /99 rows.*100/);
    expectRefusal(() => trainTestSplit([[1]], [1]), 'INVALID_INPUT', /needs 2 rows/);
    expectRefusal(() => trainTestSplit(X), 'INVALID_INPUT', /y must be/);
    expectRefusal(() => trainTestSplit(X, y, { testFraction: 20 }), 'INVALID_OPTION', /between/);
  });
});
