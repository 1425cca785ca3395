import { expect, test } from 'vitest';
import { logisticLoss, tubeLoss } from '#lib/kernels/losses';
import { expectClose } from '../support/expect.js';
import { dense } from '../support/layers.js';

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
