import { InferenceSession, Tensor } from 'onnxruntime-node';
import {
  CrfsSelector,
  crossValidate,
  ElmClassifier,
  ElmRegressor,
  KernelElmRegressor,
  KernelOneClass,
  loadModel,
  OsElmRegressor,
  PcaAilRegressor,
  Pipeline,
  toOnnx,
  VbElmRegressor,
  WsiAutoencoder,
} from 'ulmus';
import { describe, expect, test } from 'vitest';
import { columnMoments } from '#lib/features/moments';
import { applyWarp, fitWarp } from '#lib/features/warp';
import { NO_TARGETS } from '#lib/rows/rows';
import { gaussianRows } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import { dense } from '../support/layers.js';

const [train, fresh] = [1, 2].map((seed) => gaussianRows(300, 3, seed));
const linear = (rows) => rows.map(([a, b, noise]) => 2 * a - b + 0.1 * noise);
const inputs = (rows) => rows.map(([a, b]) => [a, b]);
const small = { nodes: 200 };

function warpOf(column, scale) {
  const X = dense(column.map((value) => [value]));
  const warp = fitWarp(
    columnMoments(X, null),
    { X, targets: NO_TARGETS, weights: null },
    { scale },
  );
  return (values) => [...applyWarp(warp, dense(values.map((value) => [value]))).data];
}

function standardised(values) {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const deviation = Math.sqrt(values.reduce((a, b) => a + (b - mean) ** 2, 0) / values.length);
  return values.map((value) => (value - mean) / deviation);
}

test('robust scaling is the standardised rank plus the standardised asinh', () => {
  const sorted = train
    .slice(0, 101)
    .map(([a]) => Math.exp(a))
    .sort((a, b) => a - b);
  const s = (sorted[95] - sorted[5]) / 3.3;
  const squashed = standardised(sorted.map((x) => 3 * Math.asinh((x - sorted[50]) / (3 * s))));
  const expected = standardised([...sorted.keys()]).map((rank, i) => rank + squashed[i]);
  expectClose(standardised(warpOf(sorted, 'robust')(sorted)), standardised(expected));
});

test.each(['robust', 'auto'])(
  '%s rises, bounds a heavy tail, and leaves two values alone',
  (scale) => {
    const warp = warpOf(
      train.map(([a]) => Math.exp(2 * a)),
      scale,
    );
    const outputs = warp([-1e300, -1, 0, 0.1, 1, 10, 100, 1e9, 1e300]);
    expect(outputs).toEqual(outputs.toSorted((a, b) => a - b));
    expect(outputs.at(-1)).toBe(outputs.at(-2));
    expect(warpOf([3, 3, 7, 3], scale)([3, 7, 9])).toEqual([3, 7, 9]);
  },
);

test('auto leaves a Gaussian column straight, and only cuts off a wild cell in one', () => {
  const column = train.map(([a]) => a);
  expect(warpOf(column, 'auto')([-50, 0.5, 50])).toEqual([-50, 0.5, 50]);
  const cut = warpOf([...column, 999_999], 'auto');
  expectClose(cut([-50, 0.5, 999_999]), [-50, 0.5, Math.max(...column)]);
});

test('robust scaling lets a detector see a column that had a wild cell', () => {
  const X = inputs(train).map(([a, b], i) => [i === 7 ? 999_999 : a, b]);
  const detector = new KernelOneClass({ scale: 'robust' }).fit(X);
  for (const far of [-20, 20, 1e7])
    expect(detector.predict(inputs(fresh).map(([, b]) => [far, b]))).not.toContain(false);
});

