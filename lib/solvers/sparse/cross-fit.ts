// A linear fit of sparse rows, with the outputs that rows get from fits which have not seen them.

import { sparseOutputs } from '../../kernels/sparse-products.js';
import type { FloatData } from '../../linalg/bindings.js';
import { type Matrix64, row, takeRows, zeros } from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import type { Scored } from '../../metrics/left-out.js';
import { rowHashes } from '../../rows/distinct.js';
import { classIndices, type Rows, selectRows, weightsOf } from '../../rows/rows.js';
import { type DualFit, type DualSettings, descendDual, type SparseRows } from './dual-descent.js';

export interface CrossFit<Data extends FloatData> extends DualFit<Data> {
  /** The rows that were held out. */
  readonly held: Int32Array;
  /** The outputs of each of them. */
  readonly outputs: Matrix64;
}

/** The rows are dealt into `count` folds, of which the first `held` are held out in turn. */
export interface Folding {
  readonly count: number;
  readonly held: number;
}

/** Held-out outputs need no more digits than this gives. */
const FOLD_TOLERANCE = 0.1;
const [LEAST_FOLDS, ENOUGH_ROWS] = [10, 1000];

/** Enough folds to score and calibrate a fit of so many rows. */
export function foldingToJudge(rows: number): Folding {
  const count = Math.max(LEAST_FOLDS, Math.floor(rows / (2 * ENOUGH_ROWS)));
  return { count, held: Math.min(count, Math.round((ENOUGH_ROWS * count) / rows) || 1) };
}

/** The fold of each row. Each class is spread evenly, and equal rows stay together. */
function dealRows(rows: Rows, count: number): Int32Array {
  const [hashes, labels] = [rowHashes(rows), classIndices(rows.targets)];
  const folds = new Int32Array(hashes.length);
  const order = folds
    .map((_, i) => i)
    .sort((a, b) => (labels ? labels[a] - labels[b] : 0) || hashes[a] - hashes[b]);
  for (let at = 1; at < order.length; at++) {
    const [i, before] = [order[at], order[at - 1]];
    folds[i] = (folds[before] + Number(hashes[i] !== hashes[before])) % count;
  }
  return folds;
}

/** The fit to all rows goes on from that of the last fold. */
export function crossFit<Data extends FloatData>(
  rows: SparseRows,
  settings: DualSettings<Data>,
  folding: Folding,
): CrossFit<Data> {
  const folds = dealRows(rows, folding.count);
  const held = folds.map((_, i) => i).filter((i) => folds[i] < folding.held);
  const outputs = zeros(held.length, rows.targets.width);
  const rough = { ...settings, tolerance: Math.max(settings.tolerance, FOLD_TOLERANCE) };
  const share = 1 / (folding.held + 1);
  let last: DualFit<Data> | undefined;
  for (let fold = 0; fold < folding.held; fold++) {
    const places = held.map((_, at) => at).filter((at) => folds[held[at]] === fold);
    const weights = weightsOf(rows).map((weight, i) => (folds[i] === fold ? 0 : weight));
    if (places.length === 0 || weights.every((weight) => weight === 0)) continue;
    last = during('iterating', fold * share, (fold + 1) * share, () =>
      descendDual({ ...rows, weights }, rough),
    );
    const X = takeRows(
      rows.X,
      places.map((at) => held[at]),
    );
    const own = sparseOutputs(X, last.weights, last.intercept);
    for (const [i, at] of places.entries()) row(outputs, at).set(row(own, i));
  }
  const fit = during('iterating', 1 - share, 1, () => descendDual(rows, settings, last));
  return { ...fit, held, outputs };
}

/** The held-out rows, less those that are alone in their class, which no other fit can get right. */
export function scoreHeld(
  distinct: Rows,
  { held, outputs }: Pick<CrossFit<FloatData>, 'held' | 'outputs'>,
): Scored {
  const labels = classIndices(distinct.targets);
  const sizes = new Int32Array(distinct.targets.width);
  for (const label of labels ?? []) sizes[label]++;
  const own = selectRows(distinct, held);
  const weights = weightsOf(own).map((weight, i) =>
    labels && sizes[labels[held[i]]] < 2 ? 0 : weight,
  );
  return { scores: outputs, targets: own.targets, weights };
}
