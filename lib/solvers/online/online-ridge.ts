// The exact state of an online ridge fit.
//
// The sums are the truth: every row goes into them, and they are solved when an answer is wanted.
// While answers and small updates alternate, the last solution is carried along by covariance
// updates instead. It is dropped now and then, so that its rounding errors cannot build up.

import { overflowError } from '../../errors.js';
import { type FeatureMap, featuresOf } from '../../features/feature-map.js';
import { squaredNorm, sum } from '../../linalg/elementwise.js';
import { type Matrix64, zeros } from '../../linalg/matrix.js';
import { SparseMatrix } from '../../linalg/sparse-matrix.js';
import { traceOf } from '../../linalg/vectors.js';
import { appendRows, createRowBuffer, heldRows, type RowBuffer } from '../../rows/row-buffer.js';
import {
  presentRows,
  type Renumbering,
  type Rows,
  renumberRows,
  targetMatrix,
  weightByClass,
  weightsOf,
} from '../../rows/rows.js';
import { meansOf } from '../sums/centring.js';
import { addGramSums, addRows, emptyLike, type GramSums } from '../sums/gram-sums.js';
import { foldRows } from '../sums/qr-factor.js';
import { renumberSums, renumberValues } from '../sums/renumbering.js';
import { addToSums, copySums, mergeSums, type RidgeSums, scaleSums } from '../sums/ridge-sums.js';
import { hasRoom, MOST_ROWS } from './covariance.js';
import { advance, renumberSolution, type Solution, solveSums } from './solution.js';

export interface OnlineRidgeState {
  readonly sums: RidgeSums;
  /** Rows that wait to be summed as one block. */
  readonly backlog: RowBuffer;
  /** The total weight of each class, or of all rows. */
  readonly held: Float64Array;
  /** Null if it must be solved for. */
  readonly solution: Solution | null;
  /** Rows that the solution has absorbed: since it was solved for, and since it was last read. */
  readonly age: number;
  readonly unread: number;
}

export interface OnlineRidgeSettings {
  readonly ridge: number | 'auto';
  readonly forgettingFactor?: number;
}

const BACKLOG_ROWS = 128;
/** Smaller updates are worth an explicit inverse. Larger ones run as fast on the factor. */
const FEW_ROWS = 4;
/** Sums of squares below this leave room for any number of further rows. */
const MOST_SQUARES = 1e280;
const UNSOLVED = { solution: null, age: 0, unread: 0 };

/** Takes over `sums`. */
export function createOnlineRidge(
  sums: RidgeSums,
  inputs: number,
  labelled: boolean,
): OnlineRidgeState {
  const { targets: shares, weight } = meansOf(sums.statistics);
  const targets = { width: shares.length, data: labelled ? new Int32Array(0) : shares };
  const backlog = createRowBuffer({ X: zeros(0, inputs), targets, weights: null }, BACKLOG_ROWS);
  const held = labelled ? shares.map((share) => share * weight) : Float64Array.of(weight);
  return { sums, backlog, held, ...UNSOLVED };
}

/** The sums of all rows, in new memory. */
export function sumsOf({ sums, backlog }: OnlineRidgeState, map: FeatureMap): RidgeSums {
  return backlog.used > 0 ? addToSums(copySums(sums), map, heldRows(backlog)) : copySums(sums);
}

/** The same online state with other sums, which include its backlog. */
export function withSums(online: OnlineRidgeState, sums: RidgeSums): OnlineRidgeState {
  return {
    ...online,
    sums,
    backlog: createRowBuffer(online.backlog.store, BACKLOG_ROWS),
    ...UNSOLVED,
  };
}

/** Takes over the online state, and leaves no copy of the rows behind. */
export function flush(online: OnlineRidgeState, map: FeatureMap): OnlineRidgeState {
  if (online.backlog.used === 0) return online;
  const rows = heldRows(online.backlog);
  const sums = addToSums(online.sums, map, rows);
  const parts = rows.X instanceof SparseMatrix ? [rows.X.columns, rows.X.values] : [rows.X.data];
  for (const data of [...parts, rows.targets.data]) data.fill(0);
  return { ...online, sums, backlog: { store: online.backlog.store, used: 0 } };
}

export function solveOnlineRidge(
  online: OnlineRidgeState,
  map: FeatureMap,
  { ridge }: OnlineRidgeSettings,
): OnlineRidgeState & { solution: Solution } {
  const solution = online.solution ?? solveSums(map, () => sumsOf(online, map), ridge);
  return { ...online, solution, unread: 0 };
}

/** New copies of the features, targets and weights of a few rows, unless their sums would overflow. */
export function checkedBlock(map: FeatureMap, rows: Rows): [Matrix64, Matrix64, Float64Array] {
  const [features, targets] = [featuresOf(map, rows.X), targetMatrix(rows)];
  const weights = rows.weights?.slice() ?? weightsOf(rows);
  const squares = squaredNorm(features.data) + squaredNorm(targets.data) + 1;
  if (!(squares * (1 + sum(weights)) < MOST_SQUARES)) throw overflowError();
  return [features, targets, weights];
}

