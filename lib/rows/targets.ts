// Reads y and the row weights, and turns class scores back into labels.

import { invalidInput, UlmusError } from '../errors.js';
import type { MatrixLike } from '../linalg/input.js';
import { isList, readMatrix, requireFinite } from '../linalg/input.js';
import { Matrix, type Matrix64, zeros } from '../linalg/matrix.js';
import { inSlices, type Sliced } from '../slices.js';
import { type Targets, valueTargets } from './rows.js';

export type Label = string | number | boolean;

/** One number for each row, or a row of several. */
export type Values = ArrayLike<number> | MatrixLike;

/** How the caller's y maps to the outputs of a method. */
export interface Coding {
  /** In ascending order, if y held labels. */
  readonly classes?: readonly Label[];
  /** Whether y was one number for each row, not a matrix. */
  readonly vector?: boolean;
}

export interface Encoded {
  readonly targets: Targets;
  readonly coding: Coding;
}

function requireLength(name: string, length: number, rows: number): void {
  if (length === rows) return;
  throw new UlmusError('INVALID_INPUT', `${name} has ${length} rows, but X has ${rows}`);
}

function readList(name: string, list: unknown, rows: number, of: string): ArrayLike<unknown> {
  if (!isList(list)) throw invalidInput(name, `an array of ${of}`, list);
  requireLength(name, list.length, rows);
  return list;
}

export function isLabel(value: unknown): value is Label {
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}

export function compareLabels(a: Label, b: Label): number {
  return a < b ? -1 : Number(a > b);
}

/** The class index of a row whose label is null. */
export const UNLABELLED = -1;

/** @param partial whether null may mark a row without a label */
export function* encodeLabels(y: unknown, rows: number, partial = false): Sliced<Encoded> {
  const labels = readList('y', y, rows, 'labels');
  const seen = new Map<Label, number>();
  const data = new Int32Array(rows).fill(UNLABELLED);
  const expected = `a string, finite number or boolean${partial ? ', or null' : ''}`;
  let first = 0;
  while (partial && labels[first] === null) first++;
  const type = typeof labels[first];
  yield* inSlices(rows, 8, (begin, end) => {
    for (let i = begin; i < end; i++) {
      const label = labels[i];
      if (partial && label === null) continue;
      if (!isLabel(label)) throw invalidInput(`y at row ${i}`, expected, label);
      if (typeof label !== type)
        throw invalidInput(`y at row ${i}`, `a ${type}, as at row ${first}`, label);
      if (!seen.has(label)) seen.set(label, seen.size);
      data[i] = seen.get(label) as number;
    }
  });
  const classes = [...seen.keys()].sort(compareLabels);
  const places = new Int32Array(classes.length);
  for (const [place, label] of classes.entries()) places[seen.get(label) as number] = place;
  yield* inSlices(rows, 1, (begin, end) => {
    for (let i = begin; i < end; i++) if (data[i] !== UNLABELLED) data[i] = places[data[i]];
  });
  return { targets: { width: classes.length, data }, coding: { classes } };
}

/**
 * The class with the highest score in each row; the first of them in a tie.
 * @param threshold a row with no score above this gets null
 */
export function* decodeLabels(
  scores: Matrix64,
  classes: readonly Label[],
  threshold = -Infinity,
): Sliced<(Label | null)[]> {
  const labels: (Label | null)[] = [];
  yield* inSlices(scores.rows, scores.cols, (begin, end) => {
    for (let i = begin; i < end; i++) {
      const best = bestColumn(scores, i);
      labels.push(scores.data[i * scores.cols + best] <= threshold ? null : classes[best]);
    }
  });
  return labels;
}

export function bestColumn({ data, cols }: Matrix64, row: number): number {
  const first = row * cols;
  let best = 0;
  for (let k = 1, top = data[first]; k < cols; k++) {
    if (!(data[first + k] > top)) continue;
    best = k;
    top = data[first + k];
  }
  return best;
}

function* readNumbers(
  name: string,
  list: unknown,
  rows: number,
  least: number,
): Sliced<Float64Array> {
  const values = readList(name, list, rows, 'numbers');
  const expected = least === -Infinity ? 'a finite number' : `a finite number of at least ${least}`;
  const copy = zeros(rows, 1).data;
  yield* inSlices(rows, 1, (begin, end) => {
    for (let i = begin; i < end; i++) {
      const value = values[i] as number;
      if (!Number.isFinite(value) || value < least)
        throw invalidInput(`${name} at row ${i}`, expected, value);
      copy[i] = value;
    }
  });
  return copy;
}

/** A copy of one finite number for each row, or of a matrix of them. */
export function* readValues(
  name: string,
  given: unknown,
  rows: number,
): Sliced<{ values: Matrix64; vector: boolean }> {
  if (!(given instanceof Matrix) && !(Array.isArray(given) && isList(given[0]))) {
    const data = yield* readNumbers(name, given, rows, -Infinity);
    return { values: new Matrix(rows, 1, data), vector: true };
  }
  const matrix = yield* readMatrix(name, given);
  requireLength(name, matrix.rows, rows);
  const values = zeros(rows, matrix.cols);
  yield* inSlices(values.data.length, 1, (begin, end) => {
    for (let i = begin; i < end; i++) {
      if (!Number.isFinite(matrix.data[i])) requireFinite(name, matrix);
      values.data[i] = matrix.data[i];
    }
  });
  return { values, vector: false };
}

export function* encodeValues(y: unknown, rows: number): Sliced<Encoded> {
  const { values, vector } = yield* readValues('y', y, rows);
  return { targets: valueTargets(values), coding: { vector } };
}

export function* readWeights(sampleWeight: unknown, rows: number): Sliced<Float64Array | null> {
  return sampleWeight === undefined
    ? null
    : yield* readNumbers('sampleWeight', sampleWeight, rows, 0);
}

export function requireSomeWeight(weights: Float64Array | null): void {
  if (!weights || weights.some((weight) => weight > 0)) return;
  throw noWeightError();
}

export function noWeightError(): UlmusError {
  return new UlmusError('INVALID_INPUT', 'Every row has weight 0, by sampleWeight or classWeight');
}
