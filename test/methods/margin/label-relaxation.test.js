import { DlsrClassifier, LabelRelaxationClassifier, Matrix } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { splitPerClass, testAccuracy, withUnitRows } from '../../../bench/harness/protocol.js';
import { loadDataSet } from '../../../data/load.js';
import { blobs, gaussianRows } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { kernelMatrix } from '../../support/kernels.js';
import { drag, expectDescent, TIGHT } from '../../support/margin.js';
import {
  average,
  columnMeans,
  laplacianOf,
  plus,
  slopesOf,
  squaredDistance,
  squares,
  total,
} from '../../support/neighbours.js';
import { dot, multiply, oneHot, transpose } from '../../support/textbook.js';

const [ALPHA, RIDGE] = [0.05, 2];
const [TALL, WIDE] = [blobs(45, 2, 3, 1), blobs(15, 20, 3, 2)];
const make = (options) =>
  new LabelRelaxationClassifier({ ...TIGHT, compactness: ALPHA, ridge: RIDGE, ...options });
const fit = ({ X, y }, options) => make(options).fit(X, y);

/** The Laplacian of the class graph, from the inner products K. */
function classLaplacian(K, y, graphWidth) {
  const distances = K.map((row, i) => row.map((value, j) => K[i][i] + K[j][j] - 2 * value));
  const within = distances.map((row, i) => row.filter((_, j) => y[i] === y[j]));
  const width = { auto: average(within), infinite: Infinity }[graphWidth] ?? graphWidth;
  return laplacianOf(
    distances.map((row, i) =>
      row.map((value, j) => (y[i] === y[j] ? Math.exp(-value / width) : 0)),
    ),
  );
}

describe.each([
  ['primal', TALL],
  ['dual', WIDE],
])('in the %s form', (form, data) => {
  const { X, y } = data;
  const [Y, K] = [oneHot(y), kernelMatrix(dot, X, X)];
  const partsOf = (model) => ({
    F: model.decisionFunction(X).toArray(),
    B: slopesOf((rows) => model.decisionFunction(rows), X[0].length),
  });

  test.each(['auto', 'infinite', 7])('the gradient ends at 0 for the width %s', (graphWidth) => {
    const model = fit(data, { graphWidth });
    const { F, B } = partsOf(model);
    const slopes = plus(
      plus(F, drag(F, Y), -1),
      multiply(classLaplacian(K, y, graphWidth), F),
      ALPHA,
    );
    expect(model.report).toMatchObject({ form, converged: true });
    expect(squares(plus(multiply(transpose(X), slopes), B, RIDGE))).toBeLessThan(1e-14);
    expect(squares(columnMeans(slopes))).toBeLessThan(1e-14);
  });

  test('no change of the robust model lowers the objective that it reports', () => {
    const laplacian = classLaplacian(K, y, 'auto');
    const objectiveOf = ({ F, B }) =>
      total(plus(F, drag(F, Y), -1).map((row) => Math.hypot(...row))) +
      ALPHA * dot(F.flat(), multiply(laplacian, F).flat()) +
      RIDGE * squares(B);
    const model = fit(data, { robust: true, tolerance: 1e-10 });
    const { F, B } = partsOf(model);
    expectClose(model.report.objective, objectiveOf({ F, B }), 1e-8);
    for (let seed = 0; seed < 40; seed++) {
      const [lift, ...turn] = gaussianRows(B.length + 1, 3, seed);
      const change = plus(multiply(X, turn), Array(X.length).fill(lift));
      const moved = { F: plus(F, change, 1e-4), B: plus(B, turn, 1e-4) };
      expect(objectiveOf(moved)).toBeGreaterThan(model.report.objective);
    }
  });

  test.each([false, true])('a linear kernel gives the linear model (robust: %s)', (robust) => {
    const [plain, kernel] = [undefined, 'linear'].map((kernel) =>
      fit(data, { robust, kernel, maxIterations: 30 }),
    );
    expectClose(kernel.decisionFunction(X), plain.decisionFunction(X), 1e-8);
  });

  test('without the graph it is DLSR', () => {
    const dlsr = new DlsrClassifier({ ...TIGHT, ridge: RIDGE }).fit(X, y);
    expectClose(fit(data, { compactness: 0 }).decisionFunction(X), dlsr.decisionFunction(X));
  });

  test.each([{}, { robust: true }, { kernel: 'rbf' }])(
    'a weight of 2 doubles a row: %j',
    (options) => {
      const settings = { ...options, compactness: undefined, maxIterations: 30 };
      const weighted = make(settings).fit(X, y, { sampleWeight: y.map((_, i) => (i < 2 ? 2 : 1)) });
      const doubled = fit({ X: [...X, X[0], X[1]], y: [...y, y[0], y[1]] }, settings);
      expectClose(weighted.decisionFunction(X), doubled.decisionFunction(X));
    },
  );
});

