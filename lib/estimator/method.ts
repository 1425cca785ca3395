// What a method supplies. Checks, labels, files and background threads are built around it.

import type { AnyMatrix, Matrix64 } from '../linalg/matrix.js';
import type { LeftOutScore } from '../metrics/left-out.js';
import type { Options, Rules, Settings } from '../options.js';
import type { Rows } from '../rows/rows.js';
import type { Additive } from './additive.js';
import type { Learned } from './learned.js';
import type { Online } from './online/online.js';

/** Both functions are pure: they may run on another thread, and change no argument. */
export interface Method<R extends Rules = Rules, State = unknown, Report extends object = object> {
  /** The class name, by which model files and worker threads find the method. */
  readonly name: string;
  /** One line that includes the paper's acronyms. */
  readonly summary: string;
  readonly rules: R;
  /** Set if the method cannot honour row weights, which are then refused. */
  readonly unweighted?: boolean;
  /** Set if a transformer learns from labels; 'optional' if y may be absent. Else it ignores y. */
  readonly supervised?: boolean | 'optional';
  /** Set if `evaluate` passes columns of X on, and so must get them as they came. */
  readonly selectsColumns?: boolean;
  /**
   * What the method takes besides dense rows; without it, sparse rows are copied into dense ones.
   * Texts reach it as the sparse counts of their n-grams.
   */
  readonly takes?: 'sparse rows' | 'texts';
  /** Set if a pipeline should encode its table's columns of free text unasked. */
  readonly wantsFreeText?: boolean;
  /** Set if inputs share their weights, so that a model may be smaller than one row. */
  readonly sharesWeights?: boolean;
  /** Refuses options that are valid alone but not together. */
  check?(settings: Settings<R>): void;
  learn(rows: Rows, settings: Settings<R>): Learned<State, Report>;
  /** The halves of `learn`, if it needs only statistics of a fixed feature map. */
  readonly additive?: Additive<R, unknown, State, Report>;
  /** Present if a fitted model can go on learning. */
  readonly online?: Online<R, State, Report>;
  /** Class scores, predicted values or new features: a row for each row of X. */
  evaluate(state: State, X: AnyMatrix): Matrix64;
}

/** The method of an estimator whose class is not known. Users need only its name. */
export interface AnyMethod<State = unknown> extends Method<Rules, State> {}

/** Infers a method's types from its parts. `rules` alone gives its options, and `learn` its state. */
export function defineMethod<R extends Rules, State, Report extends object>(
  method: Method<NoInfer<R>, NoInfer<State>, Report> & {
    readonly rules: R;
    learn(...args: never[]): { readonly state: State };
  },
): Method<R, State, Report> {
  return method;
}

/** What every fit reports. A direct solve counts as one converged iteration. */
export interface CommonReport {
  readonly iterations: number;
  readonly converged: boolean;
  /** How well rows that the fit left out were predicted; absent if it left none out. */
  readonly leftOut?: LeftOutScore;
}

export type OptionsOf<M extends Method> = Options<M['rules']>;
export type SettingsOf<M extends Method> = Settings<M['rules']>;
export type StateOf<M extends Method> = ReturnType<M['learn']>['state'];
export type ReportOf<M extends Method> = ReturnType<M['learn']>['report'] & CommonReport;
