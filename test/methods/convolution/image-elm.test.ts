import { InferenceSession, Tensor } from 'onnxruntime-node';
import {
  DlsrClassifier,
  ImageElmClassifier,
  ImageElmRegressor,
  type Label,
  loadModel,
  toOnnx,
} from 'ulmus';
import { expect, test } from 'vitest';
import { FITTED } from '#lib/estimator/estimator';
import { drawImageNodes } from '#lib/features/image-nodes';
import { IMAGE_RULES, imageShape } from '#lib/features/image-shape';
import { columnMoments } from '#lib/features/moments';
import { imageLevels } from '#lib/kernels/image';
import { levelFeatures } from '#lib/kernels/levels';
import { readOptions } from '#lib/options';
import { loadDataSet } from '../../../data/load.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { randomBytes, strokes } from '../../support/patterns.js';
import { inBatches, toMatrix } from '../../support/streams.js';
import { oneHot, ridgeRegression } from '../../support/textbook.js';

const SIZE = { width: 14, height: 10 };
const SMALL = { ...SIZE, filters: 6, grid: 2 };
const [train, fresh] = [strokes(150, 14, 10, 1), strokes(60, 14, 10, 2)];

const part = ({ X, y }: { X: number[][]; y: Label[] }, begin: number, end: number) => ({
  X: X.slice(begin, end),
  y: y.slice(begin, end),
});

const featuresOf = (model: ImageElmClassifier, X: number[][]) =>
  levelFeatures(imageLevels(model[FITTED].state.image, toMatrix(X))).toArray();

/** The levels of changed images, under nodes that are drawn from them. */
function levelsWith(options: object, change = (image: number[]) => image) {
  const [X, settings] = [
    toMatrix(train.X.map(change)),
    readOptions(IMAGE_RULES, { ...SMALL, ...options }, 'a test'),
  ];
  return imageLevels(
    drawImageNodes(imageShape(X.cols, settings), columnMoments(X, null), X, settings),
    X,
  );
}
const expected = levelsWith({});

test('reads handwritten digits with no options, and knows how sure it is', () => {
  const digits = loadDataSet('digits');
  const [first, rest] = [part(digits, 0, 600), part(digits, 1200, 1797)];
  const model = new ImageElmClassifier().fit(first.X, first.y);
  const accuracy = model.score(rest.X, rest.y);
  const sureness = model
    .predictProba(rest.X)
    .toArray()
    .map((row) => Math.max(...row));
  expect(accuracy).toBeGreaterThan(0.95);
  expect(Math.abs(sureness.reduce((a, b) => a + b) / 597 - accuracy)).toBeLessThan(0.03);
});

test.each([150, 30])(
  'without margin steps, %i rows give the ridge regression of their features',
  (count) => {
    const { X, y } = part(train, 0, count);
    const sampleWeight = X.map((_, i) => 1 + (i % 4));
    const model = new ImageElmClassifier({ ...SMALL, marginSteps: 0, ridge: 0.5 });
    model.fit(X, y, { sampleWeight });
    const textbook = ridgeRegression(featuresOf(model, X), oneHot(y), 0.5, sampleWeight);
    expectClose(model.decisionFunction(fresh.X), textbook(featuresOf(model, fresh.X)));
  },
);

test.each([
  ['more', 150],
  ['fewer', 30],
])('with %s rows than nodes, its margin steps are those of DLSR on its features', (_, count) => {
  const { X, y } = part(train, 0, count);
  const sampleWeight = X.map((_, i) => 1 + (i % 3));
  const model = new ImageElmClassifier({ ...SMALL, marginSteps: 5, ridge: 0.5 });
  model.fit(X, y, { sampleWeight });
  const dlsr = new DlsrClassifier({ scale: 'none', ridge: 0.5, maxIterations: 6, tolerance: 0 });
  dlsr.fit(featuresOf(model, X), y, { sampleWeight });
  expect(model.report).toMatchObject({ nodes: 48, marginSteps: 5 });
  expectClose(
    model.decisionFunction(fresh.X),
    dlsr.decisionFunction(featuresOf(model, fresh.X)),
    1e-5,
  );
});

test('the range of the pixels and an opaque alpha change nothing', () => {
  expect(levelsWith({}, (image) => image.map((value) => value / 127.5 - 1))).toEqual(expected);
  expect(levelsWith({ channels: 2 }, (image) => image.flatMap((value) => [value, 255]))).toEqual(
    expected,
  );
});

test('shrinking undoes an enlargement', () => {
  const doubled = (image: number[]) =>
    Array.from(
      { length: 560 },
      (_, k) => image[Math.floor(k / 56) * 14 + Math.floor((k % 28) / 2)],
    );
  expect(levelsWith({ width: 28, height: 20, shrink: 2 }, doubled)).toEqual(expected);
});

