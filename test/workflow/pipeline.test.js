import {
  Decimal,
  makeData,
  makeVector,
  Table,
  tableFromArrays,
  vectorFromArray,
} from 'apache-arrow';
import {
  CrfsSelector,
  ElmClassifier,
  ElmRegressor,
  HlsOneClass,
  KernelElmClassifier,
  loadModel,
  Matrix,
  OsElmClassifier,
  Pipeline,
  WsiAutoencoder,
} from 'ulmus';
import { expect, test } from 'vitest';
import { toTable } from '#lib/data/in-memory';
import { decodeModel, encodeModel } from '#lib/estimator/files/model-file';
import { runBlocking } from '#lib/slices';
import { blobs, waves } from '../../data/random.js';
import { expectClose, expectRefusal, expectRejection } from '../support/expect.js';

const { X, y } = blobs(90, 3, 3, 1);
const rows = X.map(([a, b, c], i) => ({ a, b, c, side: a > 0 ? 'right' : 'left', kind: y[i] }));
const byHand = X.map((row) => [...row, Number(row[0] <= 0), Number(row[0] > 0)]);
const small = (options) => new ElmClassifier({ nodes: 20, ...options });

test('equals its steps applied by hand, and leaves the given ones unfitted', () => {
  const steps = [new CrfsSelector({ components: 3 }), small()];
  const model = new Pipeline(steps).fit(rows, 'kind');
  expect(steps.some((step) => step.isFitted)).toBe(false);
  const selected = steps[0].fit(byHand, y).transform(byHand);
  steps[1].fit(selected, y);
  expect(model.predictProba(rows)).toEqual(steps[1].predictProba(selected));
  expect(model.score(rows)).toBe(steps[1].score(selected, y));
  expect(model.report).toMatchObject({
    rows: 90,
    skipped: 0,
    features: ['a', 'b', 'c', 'side=left', 'side=right'],
  });
});

test('is the same in the background, and after saving and loading', async () => {
  const make = () =>
    new Pipeline([new CrfsSelector({ components: 3 }), small()], { ignore: ['c'] });
  const fractions = [];
  const model = await make().fitAsync(rows, 'kind', {
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  expect([fractions.toSorted(), fractions.at(-1)]).toEqual([fractions, 1]);
  expect(model.toBytes()).toEqual(make().fit(rows, -1).toBytes());
  const loaded = await loadModel(model.toBytes(), Pipeline);
  expect([loaded.options, loaded.report, loaded.classes]).toEqual([
    model.options,
    model.report,
    ['a', 'b', 'c'],
  ]);
  expect(await loaded.predictAsync(rows)).toEqual(model.predict(rows));
  await expectRejection(
    loadModel(model.toBytes(), ElmClassifier),
    'INVALID_INPUT',
    /class Pipeline/,
  );
});

test('refuses a file whose encoder does not fit its steps', async () => {
  const saved = runBlocking(decodeModel(new Pipeline([small()]).fit(rows, 'kind').toBytes()));
  saved.fitted.encoding.inputs.pop();
  await expectRejection(loadModel(runBlocking(encodeModel(saved))), 'CORRUPT_MODEL', /do not fit/);
});

test('skips rows without a target, together with their weights', () => {
  const sampleWeight = rows.map((_, i) => 1 + (i % 3));
  const model = new Pipeline([small()]).fit([{ ...rows[0], kind: '' }, ...rows], 'kind', {
    sampleWeight: [9, ...sampleWeight],
  });
  expect(model.report.skipped).toBe(1);
  expect(model.predictProba(rows)).toEqual(
    small({ scale: 'auto' }).fit(byHand, y, { sampleWeight }).predictProba(byHand),
  );
});

test('takes matrices, y as values, and several target columns', () => {
  const data = waves(60, 2, 1);
  const make = () => new ElmRegressor({ nodes: 10 });
  const matrix = new Matrix(60, 2, Float64Array.from(data.X.flat()));
  expect(new Pipeline([make()]).fit(matrix, data.y).predict(data.X)).toEqual(
    make().fit(matrix, data.y).predict(matrix),
  );
  const withTarget = data.X.map(([a, b], i) => ({ y: data.y[i], a, b }));
  expect(new Pipeline([make()]).fit(matrix, data.y).score(withTarget, 'y')).toBe(
    make().fit(matrix, data.y).score(matrix, data.y),
  );
  const both = data.y.map((value) => [value, -value]);
  const model = new Pipeline([make()]).fit(
    data.X.map((row, i) => [...both[i], ...row]),
    { columns: [1, 2] },
  );
  expect(model.predict(data.X)).toEqual(make().fit(matrix, both).predict(matrix));
});

test.each([[[true, false]], [[1, 20]], [['01', '02']], [['1', 'x']]])(
  'gives the labels %j back',
  (labels) => {
    const labelled = rows.map(({ a }) => ({ a, y: labels[Number(a > 0)] }));
    expect(new Set(new Pipeline([small()]).fit(labelled, 'y').predict(labelled))).toEqual(
      new Set(labels),
    );
  },
);

test('reads an Arrow table', () => {
  const arrow = tableFromArrays(
    Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])])),
  );
  expect(new Pipeline([small()]).fit(arrow, 'kind').predictProba(arrow)).toEqual(
    small({ scale: 'auto' }).fit(byHand, y).predictProba(byHand),
  );
  const price = makeVector(
    makeData({
      type: new Decimal(2, 9),
      length: 2,
      data: Uint32Array.of(1250, 0, 0, 0, -5, -1, -1, -1),
    }),
  );
  const typed = new Table({ price, count: vectorFromArray([3n, null]) });
  expect(runBlocking(toTable(typed)).toObjects()).toEqual([
    { price: 12.5, count: 3 },
    { price: -0.05, count: null },
  ]);
});

