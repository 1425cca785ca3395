// Exported models, run by ONNX Runtime.
import { InferenceSession, Tensor } from 'onnxruntime-node';
import {
  ApproxKernelElmClassifier,
  BroadLearningClassifier,
  CrfsSelector,
  ElmClassifier,
  ElmRegressor,
  HlsOneClass,
  KernelElmClassifier,
  KernelOneClass,
  LrdlsrClassifier,
  Matrix,
  Pipeline,
  RelsrClassifier,
  SparseFisherfaces,
  SparseMatrix,
  toOnnx,
} from 'ulmus';
import { describe, expect, test } from 'vitest';
import { ACTIVATIONS, MIDDLES } from '#lib/kernels/layer';
import { blobs, waves } from '../../data/random.js';
import { ESTIMATORS } from '../support/estimators.js';
import { expectClose, expectRefusal, numbersIn } from '../support/expect.js';

async function run(model, X, precision = 'float64') {
  const bytes = toOnnx(model, { precision });
  const session = await InferenceSession.create(bytes, { intraOpNumThreads: 1 });
  const shape = [X.length, X[0].length];
  const outputs = await session.run({ X: new Tensor(precision, X.flat(), shape) });
  await session.release();
  return outputs;
}

const [train, fresh] = [blobs(120, 5, 3, 1), blobs(40, 5, 3, 2)];

/** The first votes, the second decides by the nearest training row, and the others read signals. */
const REFUSED = [
  'BlbElmClassifier',
  'LrdlsrClassifier',
  'SeriesElmClassifier',
  'SeriesElmRegressor',
];

describe.each(ESTIMATORS)('$name', ({ name, make, sample, outputs }) => {
  const fit = () => make().fit(sample(90, 1).X, sample(90, 1).y);
  if (REFUSED.includes(name)) {
    test('is refused by name', () => {
      expectRefusal(() => toOnnx(fit()), 'UNSUPPORTED', `^${name} has no ONNX form`);
    });
    return;
  }
  test('answers as in Ulmus', async () => {
    const [model, { X }] = [fit(), sample(30, 2)];
    const { scores, prediction, features, probabilities, label, outlier } = await run(model, X);
    expectClose((scores ?? prediction ?? features).data, outputs(model, X));
    if (name.endsWith('OneClass'))
      expect(Array.from(outlier.data, Boolean)).toEqual(model.predict(X));
    if (!probabilities) return;
    expectClose(probabilities.data, model.predictProba(X));
    expect(label.data).toEqual(model.predict(X));
  });
});

test.each(ACTIVATIONS)('%s nodes export in both precisions', async (activation) => {
  const model = new ElmClassifier({ nodes: 30, activation, ridge: 1 }).fit(train.X, train.y);
  const expected = model.decisionFunction(fresh.X);
  expectClose((await run(model, fresh.X)).scores.data, expected);
  expectClose((await run(model, fresh.X, 'float32')).scores.data, expected, 1e-4);
});

/** A feature within float32 rounding of a step between levels may fall on either side of it. */
async function expectSameLevels(model, X) {
  const [{ scores }, expected] = [await run(model, X), model.decisionFunction(X).data];
  const exact = expected.filter((value, i) => Math.abs(value - scores.data[i]) < 1e-12);
  expect(exact.length).toBeGreaterThan(0.9 * expected.length);
  expectClose(scores.data, expected, 1e-2);
}

const BOUNDED = ACTIVATIONS.filter((activation) => activation in MIDDLES);

test.each(BOUNDED)('%s nodes keep their int8 rounding', async (activation) => {
  const options = { nodes: 30, activation, precision: 'int8', ridge: 1 };
  await expectSameLevels(new ElmClassifier(options).fit(train.X, train.y), fresh.X);
});

test('a Laplace kernel keeps its int8 rounding', async () => {
  const options = { nodes: 30, kernel: 'laplace', precision: 'int8', ridge: 1 };
  await expectSameLevels(new ApproxKernelElmClassifier(options).fit(train.X, train.y), fresh.X);
});

test('a layer of byte weights exports', async () => {
  const toLevels = (X) => X.map((row) => row.map((value) => Math.round(128 + 12 * value)));
  const bytes = new Matrix(120, 5, Uint8Array.from(toLevels(train.X).flat()));
  const model = new ElmClassifier({ nodes: 30, precision: 'int8' }).fit(bytes, train.y);
  expect(model.report.projection).toBe('int8');
  await expectSameLevels(model, toLevels(fresh.X));
});

test.each([
  ['string', { a: 'é', b: '', c: '漢字'.repeat(50) }],
  ['int64', { a: -3, b: 2 ** 40, c: 0 }],
  ['float64', { a: 0.1, b: 2, c: -1 }],
  ['bool', { a: true, b: false, c: false }],
])('labels come out as %s', async (type, names) => {
  const y = train.y.map((label) => names[label]);
  const model = new ElmClassifier({ nodes: 20 }).fit(train.X, y);
  const { label } = await run(model, fresh.X, 'float32');
  expect(label.type).toBe(type);
  expect(Array.from(label.data, y[0].constructor)).toEqual(model.predict(fresh.X));
});

