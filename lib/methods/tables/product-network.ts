// Boosts product networks, each without one fold of the rows, and averages them. They stop together,
// when the loss of the rows that each has not seen no longer falls.

import { columnMoments } from '../../features/moments.js';
import type { Scale, Scaler } from '../../features/scaler.js';
import { applyScaler, fitScaler } from '../../features/scaler.js';
import type { Link, MemberShape, Members, Round } from '../../kernels/product.js';
import {
  BLOCK,
  GrowingNetworks,
  joinRounds,
  memberOutputs,
  SPLITS_PER_LEVEL,
} from '../../kernels/product.js';
import { addToRows, scaleColumns, sum } from '../../linalg/elementwise.js';
import type { Matrix, Matrix64 } from '../../linalg/matrix.js';
import { asDense, asRow, clone, row, rowRange, takeRows, zeros } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { product } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { deriveSeed } from '../../linalg/random.js';
import type { Scored } from '../../metrics/left-out.js';
import { scoredSample } from '../../metrics/left-out.js';
import type { LeaveOneOutSample } from '../../rows/leave-one-out.js';
import { withUnitWeights } from '../../rows/repeats.js';
import type { Rows } from '../../rows/rows.js';
import { isLabelled, selectRows, targetMatrix, valueTargets } from '../../rows/rows.js';
import type { IterationLimits, IterationReport } from '../../solvers/iteration.js';
import { iterate } from '../../solvers/iteration.js';
import type { BoostingLoss } from '../ensemble/boosting-losses.js';
import { BOOSTING_LOSSES } from '../ensemble/boosting-losses.js';
import { EarlyStopping } from '../ensemble/early-stopping.js';
import { layOutFolds, scaledColumns } from './product-folds.js';

export interface ProductNetwork {
  readonly scaler: Scaler;
  /** Two classes have one output, the log of their odds. */
  readonly members: Members;
  readonly link: Link;
  /** What standardised the targets, if they are values. */
  readonly unit: Scaler | null;
}

export interface Boosting extends MemberShape, IterationLimits {
  readonly folds: number;
  /** At most `folds`. */
  readonly networks: number;
  readonly patience: number;
  readonly scale: Scale;
  readonly seed: number;
}

export interface ProductFit extends IterationReport {
  readonly network: ProductNetwork;
  readonly networks: number;
  /** Those that were kept in each network. */
  readonly members: number;
  /** A row for each of the rows, from a network that was not fitted to it; NaN if there is none. */
  readonly outOfFold: Matrix64;
  /** Each input's share of the fall of the loss. */
  readonly importance: Float64Array;
}

export const MEMBERS_PER_ROUND = 4;
/** For progress only. */
const EXPECTED_ROUNDS = 60;
const HALF_LOG_ODDS = asRow(Float64Array.of(-0.5, 0.5));

function scoresOf(link: Link, outputs: Matrix64): Matrix64 {
  return link === 'logistic' ? product(outputs, HALF_LOG_ODDS) : outputs;
}

function inUnitsOfY(unit: Scaler | null, outputs: Matrix64): Matrix64 {
  return unit
    ? addToRows(
        scaleColumns(
          outputs,
          unit.factor.map((factor) => 1 / factor),
        ),
        unit.shift,
      )
    : outputs;
}

/** Values, or class scores whose softmax is the probability. */
export function productOutputs(
  { scaler, members, link, unit }: ProductNetwork,
  X: Matrix,
): Matrix64 {
  return inUnitsOfY(unit, scoresOf(link, memberOutputs(members, applyScaler(scaler, X))));
}

/** The most rows by which a fit is scored, calibrated and blended. */
export const JUDGED_ROWS = 20_000;

export function scoreOutOfFold(sample: LeaveOneOutSample, outOfFold: Matrix64): Scored {
  return scoredSample(sample, takeRows(outOfFold, sample.indices));
}

