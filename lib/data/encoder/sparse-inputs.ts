// The numeric columns of a sparse table. They may be millions, so they are not judged one by one:
// each that holds a value in training is a feature as it stands, and a missing value is 0.
import { types } from 'node:util';
import { show, UlmusError } from '../../errors.js';
import { asSparse, type Matrix, takeRows } from '../../linalg/matrix.js';
import {
  afterDenseColumns,
  moveValues,
  placesAmong,
  usedColumns,
} from '../../linalg/sparse-columns.js';
import type { SparseMatrix } from '../../linalg/sparse-matrix.js';
import { isRecord } from '../../options.js';
import { CELLS, type Cell, indexOfFeature, placeOf, type Table } from '../table.js';

/** The names of the columns that hold a value. Those after the first `distinct` may repeat. */
export interface SparseSummary {
  readonly names: readonly string[];
  readonly distinct: number;
}

/** Their names as JSON in UTF-8, or else the index of the first among consecutive `featureName`s. */
export interface SparseInputs {
  readonly count: number;
  readonly names: Uint8Array | number;
}

export function summariseSparse(X: SparseMatrix, names: readonly string[]): SparseSummary {
  const used = Array.from(usedColumns(X).columns, (k) => names[k]);
  return { names: used, distinct: used.length };
}

/** Repeats are removed only when the list has doubled, so that many batches take linear time. */
export function mergeSparse(a?: SparseSummary, b?: SparseSummary): SparseSummary | undefined {
  if (!a || !b) return a ?? b;
  const all = a.names.concat(b.names);
  if (all.length <= 2 * a.distinct) return { names: all, distinct: a.distinct };
  const names = [...new Set(all)];
  return { names, distinct: names.length };
}

/** In an order that does not depend on the batches, and in which feature9 comes before feature10. */
export function sparseInputsOf(names: ReadonlySet<string>): SparseInputs {
  const sorted = [...names].sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  return { count: sorted.length, names: new TextEncoder().encode(JSON.stringify(sorted)) };
}

export function sparseNames(inputs: SparseInputs | undefined): string[] {
  const names = inputs?.names;
  return types.isUint8Array(names) ? JSON.parse(new TextDecoder().decode(names)) : [];
}

export function isSparseInputs(value: unknown): boolean {
  if (!isRecord(value) || !types.isUint8Array(value.names)) return false;
  const names: unknown = sparseNames(value as unknown as SparseInputs);
  return Array.isArray(names) && names.length === value.count;
}

const placesByName = new WeakMap<SparseInputs, Map<string, number>>();

/** Gives the place of a column among the inputs, or -1. */
function placeFinder(inputs: SparseInputs): (name: string) => number {
  const { names: first, count } = inputs;
  if (typeof first === 'number') {
    return (name) => {
      const place = indexOfFeature(name) - first;
      return place >= 0 && place < count ? place : -1;
    };
  }
  const places =
    placesByName.get(inputs) ?? new Map(sparseNames(inputs).map((name, k) => [name, k]));
  placesByName.set(inputs, places);
  return (name) => places.get(name) ?? -1;
}

function requireNumbers(table: Table, placeFor: (name: string) => number): void {
  const { texts, origin } = table[CELLS];
  if (!origin.absent && !table.names.some((name) => placeFor(name) >= 0))
    throw new UlmusError('INVALID_INPUT', `${origin.name} has none of the model's sparse columns`);
  texts.forEach((column, k) => {
    const isWord = (text?: string): boolean => text !== undefined && Number.isNaN(Number(text));
    const i = column && placeFor(table.names[k]) >= 0 ? column.findIndex(isWord) : -1;
    if (i < 0) return;
    const fault = `${show(column?.[i])} is not a finite number, but the model was fitted on numbers there`;
    throw new UlmusError(
      'INVALID_INPUT',
      `${placeOf(table, i)}, column ${show(table.names[k])}: ${fault}`,
    );
  });
}

/** The features `before`, and then those of the sparse inputs, for the listed rows. */
export function withSparseFeatures(
  before: Matrix,
  inputs: SparseInputs,
  table: Table,
  { rows, missing }: { rows: Int32Array; missing: ReadonlySet<Cell> },
): SparseMatrix {
  const placeFor = placeFinder(inputs);
  requireNumbers(table, placeFor);
  const cells = asSparse(takeRows(table[CELLS].numbers, rows));
  const used = usedColumns(cells).columns;
  const places = used.map((k) => placeFor(table.names[k]));
  const isMissing = (value: number): boolean =>
    Number.isNaN(value) || (missing.size > 1 && missing.has(value));
  const moves = placesAmong(used, cells).map((at, p) =>
    at < 0 || isMissing(cells.values[p]) ? -1 : places[at],
  );
  return afterDenseColumns(before, moveValues(cells, moves, inputs.count));
}
