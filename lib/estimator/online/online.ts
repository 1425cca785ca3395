// What a method supplies so that a fitted model can go on learning.
import type { Renumbering, Rows } from '../../features/rows.js';
import type { Rules, Settings } from '../../options.js';
import type { Learned } from '../method.js';

/** A fit with the plain data that updates need and predictions do not. */
export interface Remembering<State, Report, Memory> extends Learned<State, Report> {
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
  add(model: Remembering<State, Report, Memory>, rows: Rows, settings: Settings<R>): Memory;
  renumber(memory: Memory, renumbering: Renumbering): Memory;
  /** Brings the state up to date with the memory. It is called only when an answer is wanted. */
  solve(
    model: Remembering<State, Report, Memory>,
    settings: Settings<R>,
  ): Remembering<State, Report, Memory>;
  /** Present if the memory is a sum over rows. */
  readonly exact?: Exact<R, State, Report, Memory>;
}

export interface Exact<
  R extends Rules = Rules,
  State = unknown,
  Report = object,
  Memory = unknown,
> {
  remove(model: Remembering<State, Report, Memory>, rows: Rows, settings: Settings<R>): Memory;
  merge(model: Remembering<State, Report, Memory>, other: Memory): Memory;
  /** The model of no rows. */
  clear(model: Remembering<State, Report, Memory>): Remembering<State, Report, Memory>;
  /** The total weight of each class, or of all rows. */
  held(memory: Memory): Float64Array;
}
