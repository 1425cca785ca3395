// Sums after classes have come or gone.

import type { Matrix64 } from '../../linalg/matrix.js';
import { asRow, row, rowRange, zeros } from '../../linalg/matrix.js';
import { transpose } from '../../linalg/products.js';
import type { Renumbering } from '../../rows/rows.js';
import type { GramSums } from './gram-sums.js';
import type { RidgeSums } from './ridge-sums.js';

/** Moves the rows of the outputs, which begin at `first`, to their places. New ones are zero. */
export function renumberOutputs(
  matrix: Matrix64,
  { places, width }: Renumbering,
  first = 0,
): Matrix64 {
  const moved = zeros(matrix.rows - places.length + width, matrix.cols);
  moved.data.set(rowRange(matrix, 0, first).data);
  places.forEach((place, k) => {
    if (place >= 0) row(moved, first + place).set(row(matrix, first + k));
  });
  const rest = rowRange(matrix, first + places.length, matrix.rows);
  moved.data.set(rest.data, (first + width) * matrix.cols);
  return moved;
}

function renumberColumns(matrix: Matrix64, renumbering: Renumbering, first = 0): Matrix64 {
  return transpose(renumberOutputs(transpose(matrix), renumbering, first));
}

export function renumberValues(values: Float64Array, renumbering: Renumbering): Float64Array {
  return renumberColumns(asRow(values), renumbering).data;
}

/** A new class has had the target 0 in every row so far. The Gram matrix is shared. */
export function renumberGramSums(statistics: GramSums, renumbering: Renumbering): GramSums {
  return {
    ...statistics,
    targetOrigin: renumberValues(statistics.targetOrigin, renumbering),
    cross: renumberOutputs(statistics.cross, renumbering),
    totals: renumberColumns(statistics.totals, renumbering),
  };
}

export function renumberSums(sums: RidgeSums, renumbering: Renumbering): RidgeSums {
  const { statistics, triangle } = sums;
  const first = 1 + statistics.origin.length;
  return {
    ...sums,
    statistics: renumberGramSums(statistics, renumbering),
    triangle: triangle && {
      origin: triangle.origin,
      targetOrigin: renumberValues(triangle.targetOrigin, renumbering),
      r: renumberColumns(renumberOutputs(triangle.r, renumbering, first), renumbering, first),
    },
  };
}
