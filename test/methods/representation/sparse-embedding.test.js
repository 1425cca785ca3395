import { linalg, Matrix, SparseKernelEmbedding, SparseLinearEmbedding } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { reconstructionGraph } from '#lib/kernels/graph';
import { quadraticForm, sweepElasticNets } from '#lib/methods/representation/elastic-net';
import { nearestNeighbourAccuracy, splitPerClass } from '../../../bench/harness/protocol.js';
import { loadDataSet, splitAt } from '../../../data/load.js';
import { gaussianRows } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { kernelMatrix } from '../../support/kernels.js';
import { dense } from '../../support/layers.js';
import { expectDescent } from '../../support/margin.js';
import { average, denseGraph, plus, squaredDistance, squares } from '../../support/neighbours.js';
import { multiply, transpose } from '../../support/textbook.js';

const fit = (X, options) =>
  new SparseLinearEmbedding({ components: 3, scale: 'none', ...options }).fit(X);

/** The three leading eigenvectors of E'E, each with its largest entry positive. */
function leadingResidualAxes(data, products) {
  const W = denseGraph(reconstructionGraph({ data: dense(data), products }, 4));
  const axes = linalg.svd(plus(data, multiply(W, data), -1)).vt.toArray();
  return axes.slice(0, 3).map((axis) => {
    const sign = Math.sign(Math.max(...axis) + Math.min(...axis));
    return axis.map((value) => sign * value);
  });
}

describe.each([
  ['tall', gaussianRows(40, 9, 1)],
  ['wide', gaussianRows(12, 20, 2)],
])('on %s rows', (_, X) => {
  test('the elastic nets meet their optimality conditions', () => {
    const goals = gaussianRows(2, X[0].length, 3);
    const [ridge, penalties] = [0.5, Float64Array.of(4, 25)];
    const solutions = dense(plus(goals, goals, -1));
    const nets = { form: quadraticForm(dense(X)), ridge, penalties };
    sweepElasticNets(nets, dense(goals), solutions, 2000);
    const P = solutions.toArray();
    const halfGradient = plus(multiply(plus(P, goals, -1), multiply(transpose(X), X)), P, ridge);
    expect(P.flat()).toContain(0);
    for (const [l, row] of P.entries()) {
      for (const [j, value] of row.entries()) {
        const slope = (2 * halfGradient[l][j]) / penalties[l];
        if (value === 0) expect(Math.abs(slope)).toBeLessThanOrEqual(1);
        else expect(slope).toBeCloseTo(-Math.sign(value), 6);
      }
    }
  });

  test('without sparsity, the loadings are the leading eigenvectors of the residuals', () => {
    expectClose(fit(X, { sparsity: 0 }).loadings, leadingResidualAxes(X, false), 1e-8);
  });

  test('the objective never rises', () => {
    expectDescent((maxIterations) => fit(X, { maxIterations, tolerance: 0 }).report.objective);
  });

  test('the loadings have unit length, ignore a shift, and give the transform', () => {
    const model = fit(X);
    const loadings = model.loadings.toArray();
    expectClose(loadings.map(squares), [1, 1, 1]);
    expectClose(fit(X.map((row) => row.map((value) => value + 1e5))).loadings, loadings, 1e-7);
    expectClose(model.transform(X), multiply(X, transpose(loadings)));
  });

  test('more sparsity gives more zeros, and a constant input has no loading', () => {
    const rows = X.map((row) => row.with(0, 7));
    const [few, some, many] = [0.02, 0.2, 0.7].map((sparsity) => fit(rows, { sparsity }));
    expect(few.report.zeroShare).toBeLessThan(some.report.zeroShare);
    expect(some.report.zeroShare).toBeLessThan(many.report.zeroShare);
    expect(squares(few.loadings.toArray().map(([first]) => first))).toBe(0);
  });
});

describe('SparseKernelEmbedding', () => {
  const [X, fresh] = [gaussianRows(30, 4, 4), gaussianRows(6, 4, 5)];
  const make = (options) =>
    new SparseKernelEmbedding({ components: 3, scale: 'none', gamma: 0.2, ...options });

  test('without sparsity, maps new rows by the eigenvectors of the kernel residuals', () => {
    const rbf = (a, b) => Math.exp(-0.2 * squaredDistance(a, b));
    const axes = leadingResidualAxes(kernelMatrix(rbf, X, X), true);
    const expected = multiply(kernelMatrix(rbf, fresh, X), transpose(axes));
    expectClose(make({ sparsity: 0 }).fit(X).transform(fresh), expected, 1e-8);
  });

  test('keeps only the rows that have a loading', () => {
    const [sparse, dense] = [0.6, 0].map((sparsity) => make({ sparsity }).fit(X));
    expect(sparse.report.keptRows).toBeLessThan(15);
    expect(sparse.toBytes().length).toBeLessThan(dense.toBytes().length);
  });

  test('refuses at once more rows than its matrices can hold', () => {
    const tall = new Matrix(300_000, 1, new Uint8Array(300_000));
    expectRefusal(() => make().fit(tall), 'OUT_OF_MEMORY', /300000 rows.*\d GB/);
  });
});

test.each([SparseLinearEmbedding, SparseKernelEmbedding])(
  'on six digits a class, %o is sparse and keeps the classes apart',
  (Class) => {
    const { train, test } = splitPerClass(loadDataSet('digits'), 6, 1);
    const model = new Class({ components: 20, scale: 'none' }).fit(train.X);
    const parts = { train, test: splitAt(test, 800).train };
    expect(nearestNeighbourAccuracy((rows) => model.transform(rows), parts)).toBeGreaterThan(80);
    expect(model.report.zeroShare).toBeGreaterThan(0.7);
  },
);

test('on digits, the linear components are nearly orthogonal', () => {
  const { train } = splitPerClass(loadDataSet('digits'), 6, 1);
  const model = fit(train.X, { components: 20 });
  const P = model.loadings.toArray();
  const cosines = multiply(P, transpose(P)).flatMap((row, l) => row.toSpliced(l, 1).map(Math.abs));
  expect(average(cosines)).toBeLessThan(0.05);
  expectClose(model.report.largestCosine, Math.max(...cosines));
});

test('no component ends empty, although the spectrum is steep', () => {
  const { X } = loadDataSet('breast-cancer');
  const { loadings } = new SparseLinearEmbedding().fit(X);
  expectClose(loadings.toArray().map(squares), Array(30).fill(1));
});

test('names an overflow, and a ridge that leaves no loading', () => {
  const X = gaussianRows(20, 4, 6);
  expectRefusal(() => fit(plus(X, X, 1e200)), 'NUMERICAL_FAILURE', /overflow/);
  expectRefusal(() => fit(X, { ridge: 1e300 }), 'INVALID_OPTION', /ridge/);
});
