// The one policy for equations that are too near singular for Cholesky: recover, and say how.
//
// A fit that needs only its weights gets them for the ridge it asked for, by QR and then by SVD.
// One that needs the factor itself, or has a kernel for features, gets it at a raised ridge.

import { overflowError } from '../../errors.js';
import { roundingOf } from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import { findNonFinite } from '../../linalg/input.js';
import { asRow } from '../../linalg/matrix.js';
import { product } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import type { Equations, RidgeEquations, Solved } from './equations.js';
import { readoutOf, solveEquations } from './equations.js';
import type { RowFactor } from './orthogonal.js';
import { solveByQr, solveBySvd } from './orthogonal.js';
import { solveWithFloor } from './rank-aware.js';

export const SOLVERS = ['cholesky', 'qr', 'svd', 'rank-aware'] as const;
export type Solver = (typeof SOLVERS)[number];

export interface Recovery {
  /** The ridge that was used. Passed back as the option, it gives the same model. */
  readonly ridge: number;
  /** What was tried first and why it was given up; null if nothing was. */
  readonly fallback: string | null;
}

type Factorable = Pick<Equations, 'matrix' | 'trace' | 'noise' | 'floored'>;

/** The least ridge at which left-out residuals can be trusted. */
export function leastRidge({ noise }: Factorable): number {
  return Math.max(8 * noise, 2 ** -1000);
}

/** Factors at `ridge`, and tells whether the least eigenvalue stands clear of rounding. */
export function factorSoundly(
  { matrix, trace, noise, floored }: Factorable,
  ridge: number,
): boolean {
  if (!Number.isFinite(trace)) throw overflowError();
  return matrix.factor(ridge) && (floored || ridge > noise || 1 / matrix.inverseNorm() > noise);
}

/** Factors at `wanted` or, if that is lost in rounding, at a ridge that is not. */
export function factorOrRaise(equations: Factorable, wanted: number): Recovery {
  const raised = `the matrix is singular at ridge ${wanted}, which was raised`;
  for (let ridge = wanted; ridge < Infinity; ridge = Math.max(16 * ridge, leastRidge(equations))) {
    if (during('solving', Number(ridge > wanted), 1, () => factorSoundly(equations, ridge)))
      return { ridge, fallback: ridge === wanted ? null : raised };
  }
  throw overflowError();
}

export interface SolverChoice {
  readonly ridge: number;
  readonly solver: Solver;
  readonly rankTolerance: number;
}

export interface SolverReport extends Recovery {
  /** The solver that gave the weights. */
  readonly solver: Solver;
  /** An estimate of the regularised Gram matrix's condition number; null if it has no factor. */
  readonly condition: number | null;
  /** Set if the Cholesky factor was float32, with the solution refined in float64. */
  readonly refined?: true;
  /** The numerical rank, where the solver finds it. */
  readonly rank: number | null;
}

/** The weights by the chosen solver, or by the next one that can cope. Only Cholesky gives `solved`. */
export function solveOrRecover(
  equations: RidgeEquations,
  { ridge, solver, rankTolerance }: SolverChoice,
  qrOf: () => RowFactor,
): { readout: Readout; report: SolverReport; solved?: Solved } {
  const { matrix, norm = Number.NaN, map } = equations;
  const sound = factorSoundly(equations, ridge);
  const condition = matrix.factor(ridge) ? (norm + ridge) * matrix.inverseNorm() : null;
  const fallbacks: string[] = [];
  const result = (readout: Readout, used: Solver, rank: number | null = null) => {
    const report = { ridge, solver: used, fallback: fallbacks.join('; ') || null, condition, rank };
    const refined = used === 'cholesky' && matrix.refined;
    return {
      readout: requireFiniteReadout(readout),
      report: refined ? { ...report, refined } : report,
    };
  };

  const fullRank = solver === 'rank-aware' && Number(condition) * rankTolerance < 1;
  if (sound && (solver === 'cholesky' || fullRank)) {
    const solved = solveEquations(equations);
    return { ...result(readoutOf(equations, solved), 'cholesky'), solved };
  }
  if (solver === 'rank-aware') {
    const { readout, rank } = solveWithFloor(
      equations,
      ridge,
      rankTolerance,
      leastRidge(equations),
    );
    return result(readout, solver, rank);
  }
  if (solver === 'cholesky') fallbacks.push('the Gram matrix is too near singular for Cholesky');
  const { factor, basis } = qrOf();
  if (findNonFinite(factor.r)) throw overflowError();
  const expand = ({ weights, intercept }: Readout): Readout => ({
    weights: basis ? product(weights, basis, 'NT') : weights,
    intercept,
  });
  if (solver !== 'svd') {
    const readout = solveByQr(factor, ridge, roundingOf(map));
    if (readout) return result(expand(readout), 'qr');
    fallbacks.push('the features are dependent, so QR gave way to the SVD solution of least norm');
  }
  const { readout, rank } = solveBySvd(factor, ridge, roundingOf(map));
  return result(expand(readout), 'svd', rank);
}

export function requireFiniteReadout(readout: Readout): Readout {
  if (findNonFinite(readout.weights) || findNonFinite(asRow(readout.intercept)))
    throw overflowError();
  return readout;
}
