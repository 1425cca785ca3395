// Ridge regression with a free intercept: chooses the ridge, solves, and recovers visibly.

import type { FeatureMap } from '../../features/feature-map.js';
import { widthOf } from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import { addScaled } from '../../linalg/elementwise.js';
import { remedyFor, requireMemory } from '../../linalg/memory.js';
import { during } from '../../linalg/progress.js';
import type { Scored } from '../../metrics/left-out.js';
import { scoredSample, withClassShares } from '../../metrics/left-out.js';
import { either, FRACTION, NON_NEGATIVE, oneOf, rule, type Settings } from '../../options.js';
import { distinctRows } from '../../rows/distinct.js';
import {
  drawSample,
  type LeaveOneOutSample,
  leaveOneOutSize,
  sampleTargets,
} from '../../rows/leave-one-out.js';
import { countPresent, isLabelled, type Rows, targetMatrix } from '../../rows/rows.js';
import { sumRows, sumsInFloat32 } from '../sums/gram-sums.js';
import type { SumsDetail } from '../sums/ridge-sums.js';
import type { TrainingSource } from '../sums/training-source.js';
import { gramSumsOf } from '../sums/training-source.js';
import type { RidgeEquations, Solved } from './equations.js';
import { dualEquations, leftOutResiduals, primalEquations, suitsDual } from './equations.js';
import { type HeldOut, holdOut, searchHeldOut } from './held-out-search.js';
import { factorRows, factorSums } from './orthogonal.js';
import type { SolverChoice, SolverReport } from './recovery.js';
import { factorOrRaise, factorSoundly, SOLVERS, solveOrRecover } from './recovery.js';
import type { RidgeChoice, SelectionReport } from './ridge-search.js';
import { selectRidge } from './ridge-search.js';

export const RIDGE_RULES = {
  ridge: rule(
    either(NON_NEGATIVE, oneOf(['auto'])),
    'auto',
    'the penalty on output weights, added to the Gram matrix; auto chooses it on rows that are left out',
  ),
  solver: rule(oneOf(SOLVERS), 'cholesky', 'how the output weights are solved for'),
  rankTolerance: rule(
    FRACTION,
    1e-12,
    "the rank-aware solver's floor, over the largest eigenvalue",
  ),
};

export type RidgeSettings = Settings<typeof RIDGE_RULES>;

export type Ridge = RidgeSettings['ridge'];

/** A step of a larger method gives only the ridge. */
export interface RidgeRequest extends Partial<RidgeSettings> {
  readonly ridge: number | 'auto';
  /** Asks for the outputs of left-out rows at a fixed ridge too. */
  readonly scoreLeftOut?: boolean;
}

export interface RidgeReport extends SolverReport, SelectionReport {
  readonly form: 'primal' | 'dual';
}

export interface RidgeFit<Report = RidgeReport> {
  readonly readout: Readout;
  readonly report: Report;
  /** The outputs of rows that were each left out of the fit. */
  readonly heldOut: Scored | undefined;
}

export const FLOAT64_SUMS_TAKEN =
  'float32 sums are too coarse for so small a ridge, so float64 sums were taken';

/** Refuses a fit whose equations cannot be held. Call it before any long work. */
export function requireRidgeMemory(rows: Rows, nodes: number): void {
  const count = countPresent(rows);
  const elements = count < nodes ? count * (count + nodes) : nodes * nodes;
  const purpose = `A fit of ${nodes} nodes on ${count} rows`;
  requireMemory(
    8 * (elements + nodes * (rows.X.cols + 2 * rows.targets.width)),
    purpose,
    remedyFor({ nodes, columns: rows.X.cols, outputs: rows.targets.width }),
  );
}

export function fitRidge(map: FeatureMap, source: TrainingSource, request: RidgeRequest): RidgeFit {
  return finishRidge(prepareRidge(map, source, request));
}

/** Equations that are factored at their ridge, but not yet solved. */
export interface PreparedRidge extends SolverChoice, RidgeChoice {
  readonly equations: RidgeEquations;
  readonly source: TrainingSource;
  readonly fallback: string | null;
  /** What would give a better solution, if the rows that are gone could be summed again. */
  readonly wanted: Partial<SumsDetail> | undefined;
}

