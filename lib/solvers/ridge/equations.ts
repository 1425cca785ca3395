// The normal equations of ridge regression, in the smaller of their two forms:
//
//   primal: (H'H + ridge I) B = H'T        dual: (H H' + ridge I) A = T, and B = H'A
//
// H and T are weighted by sqrt(w). A kernel matrix may stand for H H'. Right sides, solutions and
// weights have a row for each output.

import type { FeatureMap } from '../../features/feature-map.js';
import { featuresOf, isLayer, roundingOf, widthOf } from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import { inverseDiagonal } from '../../linalg/decompositions.js';
import { addToRows, rowSumNorm, scaleColumns, scaleRows } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { asRow, clone, Matrix, takeRows } from '../../linalg/matrix.js';
import { hasMemory } from '../../linalg/memory.js';
import { addGram, addProduct, product, transpose } from '../../linalg/products.js';
import { dot, times, traceOf } from '../../linalg/vectors.js';
import { distinctRows } from '../../rows/distinct.js';
import type { LeaveOneOutSample } from '../../rows/leave-one-out.js';
import { mapSample } from '../../rows/leave-one-out.js';
import type { Rows } from '../../rows/rows.js';
import { countPresent, presentRows, targetMatrix, weightsOf } from '../../rows/rows.js';
import type { Means } from '../sums/centring.js';
import { centre, gramNoise, withIntercept } from '../sums/centring.js';
import type { GramSums } from '../sums/gram-sums.js';
import { sumRows, sumsInFloat32 } from '../sums/gram-sums.js';
import { type RowGram, rowGram } from '../sums/row-gram.js';
import { RefinedCholesky } from './refined-cholesky.js';
import { plusIdentity, ShiftedCholesky } from './shifted-cholesky.js';

export interface Equations {
  readonly form: 'primal' | 'dual';
  readonly matrix: ShiftedCholesky;
  readonly rightSides: Matrix64;
  /** The sum of the eigenvalues without the ridge. */
  readonly trace: number;
  /** Eigenvalues below this are lost in rounding. */
  readonly noise: number;
  /** Set if the matrix has a floor of its own above its rounding, so that any factor is sound. */
  readonly floored?: boolean;
  /** In the dual form: H, or for a kernel the sqrt(w) that turns solutions into weights. */
  readonly basis?: RowGram['basis'] | Float64Array;
  /** In the dual form with an intercept: sqrt(w), to which the solutions are orthogonal. */
  readonly border?: Float64Array | undefined;
}

/** Equations of rows under a feature map, about these means. */
export interface RidgeEquations extends Equations {
  readonly map: FeatureMap;
  readonly means: Means;
  /** The 1-norm without the ridge, where it is known. */
  readonly norm?: number;
}

/** Whether a float32 factor saves more time than the refinement of its solutions costs. */
function repaysRefining(order: number, outputs: number, solves: 'one' | 'many'): boolean {
  return order >= 8192 || (solves === 'one' && order >= Math.max(2000, 50 * outputs));
}

/**
 * Takes over the Gram matrix of `sums`.
 * @param solves how many sets of right sides each factor will serve
 */
export function primalEquations(
  map: FeatureMap,
  sums: GramSums,
  float32Sums = false,
  solves: 'one' | 'many' = 'many',
): RidgeEquations {
  const uncentredTrace = traceOf(sums.gram);
  const { gram, cross, means } = centre(sums);
  // Independent errors in the entries make a matrix whose norm is sqrt(order) times their size.
  const sumNoise = float32Sums ? (2 ** -22 * uncentredTrace) / Math.sqrt(gram.rows) : 0;
  const noise = gramNoise(uncentredTrace, means, roundingOf(map)) + sumNoise;
  const reduced = isLayer(map) && map.precision !== 'float64';
  const refines =
    reduced && repaysRefining(gram.rows, cross.rows, solves) && hasMemory(4 * gram.data.length);
  const [trace, fill] = [traceOf(gram), plusIdentity(gram)];
  const matrix = refines ? new RefinedCholesky(fill, cross) : new ShiftedCholesky(fill);
  return {
    form: 'primal',
    matrix,
    rightSides: cross,
    trace,
    noise,
    map,
    means,
    norm: rowSumNorm(gram),
  };
}

