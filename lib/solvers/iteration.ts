// The loop that every iterative method shares: its options, progress, stopping rule and report.
import { during } from '../linalg/progress.js';
import { integer, NON_NEGATIVE, type Rule, rule } from '../options.js';

export interface IterationLimits {
  readonly maxIterations: number;
  readonly tolerance: number;
}

export interface IterationReport {
  readonly iterations: number;
  /** False if `maxIterations` ended the loop. */
  readonly converged: boolean;
}

/** @param measure what the tolerance bounds, such as 'the relative fall of the objective' */
export function iterationRules(
  { maxIterations, tolerance }: IterationLimits,
  measure: string,
): { maxIterations: Rule<number>; tolerance: Rule<number> } {
  return {
    maxIterations: rule(integer(1), maxIterations, 'the most iterations'),
    tolerance: rule(NON_NEGATIVE, tolerance, `iteration ends when ${measure} is at most this`),
  };
}

/**
 * Calls `step(0)`, `step(1)` and so on, until one returns a change of at most the tolerance.
 * The steps share the enclosing span of progress, and an abort takes effect between them.
 */
export function iterate(
  {
    maxIterations,
    tolerance,
    expectedIterations,
  }: IterationLimits & { readonly expectedIterations?: number },
  step: (index: number) => number,
): IterationReport {
  // Where the limit is far off, progress closes in on the end at the pace that is expected.
  const share = (done: number): number =>
    expectedIterations && expectedIterations < maxIterations
      ? 1 - Math.exp(-done / expectedIterations)
      : done / maxIterations;
  for (let index = 0; index < maxIterations; index++) {
    const [from, to] = [share(index), share(index + 1)];
    const change = during('iterating', from, to, () => step(index));
    if (change <= tolerance) return { iterations: index + 1, converged: true };
  }
  return { iterations: maxIterations, converged: false };
}

/** The change from `previous` to `current`, over the larger. From Infinity it is Infinity. */
export function relativeChange(previous: number, current: number): number {
  if (!Number.isFinite(previous)) return Infinity;
  const size = Math.max(Math.abs(previous), Math.abs(current));
  return size === 0 ? 0 : Math.abs(previous - current) / size;
}
