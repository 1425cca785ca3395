// The synchronous prediction of a single row, as servers call it: it reuses two small arrays.
import { copyRow, isList } from '../linalg/input.js';
import { type Dense, zeros } from '../linalg/matrix.js';
import type { Method } from './method.js';
import { type Fitted, requireFiniteOutputs } from './steps.js';

export class OneRow {
  #input: Dense | undefined;
  #outputs: Dense | undefined;

  /** Outputs that the next call overwrites; undefined unless X is one row of the right width. */
  evaluate(method: Method, { inputs, state }: Fitted, X: unknown): Dense | undefined {
    if (!Array.isArray(X) || X.length !== 1 || !isList(X[0]) || X[0].length !== inputs)
      return undefined;
    if (this.#input?.cols !== inputs) this.#input = zeros(1, inputs);
    copyRow('X', X, 0, this.#input);
    this.#outputs = method.evaluate(state, this.#input, this.#outputs);
    return requireFiniteOutputs(this.#outputs);
  }
}