export function prepareRidge(
  map: FeatureMap,
  given: TrainingSource,
  request: RidgeRequest,
): PreparedRidge {
  const { solver = RIDGE_RULES.solver.default, rankTolerance = RIDGE_RULES.rankTolerance.default } =
    request;
  const dual = !given.sampled && suitsDual(given.rows, widthOf(map));
  const source = dual ? { rows: distinctRows(given.rows) } : given;
  const { rows, sums, sampled } = source;
  const float32Sums = !dual && (sums?.float32Sums ?? sumsInFloat32(map));
  const selecting = request.ridge === 'auto';
  const sample = sampleFor(source, request, dual ? rows.X.rows : widthOf(map));

  function setUp(float64Gram: boolean): { equations: RidgeEquations; held?: HeldOut | undefined } {
    if (dual) return { equations: dualEquations(map, rows) };
    const summed = during('statistics', 0, selecting ? 0.9 : 1, () =>
      float64Gram ? sumRows(map, rows, { float64Gram }) : gramSumsOf(map, source),
    );
    const coarse = float32Sums && !float64Gram;
    const held =
      selecting && sample
        ? during('selecting', 0.9, 1, () => holdOut(map, summed, sample, { float64Gram: !coarse }))
        : undefined;
    return { equations: primalEquations(map, summed, coarse, 'one'), held };
  }

  function attempt(
    float64Gram: boolean,
  ): RidgeChoice & { equations: RidgeEquations; sound: boolean } {
    const summed = selecting ? 0.6 : 0.9;
    const { equations, held } = during('statistics', 0, summed, () => setUp(float64Gram));
    const selected = during(
      'selecting',
      summed,
      0.95,
      () =>
        (held && searchHeldOut(equations, held)) ?? selectRidge(equations, request.ridge, sample),
    );
    const sound = during('solving', selecting ? 0.95 : summed, 1, () =>
      factorSoundly(equations, selected.ridge),
    );
    return { ...selected, equations, sound };
  }

  let tried = during('statistics', 0, 0.9, () => attempt(false));
  const tooCoarse = float32Sums && (!tried.sound || tried.limitedByNoise);
  if (tooCoarse && !sampled) tried = during('statistics', 0.9, 0.95, () => attempt(true));
  const lacksQr =
    !sums?.triangle && solver !== 'rank-aware' && (solver !== 'cholesky' || !tried.sound);
  const wanted = tooCoarse ? { float64Gram: true } : lacksQr ? { triangle: true } : undefined;
  return {
    ...tried,
    solver,
    rankTolerance,
    source,
    fallback: tooCoarse && !sampled ? FLOAT64_SUMS_TAKEN : null,
    wanted: sampled ? wanted : undefined,
  };
}

export function finishRidge(prepared: PreparedRidge): RidgeFit {
  const { equations, sample, selection } = prepared;
  const { rows, sums, sampled } = prepared.source;
  return during('solving', 0.95, 1, () => {
    const { readout, report, solved } = solveOrRecover(equations, prepared, () =>
      sums && sampled ? factorSums(sums) : factorRows(equations.map, rows),
    );
    const fallback = [prepared.fallback, report.fallback].filter(Boolean).join('; ') || null;
    return {
      readout,
      report: { ...report, ...selection, form: equations.form, fallback },
      heldOut: sample && scoreLeftOut(equations, sample, prepared, solved),
    };
  });
}

/** The rows to leave out of equations of this order, if the request needs any. */
export function sampleFor(
  { rows, sampled }: TrainingSource,
  request: RidgeRequest,
  order: number,
): LeaveOneOutSample | undefined {
  const selecting = request.ridge === 'auto';
  if (!selecting && !request.scoreLeftOut) return undefined;
  return drawSample(rows, leaveOneOutSize(order, selecting), sampled);
}

/** Where the ridge is lost in rounding, one that is not stands in for it. */
export function scoreLeftOut(
  equations: RidgeEquations,
  sample: LeaveOneOutSample,
  choice: Pick<RidgeChoice, 'ridge' | 'residuals'>,
  solved?: Solved,
): Scored {
  const residuals =
    choice.residuals ??
    leftOutResiduals(equations, sample, factorOrRaise(equations, choice.ridge).ridge, solved);
  const scored = scoredSample(
    sample,
    addScaled(targetMatrix(sampleTargets(sample)), residuals, -1),
  );
  const { targets: shares, weight } = equations.means;
  return sample.complete || !isLabelled(sample.rows) || weight === Infinity
    ? scored
    : withClassShares(scored, shares);
}
