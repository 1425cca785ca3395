// The nonlinear part of robust scaling: a rising, piecewise linear function of each column that
// pulls its tails in. It comes before a method's own scaler, so every method can have it.

import { addon } from '../linalg/addon.js';
import { compressed, shaped } from '../linalg/bindings.js';
import type { AnyMatrix, Matrix64 } from '../linalg/matrix.js';
import { asRow, storedValues, zeros } from '../linalg/matrix.js';
import { scaleSparse } from '../linalg/sparse-columns.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import type { AnySettings } from '../options.js';
import type { Rows } from '../rows/rows.js';
import { weightsOf } from '../rows/rows.js';
import type { ColumnValues } from './distribution.js';
import { columnReader, quantile, quantilePlace } from './distribution.js';
import type { Moments } from './moments.js';
import { columnMoments } from './moments.js';
import { isConstant } from './scaler.js';

/** As in native/kernels/warp.h. A column without knots stays as it is. */
export interface Warp {
  readonly starts: Int32Array;
  readonly knots: Float64Array;
  readonly values: Float64Array;
}

/** Ascending knots, each with its value. */
export type Curve = readonly (readonly [knot: number, value: number])[];

/** The distinct rows from which quantiles are taken. */
export const WARP_SAMPLE_ROWS = 8192;
const RANK_KNOTS = 256;
/** In robust deviations from the median. Past the last, only a value's rank counts. */
const TAIL_KNOTS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32];
/** The 5% to 95% range of a Gaussian, and that of its quartiles, in deviations. */
const [WIDE_RANGE, QUARTILE_RANGE] = [3.3, 1.35];
/** A tail is heavy if it reaches this many robust deviations, or widens the deviation this much. */
const [FAR_REACH, WIDENING] = [8, 2];
/** At most this share of a column is wild: this many times as far out as the value before. */
const [WILD_SHARE, WILD_GAP] = [0.02, 8];
/** Byte rows of this width are images or counts. They are bounded, and a warp would widen them to floats. */
const LEAST_IMAGE_WIDTH = 64;

/** The same curve, level before its first knot and after its last. */
export function flatBeyond(curve: Curve): Curve {
  const [first, last] = [curve[0], curve[curve.length - 1]];
  const width = Math.abs(first[0]) + Math.abs(last[0]) || 1;
  return [[first[0] - width, first[1]], ...curve, [last[0] + width, last[1]]];
}

/** A curve for each column. Knots that do not rise are dropped. */
export function warpOf(given: readonly Curve[]): Warp {
  const curves = given.map((curve) =>
    curve.filter(([knot], i) => Number.isFinite(knot) && !(knot <= curve[i - 1]?.[0])),
  );
  const starts = new Int32Array(curves.length + 1);
  for (const [k, { length }] of curves.entries()) starts[k + 1] = starts[k] + length;
  const points = curves.flat();
  const [knots, values] = [0, 1].map((part) => Float64Array.from(points, (point) => point[part]));
  return { starts, knots, values };
}

/** The 5% to 95% range in deviations or, where that is 0, the size of the typical departure. */
function robustDeviation(column: ColumnValues, median: number): number {
  const range = quantile(column, 0.95) / WIDE_RANGE - quantile(column, 0.05) / WIDE_RANGE;
  if (range > 0) return range;
  const departures = Float64Array.from(column.values, (value) => Math.abs(value - median)).sort();
  return departures[departures.length >> 1];
}

function deviationOf({ shares }: ColumnValues, values: readonly number[]): number {
  const mean = values.reduce((total, value, i) => total + shares[i] * value, 0);
  return Math.sqrt(values.reduce((total, value, i) => total + shares[i] * (value - mean) ** 2, 0));
}

/** The mid-rank plus 3 asinh((x - median) / 3 s), each over its deviation. */
function robustCurve(column: ColumnValues): Curve {
  const { values, shares, cumulative } = column;
  const median = quantile(column, 0.5);
  const s = robustDeviation(column, median);
  const bound = TAIL_KNOTS[TAIL_KNOTS.length - 1];
  const squash = (x: number): number =>
    3 * Math.asinh(Math.min(Math.max((x - median) / s, -bound), bound) / 3);
  const ranks = cumulative.map((below, i) => below - shares[i] / 2);
  const [rankUnit, squashUnit] = [ranks, values.map(squash)].map(
    (part) => deviationOf(column, part) || 1,
  );

  // Knots are spread half by weight and half by count, so that a common value does not use them up.
  const step = (i: number): number =>
    Math.floor((RANK_KNOTS / 2) * (cumulative[i] + i / values.length) + 1e-6);
  const isKept = (i: number): boolean =>
    values.length <= RANK_KNOTS || i === 0 || i === values.length - 1 || step(i) > step(i - 1);
  const rankAt = (x: number): number => {
    const next = values.findIndex((value) => value >= x);
    if (next <= 0) return ranks.at(next) as number;
    const share = (x - values[next - 1]) / (values[next] - values[next - 1]);
    return ranks[next - 1] + share * (ranks[next] - ranks[next - 1]);
  };
  const points = new Map(values.flatMap((x, i) => (isKept(i) ? [[x, ranks[i]] as const] : [])));
  const tails = TAIL_KNOTS.flatMap((reach) => [median - reach * s, median + reach * s]);
  for (const x of tails) if (!points.has(x)) points.set(x, rankAt(x));
  const curve = [...points]
    .sort(([a], [b]) => a - b)
    .map(([x, rank]) => [x, rank / rankUnit + squash(x) / squashUnit] as const);
  return flatBeyond(curve);
}

