// Rows that are gathered from several batches.

import { types } from 'node:util';
import type { MatrixData } from '../linalg/bindings.js';
import { type AnyMatrix, asSparse, Matrix, storedPerRow, storedValues } from '../linalg/matrix.js';
import { type ArrayType, allocate } from '../linalg/memory.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import { writeSparseRows } from '../linalg/sparse-rows.js';
import { classIndices, type Rows, sliceRows } from './rows.js';

export interface RowBuffer {
  /** Room for rows, of which the first `used` count. */
  readonly store: Rows;
  readonly used: number;
}

function elementTypeOf(data: MatrixData): ArrayType<MatrixData> {
  if (data.BYTES_PER_ELEMENT === 1) return Uint8Array;
  return data.BYTES_PER_ELEMENT === 4 ? Float32Array : Float64Array;
}

/**
 * An empty buffer for rows that are stored as `like` is. Other threads can read a shared one.
 * @param stored for sparse rows, the values to make room for
 */
export function createRowBuffer(
  like: Rows,
  capacity: number,
  shared = false,
  stored = Math.ceil(capacity * storedPerRow(like.X)),
): RowBuffer {
  const make = <Data>(type: ArrayType<Data>, length: number): Data => {
    if (!shared) return allocate(type, length);
    const over = type as unknown as new (memory: SharedArrayBuffer) => Data;
    return new over(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
  };
  const [{ cols }, { width }] = [like.X, like.targets];
  const X =
    like.X instanceof SparseMatrix
      ? new SparseMatrix(capacity, cols, {
          starts: make(Int32Array, capacity + 1),
          columns: make(Int32Array, stored),
          values: make(Float64Array, stored),
        })
      : new Matrix(capacity, cols, make(elementTypeOf(like.X.data), capacity * cols));
  const targets = classIndices(like.targets)
    ? make(Int32Array, capacity)
    : make(Float64Array, capacity * width);
  const store = {
    X,
    targets: { width, data: targets },
    weights: make(Float64Array, capacity),
  };
  return { store, used: 0 };
}

/** A view of the rows in the buffer. */
export function heldRows({ store, used }: RowBuffer): Rows {
  return sliceRows(store, 0, used);
}

/** Writes after the rows held, so `buffer` stays valid. Moves to a larger store if it must. */
export function appendRows(buffer: RowBuffer, given: Rows): RowBuffer {
  const rows = buffer.store.X instanceof SparseMatrix ? { ...given, X: asSparse(given.X) } : given;
  const { store, used } = withRoomFor(buffer, rows);
  if (store.X instanceof SparseMatrix) writeSparseRows(store.X, used, rows.X as SparseMatrix);
  else store.X.data.set(storedValues(rows.X), used * store.X.cols);
  const free = sliceRows(store, used, used + rows.X.rows);
  free.targets.data.set(rows.targets.data);
  if (rows.weights) free.weights?.set(rows.weights);
  else free.weights?.fill(1);
  return { store, used: used + rows.X.rows };
}

/** A wider element type holds every value of a narrower one, and sparse rows hold those of any. */
function breadthOf(X: AnyMatrix): number {
  return X instanceof SparseMatrix ? Infinity : X.data.BYTES_PER_ELEMENT;
}

function withRoomFor(buffer: RowBuffer, rows: Rows): RowBuffer {
  const { X } = buffer.store;
  const needed = buffer.used + rows.X.rows;
  const isWider = breadthOf(rows.X) > breadthOf(X);
  const held = X instanceof SparseMatrix ? X.starts[buffer.used] : buffer.used * X.cols;
  const stored = held + storedValues(rows.X).length;
  if (needed <= X.rows && stored <= storedValues(X).length && !isWider) return buffer;
  const capacity = needed <= X.rows ? X.rows : Math.max(needed, 2 * X.rows);
  const shared = types.isSharedArrayBuffer(storedValues(X).buffer);
  const larger = createRowBuffer(isWider ? rows : buffer.store, capacity, shared, 2 * stored);
  return appendRows(larger, heldRows(buffer));
}

/** A copy of the parts, one after another. */
export function joinRows(parts: readonly Rows[]): Rows {
  const count = parts.reduce((total, { X }) => total + X.rows, 0);
  return heldRows(parts.reduce(appendRows, createRowBuffer(parts[0], count)));
}
