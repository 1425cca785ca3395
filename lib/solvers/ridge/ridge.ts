// Ridge regression with a free intercept: chooses the ridge, solves, and recovers visibly.
import type { FeatureMap } from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import { addScaled } from '../../linalg/elementwise.js';
import { findNonFinite } from '../../linalg/input.js';
import { asRow } from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import { either, FRACTION, NON_NEGATIVE, oneOf, rule, type Settings } from '../../options.js';
import { type LeaveOneOutSample, mapSample } from '../../rows/leave-one-out.js';
import { classIndices, type Rows, targetMatrix } from '../../rows/rows.js';
import type { Scored } from '../calibration.js';
import { solveByQr, solveBySvd } from './orthogonal.js';
import { solveWithFloor } from './rank-aware.js';
import { type RidgeProblem, ridgeProblem } from './ridge-problem.js';
import { leastRidge, type RidgeChoice, type Searchable, searchRidge } from './ridge-search.js';
import { overflowError, type RidgeSystem } from './ridge-system.js';

const SOLVERS = ['cholesky', 'qr', 'svd', 'rank-aware'] as const;
export type Solver = (typeof SOLVERS)[number];

export const RIDGE_RULES = {
  ridge: rule(
    either(NON_NEGATIVE, oneOf(['auto'])),
    'auto',
    'the penalty on output weights, added to the Gram matrix; auto chooses by leave-one-out',
  ),
  solver: rule(oneOf(SOLVERS), 'cholesky', 'how the output weights are solved for'),
  rankTolerance: rule(
    FRACTION,
    1e-12,
    "the rank-aware solver's floor, over the largest eigenvalue",
  ),
};

export type RidgeSettings = Settings<typeof RIDGE_RULES>;

export interface RidgeReport {
  /** The ridge that was used. Passed back as the option, it gives the same model. */
  readonly ridge: number;
  readonly selection: 'fixed' | 'leave-one-out' | 'sampled leave-one-out';
  /** The mean squared left-out residual, summed over outputs; null for a fixed ridge. */
  readonly leaveOneOutError: number | null;
  readonly form: 'primal' | 'dual';
  /** The solver that gave the weights. */
  readonly solver: Solver;
  /** What was tried first and why it was given up; null if nothing was. */
  readonly fallback: string | null;
  /** An estimate of the regularised Gram matrix's condition number; null if it has no factor. */
  readonly condition: number | null;
  /** Set if the Cholesky factor was float32, with the solution refined in float64. */
  readonly refined?: true;
  /** The numerical rank, where the solver finds it. */
  readonly rank: number | null;
}

/** Without a probe, the ridge must be given and no rows are scored. */
export type SolvableProblem = Omit<RidgeProblem, 'probe'> & Partial<Pick<RidgeProblem, 'probe'>>;

export interface RidgeFit {
  readonly readout: Readout;
  readonly report: RidgeReport;
  /** For classes: scores of rows that were each left out of the fit. */
  readonly heldOut: Scored | undefined;
}

export const FLOAT64_SUMS_TAKEN =
  'float32 sums are too coarse for so small a ridge, so float64 sums were taken';

type Solution = Pick<RidgeFit, 'readout'> & Pick<RidgeReport, 'solver' | 'rank'>;

/** Leaving a row out costs order^2, so small systems can afford more rows. */
export function leaveOneOutSize(order: number, selecting: boolean): number {
  const [budget, least, most] = selecting ? [4e9, 2048, 20_000] : [2e8, 512, 2048];
  return Math.min(Math.max(Math.ceil(budget / order ** 2), least), most);
}

export function fitRidge(map: FeatureMap, rows: Rows, settings: RidgeSettings): RidgeFit {
  return solveRidge(ridgeProblem(map, rows), settings, classIndices(rows.targets) !== undefined);
}

export function solveRidge(
  problem: SolvableProblem,
  settings: RidgeSettings,
  scoreLeftOut: boolean,
): RidgeFit {
  const selecting = settings.ridge === 'auto';
  const probe =
    selecting || scoreLeftOut
      ? problem.probe?.(leaveOneOutSize(problem.order, selecting))
      : undefined;
  const fallbacks: string[] = [];

  let attempt = during('statistics', 0, 0.9, () => factorSystem(problem, settings, probe, false));
  if (problem.float32Sums && (!attempt.trusted || attempt.choice?.limitedByNoise)) {
    fallbacks.push(FLOAT64_SUMS_TAKEN);
    attempt = during('statistics', 0.9, 0.95, () => factorSystem(problem, settings, probe, true));
  }
  const { system, ridge, choice, condition } = attempt;
  if (!Number.isFinite(system.trace)) throw overflowError();

  return during('solving', 0.95, 1, () => {
    const byCholesky = wantsCholesky(attempt, settings) && choleskySolution(system);
    const { refined } = system.matrix;
    const heldOut =
      scoreLeftOut && probe ? leftOutScores(system, probe, ridge, attempt.trusted) : undefined;
    const { readout, solver, rank } =
      byCholesky || solveOtherwise(problem, attempt, settings, fallbacks);
    if (findNonFinite(readout.weights) || findNonFinite(asRow(readout.intercept)))
      throw overflowError();
    const report: RidgeReport = {
      ridge,
      ...selectionReport(choice, probe),
      form: system.form,
      solver,
      fallback: fallbacks.join('; ') || null,
      condition,
      rank,
      ...(byCholesky && refined && { refined }),
    };
    return { readout, report, heldOut };
  });
}