export function requireBounded(statistics: GramSums): GramSums {
  const squares = traceOf(statistics.gram) + sum(statistics.totals.data.map(Math.abs));
  if (squares < MOST_SQUARES) return statistics;
  throw overflowError();
}

/** Whether carrying the solution over so many rows is cheaper than solving at the next read. */
export function shouldAdvance(
  { solution, sums, age, unread }: OnlineRidgeState,
  rows: number,
  { ridge, forgettingFactor = 1 }: OnlineRidgeSettings,
): boolean {
  if (!solution?.covariance || ridge === 'auto' || forgettingFactor < 1) return false;
  const nodes = sums.statistics.origin.length;
  const lifetime = Math.min(Math.max(16 * nodes, 1024), Math.max(sums.count - age, MOST_ROWS));
  const isSmall = rows <= MOST_ROWS && unread + rows <= Math.max(nodes / 6, 1);
  const fits = solution.covariance.inverted || hasRoom(solution.covariance, rows);
  return isSmall && age < lifetime && (fits || rows <= FEW_ROWS);
}

export function advanced(
  online: OnlineRidgeState,
  solution: Solution | undefined,
  rows: number,
): OnlineRidgeState {
  if (!solution) return { ...online, ...UNSOLVED };
  return { ...online, solution, age: online.age + rows, unread: online.unread + rows };
}

/** Each row weighs `factor` times the one after it. Rows of weight 0 take no turn. */
export function fadeRows(given: Rows, factor: number): Rows {
  if (factor === 1) return given;
  const rows = presentRows(given);
  const weights = weightsOf(rows).map((weight, i) => weight * factor ** (rows.X.rows - 1 - i));
  return { ...rows, weights };
}

/** Takes over the online state, unless it throws. Every row must have a positive weight. */
export function addToOnlineRidge(
  given: OnlineRidgeState,
  map: FeatureMap,
  batch: Rows,
  settings: OnlineRidgeSettings,
): OnlineRidgeState {
  const { forgettingFactor = 1 } = settings;
  const [rows, count] = [fadeRows(batch, forgettingFactor), batch.X.rows];
  const fading = forgettingFactor ** count;
  const held = weightByClass(rows).map((weight, k) => weight + fading * given.held[k]);
  if (count > BACKLOG_ROWS) return { ...addBlock(given, map, rows, fading), held };

  const block = checkedBlock(map, rows);
  const carried = shouldAdvance(given, count, settings) ? given.solution : null;
  let online = advanced(given, carried ? advance(carried, ...block) : undefined, count);
  if (fading < 1) {
    return { ...online, held, sums: addToSums(scaleSums(online.sums, fading), map, rows) };
  }
  if (online.backlog.used + count > BACKLOG_ROWS) online = flush(online, map);
  return { ...online, held, backlog: appendRows(online.backlog, rows) };
}

/** Many rows are summed apart first, in case they overflow. */
function addBlock(
  online: OnlineRidgeState,
  map: FeatureMap,
  rows: Rows,
  fading: number,
): OnlineRidgeState {
  const apart = emptyLike(online.sums.statistics);
  requireBounded(addRows(apart, map, rows, { float64Gram: true }));
  const sums = fading < 1 ? scaleSums(online.sums, fading) : online.sums;
  addGramSums(sums.statistics, apart);
  if (sums.triangle) foldRows(sums.triangle, map, rows);
  return { ...online, sums: { ...sums, count: sums.count + rows.X.rows }, ...UNSOLVED };
}

/** A new online state of the same shape, with no rows. */
export function clearOnlineRidge(online: OnlineRidgeState): OnlineRidgeState {
  const { statistics, triangle } = online.sums;
  const sums = {
    ...online.sums,
    statistics: emptyLike(statistics),
    triangle: triangle && { ...triangle, r: zeros(triangle.r.rows, triangle.r.cols) },
    count: 0,
  };
  return { ...withSums(online, sums), held: online.held.map(() => 0) };
}

/** A new online state with the rows of both. */
export function mergeOnlineRidges(
  first: OnlineRidgeState,
  second: OnlineRidgeState,
  map: FeatureMap,
): OnlineRidgeState {
  const sums = mergeSums(sumsOf(first, map), sumsOf(second, map));
  return { ...withSums(first, sums), held: first.held.map((weight, k) => weight + second.held[k]) };
}

export function renumberOnlineRidge(
  online: OnlineRidgeState,
  renumbering: Renumbering,
): OnlineRidgeState {
  const { sums, backlog, held, solution } = online;
  return {
    ...online,
    sums: renumberSums(sums, renumbering),
    backlog: { ...backlog, store: renumberRows(backlog.store, renumbering) },
    held: renumberValues(held, renumbering),
    solution: solution && renumberSolution(solution, renumbering),
  };
}
