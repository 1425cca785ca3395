// Rows that are gathered from several batches.

import { types } from 'node:util';
import type { MatrixData } from '../linalg/bindings.js';
import { Matrix } from '../linalg/matrix.js';
import { type ArrayType, allocate } from '../linalg/memory.js';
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

/** An empty buffer for rows that are stored as `like` is. Other threads can read a shared one. */
export function createRowBuffer(like: Rows, capacity: number, shared = false): RowBuffer {
  const make = <Data>(type: ArrayType<Data>, length: number): Data => {
    if (!shared) return allocate(type, length);
    const over = type as unknown as new (memory: SharedArrayBuffer) => Data;
    return new over(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
  };
  const [{ cols, data }, { width }] = [like.X, like.targets];
  const targets = classIndices(like.targets)
    ? make(Int32Array, capacity)
    : make(Float64Array, capacity * width);
  const store = {
    X: new Matrix(capacity, cols, make(elementTypeOf(data), capacity * cols)),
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
export function appendRows(buffer: RowBuffer, rows: Rows): RowBuffer {
  const { store, used } = withRoomFor(buffer, rows);
  const free = sliceRows(store, used, used + rows.X.rows);
  free.X.data.set(rows.X.data);
  free.targets.data.set(rows.targets.data);
  if (rows.weights) free.weights?.set(rows.weights);
  else free.weights?.fill(1);
  return { store, used: used + rows.X.rows };
}

/** Of the three element types, a wider one holds every value of a narrower one. */
function withRoomFor(buffer: RowBuffer, rows: Rows): RowBuffer {
  const { X } = buffer.store;
  const needed = buffer.used + rows.X.rows;
  const isWider = rows.X.data.BYTES_PER_ELEMENT > X.data.BYTES_PER_ELEMENT;
  if (needed <= X.rows && !isWider) return buffer;
  const capacity = needed <= X.rows ? X.rows : Math.max(needed, 2 * X.rows);
  const shared = types.isSharedArrayBuffer(X.data.buffer);
  const larger = createRowBuffer(isWider ? rows : buffer.store, capacity, shared);
  return appendRows(larger, heldRows(buffer));
}

/** A copy of the parts, one after another. */
export function joinRows(parts: readonly Rows[]): Rows {
  const count = parts.reduce((total, { X }) => total + X.rows, 0);
  return heldRows(parts.reduce(appendRows, createRowBuffer(parts[0], count)));
}
