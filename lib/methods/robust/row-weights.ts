import { type Rows, targetMatrix } from '../../features/rows.js';
import { addScaled, rowDots } from '../../linalg/elementwise.js';
import type { Dense } from '../../linalg/matrix.js';
import { concave, type Loss } from '../../solvers/reweighting/concave.js';

/** The weight that the loss gives each row at these outputs, apart from its `sampleWeight`. */
export function rowWeightsAt(
  outputs: Dense,
  rows: Rows,
  loss: Loss,
  bandwidth: number,
): Float64Array {
  return concave(loss, bandwidth).slopes(rowDots(addScaled(outputs, targetMatrix(rows), -1)));
}
