import { types } from 'node:util';
import {
  type AnyMatrix,
  Matrix,
  type Matrix64,
  rowRange,
  takeRows,
  zeros,
} from '../linalg/matrix.js';

/** What each row should give: `width` numbers, or the index of one of `width` classes. */
export interface Targets {
  readonly width: number;
  readonly data: Float64Array | Int32Array;
}

/** Checked training data. */
export interface Rows {
  readonly X: AnyMatrix;
  /** Of width 0 for a method without targets. */
  readonly targets: Targets;
  /** Null for all ones. A row of weight 0 counts as absent. */
  readonly weights: Float64Array | null;
}

export const NO_TARGETS: Targets = { width: 0, data: new Float64Array(0) };

/** Each row's class index, if the targets are classes. */
export function classIndices({ data }: Targets): Int32Array | undefined {
  return types.isInt32Array(data) ? data : undefined;
}

export function isLabelled({ targets }: Rows): boolean {
  return classIndices(targets) !== undefined;
}

export function valueTargets(values: Matrix64): Targets {
  return { width: values.cols, data: values.data };
}

/** The targets as a new matrix, with classes as one-hot rows of 0 and 1. */
export function targetMatrix({ X, targets }: Rows): Matrix64 {
  const matrix = zeros(X.rows, targets.width);
  const labels = classIndices(targets);
  if (!labels) matrix.data.set(targets.data);
  else for (let i = 0; i < X.rows; i++) matrix.data[i * matrix.cols + labels[i]] = 1;
  return matrix;
}

export function weightsOf({ X, weights }: Rows): Float64Array {
  return weights ?? new Float64Array(X.rows).fill(1);
}

export function rootWeights({ weights }: Rows): Float64Array | null {
  return weights?.map(Math.sqrt) ?? null;
}

/** A view of the rows from `begin` up to `end`. */
export function sliceRows({ X, targets, weights }: Rows, begin: number, end: number): Rows {
  const stride = classIndices(targets) ? 1 : targets.width;
  return {
    X: rowRange(X, begin, end),
    targets: { width: targets.width, data: targets.data.subarray(begin * stride, end * stride) },
    weights: weights?.subarray(begin, end) ?? null,
  };
}

/** A copy of the listed rows. */
export function selectRows({ X, targets, weights }: Rows, indices: ArrayLike<number>): Rows {
  const { width, data } = targets;
  const selected = types.isInt32Array(data)
    ? new Int32Array(indices).map((i) => data[i])
    : takeRows(new Matrix(X.rows, width, data), indices).data;
  return {
    X: takeRows(X, indices),
    targets: { width, data: selected },
    weights: weights && takeRows(new Matrix(X.rows, 1, weights), indices).data,
  };
}

/** The number of rows of positive weight. */
export function countPresent({ X, weights }: Rows): number {
  return weights ? weights.reduce((count, weight) => count + Number(weight > 0), 0) : X.rows;
}

/** The first `most` rows of positive weight. They are copied only if some row has none. */
export function presentRows(rows: Rows, most = rows.X.rows): Rows {
  const first = sliceRows(rows, 0, Math.min(most, rows.X.rows));
  if (!rows.weights || !first.weights?.includes(0)) return first;
  const indices: number[] = [];
  for (let i = 0; i < rows.X.rows && indices.length < most; i++) {
    if (rows.weights[i] > 0) indices.push(i);
  }
  return selectRows(rows, indices);
}

/** The total weight of each class of `rows`, or of them all. `valueAt` multiplies a row's weight. */
export function weightByClass(rows: Rows, valueAt?: (row: number) => number): Float64Array {
  const labels = classIndices(rows.targets);
  const totals = new Float64Array(labels ? rows.targets.width : 1);
  for (let i = 0; i < rows.X.rows; i++) {
    totals[labels?.[i] ?? 0] += (rows.weights?.[i] ?? 1) * (valueAt?.(i) ?? 1);
  }
  return totals;
}

/** Multiplies the weight of each row by the factor of its class. */
export function weighClasses(rows: Rows, factors: Float64Array): Rows {
  const labels = rows.targets.data;
  return { ...rows, weights: weightsOf(rows).map((weight, i) => weight * factors[labels[i]]) };
}

/** The new index of each class among `width` classes, or -1 if it goes. Their order stays. */
export interface Renumbering {
  readonly places: Int32Array;
  readonly width: number;
}

export function renumberRows(rows: Rows, { places, width }: Renumbering): Rows {
  return { ...rows, targets: { width, data: rows.targets.data.map((label) => places[label]) } };
}
