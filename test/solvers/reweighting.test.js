import { describe, expect, test } from 'vitest';
import {
  centredFeaturesOf,
  leastNormExactFit,
  reweight,
} from '#lib/solvers/reweighting/reweighting';
import { labelGraph, RowMetric } from '#lib/solvers/reweighting/row-metric';
import { dualSolver, primalSolver } from '#lib/solvers/reweighting/surrogate';
import { blobs, gaussianRows } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import { dense, neverRises, total } from '../support/layers.js';
import { dot, multiply, oneHot, ridgeRegression, solve, transpose } from '../support/textbook.js';

const identityMap = (width) => ({ width, apply: (block) => dense(block.toArray()) });

function problem(count, width) {
  const { X, y } = blobs(count, width, 3, 1);
  const labels = Int32Array.from(y, (_, i) => (i % 7 === 0 ? i + 1 : i) % 3);
  const weights = Float64Array.from(y, (_, i) => 1 + (i % 2));
  const rows = { X: dense(X), targets: { width: 3, data: labels }, weights };
  const totals = [0, 1, 2].map((label) => total(weights.filter((_, i) => labels[i] === label)));
  const laplacian = X.map((_, i) =>
    X.map(
      (_, j) =>
        weights[i] *
        (Number(i === j) - (labels[i] === labels[j] ? weights[j] / totals[labels[i]] : 0)),
    ),
  );
  return {
    X,
    T: oneHot([...labels]),
    weights,
    rows,
    laplacian,
    design: centredFeaturesOf(identityMap(width), rows),
  };
}

const outputsOf = ({ weights, intercept }, X) =>
  multiply(X, transpose(weights.toArray())).map((row) =>
    row.map((value, k) => value + intercept[k]),
  );

const SETTINGS = { bandwidth: 0.5, penaltyWeight: 2, ridge: 2, graphWeight: 0.3, tolerance: 0 };
const SLOPES = {
  squared: () => 1,
  l21: (square) => 0.5 / Math.sqrt(square + 1e-8),
  correntropy: (square) => Math.exp(-square / 0.5),
};

test.each([primalSolver, dualSolver])(
  '%o equals the equations with a dense Laplacian',
  (solver) => {
    const { T, rows, laplacian, design } = problem(20, 12);
    const p = Float64Array.from(T, (_, i) => (i === 4 ? 1e-12 : 1 / (1 + i)));
    const penalties = Float64Array.from({ length: 12 }, (_, j) => 0.1 + j);
    const H = design.h.toArray().map((row) => [...row, 1]);
    const M = laplacian.map((row, i) => row.map((value, j) => 0.3 * value + (i === j ? p[i] : 0)));
    const system = multiply(transpose(H), multiply(M, H)).map((row, j) =>
      row.with(j, row[j] + (penalties[j] ?? 0)),
    );
    const expected = solve(
      system,
      multiply(
        transpose(H),
        T.map((row, i) => row.map((value) => p[i] * value)),
      ),
    );
    const metric = new RowMetric(p, labelGraph(rows, 0.3));
    const { weights } = solver(design.h, design.t).minimise({ metric, penalties });
    expectClose(weights, transpose(expected.slice(0, 12)));
  },
);

describe.each([
  ['primal', 90, 8],
  ['primal, reusing factors', 90, 50],
  ['dual', 21, 30],
])('%s', (_, count, width) => {
  const { X, T, weights, laplacian, design } = problem(count, width);
  const pairs = Object.keys(SLOPES).flatMap((loss) =>
    ['l21', 'squared'].map((penalty) => [loss, penalty]),
  );

  test.each(pairs)(
    'descends to a stationary point of the %s loss and %s penalty',
    (loss, penalty) => {
      const run = (maxIterations) =>
        reweight(design, { ...SETTINGS, loss, penalty, maxIterations });
      expect(neverRises([1, 2, 3, 4, 9].map((passes) => run(passes).report.objective))).toBe(true);

      const { readout } = run(1000);
      const outputs = outputsOf(readout, X);
      const pulls = multiply(laplacian, outputs).map((pull, i) => {
        const errors = outputs[i].map((value, k) => value - T[i][k]);
        const weight = weights[i] * SLOPES[loss](dot(errors, errors));
        return errors.map((error, k) => weight * error + 0.3 * pull[k]);
      });
      const shrinkage = transpose(readout.weights.toArray()).map((b) =>
        b.map((value) => -2 * SLOPES[penalty](dot(b, b)) * value),
      );
      expectClose(
        multiply(transpose(X.map((row) => [...row, 1])), pulls),
        [...shrinkage, [0, 0, 0]],
        1e-3,
      );
    },
  );

  test('is ridge regression at an endless bandwidth with the squared penalty', () => {
    const settings = { loss: 'correntropy', bandwidth: 1e8, penalty: 'squared', graphWeight: 0 };
    const { readout } = reweight(design, { ...SETTINGS, ...settings, maxIterations: 3 });
    expectClose(outputsOf(readout, X), ridgeRegression(X, T, 2, [...weights])(X));
  });
});

test('the exact fit meets its constraint on every pass, and recovers sparse weights', () => {
  const X = gaussianRows(50, 200, 1);
  const B = gaussianRows(200, 4, 2).map((row, j) => (j % 25 === 0 ? row : [0, 0, 0, 0]));
  const T = multiply(X, B);
  const rows = { X: dense(X), targets: { width: 4, data: dense(T).data }, weights: null };
  const run = (maxIterations) =>
    leastNormExactFit(centredFeaturesOf(identityMap(200), rows), {
      maxIterations,
      tolerance: 1e-6,
    });
  for (const passes of [1, 10, 100]) expectClose(outputsOf(run(passes).readout, X), T, 1e-8);
  expect(run(100).report.converged).toBe(true);
  expectClose(run(100).readout.weights, transpose(B), 1e-4);
});
