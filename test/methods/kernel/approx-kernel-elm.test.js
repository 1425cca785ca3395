import {
  ApproxKernelElmClassifier,
  ApproxKernelElmRegressor,
  KernelElmClassifier,
  KernelElmRegressor,
} from 'ulmus';
import { describe, expect, test } from 'vitest';
import { FITTED } from '#lib/estimator/estimator';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { blobs, gaussianRows, shuffled, waves } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { KERNELS, kernelMatrix } from '../../support/kernels.js';
import { identity, multiply, oneHot, solve, transpose } from '../../support/textbook.js';

const fresh = gaussianRows(10, 4, 9);

function landmarksOf(model) {
  const { weights, shift, bias } = model[FITTED].state.layer;
  return Array.from(bias, (_, j) =>
    Array.from(shift, (mean, k) => weights[k * bias.length + j] + mean),
  );
}

describe.each([true, false])('against explicit Laplacians (intercept: %s)', (intercept) => {
  const { X, y } = blobs(40, 4, 3, 1);
  const sizeOf = (label) => y.filter((other) => other === label).length;
  const laplacian = (similarity, factor = 1) =>
    identity(40).map((row, i) => row.map((one, j) => factor * (one - similarity(i, j))));
  const none = laplacian(() => 0, 0);
  const total = laplacian(() => 1 / 40, 1 / 40);
  const within = laplacian((i, j) => (y[i] === y[j] ? 1 / sizeOf(y[i]) : 0));

  test.each([
    // options, the Laplacian, the weight of Kz
    [{ penalty: 'none' }, none, 0],
    [{ penalty: 'norm', ridge: 0.3 }, none, 0.3],
    [{ penalty: 'variance', ridge: 0 }, total, 0],
    [{ penalty: 'variance', ridge: 0.3 }, total, 0.3 * (1 + 2 / 40)],
    [{ penalty: 'class-variance', ridge: 0 }, within, 0],
    [{ penalty: 'class-variance', ridge: 0.3 }, within, 0.3 * (1 + 2)],
  ])('%j', (options, graph, norm) => {
    const common = { nodes: 9, gamma: 0.1, scale: 'none', varianceWeight: 2, intercept };
    const model = new ApproxKernelElmClassifier({ ...common, ...options }).fit(X, y);
    const [k, Z] = [KERNELS.rbf(0.1), landmarksOf(model)];
    const features = (rows) =>
      kernelMatrix(k, rows, Z).map((row) => (intercept ? [...row, 1] : row));
    const [H, Kz] = [features(X), kernelMatrix(k, Z, Z)];
    const variance = multiply(transpose(H), multiply(graph, H));
    const matrix = multiply(transpose(H), H).map((row, i) =>
      row.map((value, j) => value + 2 * variance[i][j] + norm * (Kz[i]?.[j] ?? 0)),
    );
    const B = solve(matrix, multiply(transpose(H), oneHot(y)));
    expectClose(model.decisionFunction(fresh), multiply(features(fresh), B), 1e-8);
  });
});

test.each([{}, { intercept: false }, { kernel: 'linear' }, { kernel: 'polynomial' }])(
  'with every row a landmark, it is the kernel ELM: %j',
  (options) => {
    const { X, y } = waves(120, 4, 1);
    const [approximate, exact] = [ApproxKernelElmRegressor, KernelElmRegressor].map((Model) =>
      new Model(options).fit(X, y),
    );
    expect(approximate.report).toMatchObject({ nodes: 120, ridge: exact.report.ridge });
    expectClose(approximate.report.leaveOneOutError, exact.report.leaveOneOutError, 1e-6);
    expectClose(approximate.predict(fresh), exact.predict(fresh), 1e-6);
  },
);

test('landmarks are distinct training rows, chosen by the seed and nested as nodes grow', () => {
  const { X, y } = waves(50, 4, 1);
  const draw = (nodes, seed) => {
    const model = new ApproxKernelElmRegressor({ nodes, seed, scale: 'none', ridge: 1 });
    const landmarks = landmarksOf(model.fit([...X, ...X], [...y, ...y.toReversed()]));
    return landmarks.map((z) => X.findIndex((row) => Math.abs(row[0] - z[0]) < 1e-12));
  };
  expect(draw(80, 0).sort((a, b) => a - b)).toEqual(X.map((_, i) => i));
  expect(draw(20, 0).slice(0, 10)).toEqual(draw(10, 0));
  expect(draw(10, 1)).not.toEqual(draw(10, 0));
});