test('one side follows from the other', () => {
  expect(levelsWith({ width: undefined })).toEqual(expected);
  expect(levelsWith({ height: undefined })).toEqual(expected);
});

test('tells colours apart', () => {
  const painted = ({ X }: typeof train) =>
    X.map((image, i) => image.flatMap((value) => [0, 0, 0, 255].with(i % 2, value)));
  const labels = (rows: unknown[]) => rows.map((_, i) => ['red', 'green'][i % 2]);
  const model = new ImageElmClassifier({ ...SMALL, channels: 4 }).fit(
    painted(train),
    labels(train.X),
  );
  expect(model.predict(painted(fresh))).toEqual(labels(fresh.X));
});

test('a regressor finds where a stroke is, and how bright the image is', () => {
  const lit = ({ X }: typeof train) => ({
    X: X.map((image, i) => image.map((value) => value + 2 * (i % 50))),
    y: X.map((image, i) => [Math.floor(image.indexOf(255) / 14), i % 50]),
  });
  const [seen, unseen] = [lit(train), lit(fresh)];
  expect(new ImageElmRegressor(SIZE).fit(seen.X, seen.y).score(unseen.X, unseen.y)).toBeGreaterThan(
    0.85,
  );
});

test.each([
  [{}, /140 columns, which do not make a square image/],
  [{ width: 9 }, /do not make an image with width 9, channels 1/],
  [{ ...SIZE, channels: 3 }, /width 14, height 10, channels 3/],
  [{ ...SIZE, shrink: 11 }, /14 x 10 pixels are too small for option shrink 11/],
])('refuses rows that %j does not describe', (options, pattern) => {
  expectRefusal(
    () => new ImageElmClassifier(options).fit(train.X, train.y),
    'INVALID_INPUT',
    pattern,
  );
});

test('refuses at once more filters than memory holds', () => {
  const model = new ImageElmClassifier({ ...SIZE, filters: 1e8 });
  expectRefusal(() => model.fit(train.X, train.y), 'OUT_OF_MEMORY', /\d GB/);
});

test('a model that is smaller than one image loads', async () => {
  const X = randomBytes(4, 300 * 200 * 3, 1);
  const model = new ImageElmRegressor({ width: 300, channels: 3, filters: 2 }).fit(X, [1, 2, 3, 4]);
  expect(model.toBytes().length).toBeLessThan(X.cols);
  expect((await loadModel(model.toBytes())).predict(X)).toEqual(model.predict(X));
});

test('a long stream gives the fit without margin steps, and says so', async () => {
  const many = strokes(2400, 14, 10, 3);
  const options = { ...SMALL, ridge: 1 };
  const streamed = await new ImageElmClassifier(options).fitStream(() => inBatches(many, 700));
  const whole = new ImageElmClassifier({ ...options, marginSteps: 0 }).fit(many.X, many.y);
  expect(streamed.report.marginSteps).toBe(0);
  expectClose(streamed.decisionFunction(fresh.X), whole.decisionFunction(fresh.X));
});

test('online, it is the ridge regression of the rows that it holds', () => {
  const [first, later, wrong] = [part(train, 0, 60), part(train, 60, 150), part(train, 0, 10)];
  const kept = part(train, 10, 150);
  for (const model of [
    new ImageElmClassifier(SMALL).partialFit(first.X, first.y),
    new ImageElmClassifier({ ...SMALL, online: true }).fit(first.X, first.y),
  ]) {
    model.partialFit(later.X, later.y).forget(wrong.X, wrong.y);
    const textbook = ridgeRegression(featuresOf(model, kept.X), oneHot(kept.y), model.report.ridge);
    expectClose(model.decisionFunction(fresh.X), textbook(featuresOf(model, fresh.X)));
  }
  const plain = new ImageElmClassifier(SMALL).fit(first.X, first.y);
  expectRefusal(() => plain.partialFit(later.X, later.y), 'UNSUPPORTED', /option online/);
});

test.each(['float64', 'float32'] as const)(
  'a shrunk colour model exports in %s',
  async (precision) => {
    const X = randomBytes(30, 23 * 17 * 4, 1);
    X.data.set(X.data.map((value, k) => (k % 4 === 1 ? 7 : value)));
    const model = new ImageElmRegressor({
      width: 23,
      channels: 4,
      shrink: 2,
      patch: 5,
      filters: 5,
      ridge: 1,
    });
    model.fit(
      X,
      X.toArray().map(([first]) => first),
    );
    const other = randomBytes(10, X.cols, 2);
    const session = await InferenceSession.create(toOnnx(model, { precision }), {
      intraOpNumThreads: 1,
    });
    const { prediction } = await session.run({
      X: new Tensor(precision, [...other.data], [10, X.cols]),
    });
    await session.release();
    // A node within rounding of the border between two levels may take either.
    expectClose(prediction.data, model.predict(other), 1e-3);
  },
);
