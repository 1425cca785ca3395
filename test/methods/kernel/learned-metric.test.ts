import { ApproxKernelElmRegressor, KernelElmRegressor, Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { laplaceSlopes } from '#lib/kernels/kernel-matrix';
import { waves } from '../../../data/random.js';
import { expectClose, expectRefusal } from '../../support/expect.js';

// Two of twelve inputs matter.
const [train, fresh] = [waves(300, 12, 1), waves(500, 12, 3)];

test.each([
  ['exact', 'laplace', KernelElmRegressor, {}],
  ['exact', 'rbf', KernelElmRegressor, {}],
  ['landmark', 'laplace', ApproxKernelElmRegressor, { nodes: 100 }],
] as const)('a learned metric sees past idle inputs (%s, %s)', (_, kernel, Model, options) => {
  const [plain, learned] = [false, true].map(
    (learnMetric) =>
      1 -
      new Model({ ...options, kernel, learnMetric }).fit(train.X, train.y).score(fresh.X, fresh.y),
  );
  expect(learned).toBeLessThan(plain / 3);
});

test('with every row a landmark, the Laplace kernel is the exact one', () => {
  const options = { kernel: 'laplace', ridge: 0.1 } as const;
  const [exact, approximate] = [KernelElmRegressor, ApproxKernelElmRegressor].map((Model) =>
    new Model(options).fit(train.X, train.y).predict(fresh.X),
  );
  expectClose(approximate, exact, 1e-5);
});

test('the slope of exp(-r) is divided by r, and is 0 at a landmark', () => {
  const distances = [0.01, 1, 7];
  const values = Float64Array.from([...distances, 0], (r) => Math.exp(-r));
  const slopes = laplaceSlopes(new Matrix(1, 4, values));
  expectClose(slopes, [...distances.map((r) => Math.exp(-r) / r), 0]);
});

test('a kernel without distances has no metric', () => {
  expectRefusal(
    () => new KernelElmRegressor({ kernel: 'linear', learnMetric: true }),
    'INVALID_OPTION',
    /learnMetric/,
  );
});
