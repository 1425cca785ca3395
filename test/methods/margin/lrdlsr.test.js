import { DlsrClassifier, LrdlsrClassifier, linalg } from 'ulmus';
import { expect, test } from 'vitest';
import { splitPerClass, testAccuracy, withUnitRows } from '../../../bench/harness/protocol.js';
import { loadDataSet } from '../../../data/load.js';
import { blobs, shuffled } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';
import { drag, expectDescent, TIGHT } from '../../support/margin.js';
import { average, plus, slopesOf, squares, total } from '../../support/neighbours.js';
import { multiply, oneHot, ridgeRegression } from '../../support/textbook.js';

const [ALPHA, BETA, GAMMA, RIDGE] = [0.5, 0.2, 0.01, 0.7];
const [TALL, WIDE] = [blobs(27, 4, 3, 1), blobs(12, 14, 3, 2)];
const OPTIONS = { ...TIGHT, dragWeight: ALPHA, lowRankWeight: BETA, ridge: RIDGE };
const fit = ({ X, y }, options) => new LrdlsrClassifier({ ...OPTIONS, ...options }).fit(X, y);
const times = (a, factor) => plus(a, a, factor - 1);

/** Lowers the singular values of each class's rows, by a true SVD. */
function shrink(T, y, threshold) {
  const [result, kept] = [[], []];
  for (const label of new Set(y)) {
    const members = [...y.keys()].filter((i) => y[i] === label);
    const { u, s, vt } = linalg.svd(members.map((i) => T[i]));
    const values = Array.from(s, (value) => Math.max(value - threshold, 0));
    const left = u.toArray().map((row) => row.map((value, k) => value * values[k]));
    for (const [place, row] of multiply(left, vt.toArray()).entries()) result[members[place]] = row;
    kept.push(values);
  }
  return { result, norm: total(kept) };
}

/** The paper's ADMM, with its penalty held at 1 so that it reaches the optimum. */
function admm({ X, y }) {
  const Y = oneHot(y);
  let [T, P, Z, F] = [Y, Y, times(Y, 0), times(Y, 0)];
  for (let pass = 0; pass < 500; pass++) {
    T = times(plus(plus(plus(F, drag(T, Y), ALPHA), P), Z, -1), 1 / (2 + ALPHA + GAMMA));
    P = shrink(plus(T, Z), y, BETA).result;
    F = ridgeRegression(X, T, RIDGE)(X);
    Z = plus(plus(Z, T), P, -1);
  }
  return { T, F };
}

test.each([
  ['primal', TALL],
  ['dual', WIDE],
])("in the %s form, it finds the optimum of the paper's ADMM", (form, data) => {
  const model = fit(data);
  const { T, F } = admm(data);
  const B = slopesOf((rows) => model.decisionFunction(rows), data.X[0].length);
  const objective =
    squares(plus(F, T, -1)) +
    ALPHA * squares(plus(T, drag(T, oneHot(data.y)), -1)) +
    2 * BETA * shrink(T, data.y, 0).norm +
    GAMMA * squares(T) +
    RIDGE * squares(B);
  expect(model.report).toMatchObject({ form, converged: true });
  expectClose(model.decisionFunction(data.X), F, 1e-5);
  expectClose(model.report.objective, objective, 1e-6);
});

test('descends without momentum', () => {
  expectDescent((maxIterations) => fit(TALL, { maxIterations, momentum: false }).report.objective);
});

test('without its low-rank and shrinking terms, it is DLSR at a larger ridge', () => {
  const dlsr = new DlsrClassifier({ ...TIGHT, ridge: (RIDGE * (1 + ALPHA)) / ALPHA });
  expectClose(
    fit(TALL, { lowRankWeight: 0, shrinkWeight: 0 }).decisionFunction(TALL.X),
    dlsr.fit(TALL.X, TALL.y).decisionFunction(TALL.X),
  );
});

test('the order of the rows plays no part', () => {
  const outputsOf = (data) => fit(data).decisionFunction(TALL.X);
  expectClose(outputsOf(shuffled(TALL, 1)), outputsOf(TALL), 1e-8);
});

test('refuses the weight from which the targets collapse, and works just below it', () => {
  const limit = ALPHA * Math.sqrt(9);
  expectRefusal(
    () => fit(TALL, { lowRankWeight: 1.01 * limit }),
    'INVALID_OPTION',
    /below.* 1\.50/,
  );
  const model = fit(TALL, { lowRankWeight: 0.98 * limit });
  expect(squares(model.decisionFunction(TALL.X).toArray())).toBeGreaterThan(1e-6);
});

test("a larger weight brings a class's outputs nearer to rank 1", () => {
  const tails = [0, 0.02, 0.2].map((lowRankWeight) => {
    const outputs = fit(WIDE, { lowRankWeight }).decisionFunction(WIDE.X).toArray();
    const { s } = linalg.svd(outputs.filter((_, i) => WIDE.y[i] === 'a'));
    return s[1] / s[0];
  });
  expect(tails).toEqual(tails.toSorted((a, b) => b - a));
});

test('on ten digits a class, it beats ridge regression of the same ridge by 3 points', () => {
  const digits = withUnitRows(loadDataSet('digits'));
  const splits = [0, 1, 2].map((seed) => splitPerClass(digits, 10, seed));
  const [learned, ridge] = [500, 1].map((maxIterations) => {
    const model = new LrdlsrClassifier({ scale: 'none', ridge: 0.01, maxIterations });
    return average(splits.map((parts) => testAccuracy(model, parts)));
  });
  expect(learned - ridge).toBeGreaterThan(3);
});
