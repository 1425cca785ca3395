import { AutoElmClassifier, AutoElmRegressor, metrics, Pipeline, ProductElmRegressor } from 'ulmus';
import { expect, test } from 'vitest';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { blobs, gaussianRows, seededRandom, waves } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';

test('on a smooth function, the kernel takes a share and lowers the error', () => {
  const [train, fresh] = [waves(300, 6, 1, 0.01), waves(1000, 6, 3, 0.01)];
  const auto = new AutoElmRegressor().fit(train.X, train.y);
  const products = new ProductElmRegressor().fit(train.X, train.y);
  const { blend, importance, landmarks } = auto.report;
  expect(blend.kernel).toBeGreaterThan(0.2);
  expect(landmarks).toBe(300);
  expectClose(blend.kernel + blend.products, 1);
  expect(auto.score(fresh.X, fresh.y)).toBeGreaterThan(products.score(fresh.X, fresh.y));
  expect(importance[0] + importance[5]).toBeGreaterThan(0.9);
});

test('on steps, no kernel is kept', () => {
  const X = gaussianRows(400, 3, 1).map((row) => row.map((value) => Math.round(4 * value)));
  const { report } = new AutoElmRegressor().fit(
    X,
    X.map(([a, b]) => (a > 1 ? 1 : 0) + (b > -2 ? 2 : 0)),
  );
  expect(report).toMatchObject({ blend: { products: 1, kernel: 0 }, landmarks: 0 });
});

test('the out-of-fold score foretells the test score', () => {
  const { train, test: held } = splitAt(loadDataSet('breast-cancer'), 400);
  const model = new AutoElmClassifier().fit(train.X, train.y);
  expect(model.score(held.X, held.y)).toBeGreaterThan(0.95);
  expect(Math.abs(model.report.leftOut.score - model.score(held.X, held.y))).toBeLessThan(0.04);
  expect(
    metrics.logLoss(held.y, model.predictProba(held.X), { classes: model.classes }),
  ).toBeLessThan(0.12);
});

test.each(['fast', 'balanced', 'thorough'] as const)('%s learns from 20 rows', (effort) => {
  const [train, fresh] = [blobs(20, 4, 2, 1), blobs(400, 4, 2, 2)];
  const model = new AutoElmClassifier({ effort }).fit(train.X, train.y);
  expect(model.score(fresh.X, fresh.y)).toBeGreaterThan(0.85);
});

test('fast is a single network', () => {
  const { X, y } = waves(200, 3, 1);
  expect(new AutoElmRegressor({ effort: 'fast' }).fit(X, y).report).toMatchObject({
    networks: 1,
    landmarks: 0,
  });
});

/** Skewed noise that grows with the value. */
function prices(rows, seed) {
  const [X, { normal }] = [gaussianRows(rows, 3, seed), seededRandom(seed + 1)];
  return { X, y: X.map(([a]) => Math.exp(0.7 * a + 0.25 * normal())) };
}

test('intervals hold their share of new rows, among cheap and dear ones alike', () => {
  const [train, fresh] = [prices(1500, 1), prices(4000, 3)];
  const model = new AutoElmRegressor().fit(train.X, train.y);
  for (const level of [0.5, 0.9]) {
    const { mean, lower, upper } = model.predictInterval(fresh.X, { level });
    expect(mean).toEqual(model.predict(fresh.X));
    for (const side of [-1, 1]) {
      const own = [...fresh.y.keys()].filter((i) => Math.sign(fresh.X[i][0]) === side);
      const held = own.filter((i) => lower[i] <= fresh.y[i] && fresh.y[i] <= upper[i]);
      expect(Math.abs(held.length / own.length - level)).toBeLessThan(0.05);
    }
  }
  expectRefusal(() => model.predictInterval(fresh.X, { level: 90 }), 'INVALID_OPTION', /level/);
});

test('a pipeline gives intervals for records', () => {
  const { X, y } = prices(100, 1);
  const records = X.map(([size], i) => ({ size, town: i % 2 ? 'Ayr' : 'Rye', price: y[i] }));
  const model = new Pipeline([new AutoElmRegressor()]).fit(records, 'price');
  const { mean, lower, upper } = model.predictInterval([{ size: 0, town: 'Rye' }]);
  expect([lower[0] < mean[0], mean[0] < upper[0]]).toEqual([true, true]);
});