test('the kernel form is the kernel expansion that its optimality conditions give', () => {
  const { X, y } = TALL;
  const rbf = (a, b) => Math.exp(-0.4 * squaredDistance(a, b));
  const model = fit(TALL, { kernel: 'rbf', gamma: 0.4 });
  const [K, F] = [kernelMatrix(rbf, X, X), model.decisionFunction(X).toArray()];
  // ridge A = drag(F) - F - alpha Lap F, and F = K A + b.
  const pulls = plus(
    plus(drag(F, oneHot(y)), F, -1),
    multiply(classLaplacian(K, y, 'auto'), F),
    -ALPHA,
  );
  const [intercept] = plus(F, multiply(K, pulls), -1 / RIDGE);
  const fresh = gaussianRows(5, 2, 3);
  const expected = plus(
    Array(5).fill(intercept),
    multiply(kernelMatrix(rbf, fresh, X), pulls),
    1 / RIDGE,
  );
  expectClose(model.decisionFunction(fresh), expected, 1e-8);
});

test('descends without momentum', () => {
  expectDescent((maxIterations) => fit(TALL, { maxIterations, momentum: false }).report.objective);
});

test('a class that is too large for one strip of its graph gives the same model in any order', () => {
  const { X, y } = blobs(2200, 2, 2, 4);
  const options = { graphWidth: 3, compactness: 1e-3, maxIterations: 3 };
  const [forward, backward] = [
    { X, y },
    { X: X.toReversed(), y: y.toReversed() },
  ].map((data) => fit(data, options).decisionFunction(X));
  expectClose(forward, backward);
  expect(new LabelRelaxationClassifier().fit(X, y).report.graphWidth).toBe('infinite');
});

test('with a fifth of the labels wrong, the robust form beats plain dragging by 2 points', () => {
  const digits = withUnitRows(loadDataSet('digits'));
  const splits = [0, 1, 2].map((seed) => {
    const { train, test } = splitPerClass(digits, 30, seed);
    const y = train.y.map((label, i) => (i % 5 === 0 ? (label + 1 + (i % 9)) % 10 : label));
    return { train: { ...train, y }, test };
  });
  const [robust, plain] = [{ robust: true }, { compactness: 0 }].map((options) => {
    // The ridge is about a tenth of the Gram matrix's mean diagonal.
    const layer = { nodes: 300, scale: 'none', gain: 8, ridge: 3 };
    const model = new LabelRelaxationClassifier({ ...layer, ...options });
    return average(splits.map((parts) => testAccuracy(model, parts)));
  });
  expect(robust - plain).toBeGreaterThan(2);
});

test('refuses options that exclude each other, and a kernel matrix that cannot be held', () => {
  expectRefusal(() => make({ kernel: 'rbf', nodes: 9 }), 'INVALID_OPTION', /nodes.*kernel/);
  expectRefusal(() => make({ gamma: 2 }), 'INVALID_OPTION', /gamma.*kernel/);
  const y = new Uint8Array(300_000).map((_, i) => i % 2);
  const X = new Matrix(y.length, 1, Float32Array.from(y.keys()));
  expectRefusal(() => fit({ X, y }, { kernel: 'rbf' }), 'OUT_OF_MEMORY', /300000 rows.*\d GB/);
});
