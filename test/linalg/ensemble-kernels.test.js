import fc from 'fast-check';
import { linalg } from 'ulmus';
import { expect, test } from 'vitest';
import { logisticLoss, tubeLoss } from '#lib/kernels/losses';
import { ascendingOrder, weightedMedian } from '#lib/kernels/order';
import { addVotes } from '#lib/kernels/votes';
import { inverseDiagonal } from '#lib/linalg/decompositions';
import { thinRows } from '#lib/linalg/sampling';
import { gaussianRows } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import { dense, total } from '../support/layers.js';
import { identity, solve } from '../support/textbook.js';

test.each([Infinity, 5, 50])(
  'the tube of sharpness %d has the derivatives of its loss',
  (sharpness) => {
    const residuals = Float64Array.of(-3, -0.31, -0.1, 0.02, 0.25, 0.4, 2);
    const at = (shift) =>
      tubeLoss(
        residuals.map((r) => r + shift),
        0.3,
        sharpness,
      );
    const [h, { losses, curvatures, centres }] = [1e-4, at(0)];
    const [above, below] = [at(h).losses, at(-h).losses];
    const slopes = residuals.map((r, i) => curvatures[i] * (r - centres[i]));
    expectClose(
      slopes,
      above.map((loss, i) => (loss - below[i]) / (2 * h)),
      1e-6,
    );
    expectClose(
      curvatures,
      above.map((loss, i) => (loss - 2 * losses[i] + below[i]) / h ** 2),
      1e-5,
    );
  },
);

test('the smoothed tube does not overflow far from its walls', () => {
  const { losses, curvatures } = tubeLoss(Float64Array.of(-1e6, 0), 1, 1e6);
  expectClose(
    [losses, curvatures],
    [
      [(1e6 - 1) ** 2 / 2, 0],
      [1, 0],
    ],
  );
});

test('the logistic step is Newton’s for two classes, and bounded for a sure mistake', () => {
  const { losses, curvatures, steps } = logisticLoss(
    dense([
      [1, 0],
      [900, 0],
    ]),
    Int32Array.of(0, 1),
  );
  const p = 1 / (1 + Math.exp(-1));
  expectClose([losses[0], curvatures[0]], [-Math.log(p), 2 * p * (1 - p)]);
  expectClose(steps, [
    [1 / (2 * p), -1 / (2 * p)],
    [-4, 4],
  ]);
  expect(losses[1]).toBe(900);
});

test('a weighted median is that of the repeated values, and an order sorts them', () => {
  const items = fc.array(fc.tuple(fc.integer({ min: -9, max: 9 }), fc.nat(3)), { maxLength: 40 });
  const property = fc.property(items, (pairs) => {
    const [values, weights] = [0, 1].map((k) => Float64Array.from(pairs, (pair) => pair[k]));
    const repeated = Float64Array.from(
      pairs.flatMap(([value, times]) => Array(times).fill(value)),
    ).sort();
    expect(weightedMedian(values, weights)).toBe(
      repeated[(repeated.length - 1) >> 1] ?? Number.NaN,
    );
    expect([...ascendingOrder(values)]).toEqual(
      [...values.keys()].sort((a, b) => values[a] - values[b]),
    );
  });
  fc.assert(property, { seed: 1 });
});

test('thinning keeps its share of the rows, independently for each seed', () => {
  const hashes = Float64Array.from({ length: 10_000 }, (_, i) => i / 10_000);
  const [first, second] = [1, 2].map((seed) =>
    thinRows(
      hashes.map(() => 1),
      hashes,
      0.3,
      seed,
    ),
  );
  expect(total(first) / 10_000).toBeCloseTo(0.3, 1);
  expect(Math.abs(total(first.map((kept, i) => kept * second[i])) - 900)).toBeLessThan(90);
});

test('raw scores break a tied vote', () => {
  const votes = dense([[0, 0]]);
  for (const scores of [
    [0.6, 0.4],
    [0.1, 0.9],
  ])
    addVotes(votes, dense([scores]), 1e-9);
  expectClose(votes, [1, 1], 1e-8);
  expect(votes.data[1]).toBeGreaterThan(votes.data[0]);
});

test('the diagonal of an inverse follows from its factor, across strips', () => {
  const gram = linalg.gram(gaussianRows(200, 70, 1));
  const inverse = solve(gram.toArray(), identity(70));
  expectClose(
    inverseDiagonal(linalg.cholesky(gram)),
    inverse.map((row, j) => row[j]),
  );
});