/** The rows must be distinct, and have positive weights. */
export function dualEquations(map: FeatureMap, rows: Rows): RidgeEquations {
  const { gram, summedTrace, t, means, basis } = rowGram(map, rows);
  const [trace, border] = [Math.max(traceOf(gram), 0), weightsOf(rows).map(Math.sqrt)];
  // Centring makes H H' singular along the border. No solution has a part along it, so giving it an
  // eigenvalue of its own changes nothing.
  addGram(
    gram,
    asRow(border.map((root) => root / Math.sqrt(means.weight))),
    'TN',
    trace / gram.rows || 1,
  );
  const [matrix, rightSides] = [new ShiftedCholesky(plusIdentity(gram)), transpose(t)];
  const [noise, norm] = [gramNoise(summedTrace, means, roundingOf(map)), rowSumNorm(gram)];
  return { form: 'dual', matrix, rightSides, trace, noise, basis, border, map, means, norm };
}

/** With fewer rows than features, the dual form is the smaller. */
export function suitsDual(rows: Rows, features: number): boolean {
  return countPresent(rows) < features;
}

/** The rows of positive weight, and for the dual form with equal ones merged. */
export function rowsForEquations(rows: Rows, features: number): Rows {
  return suitsDual(rows, features) ? distinctRows(rows) : presentRows(rows);
}

/** In the smaller form. For the dual one, the rows must come from `rowsForEquations`. */
export function equationsOf(map: FeatureMap, rows: Rows, float64Gram = false): RidgeEquations {
  if (suitsDual(rows, widthOf(map))) return dualEquations(map, rows);
  return primalEquations(
    map,
    sumRows(map, rows, { float64Gram }),
    sumsInFloat32(map) && !float64Gram,
  );
}

export interface Solved {
  readonly solutions: Matrix64;
  /** What a border adds to each output. */
  readonly offsets?: Float64Array;
  /** z^2 / (border . z): what a border takes from the diagonal of the inverse. */
  readonly corrections?: Float64Array;
}

/**
 * At the factored ridge. With a border b, M A + b c' = T and b'A = 0. For z = inverse(M) b, that
 * gives c = T'z / b'z and A = inverse(M) (T - b c').
 */
export function solveEquations(
  { matrix, border, rightSides }: Equations,
  sides = rightSides,
): Solved {
  if (!border) return { solutions: matrix.solve(sides) };
  const z = matrix.solve(asRow(border)).data;
  const total = dot(z, border);
  const shares = z.map((value) => value / total);
  const offsets = product(sides, asRow(shares), 'NT').data;
  const solutions = matrix.solve(addProduct(clone(sides), asRow(offsets), asRow(border), 'TN', -1));
  return { solutions, offsets, corrections: times(z, shares) };
}

/** B. It shares no memory with the solutions of the dual form. */
export function outputWeights({ basis }: Equations, { solutions }: Solved): Matrix64 {
  if (typeof basis === 'function') return basis(solutions);
  if (basis instanceof Matrix) return product(solutions, basis);
  return basis ? scaleColumns(clone(solutions), basis) : solutions;
}

/** The weights and the intercept. */
export function readoutOf(equations: RidgeEquations, solved = solveEquations(equations)): Readout {
  const { means } = equations;
  const targets = means.targets.map((mean, k) => mean + (solved.offsets?.[k] ?? 0));
  return withIntercept(outputWeights(equations, solved), { ...means, targets });
}

/** Targets less predictions at the factored ridge, with each row of the sample left out in turn. */
export function leftOutResiduals(
  equations: RidgeEquations,
  sample: LeaveOneOutSample,
  ridge: number,
  { solutions, corrections }: Solved = solveEquations(equations),
): Matrix64 {
  const { form, matrix, map, means } = equations;
  if (form === 'primal') {
    // e / (1 - leverage), with leverage = w (1 / total weight + h' inverse h)
    return mapSample(sample, solutions.cols, (rows, leaving) => {
      const h = addToRows(featuresOf(map, rows.X), means.features, -1);
      const errors = addProduct(
        addToRows(targetMatrix(rows), means.targets, -1),
        h,
        solutions,
        'NT',
        -1,
      );
      const inflate = (quadratic: number, i: number): number =>
        1 / Math.max(1 - leaving[i] * (1 / means.weight + quadratic), 0);
      return scaleRows(errors, matrix.inverseQuadratics(h).map(inflate));
    });
  }
  // A[i] / sqrt(w) / (s p + (1 - s) / ridge), where p is the row's diagonal entry of the inverse, and
  // s the share of its weight that leaves. The last entries are the cheapest.
  const { indices, weights, leaving } = sample;
  const first = indices.reduce((a, b) => Math.min(a, b));
  const diagonal = inverseDiagonal(matrix.lower, solutions.cols - first);
  const factors = weights.map((weight, g) => {
    const [p, share] = [
      diagonal[indices[g] - first] - (corrections?.[indices[g]] ?? 0),
      leaving[g] / weight,
    ];
    return 1 / Math.sqrt(weight) / (share < 1 ? share * p + (1 - share) / ridge : p);
  });
  return scaleRows(takeRows(transpose(solutions), indices), factors);
}
