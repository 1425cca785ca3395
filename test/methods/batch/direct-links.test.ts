import { InferenceSession, Tensor } from 'onnxruntime-node';
import { ElmRegressor, loadModel, OsElmRegressor, Pipeline, toOnnx } from 'ulmus';
import { expect, test } from 'vitest';
import { gaussianRows } from '../../../data/random.js';
import { expectClose } from '../../support/expect.js';
import { hiddenOutputs, stateOf } from '../../support/layers.js';
import { ridgeRegression } from '../../support/textbook.js';

const rows = gaussianRows(400, 3, 1);
const [X, y] = [
  rows.map(([a, b]) => [a, b]),
  rows.map(([a, b, noise]) => 3 * a + Math.sin(2 * b) + 0.1 * noise),
];
const beyond = X.slice(0, 100).map(([a, b]) => [8 + a, b]);
const options = { nodes: 40, directLinks: true, ridge: 0.5 };

test.each([ElmRegressor, OsElmRegressor])(
  '%o is ridge regression on the nodes and the inputs',
  async (Class) => {
    const model = new Class(options).fit(X, y);
    const { shift, factor } = stateOf(model).links;
    const features = (points) =>
      hiddenOutputs(stateOf(model).layer, points).map((h, i) => [
        ...h,
        ...points[i].map((x, k) => (x - shift[k]) * factor[k]),
      ]);
    const expected = ridgeRegression(
      features(X),
      y.map((value) => [value]),
      0.5,
    )(features(beyond));
    expectClose(model.predict(beyond), expected, 1e-7);
    expectClose(
      beyond.map((row) => model.predict([row])[0]),
      expected,
      1e-7,
    );
    expectClose((await loadModel(model.toBytes())).predict(beyond), expected, 1e-7);
    expectClose(
      (await new Class(options).fitStream(() => [{ X, y }])).predict(beyond),
      expected,
      1e-7,
    );
    const session = await InferenceSession.create(toOnnx(model));
    const input = new Tensor('float64', Float64Array.from(beyond.flat()), [beyond.length, 2]);
    expectClose((await session.run({ X: input })).prediction.data, expected, 1e-7);
  },
);

test('an online model with links learns and forgets exactly', () => {
  const model = new OsElmRegressor(options).fit(X.slice(0, 300), y.slice(0, 300));
  const before = model.predict(beyond);
  for (let i = 300; i < 400; i++) model.partialFit([X[i]], [y[i]]).predict([X[i]]);
  expectClose(model.predict(beyond), model.blank().partialFit(X, y).predict(beyond), 1e-7);
  expectClose(model.forget(X.slice(300), y.slice(300)).predict(beyond), before, 1e-7);
});

test('a linear trend extrapolates with links, and not without', () => {
  const trend = (points) => points.map(([a, b], i) => 3 * a - b + 0.1 * rows[i][2]);
  const scoreOf = (directLinks) =>
    new Pipeline([new ElmRegressor({ directLinks })]).fit(X, trend(X)).score(beyond, trend(beyond));
  expect(scoreOf(true)).toBeGreaterThan(0.99);
  expect(scoreOf(false)).toBeLessThan(0);
});