function hasHeavyTail(column: ColumnValues): boolean {
  const { values } = column;
  const median = quantile(column, 0.5);
  const reach = Math.max(median - values[0], values[values.length - 1] - median);
  const core = (quantile(column, 0.75) - quantile(column, 0.25)) / QUARTILE_RANGE;
  return (
    reach > FAR_REACH * robustDeviation(column, median) ||
    deviationOf(column, values) > WIDENING * core
  );
}

/** The least and the greatest value that is not wild. */
function tameRange(column: ColumnValues): number[] {
  const { values } = column;
  const median = quantile(column, 0.5);
  const s = robustDeviation(column, median);
  const reach = (i: number): number => Math.max(Math.abs(values[i] - median), s);
  return [-1, 1].map((side) => {
    const start = quantilePlace(column, side < 0 ? WILD_SHARE : 1 - WILD_SHARE);
    let i = Math.min(Math.max(start, 1), values.length - 2);
    for (; i + side in values; i += side)
      if (reach(i + side) > WILD_GAP * reach(i)) return median + side * reach(i);
    return values[i];
  });
}

/** Leaves a column straight if it can: then it only cuts off the wild values, where there are any. */
function gentleCurve(column: ColumnValues, mayBend: boolean): Curve {
  const { values } = column;
  const [low, high] = tameRange(column);
  const tamed = values.map((value) => Math.min(Math.max(value, low), high));
  if (mayBend && hasHeavyTail({ ...column, values: tamed })) return robustCurve(column);
  const [first, last] = [values[0], values[values.length - 1]];
  if (first === low && last === high) return [];
  return [
    [first, low],
    [low, low],
    [high, high],
    [last, high],
  ];
}

/** Whether the model can follow a straight line, which bending a column would spoil. */
export function followsLines(settings: AnySettings): boolean {
  const { directLinks, activation, kernel, nodes } = settings;
  if (kernel !== undefined) return kernel === 'linear' || kernel === 'polynomial';
  return (
    directLinks === true ||
    activation === 'linear' ||
    (activation !== undefined && nodes === undefined)
  );
}

export function mayWarp({ scale }: AnySettings): boolean {
  return scale === 'robust' || scale === 'auto';
}

/** Undefined if every column stays as it is. */
export function fitWarp(moments: Moments, sample: Rows, settings: AnySettings): Warp | undefined {
  const [{ least, greatest }, { X }] = [moments, sample];
  const always = settings.scale === 'robust';
  if (!always && storedValues(X).BYTES_PER_ELEMENT === 1 && X.cols >= LEAST_IMAGE_WIDTH)
    return undefined;
  const readColumn = columnReader(X, weightsOf(sample));
  const curves = Array.from({ length: X.cols }, (_, k): Curve => {
    const column = readColumn(k, [least[k], greatest[k]]);
    if (column.values.length <= 2 || isConstant(least[k], greatest[k])) return [];
    return always ? robustCurve(column) : gentleCurve(column, !followsLines(settings));
  });
  if (curves.every(({ length }) => length === 0)) return undefined;
  return warpOf(X instanceof SparseMatrix ? throughOrigin(curves, moments) : curves);
}

/** The same curves, moved up or down so that a 0 stays 0. The scaler that follows undoes any move. */
function throughOrigin(curves: readonly Curve[], { least, greatest }: Moments): Curve[] {
  const atZero = applyWarp(warpOf(curves), zeros(1, curves.length)).data;
  return curves.map((curve, k) => {
    if (curve.length === 0 || least[k] > 0 || greatest[k] < 0) return curve;
    const moved = curve.map(([knot, value]) => [knot, value - atZero[k]] as const);
    return [[0, 0] as const, ...moved].sort(([a], [b]) => a - b);
  });
}

/** X itself without a warp, and otherwise a float64 copy. Sparse rows stay sparse. */
export function applyWarp<M extends AnyMatrix>(warp: Warp | undefined, X: M, out?: Matrix64): M {
  if (!warp) return X;
  if (X instanceof SparseMatrix) return warpSparse(warp, X) as M;
  const warped = out ?? zeros(X.rows, X.cols);
  addon().warpColumns(...shaped(X), warp.knots, warp.values, warp.starts, ...shaped(warped));
  return warped as M;
}

/** It fills in only the columns in which the warp moves 0. */
function warpSparse(warp: Warp, X: SparseMatrix): SparseMatrix {
  const atZero = applyWarp(warp, zeros(1, X.cols)).data;
  const warped = X.values.slice();
  addon().warpStored(...compressed(X), warp.knots, warp.values, warp.starts, warped);
  const values = warped.map((value, p) => value - atZero[X.columns[p]]);
  const shift = atZero.map((value) => -value);
  return scaleSparse(new SparseMatrix(X.rows, X.cols, { ...X, values }), { shift });
}

export function warpRows(warp: Warp | undefined, rows: Rows): Rows {
  return warp ? { ...rows, X: applyWarp(warp, rows.X) } : rows;
}

/** The moments after the warp. Those of a column that it changes are estimated from the sample. */
export function warpMoments(warp: Warp, moments: Moments, sample: Rows): Moments {
  const sampled = columnMoments(applyWarp(warp, sample.X), sample.weights);
  const pick = (name: 'mean' | 'deviation'): Float64Array =>
    moments[name].map((value, k) =>
      warp.starts[k + 1] > warp.starts[k] ? sampled[name][k] : value,
    );
  const [least, greatest] = [moments.least, moments.greatest].map(
    (ends) => applyWarp(warp, asRow(ends)).data,
  );
  return { mean: pick('mean'), deviation: pick('deviation'), least, greatest };
}