test('predictions have the shape that y had', async () => {
  const { X, y } = waves(60, 5, 1);
  for (const [targets, dims] of [
    [y, [1]],
    [y.map((value) => [value, -value]), [1, 2]],
  ]) {
    const model = new ElmRegressor({ nodes: 20 }).fit(X, targets);
    const { prediction } = await run(model, [X[0]]);
    expect(prediction.dims).toEqual(dims);
    expectClose(prediction.data, numbersIn(model.predict([X[0]])));
  }
});

test.each([1000, 20])('KernelOneClass with %i nodes exports in both precisions', async (nodes) => {
  const model = new KernelOneClass({ nodes }).fit(train.X);
  const expected = model.anomalyScore(fresh.X);
  expectClose((await run(model, fresh.X)).scores.data, expected);
  expectClose((await run(model, fresh.X, 'float32')).scores.data, expected, 1e-4);
});

test.each(['linear', 'polynomial'])('the %s kernel exports', async (kernel) => {
  const model = new KernelElmClassifier({ kernel, ridge: 1 }).fit(train.X, train.y);
  expectClose((await run(model, fresh.X)).scores.data, model.decisionFunction(fresh.X));
});

test.each([
  [LrdlsrClassifier, { decision: 'largest' }],
  [RelsrClassifier, { nodes: 12 }],
  [ElmClassifier, { nodes: 12, affine: 'median', fineTune: 1 }],
  [HlsOneClass, { nodes: 6, layers: 3 }],
])('options that change the shape of a model export: %#', async (Class, options) => {
  const model = new Class(options).fit(train.X, train.y);
  const expected = model.decisionFunction?.(fresh.X) ?? model.anomalyScore(fresh.X);
  expectClose((await run(model, fresh.X)).scores.data, expected);
});

test('a broad model exports after it has grown and lost nodes', async () => {
  const model = new BroadLearningClassifier({ nodes: 10, groups: 2, groupSize: 3, ridge: 1 });
  model.fit(train.X, train.y).addNodes(train.X, train.y, { groups: 1, nodes: 4 });
  model.removeNodes([0, 1, 2, 3, 4, 5, 7]);
  expectClose((await run(model, fresh.X)).scores.data, model.decisionFunction(fresh.X));
});

describe('a pipeline', () => {
  const GAPS = [Number.NaN, -99];
  const withGaps = (X) => X.map((row, i) => (i % 8 < 2 ? row.with(i % 3, GAPS[i % 8]) : row));
  const records = (X) => X.map(([a, b, c, d, e], id) => ({ id, a, b, c, d, e }));

  test('fills gaps, leaves columns out and applies every step', async () => {
    const steps = [new CrfsSelector({ components: 7 }), new SparseFisherfaces()];
    const model = new Pipeline([...steps, new ElmClassifier({ nodes: 20 })], { missing: [-99] });
    model.fit(records(withGaps(train.X)), train.y);
    expect(model.report.features).toContain('b is missing');
    const X = withGaps(fresh.X).with(1, [1, 1, 1, 1, Number.NaN]);
    expectClose((await run(model, X)).probabilities.data, model.predictProba(records(X)));
    expectClose(
      (await run(model, X, 'float32')).scores.data,
      model.decisionFunction(records(X)),
      1e-3,
    );
    expect(Buffer.from(toOnnx(model)).includes('["a","b","c","d","e"]')).toBe(true);
  });

  test('is refused until it is fitted', () => {
    expectRefusal(() => toOnnx(new Pipeline([new ElmRegressor()])), 'NOT_FITTED');
  });
});

test('refuses what is no fitted model, and what float32 cannot hold', () => {
  expectRefusal(() => toOnnx({}), 'INVALID_INPUT', /model must be/);
  expectRefusal(() => toOnnx(new ElmClassifier()), 'NOT_FITTED');
  const model = new ElmRegressor({ nodes: 2 }).fit([[1e50], [2e50], [4e50]], [1, 2, 3]);
  expectRefusal(() => toOnnx(model, { precision: 'int8' }), 'INVALID_OPTION', /precision/);
  expectRefusal(() => toOnnx(model, { precision: 'float32' }), 'UNSUPPORTED', /too large/);
});

test('a pipeline of a sparse table takes dense rows of the columns that hold a value', async () => {
  const spread = (rows) => rows.map((row) => Object.fromEntries(row.map((x, k) => [900 * k, x])));
  const [X, later] = [train.X, fresh.X].map((rows) => SparseMatrix.from(spread(rows), 5000));
  const model = new Pipeline([new ElmClassifier({ nodes: 20 })]).fit(X, train.y);
  expectClose((await run(model, fresh.X)).scores.data, model.decisionFunction(later).data);
});
