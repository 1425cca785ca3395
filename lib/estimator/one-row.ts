// The synchronous prediction of a single row, as servers call it.

import {
  evaluateNetwork,
  type Network,
  packNetwork,
  type RowFunction,
} from '../features/network.js';
import { applyWarp } from '../features/warp.js';
import { copyRow, isList } from '../linalg/input.js';
import { type Matrix64, zeros } from '../linalg/matrix.js';
import type { Method } from './method.js';
import { type Fitted, requireFiniteOutputs } from './steps.js';

/** Packing costs a few predictions, which a model that changes at every row would never repay. */
const CALLS_BEFORE_PACKING = 8;

/** Serves one fit. */
export class OneRow {
  readonly #method: Method;
  readonly fitted: Fitted;
  #function: RowFunction;
  #calls = 0;

  constructor(method: Method, fitted: Fitted) {
    this.#method = method;
    this.fitted = fitted;
    const input = zeros(1, fitted.inputs);
    this.#function = { input, evaluate: () => method.evaluate(fitted.state, input) };
  }

  /** Outputs that the next call overwrites; undefined unless X is one row of the right width. */
  evaluate(X: unknown[]): Matrix64 | undefined {
    const { inputs, state, warp } = this.fitted;
    if (X.length !== 1 || !isList(X[0]) || X[0].length !== inputs) return undefined;
    if (++this.#calls === CALLS_BEFORE_PACKING && this.#method.evaluate === evaluateNetwork) {
      this.#function = packNetwork(state as Network) ?? this.#function;
    }
    copyRow('X', X, 0, this.#function.input);
    applyWarp(warp, this.#function.input, this.#function.input);
    return requireFiniteOutputs(this.#function.evaluate());
  }
}
