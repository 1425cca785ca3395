// Reads what callers pass as a stream into checked batches, and cuts those into blocks.

import { Readable } from 'node:stream';
import { invalidInput, throwIfAborted, UlmusError } from '../../errors.js';
import { findNonFinite, type InputRows, requireFinite } from '../../linalg/input.js';
import { Matrix, rowRange, storedPerRow } from '../../linalg/matrix.js';
import { SparseMatrix } from '../../linalg/sparse-matrix.js';
import type { FitOptions } from '../../rows/fit-options.js';
import { appendRows, createRowBuffer, heldRows, type RowBuffer } from '../../rows/row-buffer.js';
import { renumberRows, sliceRows } from '../../rows/rows.js';
import {
  type CodedRows,
  type RowShape,
  recode,
  recodeRows,
  shapeOf,
  uniteShapes,
} from '../../rows/shape.js';
import { inSlices, pacer, runYielding, type Sliced, unlessAborted } from '../../slices.js';

/** Some rows of a stream. The source may reuse their memory once it is asked for the next batch. */
export interface Batch<Y> extends FitOptions {
  readonly X: InputRows;
  readonly y: Y;
}

/** A Node stream in object mode is an async iterable. */
export type Batches<Y> = Iterable<Batch<Y>> | AsyncIterable<Batch<Y>>;

/** A function may be called several times, and must give the same rows each time. */
export type BatchSource<Y> = Batches<Y> | (() => Batches<Y> | Promise<Batches<Y>>);

export type BatchReader = (batch: Record<keyof Batch<unknown>, unknown>) => Sliced<CodedRows>;

export function isEmptyBatch(X: unknown, y: unknown): boolean {
  const rowsIn = (part: unknown): unknown =>
    part instanceof Matrix || part instanceof SparseMatrix
      ? part.rows
      : (part as ArrayLike<unknown> | undefined)?.length;
  return rowsIn(X) === 0 && rowsIn(y) === 0;
}

function iteratorOf(source: unknown): Iterator<unknown> | AsyncIterator<unknown> {
  const open = Object(source)[Symbol.asyncIterator] ?? Object(source)[Symbol.iterator];
  if (typeof source === 'object' && typeof open === 'function') return open.call(source);
  const expected = 'an iterable or stream of { X, y } batches, or a function that returns one';
  throw invalidInput('The source', expected, source);
}

/** The items of the source, one on each request. The source is closed if they are not all taken. */
async function* itemsOf(source: unknown, signal?: AbortSignal): AsyncGenerator<unknown> {
  throwIfAborted(signal);
  const opened = typeof source === 'function' ? await unlessAborted(source(), signal) : source;
  const iterator = iteratorOf(opened);
  let done: boolean | undefined;
  try {
    while (!done) {
      const next = await unlessAborted(iterator.next(), signal);
      done = next.done;
      if (!done) yield next.value;
    }
  } finally {
    if (!done) await close(opened, iterator, signal);
  }
}

/** A source that is stalled cannot close, so after an abort it is not waited for. */
async function close(
  source: unknown,
  iterator: Iterator<unknown> | AsyncIterator<unknown>,
  signal?: AbortSignal,
): Promise<void> {
  if (source instanceof Readable) source.destroy();
  try {
    await unlessAborted(iterator.return?.(), signal);
  } catch {
    // The failure that ended the fit is the one to report.
  }
}

/** Checked batches, each numbered by all the labels that have come so far. */
export async function* readBatches(
  source: unknown,
  read: BatchReader,
  signal?: AbortSignal,
): AsyncGenerator<CodedRows> {
  const pause = pacer();
  let [index, layout]: [number, RowShape | undefined] = [0, undefined];
  function* check(item: unknown): Sliced<CodedRows | undefined> {
    const { X, y, sampleWeight } = Object(item);
    if (X === undefined) throw invalidInput('A batch', 'an object { X, y }', item);
    if (isEmptyBatch(X, y)) return undefined;
    const batch = yield* read({ X, y, sampleWeight });
    const matrix = batch.rows.X;
    yield* inSlices(matrix.rows, storedPerRow(matrix) / 8, (begin, end) => {
      if (findNonFinite(rowRange(matrix, begin, end))) requireFinite('X', matrix);
    });
    layout = uniteShapes(layout ?? shapeOf(batch), shapeOf(batch));
    return { rows: recodeRows(batch, layout.coding), coding: layout.coding };
  }
  for await (const item of itemsOf(source, signal)) {
    const batch = await runYielding(check(item), signal).catch((error: unknown) => {
      if (!(error instanceof UlmusError) || error.code !== 'INVALID_INPUT') throw error;
      throw new UlmusError(error.code, `In batch ${index}: ${error.message}`);
    });
    index += 1;
    if (batch) yield batch;
    await pause();
  }
}

/** Blocks double from this size, so that the work starts early. */
const FIRST_BLOCK_ROWS = 2 ** 12;

/** Enough rows to outweigh a hand-off to another thread, in about 16 MB. */
function mostBlockRows(inputs: number): number {
  return 2 ** Math.min(Math.max(Math.floor(21 - Math.log2(inputs)), 10), 16);
}

/**
 * The same rows in blocks, in shared memory. Two buffers take turns, so a block
 * stays valid while the next one is filled, and no longer.
 */
export async function* inBlocks(
  batches: Iterable<CodedRows> | AsyncIterable<CodedRows>,
): AsyncGenerator<CodedRows> {
  let [filling, spare]: (RowBuffer | undefined)[] = [];
  let [coding, width]: [CodedRows['coding'], number] = [{}, 0];
  let blocks = 0;
  let capacity: number | undefined;
  const blockOf = (buffer: RowBuffer): CodedRows => {
    const held = heldRows(buffer);
    return { rows: { ...held, targets: { width, data: held.targets.data } }, coding };
  };
  for await (const { rows, coding: later } of batches) {
    capacity ??= mostBlockRows(storedPerRow(rows.X));
    if (filling && later !== coding) {
      const held = recode(heldRows(filling), coding, later, renumberRows);
      filling.store.targets.data.set(held.targets.data);
    }
    [coding, width] = [later, rows.targets.width];
    for (let begin = 0; begin < rows.X.rows; ) {
      const size = Math.min(FIRST_BLOCK_ROWS * 2 ** blocks, capacity);
      filling ??= createRowBuffer(rows, capacity, true);
      const end = Math.min(begin + size - filling.used, rows.X.rows);
      filling = appendRows(filling, sliceRows(rows, begin, end));
      begin = end;
      if (filling.used < size) break;
      yield blockOf(filling);
      blocks += 1;
      [filling, spare] = [spare, { store: filling.store, used: 0 }];
    }
  }
  if (filling?.used) yield blockOf(filling);
}
