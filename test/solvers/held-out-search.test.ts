import { ElmClassifier, ElmRegressor, fitShard, mergeShards, planShards } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { outputsOf } from '#lib/features/feature-map';
import { choleskyInPlace } from '#lib/linalg/decompositions';
import { addScaled, rowDots, scaleColumns } from '#lib/linalg/elementwise';
import { clone, rowRange, toMatrix64 } from '#lib/linalg/matrix';
import { gram, product } from '#lib/linalg/products';
import { randomMatrix, randomOrthogonal } from '#lib/linalg/random';
import { addToDiagonal } from '#lib/linalg/vectors';
import { groupRows } from '#lib/rows/distinct';
import { solveNearby } from '#lib/solvers/ridge/nearby-ridges';
import { fitRidge } from '#lib/solvers/ridge/ridge';
import { plusIdentity, ShiftedCholesky } from '#lib/solvers/ridge/shifted-cholesky';
import { gaussianRows } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import { temporaryFolder } from '../support/process.js';
import { fitWhole, writeShards } from '../support/shards.js';
import { inBatches, toMatrix } from '../support/streams.js';
import { ridgeRegression } from '../support/textbook.js';

describe('solutions for nearby ridges', () => {
  const [order, shift] = [200, 1e-4];
  const roots = new Float64Array(order).map((_, i) => 10 ** ((-4 * i) / (order - 1)));
  const matrix = gram(scaleColumns(randomOrthogonal(order, order, 1), roots), 'NT');
  const exact = new ShiftedCholesky(plusIdentity(clone(matrix)));
  const lower = addToDiagonal(clone(matrix), shift);
  choleskyInPlace(lower);

  test.each([1 / 16, 1 / 2, 2, 16])(
    'at %d times the ridge, they keep the stated bound',
    (ratio) => {
      const sides = randomMatrix(3, order, 'gaussian', 2);
      const shifted = addToDiagonal(clone(matrix), ratio * shift);
      const solveAt = (ridge) => exact.factor(ridge) && exact.solve(sides);
      const addedLoss = (solutions) => {
        const errors = addScaled(solutions, solveAt(ratio * shift), -1);
        return rowDots(product(errors, shifted), errors);
      };
      const found = solveNearby(lower, sides, [0, (ratio - 1) * shift]);
      expectClose(rowRange(found, 0, 3), solveAt(shift));
      const before = addedLoss(solveAt(shift));
      for (const [k, loss] of addedLoss(rowRange(found, 3, 6)).entries())
        expect(loss).toBeLessThan(4e-4 * before[k]);
    },
  );

  test('a right side of zeros, or along one eigenvector, ends its process early', () => {
    const diagonal = toMatrix([
      [2, 0],
      [0, 3],
    ]);
    const sides = toMatrix([
      [0, 0],
      [10, 0],
    ]);
    expectClose(solveNearby(diagonal, sides, [1]).data, [0, 0, 2, 0]);
  });
});

describe('a large fit', () => {
  const [count, width] = [24_000, 16];
  const H = gaussianRows(count, width, 1).map((row) => row.map((value, j) => value * 0.5 ** j));
  const weights = H.map((_, i) => 1 + (i % 3));
  const noise = gaussianRows(count, 1, 2);
  const map = { width, apply: toMatrix64 };

  test.each([
    ['little', 0.001],
    ['some', 1],
    ['much', 30],
  ])('with %s noise, takes a ridge that is best for the held-out rows', (_, spread) => {
    const T = H.map((row, i) => [row.reduce((a, b) => a + b) + spread * noise[i][0]]);
    const rows = {
      X: toMatrix(H),
      targets: { width: 1, data: toMatrix(T).data },
      weights: Float64Array.from(weights),
    };
    const { readout, report, heldOut } = fitRidge(map, { rows }, { ridge: 'auto' });
    expect(report.selection).toBe('held-out');
    const fresh = H.slice(0, 5);
    expectClose(
      outputsOf(map, readout, toMatrix(fresh)),
      ridgeRegression(H, T, report.ridge, weights)(fresh),
      1e-6,
    );

    const held = Array.from(groupRows(rows, heldOut.scores.rows).indices);
    const [isHeld, total] = [new Set(held), 2 * count];
    const heldWeight = held.reduce((sum, i) => sum + weights[i], 0);
    expect(heldWeight / total).toBeCloseTo(1 / 6, 3);
    const [h, t, w] = [H, T, weights].map((all) => all.filter((_, i) => !isHeld.has(i)));
    const errorAt = (ridge) =>
      ridgeRegression(
        h,
        t,
        (ridge * total) / (total - heldWeight),
        w,
      )(held.map((i) => H[i])).reduce(
        (sum, [value], k) => sum + (weights[held[k]] * (value - T[held[k]][0]) ** 2) / heldWeight,
        0,
      );
    const error = errorAt(report.ridge);
    expect(report.leaveOneOutError / error).toBeCloseTo(1, 5);
    for (const factor of [1 / 2, 2])
      expect(errorAt(factor * report.ridge)).toBeGreaterThan((1 - 2e-4) * error);
  });

  const X = gaussianRows(21_000, 3, 3);
  const values = X.map(([a, b, c], i) => Math.sin(2 * a) + b * c + 0.3 * noise[i][0]);

  test.each(['float64', 'float32', 'int8'] as const)(
    'in %s, a stream chooses as fit does, and the ridge gives the same model again',
    async (precision) => {
      const [options, y] = [{ nodes: 64, precision }, values.map((value) => value > 0)];
      const model = new ElmClassifier(options).fit(X, y);
      const { ridge, selection, leftOut } = model.report;
      expect([selection, leftOut.rows]).toEqual(['held-out', 3500]);
      const streamed = await new ElmClassifier(options).fitStream(() => inBatches({ X, y }, 4000));
      expect(streamed.report).toMatchObject({ ridge, selection, leftOut: { rows: 3500 } });
      const again = new ElmClassifier({ ...options, ridge }).fit(X, y);
      const fresh = X.slice(0, 20);
      // The biases of the classes come from other rows, and add a constant to each score.
      const differences = (fitted) => {
        const scores = fitted.decisionFunction(fresh).toArray();
        return scores.map((row) => row[0] - scores[0][0]);
      };
      expectClose(differences(again), differences(model), 1e-12);
    },
  );

  test('shards choose as one process does', async () => {
    const { files, whole } = writeShards(temporaryFolder(), { X, y: values.map((v) => v > 0) }, 3);
    const make = () => new ElmClassifier({ nodes: 64 });
    const plan = await planShards(make(), files, { target: 'y' });
    const merged = await mergeShards(
      plan,
      await Promise.all(files.map((file) => fitShard(plan, file))),
    );
    const { ridge, leaveOneOutError } = (await fitWhole(make(), whole)).expected.steps[0].report;
    const { report } = merged.steps[0] as ElmClassifier;
    expect(report).toMatchObject({ selection: 'held-out', ridge });
    expect(report.leaveOneOutError).toBeCloseTo(leaveOneOutError, 8);
  });

  test('copies of a row are held out together', () => {
    const twice = new ElmRegressor({ nodes: 64 }).fit([...X, ...X], [...values, ...values]);
    const weighted = new ElmRegressor({ nodes: 64 }).fit(X, values, {
      sampleWeight: X.map(() => 2),
    });
    expect(twice.report).toMatchObject({ selection: 'held-out', ridge: weighted.report.ridge });
    expect(twice.report.leaveOneOutError).toBeCloseTo(weighted.report.leaveOneOutError, 8);
  });
});
