import { overflowError } from '../../errors.js';
import { rowDots, sum } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';

/** Differences of rows have larger squares than the rows themselves. */
const HEADROOM = 2 ** 20;

/** Refuses rows whose Gram matrix or distances would overflow. */
export function requireFiniteSquares(rows: Matrix64): void {
  if (!Number.isFinite(HEADROOM * sum(rowDots(rows)))) throw overflowError();
}
