import { ElmRegressor, info, ProductElmClassifier, ProductElmRegressor, setThreads } from 'ulmus';
import { expect, test } from 'vitest';
import { blobs, gaussianRows, seededRandom } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';

/** A threshold times a slope, among ten idle columns. */
function steps(rows, seed) {
  const X = gaussianRows(rows, 12, seed);
  return { X, y: X.map(([a, b]) => (a > 0.3 ? 2 + b : -b)) };
}
const [train, fresh] = [steps(1000, 1), steps(1000, 2)];

test('follows a threshold that smooth nodes miss, and names the inputs that matter', () => {
  const model = new ProductElmRegressor({ networks: 2 }).fit(train.X, train.y);
  const plain = new ElmRegressor({ nodes: 300 }).fit(train.X, train.y);
  expect(1 - model.score(fresh.X, fresh.y)).toBeLessThan(0.2 * (1 - plain.score(fresh.X, fresh.y)));
  const { importance } = model.report;
  expectClose(
    importance.reduce((a, b) => a + b),
    1,
  );
  expect(importance[0] + importance[1]).toBeGreaterThan(0.9);
});

test('stops at once on noise, and says that it has learnt nothing', () => {
  const { normal } = seededRandom(5);
  const { report } = new ProductElmRegressor().fit(train.X, train.y.map(normal));
  expect(report.members).toBeLessThanOrEqual(8);
  expect(report.leftOut.score).toBeLessThan(0.02);
});

test('probabilities come near the true ones', () => {
  const random = seededRandom(3);
  const chance = ([a, b]: number[]) => 1 / (1 + Math.exp(-a - b));
  const X = gaussianRows(4000, 3, 4);
  const model = new ProductElmClassifier({ networks: 2 }).fit(
    X,
    X.map((x) => Number(random() < chance(x))),
  );
  const rows = gaussianRows(500, 3, 5);
  expectClose(
    model.predictProba(rows),
    rows.map((x) => [1 - chance(x), chance(x)]),
    0.1,
  );
});

test('each of several targets keeps its unit and its origin', () => {
  const targets = ({ y }) => y.map((value) => [1e9 + 1e3 * value, 1e-9 * value]);
  const model = new ProductElmRegressor({ networks: 1 }).fit(train.X, targets(train));
  expect(model.score(fresh.X, targets(fresh))).toBeGreaterThan(0.95);
});

test.each([1, 3])('%i networks have the same bits on any number of threads', (networks) => {
  const [{ X, y }, { threads }] = [blobs(12_000, 6, 3, 1), info()];
  const [first, ...others] = [1, 2, 5].map((count) => {
    setThreads(count);
    try {
      return new ProductElmClassifier({ networks, maxIterations: 1 })
        .fit(X, y)
        .predictProba(X.slice(0, 50));
    } finally {
      setThreads(threads);
    }
  });
  for (const other of others) expect(other).toEqual(first);
});

test('refuses more networks than folds', () => {
  expectRefusal(
    () => new ProductElmRegressor({ networks: 4, folds: 3 }),
    'INVALID_OPTION',
    /networks.*at most folds/,
  );
});
