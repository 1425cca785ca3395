import { Matrix } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { outputsOf } from '#lib/features/feature-map';
import { toMatrix64 } from '#lib/linalg/matrix';
import { groupRows } from '#lib/rows/distinct';
import { drawSample } from '#lib/rows/leave-one-out';
import { equationsOf, leftOutResiduals, rowsForEquations } from '#lib/solvers/ridge/equations';
import { fitRidge } from '#lib/solvers/ridge/ridge';
import { gaussianRows } from '../../data/random.js';
import { expectClose, numbersIn } from '../support/expect.js';
import { dot, multiply, ridgeRegression } from '../support/textbook.js';

const toMatrix = (rows) => new Matrix(rows.length, rows[0].length, Float64Array.from(rows.flat()));
const identityMap = (H) => ({ width: H[0].length, apply: toMatrix64 });
const rowsOf = (H, T, weights) => ({
  X: toMatrix(H),
  targets: { width: T[0].length, data: toMatrix(T).data },
  weights: weights ? Float64Array.from(weights) : null,
});

function fit(H, T, options, weights) {
  const settings = { ridge: 'auto', solver: 'cholesky', rankTolerance: 1e-12, ...options };
  const { readout, report } = fitRidge(identityMap(H), { rows: rowsOf(H, T, weights) }, settings);
  return { readout, report, predict: (rows) => outputsOf(identityMap(H), readout, toMatrix(rows)) };
}

/** Features far from the origin, and noisy linear targets. */
function problem(rows, width) {
  const H = gaussianRows(rows, width, 1).map((row) => row.map((value) => value + 3));
  const noise = gaussianRows(rows, 2, 3);
  const T = multiply(H, gaussianRows(width, 2, 2)).map((row, i) =>
    row.map((value, k) => value + 3 * noise[i][k]),
  );
  return { H, T, weights: H.map((_, i) => 0.5 + (i % 4)), fresh: gaussianRows(7, width, 4) };
}

/** Targets less the prediction of a fit to the rows that `stays`. */
function residualWithout(stays, { H, T, weights }, i, ridge) {
  const [h, t, w] = [H, T, weights].map((values) => values.filter((_, other) => stays(other)));
  return ridgeRegression(h, t, ridge, w)([H[i]])[0].map((value, k) => T[i][k] - value);
}

describe.each([
  ['primal', 40, 12],
  ['dual', 14, 22],
])('in the %s form', (form, count, width) => {
  const data = problem(count, width);
  const { H, T, weights, fresh } = data;

  test.each(['cholesky', 'qr', 'svd'])(
    '%s gives weighted ridge regression with a free intercept',
    (solver) => {
      const { report, predict } = fit(H, T, { ridge: 0.7, solver }, weights);
      expect(report).toMatchObject({
        form,
        solver,
        fallback: null,
        ridge: 0.7,
        selection: 'fixed',
      });
      expectClose(predict(fresh), ridgeRegression(H, T, 0.7, weights)(fresh));
    },
  );

  test('left-out residuals equal refits, with equal rows leaving together', () => {
    const twins = { H: [...H, H[0]], T: [...T, T[0]], weights: [...weights, 2] };
    const rows = rowsForEquations(rowsOf(twins.H, twins.T, twins.weights), width);
    const [equations, sample] = [equationsOf(identityMap(H), rows), drawSample(rows, 100)];
    equations.matrix.factor(0.3);
    const expected = [...sample.indices]
      .map((g) => H.findIndex(([first]) => first === rows.X.data[g * width]))
      .map((i) => residualWithout((other) => twins.H[other] !== H[i], twins, i, 0.3));
    expect(expected).toHaveLength(count);
    expectClose(leftOutResiduals(equations, sample, 0.3), expected);
  });

  test('left-out residuals equal refits when one copy of a row leaves', () => {
    const copies = weights.map((weight) => weight + 2);
    const rows = rowsOf(H, T, copies);
    const sample = { ...drawSample(rows, 100), leaving: new Float64Array(count).fill(1) };
    const equations = equationsOf(identityMap(H), rows);
    equations.matrix.factor(0.3);
    const expected = [...sample.indices].map((i) =>
      residualWithout(() => true, { H, T, weights: copies.with(i, copies[i] - 1) }, i, 0.3),
    );
    expectClose(leftOutResiduals(equations, sample, 0.3), expected);
  });

  test('the automatic ridge has a lower leave-one-out error than half or twice itself', () => {
    const errorAt = (ridge) => {
      const residuals = H.map((_, i) => residualWithout((other) => other !== i, data, i, ridge));
      return (
        dot(
          residuals.map((row) => dot(row, row)),
          weights,
        ) / weights.reduce((a, b) => a + b)
      );
    };
    const { ridge, selection, leaveOneOutError } = fit(H, T, {}, weights).report;
    expect(selection).toBe('leave-one-out');
    expectClose(leaveOneOutError, errorAt(ridge));
    expect(leaveOneOutError).toBeLessThan(1.001 * Math.min(errorAt(ridge / 2), errorAt(2 * ridge)));
  });

  test('as the ridge grows, the weights shrink and the training error rises', () => {
    const fits = [1e-3, 1, 1e3].map((ridge) => fit(H, T, { ridge }));
    const norms = fits.map(({ readout }) => Math.hypot(...readout.weights.data));
    const errors = fits.map(({ predict }) =>
      Math.hypot(...numbersIn(predict(H)).map((value, i) => value - T.flat()[i])),
    );
    expect(norms).toEqual(norms.toSorted((a, b) => b - a));
    expect(errors).toEqual(errors.toSorted((a, b) => a - b));
  });
});

