import { addScaled, rowDots } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { type Rows, targetMatrix } from '../../rows/rows.js';
import { concave, type Loss } from '../../solvers/reweighting/concave.js';

/** The weight that the loss gives each row at these outputs, apart from its `sampleWeight`. */
export function rowWeightsAt(
  outputs: Matrix64,
  rows: Rows,
  loss: Loss,
  bandwidth: number,
): Float64Array {
  return concave(loss, bandwidth).slopes(rowDots(addScaled(outputs, targetMatrix(rows), -1)));
}
