import { expect, test } from 'vitest';
import { scaleColumns } from '#lib/linalg/elementwise';
import { clone } from '#lib/linalg/matrix';
import { gram, product } from '#lib/linalg/products';
import { randomMatrix, randomOrthogonal } from '#lib/linalg/random';
import { RefinedCholesky } from '#lib/solvers/ridge/refined-cholesky';
import { plusIdentity, ShiftedCholesky } from '#lib/solvers/ridge/shifted-cholesky';
import { expectClose } from '../support/expect.js';

const ORDER = 150;
// Eigenvalues from 1 down to 1e-12, so the ridge sets the condition number.
const roots = new Float64Array(ORDER).map((_, i) => 10 ** ((-6 * i) / (ORDER - 1)));
const matrix = gram(scaleColumns(randomOrthogonal(ORDER, ORDER, 1), roots), 'NT');
const rightSides = product(randomMatrix(3, ORDER, 'gaussian', 2), matrix);
rightSides.data.fill(0, 0, ORDER);
const others = randomMatrix(5, ORDER, 'gaussian', 3);

test('it refines a float32 factor where it can, and takes a float64 one where that stalls', () => {
  const [refined, exact] = [
    new RefinedCholesky(plusIdentity(clone(matrix)), rightSides),
    new ShiftedCholesky(plusIdentity(clone(matrix))),
  ];
  for (const [ridge, isRefined] of [
    [1e-3, true],
    [1e-10, false],
    [1e-5, true],
  ]) {
    expect([refined.factor(ridge), exact.factor(ridge)]).toEqual([true, true]);
    expect(refined.refined).toBe(isRefined);
    for (const rows of [rightSides, others])
      expectClose(refined.solve(rows), exact.solve(rows), 2e-7);
    expectClose(
      refined.inverseQuadratics(clone(others)),
      exact.inverseQuadratics(clone(others)),
      0.01,
    );
    expectClose(refined.inverseNorm(), exact.inverseNorm(), 0.1);
    expectClose(refined.solveLeading(others, [40]), exact.solveLeading(others, [40]));
  }
  expect(refined.factor(-1)).toBe(false);
});