export function selectionReport(
  choice: RidgeChoice | undefined,
  probe: LeaveOneOutSample | undefined,
): Pick<RidgeReport, 'selection' | 'leaveOneOutError'> {
  return {
    selection: !choice ? 'fixed' : probe?.complete ? 'leave-one-out' : 'sampled leave-one-out',
    leaveOneOutError: choice && Number.isFinite(choice.error) ? choice.error : null,
  };
}

interface Attempt {
  readonly system: RidgeSystem;
  readonly ridge: number;
  readonly choice: RidgeChoice | undefined;
  readonly condition: number | null;
  /** Whether the Cholesky factor exists and its least eigenvalue stands clear of rounding. */
  readonly trusted: boolean;
}

function factorSystem(
  problem: SolvableProblem,
  settings: RidgeSettings,
  probe: LeaveOneOutSample | undefined,
  float64Gram: boolean,
): Attempt {
  const summed = settings.ridge === 'auto' ? 0.6 : 0.9;
  const system = during('statistics', 0, summed, () => problem.system(float64Gram));
  const choice =
    settings.ridge === 'auto' && probe
      ? during('selecting', summed, 0.95, () => searchRidge(system, probe))
      : undefined;
  const ridge = choice?.ridge ?? (settings.ridge as number);
  return during('solving', choice ? 0.95 : summed, 1, () => {
    if (!system.matrix.factor(ridge))
      return { system, ridge, choice, condition: null, trusted: false };
    const { condition, leastEigenvalue } = system.matrix.conditioning();
    const trusted = Math.max(ridge, leastEigenvalue) > system.noise;
    return { system, ridge, choice, condition, trusted };
  });
}

function wantsCholesky(
  { trusted, condition }: Attempt,
  { solver, rankTolerance }: RidgeSettings,
): boolean {
  if (solver === 'rank-aware') return trusted && (condition ?? Infinity) * rankTolerance < 1;
  return trusted && solver === 'cholesky';
}

function choleskySolution(system: RidgeSystem): Solution {
  const readout = system.readout(system.matrix.solve(system.rightSides));
  return { readout, solver: 'cholesky', rank: null };
}

/** The solver that was asked for, or the next one that can cope: QR after Cholesky, then SVD. */
function solveOtherwise(
  problem: SolvableProblem,
  { system, ridge }: Attempt,
  { solver, rankTolerance }: RidgeSettings,
  fallbacks: string[],
): Solution {
  if (solver === 'rank-aware') return { solver, ...solveWithFloor(system, ridge, rankTolerance) };
  if (solver === 'cholesky') fallbacks.push('the Gram matrix is too near singular for Cholesky');
  const { triangle, expand } = problem.triangle();
  if (findNonFinite(triangle.r)) throw overflowError();
  if (solver !== 'svd') {
    const readout = solveByQr(triangle, ridge, problem.rounding);
    if (readout) return { readout: expand(readout), solver: 'qr', rank: null };
    fallbacks.push('the features are dependent, so QR gave way to the SVD solution of least norm');
  }
  const { readout, rank } = solveBySvd(triangle, ridge, problem.rounding);
  return { readout: expand(readout), solver: 'svd', rank };
}

/** Unless the factor at `ridge` is `trusted`, the least trustworthy ridge stands in for a lower one. */
export function leftOutScores(
  system: Searchable,
  probe: LeaveOneOutSample,
  ridge: number,
  trusted = false,
): Scored | undefined {
  if (!system.matrix.factor(trusted ? ridge : Math.max(ridge, leastRidge(system))))
    return undefined;
  const targets = mapSample(probe, 0, ({ rows }) => targetMatrix(rows));
  const labels = Int32Array.from(probe.indices, (i) => probe.source.targets.data[i]);
  const scores = addScaled(targets, system.leftOutResiduals(probe), -1);
  return { scores, labels, weights: probe.weights };
}
