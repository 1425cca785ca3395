import { CrfsSelector, SparseFisherfaces } from 'ulmus';
import { expect, test } from 'vitest';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { withFlippedLabels, withNoiseColumns } from '../../../data/problems.js';
import { blobs, gaussianRows, shuffled } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { total } from '../../support/layers.js';
import { oneHot } from '../../support/textbook.js';

const { train, test: rest } = splitAt(
  shuffled(withNoiseColumns(loadDataSet('digits'), 64, 16, 1), 2),
  1000,
);
const noisy = withFlippedLabels(train, 0.4, 3);
const mean = (values) => total(values) / values.length;

test('with 40% wrong labels, selects no column of noise and marks the wrong rows', () => {
  const selector = new CrfsSelector({ scale: 'max', components: 30 }).fit(noisy.X, noisy.y);
  const { selected, scores, rowWeights } = selector;
  expect(Math.max(...selected)).toBeLessThan(64);
  expect(selected.map((j) => scores[j])).toEqual([...scores.toSorted().reverse().slice(0, 30)]);
  expect(selector.transform(rest.X).toArray()).toEqual(
    rest.X.map((row) => selected.map((j) => row[j])),
  );
  const [wrong, right] = [false, true].map((isRight) =>
    mean(rowWeights.filter((_, i) => (noisy.y[i] === train.y[i]) === isRight)),
  );
  expect(wrong / right).toBeLessThan(0.6);
});

test('with 40% wrong labels, projects 5 points better than ridge', () => {
  const accuracyWith = (options) => {
    const scores = new SparseFisherfaces({ scale: 'max', ...options })
      .fit(noisy.X, noisy.y)
      .transform(rest.X);
    return mean(
      scores.toArray().map((row, i) => Number(row.indexOf(Math.max(...row)) === rest.y[i])),
    );
  };
  const ridge = { loss: 'squared', penalty: 'squared', penaltyWeight: 1 };
  expect(accuracyWith({}) - accuracyWith(ridge)).toBeGreaterThan(0.05);
});

test('finds the telling columns among more features than rows, with no options', () => {
  const X = gaussianRows(80, 300, 1).map((row, i) =>
    row.with(17, row[17] + 4 * (i % 2)).with(201, row[201] - 4 * (i % 2)),
  );
  const selector = new CrfsSelector().fit(
    X,
    X.map((_, i) => i % 2),
  );
  expect(selector.report).toMatchObject({ form: 'dual', converged: true });
  expect(new Set(selector.selected.slice(0, 2))).toEqual(new Set([17, 201]));
  expect(selector.selected.length).toBeLessThan(40);
});

test.each([{}, { penalty: 'squared' }, { loss: 'exact' }])(
  'ignores a common unit of unscaled inputs with %o',
  (options) => {
    const { X, y } = blobs(20, 30, 3, 1);
    const scoresIn = (unit) => {
      const rows = X.map((row) => row.map((value) => value * unit));
      return new SparseFisherfaces({ scale: 'none', ...options })
        .fit(rows, y)
        .scores.map((score) => score * unit ** 2);
    };
    expectClose(scoresIn(1e6), scoresIn(1), 1e-6);
  },
);

test('the exact fit gives the labels back, even with a repeated row, or says why it cannot', () => {
  const { X, y } = blobs(12, 40, 3, 1);
  const exact = new SparseFisherfaces({ loss: 'exact' });
  expectClose(exact.fit([...X, X[0]], [...y, y[0]]).transform(X), oneHot(y), 1e-7);
  expectRefusal(() => exact.fit([...X, X[0]], [...y, y[1]]), 'INVALID_INPUT', /independent rows/);
  expectRefusal(() => exact.fit(noisy.X, noisy.y), 'INVALID_INPUT', /independent rows/);
  expectRefusal(
    () => new CrfsSelector({ loss: 'exact', penaltyWeight: 1 }),
    'INVALID_OPTION',
    /penaltyWeight/,
  );
});

test('all principal components keep the distances between the class scores', () => {
  const { X, y } = blobs(60, 6, 4, 1);
  const distancesWith = (options) => {
    const points = new SparseFisherfaces(options).fit(X, y).transform(X).toArray();
    expect(points[0].length).toBe(options.components ?? 4);
    return points.map((point) => Math.hypot(...point.map((value, k) => value - points[0][k])));
  };
  expectClose(distancesWith({ components: 3 }), distancesWith({}));
});

test.each([CrfsSelector, SparseFisherfaces])(
  'refuses too many components and one class, case %#',
  (Class) => {
    const { X, y } = blobs(30, 4, 3, 1);
    expectRefusal(() => new Class({ components: 5 }).fit(X, y), 'INVALID_INPUT', /components/);
    expectRefusal(
      () =>
        new Class().fit(
          X,
          y.map(() => 'a'),
        ),
      'INVALID_INPUT',
      /one class/,
    );
  },
);
