import { expect, test } from 'vitest';
import { createControl, requestAbort, underControl } from '#lib/linalg/progress';
import { iterate, relativeChange } from '#lib/solvers/iteration';
import { expectRefusal } from '../support/expect.js';

test('stops at the first change within the tolerance, or says that it did not', () => {
  const halving = (index) => 2 ** -index;
  const limits = { maxIterations: 4, tolerance: 1 / 8 };
  expect(iterate(limits, halving)).toEqual({ iterations: 4, converged: true });
  expect(iterate({ ...limits, maxIterations: 3 }, halving)).toEqual({
    iterations: 3,
    converged: false,
  });
  expect(iterate(limits, () => Number.NaN).converged).toBe(false);
});

test('takes no step after an abort', () => {
  const [control, steps] = [createControl(), []];
  const step = (index) => {
    if (steps.push(index) === 2) requestAbort(control);
    return 1;
  };
  const run = () => iterate({ maxIterations: 9, tolerance: 0 }, step);
  expectRefusal(() => underControl(control, run), 'ABORTED');
  expect(steps).toEqual([0, 1]);
});

test('measures a change from no earlier value, and from zero', () => {
  expect(relativeChange(Infinity, 1)).toBe(Infinity);
  expect(relativeChange(0, 0)).toBe(0);
  expect(relativeChange(4, 3)).toBe(0.25);
});