test('a stream of batches gives the model of all rows', async () => {
  const make = () => new Pipeline([new ElmClassifier({ nodes: 20, ridge: 1 })]);
  const streamed = await make().fitStream(() => [rows.slice(0, 1), [], rows.slice(1)], 'kind');
  expectClose(
    streamed.decisionFunction(rows),
    make().fit(rows, 'kind').decisionFunction(rows),
    1e-8,
  );
  await expectRejection(make().fitStream([rows], 'kind'), 'INVALID_INPUT', /a function/);
  await expectRejection(
    new Pipeline([new KernelElmClassifier()]).fitStream(() => [rows], 'kind'),
    'UNSUPPORTED',
  );
});

test('partialFit keeps the encoding, and teaches the last step', () => {
  const make = (options) => new OsElmClassifier({ nodes: 10, ...options });
  const model = new Pipeline([make()])
    .partialFit(rows.slice(0, 60), 'kind')
    .partialFit(rows.slice(60));
  const plain = make({ scale: 'auto' })
    .fit(byHand.slice(0, 60), y.slice(0, 60))
    .partialFit(byHand.slice(60), y.slice(60));
  expect([model.report.rows, model.decisionFunction(rows)]).toEqual([
    90,
    plain.decisionFunction(byHand),
  ]);
  expectRefusal(() => new Pipeline([small()]).partialFit(rows, 'kind'), 'UNSUPPORTED');
});

test('may end in an anomaly detector, or put an autoencoder before a regressor', async () => {
  const detector = new Pipeline([new HlsOneClass()], { ignore: ['kind'] }).fit(rows);
  expect(await detector.anomalyScoreAsync(rows)).toEqual(
    new HlsOneClass().fit(byHand).anomalyScore(byHand),
  );
  const steps = [new WsiAutoencoder(), new ElmRegressor({ nodes: 10 })];
  const [encoder] = new Pipeline(steps).fit(
    X,
    X.map(([a]) => a),
  ).steps;
  expect(encoder.transform(X)).toEqual(steps[0].fit(X).transform(X));
});

test('names what is wrong, and stays as it was', async () => {
  const model = new Pipeline([small()]);
  expectRefusal(() => model.predict(rows), 'NOT_FITTED');
  const before = model.fit(rows, 'kind').toBytes();
  expectRefusal(() => model.fit(rows, 'knd'), 'INVALID_OPTION', /Did you mean 'kind'/);
  expectRefusal(() => model.fit(rows), 'INVALID_INPUT', /^y must be/);
  expectRefusal(() => model.fit(rows, y.slice(1)), 'INVALID_INPUT', /89 rows/);
  expectRefusal(() => model.fit([], 'kind'), 'INVALID_INPUT', /empty/);
  expectRefusal(() => model.predict(rows[0]), 'INVALID_INPUT', /array of rows/);
  expectRefusal(() => model.predict([rows[0], null]), 'INVALID_INPUT', /row 1/);
  expectRefusal(() => model.transform(rows), 'UNSUPPORTED');
  await expectRejection(model.fitAsync(rows, 'side', { signal: AbortSignal.abort() }), 'ABORTED');
  expect(model.toBytes()).toEqual(before);
  expectRefusal(() => new Pipeline([small(), small()]), 'INVALID_INPUT', /Step 0.*transformer/);
  expectRefusal(
    () => new Pipeline([new CrfsSelector(), new ElmRegressor()]),
    'UNSUPPORTED',
    /labels/,
  );
});