describe('without a ridge', () => {
  const { H, T, fresh } = problem(40, 10);
  const doubled = (rows) => rows.map((row) => [...row, ...row]);

  test.each(['cholesky', 'qr', 'svd', 'rank-aware'])(
    '%s interpolates when rows are fewer than features',
    (solver) => {
      const { report, predict } = fit(H.slice(0, 6), T.slice(0, 6), { ridge: 0, solver });
      expect(report.fallback).toBeNull();
      expectClose(predict(fresh), ridgeRegression(H.slice(0, 6), T.slice(0, 6), 1e-7)(fresh), 1e-5);
    },
  );

  test('duplicate columns get the solution of least norm, and the report says how', () => {
    const { readout, report, predict } = fit(doubled(H), T, { ridge: 0 });
    expect(report).toMatchObject({
      solver: 'svd',
      rank: 10,
      fallback: expect.stringMatching(/Cholesky.*QR/),
    });
    expectClose(predict(doubled(fresh)), ridgeRegression(H, T, 0)(fresh));
    for (const row of readout.weights.toArray()) expectClose(row.slice(10), row.slice(0, 10));
  });

  test('duplicate rows get the same fit as single ones', () => {
    const wide = problem(5, 20);
    const twice = fit([...wide.H, ...wide.H], [...wide.T, ...wide.T], { ridge: 0 });
    expect(twice.report).toMatchObject({ solver: 'cholesky', fallback: null, form: 'dual' });
    expectClose(twice.predict(wide.fresh), fit(wide.H, wide.T, { ridge: 0 }).predict(wide.fresh));
  });

  test('equal rows with two targets get the fit of their mean, by SVD', () => {
    const wide = problem(5, 20);
    const shifted = (by) => wide.T.map((row) => row.map((value) => value + by));
    const both = fit([...wide.H, ...wide.H], [...shifted(1), ...shifted(-1)], { ridge: 0 });
    expect(both.report).toMatchObject({ solver: 'svd', rank: 4, form: 'dual' });
    expectClose(both.predict(wide.fresh), fit(wide.H, wide.T, { ridge: 0 }).predict(wide.fresh));
  });

  test('the rank-aware solver is Cholesky at full rank, and floors the eigenvalues otherwise', () => {
    expect(fit(H, T, { ridge: 0, solver: 'rank-aware' }).report.solver).toBe('cholesky');
    const { report, predict } = fit(doubled(H), T, { ridge: 0, solver: 'rank-aware' });
    expect(report).toMatchObject({ solver: 'rank-aware', rank: 10 });
    expectClose(predict(doubled(fresh)), ridgeRegression(H, T, 0)(fresh));
  });

  test('QR recovers a signal that the Gram matrix cannot resolve', () => {
    const nearlyEqual = H.map(([a, b]) => [a, a + 1e-9 * b]);
    const { report, predict } = fit(
      nearlyEqual,
      H.map(([, b]) => [b]),
      { ridge: 0 },
    );
    expect(report).toMatchObject({ solver: 'qr', fallback: expect.stringMatching(/singular/) });
    expectClose(
      predict(nearlyEqual),
      H.map(([, b]) => b),
      1e-5,
    );
  });

  test.each(['cholesky', 'rank-aware'])(
    '%s gives the mean when the features are constant',
    (solver) => {
      const { predict } = fit(
        H.map(() => [0.1, 0.7]),
        H.map((_, i) => [i]),
        { ridge: 0, solver },
      );
      expectClose(predict([[0.1, 0.7]]), [19.5]);
    },
  );
});

test('a sample does not depend on the order of the rows', () => {
  const { H, T } = problem(500, 3);
  const sample = (h, t) => [...groupRows(rowsOf(h, t), 20).indices].map((i) => h[i]);
  expect(sample(H, T)).toHaveLength(20);
  expect(sample(H.toReversed(), T.toReversed())).toEqual(sample(H, T));
});
