// Sparse rows give what the same rows give densely, and cost by their stored values.
import {
  ApproxKernelElmClassifier,
  crossValidate,
  DlsrClassifier,
  ElmClassifier,
  GrelsrClassifier,
  KernelElmClassifier,
  loadModel,
  OsElmClassifier,
  SparseMatrix,
  trainTestSplit,
} from 'ulmus';
import { expect, test } from 'vitest';
import { FITTED } from '#lib/estimator/estimator';
import { applyWarp } from '#lib/features/warp';
import { ESTIMATORS } from '../support/estimators.js';
import { expectClose, expectRefusal } from '../support/expect.js';
import { sparseRows } from '../support/texts.js';

const { X, y, records } = sparseRows({ rows: 90, cols: 49 });
const fresh = sparseRows({ rows: 20, cols: 49, seed: 2 }).X;

test.each(ESTIMATORS)('$name gives sparse rows the outputs of dense ones', ({ make, outputs }) => {
  const options = 'maxIterations' in make().options ? { maxIterations: 3 } : {};
  const [sparse, dense] = [X, X.toArray()].map((rows) =>
    (make(options) as ElmClassifier).fit(rows, y),
  );
  expectClose(outputs(sparse, fresh), outputs(dense, fresh.toArray()), 1e-7);
});

test.each([
  [ElmClassifier, { scale: 'minmax' }],
  [ElmClassifier, { scale: 'robust' }],
  [KernelElmClassifier, { scale: 'auto' }],
  [ElmClassifier, { activation: 'rbf' }],
  [ElmClassifier, { activation: 'multiquadric', scale: 'none', precision: 'float32' }],
  [ElmClassifier, { precision: 'float32' }],
  [ElmClassifier, { directLinks: true, weights: 'constrained' }],
  [KernelElmClassifier, { kernel: 'laplace' }],
  [KernelElmClassifier, { kernel: 'linear' }],
  [KernelElmClassifier, { kernel: 'polynomial' }],
  [KernelElmClassifier, { kernel: 'polynomial', scale: 'max' }],
  [ApproxKernelElmClassifier, { kernel: 'linear', nodes: 20 }],
])('so does case %#, with weights and a column far from 0', (Class, options) => {
  const far = (rows) => SparseMatrix.from(rows.toArray().map((row, i) => [...row, 1e6 + (i % 7)]));
  const [rows, later, sampleWeight] = [far(X), far(fresh), y.map((_, i) => i % 4)];
  const small = Class === ElmClassifier ? { nodes: 30 } : {};
  const [sparse, dense] = [rows, rows.toArray()].map((given) =>
    new Class({ ...small, ridge: 1, ...options } as never).fit(given, y, { sampleWeight }),
  );
  const expected = dense.decisionFunction(later.toArray());
  for (const model of [sparse, dense])
    for (const given of [later, later.toArray()])
      expectClose(model.decisionFunction(given), expected, 'precision' in options ? 1e-4 : 1e-7);
});

test('streams and updates take sparse and dense batches in any mix', async () => {
  const batches = [0, 30, 60].map((first, b) => {
    const part = SparseMatrix.from(records.slice(first, first + 30), X.cols);
    return { X: b === 1 ? part.toArray() : part, y: y.slice(first, first + 30) };
  });
  const options = { nodes: 30, ridge: 1 };
  const streamed = await new ElmClassifier(options).fitStream(() => batches);
  const whole = new ElmClassifier(options).fit(X.toArray(), y);
  expectClose(streamed.decisionFunction(fresh), whole.decisionFunction(fresh));

  const online = new OsElmClassifier({ ...options, scale: 'none' });
  for (const batch of [...batches, batches[0]]) online.partialFit(batch.X, batch.y);
  const resumed = await loadModel(online.toBytes(), OsElmClassifier);
  const once = new OsElmClassifier(online.options).fit(X.toArray(), y);
  expectClose(
    resumed.forget(batches[0].X, batches[0].y).decisionFunction(fresh),
    once.decisionFunction(fresh),
  );
});

// Held densely, these rows would take 240 GB.
const wide = sparseRows({ rows: 300, cols: 1e8 });

test.each([
  new ElmClassifier({ nodes: 200, scale: 'max' }),
  new KernelElmClassifier({ scale: 'max' }),
  new DlsrClassifier({ scale: 'max' }),
])('model %# learns a hundred million columns in the background, and is saved', async (model) => {
  const { train, test: held } = trainTestSplit(wide.X, wide.y);
  await model.fitAsync(train.X, train.y);
  const bytes = model.toBytes();
  expect(bytes.length).toBeLessThan(3e6);
  const loaded = await loadModel(bytes);
  expect(await loaded.predictAsync(held.X)).toEqual(model.predict(held.X));
  expect(model.score(held.X, held.y)).toBeGreaterThan(0.95);
  expect(crossValidate(model, wide.X, wide.y, { folds: 2 }).mean).toBeGreaterThan(0.95);
});

test('robust scaling keeps the zeros', () => {
  const { warp } = new ElmClassifier({ nodes: 8, scale: 'robust' }).fit(X, y)[FITTED];
  const warped = applyWarp(warp, fresh);
  expect(warped.columns).toEqual(fresh.columns);
  expect(warped.values).not.toEqual(fresh.values);
});

test('a method that needs dense rows says what they would take', () => {
  expectRefusal(
    () => new GrelsrClassifier().fit(wide.X, wide.y),
    'OUT_OF_MEMORY',
    /dense copy.*240\.0 GB/,
  );
});
