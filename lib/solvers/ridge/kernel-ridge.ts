// Ridge regression in a kernel's feature space: the ridge weighs the function's squared norm there.

import type { Kernel } from '../../features/kernel.js';
import { fillLowerFeatures } from '../../kernels/kernel-matrix.js';
import type { Layer } from '../../kernels/layer.js';
import { addScaled, scaleRows } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { asRow, zeros } from '../../linalg/matrix.js';
import { addGram, addProduct, transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { addToDiagonal, scaleLower, traceOf } from '../../linalg/vectors.js';
import { BOOLEAN, optional, rule } from '../../options.js';
import type { LeaveOneOutSample } from '../../rows/leave-one-out.js';
import type { Rows } from '../../rows/rows.js';
import { targetMatrix, weightsOf } from '../../rows/rows.js';
import type { Means } from '../sums/centring.js';
import { centre } from '../sums/centring.js';
import type { GramSums } from '../sums/gram-sums.js';
import type { RidgeEquations } from './equations.js';
import { readoutOf } from './equations.js';
import type { Recovery } from './recovery.js';
import { factorOrRaise, requireFiniteReadout } from './recovery.js';
import type { Ridge } from './ridge.js';
import { RIDGE_RULES, type RidgeFit, scoreLeftOut } from './ridge.js';
import type { SelectionReport } from './ridge-search.js';
import { selectRidge } from './ridge-search.js';
import type { Fill } from './shifted-cholesky.js';
import { plusIdentity, ShiftedCholesky } from './shifted-cholesky.js';

export const KERNEL_RIDGE_RULES = {
  ridge: rule(
    RIDGE_RULES.ridge,
    'auto',
    "the penalty on the function's norm in kernel space; auto chooses by leave-one-out",
  ),
  intercept: optional(BOOLEAN, 'adds a free constant; unset, all but an rbf classifier have one'),
};

/**
 * Far from every landmark an rbf model gives its intercept. For numbers that is a fair guess, but
 * for classes it drowns the small scores that still tell which class is nearest.
 */
export function hasIntercept(
  { intercept, kernel }: { intercept: boolean | undefined; kernel: Kernel['kind'] },
  labelled: boolean,
): boolean {
  return intercept ?? !(labelled && kernel === 'rbf');
}

export interface KernelRidgeReport extends Recovery, SelectionReport {
  readonly solver: 'cholesky';
}

/** Eigenvalues below this share of the trace are lost in rounding. */
const KERNEL_NOISE = 1e-13;
/** Up to this order, keeping a second triangle is worth its memory, to save computing it again. */
const MOST_ORDER_TO_KEEP = 4096;
/** The variance of rounding to the levels of an int8 rbf node, which are 1 / 256 apart. */
const LEVEL_VARIANCE = 2 ** -16 / 12;

/** The result of `compute`, first from the call that was made here, and then from new ones. */
function computedAhead(compute: () => Matrix64): [first: Matrix64, next: () => Matrix64] {
  const quietly = (): Matrix64 => during('solving', 0, 0, compute);
  const ready = [quietly()];
  return [ready[0], () => ready.pop() ?? quietly()];
}

/**
 * A landmark for each row: the dual form, with the kernel matrix for H H'.
 * @param layer a node for each of `rows`, which must be distinct
 */
export function fullKernelEquations(
  layer: Layer,
  rows: Rows,
  intercept: boolean,
  manyRidges: boolean,
): RidgeEquations {
  const [order, roots] = [rows.X.rows, weightsOf(rows).map(Math.sqrt)];
  const lower = zeros(order, order);
  const [first, next] = computedAhead(() =>
    scaleLower(fillLowerFeatures(layer, rows.X, lower), roots),
  );
  const trace = traceOf(first) || 1;
  const fill: Fill =
    manyRidges && order <= MOST_ORDER_TO_KEEP
      ? plusIdentity(first)
      : (ridge) => addToDiagonal(next(), ridge);
  return {
    form: 'dual',
    matrix: new ShiftedCholesky(fill),
    rightSides: transpose(scaleRows(targetMatrix(rows), roots)),
    trace,
    noise: KERNEL_NOISE * trace,
    basis: roots,
    border: intercept ? roots : undefined,
    map: layer,
    means: originOf(order, rows.targets.width),
  };
}

/** Means of 0 that no row can move: those of a fit that is not centred. */
function originOf(features: number, outputs: number): Means {
  return {
    features: new Float64Array(features),
    targets: new Float64Array(outputs),
    weight: Infinity,
  };
}

/** What the rounding of a precision below float64 adds to the floor, for sums of this trace and weight. */
export function precisionFloor({ precision, bias }: Layer, trace: number, weight: number): number {
  if (precision === 'int8') return 2 * weight * LEVEL_VARIANCE;
  // Independent errors in the entries make a matrix whose norm is sqrt(order) times their size.
  return precision === 'float32' ? (2 ** -21 * trace) / Math.sqrt(bias.length) : 0;
}

/**
 * Fewer landmarks than rows: the primal form (G + ridge Kz) B = R, for the kernel Kz among them.
 * G and Kz vanish together where landmarks are nearly dependent, so no ridge keeps the fit from
 * following rounding errors there. A floor on the diagonal, just above those errors, does.
 * @param sums taken over
 * @param fillPenalty writes the lower triangle of Kz into its argument, and returns that
 */
export function landmarkEquations(
  layer: Layer,
  sums: GramSums,
  fillPenalty: (square: Matrix64) => Matrix64,
  intercept: boolean,
): RidgeEquations {
  const [order, summedTrace] = [sums.gram.rows, traceOf(sums.gram)];
  const { gram, cross, means } = centre(sums);
  if (!intercept) {
    addGram(gram, asRow(means.features), 'TN', means.weight);
    addProduct(cross, asRow(means.targets), asRow(means.features), 'TN', means.weight);
  }
  const work = zeros(order, order);
  const [first, next] = computedAhead(() => fillPenalty(work));
  const [gramTrace, penaltyTrace] = [intercept ? summedTrace : traceOf(gram), traceOf(first)];
  const leastFloor = precisionFloor(layer, summedTrace, means.weight);
  const fill: Fill = (ridge) => {
    const floor = leastFloor + (2 ** -49 * (gramTrace + ridge * penaltyTrace)) / Math.sqrt(order);
    return addToDiagonal(addScaled(next(), gram, 1, ridge), floor || 1);
  };
  // That of the kernel matrix of all rows, as the landmarks estimate it.
  const trace = (means.weight * penaltyTrace) / order || 1;
  return {
    form: 'primal',
    matrix: new ShiftedCholesky(fill),
    rightSides: cross,
    trace,
    noise: KERNEL_NOISE * trace,
    floored: true,
    map: layer,
    means: intercept ? means : originOf(order, cross.rows),
  };
}

/** @param sample the rows to leave out, if the ridge is 'auto' or they are to be scored */
export function solveKernelRidge(
  equations: RidgeEquations,
  asked: Ridge,
  sample: LeaveOneOutSample | undefined,
): RidgeFit<KernelRidgeReport> {
  const selected = asked === 'auto' ? 0.9 : 0;
  const {
    ridge: wanted,
    selection,
    residuals,
  } = during('selecting', 0, selected, () => selectRidge(equations, asked, sample));
  return during('solving', selected, 1, () => {
    const { ridge, fallback } = during('solving', 0, 0.9, () => factorOrRaise(equations, wanted));
    const readout = requireFiniteReadout(readoutOf(equations));
    const heldOut = sample
      ? during('solving', 0.9, 1, () => scoreLeftOut(equations, sample, { ridge, residuals }))
      : undefined;
    return { readout, report: { ridge, ...selection, solver: 'cholesky', fallback }, heldOut };
  });
}
