// The exact state of an online ridge fit.
//
// The sums are the truth: every row goes into them, and they are solved when an answer is wanted.
// While answers and small updates alternate, the last solution is carried along by covariance
// updates instead. It is dropped now and then, so that its rounding errors cannot build up.
import { type FeatureMap, featuresOf } from '../../features/feature-map.js';
import {
  appendRows,
  createRowBuffer,
  heldRows,
  type RowBuffer,
} from '../../features/row-buffer.js';
import {
  presentRows,
  type Renumbering,
  type Rows,
  renumberRows,
  targetMatrix,
  weightByClass,
  weightsOf,
} from '../../features/rows.js';
import { squaredNorm, sum } from '../../linalg/elementwise.js';
import { type Dense, diagonalOf, zeros } from '../../linalg/matrix.js';
import { foldRows } from '../ridge/orthogonal.js';
import { meansOf } from '../ridge/primal.js';
import { overflowError } from '../ridge/ridge-system.js';
import { addRows, type Statistics } from '../sums/statistics.js';
import {
  addStatistics,
  addToSums,
  copySums,
  mergeSums,
  renumberSums,
  renumberValues,
  type Sums,
  scaleSums,
} from '../sums/sums.js';
import { hasRoom, MOST_ROWS } from './covariance.js';
import { advance, renumberSolution, type Solution, solveSums } from './solution.js';