test.each(['norm', 'none', 'variance'])(
  'penalty %s copes with near twins as landmarks',
  (penalty) => {
    const data = waves(100, 1, 1, 0.01);
    const X = [...data.X, ...data.X.map(([x]) => [x + 1e-13])];
    const model = new ApproxKernelElmRegressor({ penalty }).fit(X, [...data.y, ...data.y]);
    const inside = [-1, -0.3, 0.4, 1];
    const expected = inside.map((x) => Math.sin(x) + 0.3 * x * x);
    expectClose(model.predict(inside.map((x) => [x])), expected, 0.02);
  },
);

test.each(['float32', 'int8'])(
  'in %s, nearly dependent landmarks do not fit the rounding',
  (precision) => {
    const [train, other] = [waves(300, 2, 1, 0.3), waves(300, 2, 3, 0.3)];
    const score = (options) =>
      new ApproxKernelElmRegressor(options).fit(train.X, train.y).score(other.X, other.y);
    expect(score({ precision })).toBeGreaterThan(score({}) - 0.01);
  },
);

describe('on digits', () => {
  const digits = loadDataSet('digits');
  const { train, test: other } = splitAt(shuffled(digits, 1), 1200);
  const accuracy = (Model, options) =>
    new Model({ scale: 'max', ...options }).fit(train.X, train.y).score(other.X, other.y);

  test.each(['float64', 'float32', 'int8'])('500 landmarks in %s nearly match all', (precision) => {
    const options = { ridge: 0.01, gamma: 0.1 };
    expect(
      accuracy(ApproxKernelElmClassifier, { ...options, nodes: 500, precision }),
    ).toBeGreaterThan(accuracy(KernelElmClassifier, options) - 0.007);
  });

  test('the within-class penalty holds up, unlike its printed equation', () => {
    const options = { nodes: 100, penalty: 'class-variance', ridge: 0, gamma: 0.055, scale: 'max' };
    const scores = [1, 2, 3, 4, 5].map((seed) => {
      const split = splitAt(shuffled(digits, seed), 1200);
      return new ApproxKernelElmClassifier(options)
        .fit(split.train.X, split.train.y)
        .score(split.test.X, split.test.y);
    });
    expect(scores.reduce((a, b) => a + b) / 5).toBeGreaterThan(0.95);
  });
});

test('a class of weight 0 does not upset the within-class penalty', () => {
  const { X, y } = blobs(60, 4, 3, 1);
  const model = new ApproxKernelElmClassifier({ penalty: 'class-variance', classWeight: { c: 0 } });
  expect(new Set(model.fit(X, y).predict(X))).toEqual(new Set(['a', 'b']));
});

test('options that contradict each other are refused', () => {
  for (const [options, pattern] of [
    [{ penalty: 'class-variance' }, /Option penalty/],
    [{ penalty: 'variance', intercept: false }, /Option intercept/],
    [{ penalty: 'none', ridge: 1 }, /Option ridge .*'none'/],
    [{ precision: 'int8', kernel: 'linear' }, /Option kernel .*int8/],
  ]) {
    expectRefusal(() => new ApproxKernelElmRegressor(options), 'INVALID_OPTION', pattern);
  }
});

test.each(['float32', 'int8'])(
  'where %s is too coarse for the landmarks, float64 takes over',
  async (precision) => {
    const X = Array.from({ length: 2500 }, (_, i) => [Math.sin(i), Math.cos(0.37 * i)]);
    const y = X.map(([a, b]) => Math.sin(6 * a) * b);
    const make = (options) => new ApproxKernelElmRegressor({ nodes: 150, ridge: 1e-7, ...options });
    const expected = make().fit(X, y).predict(X);
    const streamed = await make({ precision }).fitStream(() => [{ X, y }]);
    for (const model of [make({ precision }).fit(X, y), streamed]) {
      expect(model.report.fallback).toMatch(/float64 was used/);
      expectClose(model.predict(X), expected, 1e-3);
    }
    const once = await make({ precision }).fitStream([{ X, y }]);
    expect(once.report.fallback).toMatch(/too coarse/);
  },
);
