// The textbook steps of the margin classifiers, on one-hot rows Y.
import { expect } from 'vitest';

/** Runs a fit to its optimum, on the inputs as they are. */
export const TIGHT = {
  scale: 'none',
  tolerance: 1e-12,
  maxIterations: 20_000,
  decision: 'largest',
};

export const drag = (F, Y) =>
  F.map((row, i) => row.map((value, j) => (Y[i][j] ? Math.max(value, 1) : Math.min(value, 0))));

/** The groupwise paper's row step, by sorting. With a `pull` of 0, it is that of ReLSR. */
export function shiftRow(row, label, pull = 0, centre = 0) {
  let [sum, weight] = [row[label] - 1 + pull * centre, 1 + pull];
  for (const rival of row.toSpliced(label, 1).sort((a, b) => b - a)) {
    if (sum / weight >= rival) break;
    [sum, weight] = [sum + rival, weight + 1];
  }
  const shift = sum / weight;
  return row.map((value, j) => (j === label ? 1 + shift : Math.min(value, shift)));
}

/** Checks that `objectiveAfter(iterations)` falls overall and never rises. */
export function expectDescent(objectiveAfter, slack = 1e-10, steps = 10) {
  const values = Array.from({ length: steps }, (_, k) => objectiveAfter(k + 1));
  for (let k = 1; k < steps; k++)
    expect(values[k]).toBeLessThanOrEqual(values[k - 1] * (1 + slack));
  expect(values.at(-1)).toBeLessThan(values[0]);
}