export interface Ledger {
  readonly sums: Sums;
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

export interface LedgerSettings {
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
export function openLedger(sums: Sums, inputs: number, labelled: boolean): Ledger {
  const { targets: shares, weight } = meansOf(sums.statistics);
  const targets = { width: shares.length, data: labelled ? new Int32Array(0) : shares };
  const backlog = createRowBuffer({ X: zeros(0, inputs), targets, weights: null }, BACKLOG_ROWS);
  const held = labelled ? shares.map((share) => share * weight) : Float64Array.of(weight);
  return { sums, backlog, held, ...UNSOLVED };
}

/** The sums of all rows, in new memory. */
export function sumsOf({ sums, backlog }: Ledger, map: FeatureMap): Sums {
  return backlog.used > 0 ? addToSums(copySums(sums), map, heldRows(backlog)) : copySums(sums);
}

/** The same ledger with other sums, which include its backlog. */
export function withSums(ledger: Ledger, sums: Sums): Ledger {
  return {
    ...ledger,
    sums,
    backlog: createRowBuffer(ledger.backlog.store, BACKLOG_ROWS),
    ...UNSOLVED,
  };
}

/** Takes over the ledger, and leaves no copy of the rows behind. */
export function flush(ledger: Ledger, map: FeatureMap): Ledger {
  if (ledger.backlog.used === 0) return ledger;
  const rows = heldRows(ledger.backlog);
  const sums = addToSums(ledger.sums, map, rows);
  for (const data of [rows.X.data, rows.targets.data]) data.fill(0);
  return { ...ledger, sums, backlog: { store: ledger.backlog.store, used: 0 } };
}

export function solveLedger(
  ledger: Ledger,
  map: FeatureMap,
  { ridge }: LedgerSettings,
): Ledger & { solution: Solution } {
  const solution = ledger.solution ?? solveSums(map, () => sumsOf(ledger, map), ridge);
  return { ...ledger, solution, unread: 0 };
}

/** New copies of the features, targets and weights of a few rows, unless their sums would overflow. */
export function checkedBlock(map: FeatureMap, rows: Rows): [Dense, Dense, Float64Array] {
  const [features, targets] = [featuresOf(map, rows.X), targetMatrix(rows)];
  const weights = rows.weights?.slice() ?? weightsOf(rows);
  const squares = squaredNorm(features.data) + squaredNorm(targets.data) + 1;
  if (!(squares * (1 + sum(weights)) < MOST_SQUARES)) throw overflowError();
  return [features, targets, weights];
}

export function requireBounded(statistics: Statistics): Statistics {
  const squares = sum(diagonalOf(statistics.gram)) + sum(statistics.totals.data.map(Math.abs));
  if (squares < MOST_SQUARES) return statistics;
  throw overflowError();
}

/** Whether carrying the solution over so many rows is cheaper than solving at the next read. */
export function shouldAdvance(
  { solution, sums, age, unread }: Ledger,
  rows: number,
  { ridge, forgettingFactor = 1 }: LedgerSettings,
): boolean {
  if (!solution?.covariance || ridge === 'auto' || forgettingFactor < 1) return false;
  const nodes = sums.statistics.origin.length;
  const lifetime = Math.min(Math.max(16 * nodes, 1024), Math.max(sums.count - age, MOST_ROWS));
  const isSmall = rows <= MOST_ROWS && unread + rows <= Math.max(nodes / 6, 1);
  const fits = solution.covariance.inverted || hasRoom(solution.covariance, rows);
  return isSmall && age < lifetime && (fits || rows <= FEW_ROWS);
}

export function advanced(ledger: Ledger, solution: Solution | undefined, rows: number): Ledger {
  if (!solution) return { ...ledger, ...UNSOLVED };
  return { ...ledger, solution, age: ledger.age + rows, unread: ledger.unread + rows };
}

/** Each row weighs `factor` times the one after it. Rows of weight 0 take no turn. */
export function fadeRows(given: Rows, factor: number): Rows {
  if (factor === 1) return given;
  const rows = presentRows(given);
  const weights = weightsOf(rows).map((weight, i) => weight * factor ** (rows.X.rows - 1 - i));
  return { ...rows, weights };
}

/** Takes over the ledger, unless it throws. Every row must have a positive weight. */
export function addToLedger(
  given: Ledger,
  map: FeatureMap,
  batch: Rows,
  settings: LedgerSettings,
): Ledger {
  const { forgettingFactor = 1 } = settings;
  const [rows, count] = [fadeRows(batch, forgettingFactor), batch.X.rows];
  const fading = forgettingFactor ** count;
  const held = weightByClass(rows).map((weight, k) => weight + fading * given.held[k]);
  if (count > BACKLOG_ROWS) return { ...addBlock(given, map, rows, fading), held };

  const block = checkedBlock(map, rows);
  const carried = shouldAdvance(given, count, settings) ? given.solution : null;
  let ledger = advanced(given, carried ? advance(carried, ...block) : undefined, count);
  if (fading < 1) {
    return { ...ledger, held, sums: addToSums(scaleSums(ledger.sums, fading), map, rows) };
  }
  if (ledger.backlog.used + count > BACKLOG_ROWS) ledger = flush(ledger, map);
  return { ...ledger, held, backlog: appendRows(ledger.backlog, rows) };
}

/** Many rows are summed apart first, in case they overflow. */
function addBlock(ledger: Ledger, map: FeatureMap, rows: Rows, fading: number): Ledger {
  const apart = emptyLike(ledger.sums.statistics);
  requireBounded(addRows(apart, map, rows, { float64Gram: true }));
  const sums = fading < 1 ? scaleSums(ledger.sums, fading) : ledger.sums;
  addStatistics(sums.statistics, apart);
  if (sums.triangle) foldRows(sums.triangle, map, rows);
  return { ...ledger, sums: { ...sums, count: sums.count + rows.X.rows }, ...UNSOLVED };
}

/** Empty statistics about the same origins. */
export function emptyLike(statistics: Statistics): Statistics {
  const [gram, cross, totals] = [statistics.gram, statistics.cross, statistics.totals].map(
    ({ rows, cols }) => zeros(rows, cols),
  );
  return { ...statistics, gram, cross, totals };
}

/** A new ledger of the same shape, with no rows. */
export function clearLedger(ledger: Ledger): Ledger {
  const { statistics, triangle } = ledger.sums;
  const sums = {
    ...ledger.sums,
    statistics: emptyLike(statistics),
    triangle: triangle && { ...triangle, r: zeros(triangle.r.rows, triangle.r.cols) },
    count: 0,
  };
  return { ...withSums(ledger, sums), held: ledger.held.map(() => 0) };
}

/** A new ledger with the rows of both. */
export function mergeLedgers(first: Ledger, second: Ledger, map: FeatureMap): Ledger {
  const sums = mergeSums(sumsOf(first, map), sumsOf(second, map));
  return { ...withSums(first, sums), held: first.held.map((weight, k) => weight + second.held[k]) };
}

export function renumberLedger(ledger: Ledger, renumbering: Renumbering): Ledger {
  const { sums, backlog, held, solution } = ledger;
  return {
    ...ledger,
    sums: renumberSums(sums, renumbering),
    backlog: { ...backlog, store: renumberRows(backlog.store, renumbering) },
    held: renumberValues(held, renumbering),
    solution: solution && renumberSolution(solution, renumbering),
  };
}