export function requireProductMemory({ X, targets }: Rows, networks = 4): void {
  const bytes = X.rows * (13 * X.cols + (4 * networks + 40) * targets.width + 64);
  requireMemory(
    bytes,
    `Product networks on ${X.rows} rows of ${X.cols} columns`,
    'Use fewer rows or columns.',
  );
}

/** @param distinct rows of positive weight, with none repeated */
export function boostProducts(distinct: Rows, settings: Boosting): ProductFit {
  const given = withUnitWeights(distinct);
  const { width } = given.targets;
  const link = !isLabelled(given) ? 'identity' : width === 2 ? 'logistic' : 'softmax';
  const scaler = fitScaler(columnMoments(given.X, given.weights), settings.scale);
  // Values are standardised, so that one ridge suits them all.
  const unit = fitScaler(
    columnMoments(targetMatrix(given), given.weights),
    link === 'identity' ? 'standard' : 'none',
  );
  const values = applyScaler(unit, targetMatrix(given));
  const rows = {
    ...given,
    X: zeros(given.X.rows, 0),
    targets: link === 'identity' ? valueTargets(values) : given.targets,
  };
  const loss: BoostingLoss = BOOSTING_LOSSES[link === 'identity' ? 'squared' : 'logistic'];
  const first = loss.start(rows);
  const start = link === 'logistic' ? Float64Array.of(first[1] - first[0]) : first;

  const folds = Math.min(settings.folds, Math.max(rows.X.rows, 2));
  const networks = Math.min(settings.networks, folds);
  const { places, weights, starts } = layOutFolds(given, folds, settings.seed);
  const growing = during('preparing', 0, 0.03, () => {
    const targets = scaledColumns(fitScaler(columnMoments(values, null), 'none'), values, places);
    const laidOut = {
      columns: scaledColumns(scaler, asDense(given.X), places),
      targets: link === 'logistic' ? rowRange(targets, 1, 2) : targets,
      weights: new Float32Array(weights),
      link,
    } as const;
    return new GrowingNetworks(laidOut, settings, starts.subarray(0, networks + 1), start);
  });
  const held = places.subarray(0, BLOCK * starts[networks]);
  const [heldRows, heldWeights] = [selectRows(rows, held), weights.subarray(0, held.length)];
  const stopping = new EarlyStopping(heldWeights, settings.patience);
  const rounds: Omit<Round, 'heldOut'>[] = [];
  let firstLoss: number | undefined;
  let best = { scores: zeros(0, width), gains: growing.gains };

  const limits = { ...settings, expectedIterations: EXPECTED_ROUNDS };
  const report = during('iterating', 0.03, 0.99, () =>
    iterate(limits, (round) => {
      const { heldOut, ...added } = growing.grow(
        MEMBERS_PER_ROUND,
        deriveSeed(settings.seed, `round ${round}`),
      );
      rounds.push(added);
      const scores = scoresOf(link, heldOut);
      const fall = stopping.observe(loss.descend(heldRows, scores).losses);
      if (stopping.bestRounds === rounds.length) best = { scores, gains: clone(growing.gains) };
      firstLoss ??= stopping.bestLoss;
      // On classes that separate, the log loss halves for ever, to no purpose.
      return link === 'identity'
        ? fall
        : fall * Math.min((2 * stopping.bestLoss) / firstLoss || 0, 1);
    }),
  );

  const members = joinRounds(
    rounds.slice(0, stopping.bestRounds),
    settings.levels * SPLITS_PER_LEVEL,
    start,
    1 / networks,
  );
  const outOfFold = zeros(rows.X.rows, width);
  outOfFold.data.fill(Number.NaN);
  inUnitsOfY(unit, best.scores);
  for (const [place, i] of held.entries())
    if (heldWeights[place] > 0) row(outOfFold, i).set(row(best.scores, place));
  const gains = columnMoments(best.gains, null).mean;
  const total = sum(gains) || 1;
  return {
    ...report,
    network: { scaler, members, link, unit: link === 'identity' ? unit : null },
    networks,
    members: MEMBERS_PER_ROUND * stopping.bestRounds,
    outOfFold,
    importance: gains.map((gain) => gain / total),
  };
}
