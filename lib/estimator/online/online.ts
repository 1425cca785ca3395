// What a method supplies so that a fitted model can go on learning.

import type { Rules, Settings } from '../../options.js';
import type { Renumbering, Rows } from '../../rows/rows.js';
import type { Learned } from '../learned.js';

/** A fit with the plain data that updates need and predictions do not. */
export interface OnlineFit<State, Report, Memory> extends Learned<State, Report> {
  readonly memory: Memory;
}

/**
 * `add` and `remove` get rows of positive weight. They may write over the memory that they are
 * given, but only once they can no longer fail. The other functions change no argument.
 */
export interface Online<
  R extends Rules = Rules,
  State = unknown,
  Report = object,
  Memory = unknown,
> {
  /** Set if a fit has a memory only with option `online`. A first `partialFit` implies that option. */
  readonly onRequest?: boolean;
  add(model: OnlineFit<State, Report, Memory>, rows: Rows, settings: Settings<R>): Memory;
  renumber(memory: Memory, renumbering: Renumbering): Memory;
  /** Brings the state up to date with the memory. It is called only when an answer is wanted. */
  solve(
    model: OnlineFit<State, Report, Memory>,
    settings: Settings<R>,
  ): OnlineFit<State, Report, Memory>;
  /** Whether the memory holds its solution, so that `solve` only reads it out. */
  isSolved?(memory: Memory): boolean;
  /** Present if the memory is a sum over rows. */
  readonly exact?: Exact<R, State, Report, Memory>;
}

export interface Exact<
  R extends Rules = Rules,
  State = unknown,
  Report = object,
  Memory = unknown,
> {
  remove(model: OnlineFit<State, Report, Memory>, rows: Rows, settings: Settings<R>): Memory;
  merge(model: OnlineFit<State, Report, Memory>, other: Memory): Memory;
  /** The model of no rows. */
  clear(model: OnlineFit<State, Report, Memory>): OnlineFit<State, Report, Memory>;
  /** The total weight of each class, or of all rows. */
  held(memory: Memory): Float64Array;
}