describe('by default, a pipeline keeps the signal', () => {
  const scoreOf = (step, change, y = linear) => {
    const [X, next] = [train, fresh].map((rows, k) =>
      inputs(rows).map((row, i) => change(row, i, k === 0)),
    );
    return new Pipeline([step]).fit(X, y(train)).score(next, y(fresh));
  };
  const wildCell = ([a, b], i, training) => [training && i === 7 ? 999_999 : a, b];

  test.each([
    new ElmRegressor(small),
    new KernelElmRegressor(),
    new OsElmRegressor(small),
    new PcaAilRegressor(),
    new ElmRegressor({ ...small, activation: 'linear' }),
  ])('beside a wild cell (%#)', (step) => expect(scoreOf(step, wildCell)).toBeGreaterThan(0.95));

  test('beside a wild cell, through a transformer and in folds', () => {
    const model = new Pipeline([new WsiAutoencoder({ components: 2 }), new ElmRegressor(small)]);
    const X = inputs(train).map((row, i) => wildCell(row, i, true));
    expect(model.fit(X, linear(train)).score(inputs(fresh), linear(fresh))).toBeGreaterThan(0.95);
    expect(crossValidate(model, X, linear(train)).mean).toBeGreaterThan(0.85);
  });

  test('in a log-normal column', () => {
    const classes = (rows) => rows.map(([a]) => a > -0.5);
    expect(
      scoreOf(new ElmClassifier(small), ([a, b]) => [Math.exp(3 * a), b], classes),
    ).toBeGreaterThan(0.93);
  });

  test('beside irrelevant categories', () => {
    const words = ([a, b], i) => ({
      a,
      b,
      shop: `s${i % 19}`,
      clerk: `c${i % 23}`,
      city: `k${i % 17}`,
    });
    expect(scoreOf(new ElmRegressor(), words)).toBeGreaterThan(0.95);
  });

  test('beside a column that is constant but for rounding', () => {
    const X = inputs(train).map((row, i) => [...row, i === 0 ? 0.1 + 0.2 : 0.3]);
    const next = inputs(fresh).map((row) => [...row, 0.1 + 0.2]);
    expect(
      new ElmRegressor(small).fit(X, linear(train)).score(next, linear(fresh)),
    ).toBeGreaterThan(0.98);
  });

  test('but an explicit scale keeps its meaning', () => {
    expect(scoreOf(new ElmRegressor({ ...small, scale: 'standard' }), wildCell)).toBeLessThan(0.5);
  });
});

describe('the warp goes wherever the model goes', () => {
  const X = gaussianRows(9000, 2, 3).map(([a, b]) => [Math.exp(2 * a), b]);
  const y = X.map(([a, b]) => Math.log(a) + b);
  const [few, fewY, next] = [
    X.slice(0, 300),
    y.slice(0, 300),
    [[-5, 0], [1e7, 30], ...X.slice(-20)],
  ];
  const options = { nodes: 30, scale: 'robust' } as const;

  test('a stream that can be read again gives the model of fit', async () => {
    const batches = () =>
      [0, 3000, 6000].map((at) => ({ X: X.slice(at, at + 3000), y: y.slice(at, at + 3000) }));
    expectClose(
      (await new ElmRegressor(options).fitStream(batches)).predict(next),
      new ElmRegressor(options).fit(X, y).predict(next),
      1e-7,
    );
  });

  test('files, single rows, the background and ONNX agree with predict', async () => {
    const model = new ElmRegressor(options).fit(few, fewY);
    const expected = model.predict(next);
    expect((await loadModel(model.toBytes())).predict(next)).toEqual(expected);
    expectClose(
      next.map((row) => model.predict([row])[0]),
      expected,
    );
    expect(await model.predictAsync(next, { onProgress() {} })).toEqual(expected);
    const session = await InferenceSession.create(toOnnx(model));
    const input = new Tensor('float64', Float64Array.from(next.flat()), [next.length, 2]);
    expectClose((await session.run({ X: input })).prediction.data, expected);
  });

  test('an online model forgets what it learnt, and merges only with its own warp', () => {
    const model = new OsElmRegressor(options).fit(few, fewY);
    const [before, more] = [model.predict(next), [X.slice(300, 500), y.slice(300, 500)] as const];
    const merged = model
      .blank()
      .merge(model)
      .merge(model.blank().partialFit(...more));
    expectClose(merged.predict(next), model.partialFit(...more).predict(next), 1e-7);
    expectClose(model.forget(...more).predict(next), before, 1e-7);
    expect(() => model.merge(new OsElmRegressor(options).fit(...more))).toThrow(/cannot be merged/);
  });

  test('intervals see the warp, and selected columns do not', () => {
    const { standardDeviation } = new VbElmRegressor({ ...options, activation: 'relu' })
      .fit(few, fewY)
      .predictInterval([[1e30, 0]]);
    expect(standardDeviation[0]).toBeLessThan(100);
    const selector = new CrfsSelector({ scale: 'robust', components: 2 }).fit(
      few,
      fewY.map((value) => value > 0),
    );
    expect([...selector.transform([[1e9, 2]]).data].sort((a, b) => a - b)).toEqual([2, 1e9]);
  });
});
