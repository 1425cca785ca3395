import { UlmusError } from '../../errors.js';
import { addScaled, sum } from '../../linalg/elementwise.js';
import { asRow } from '../../linalg/matrix.js';
import { deriveSeed } from '../../linalg/random.js';
import { dot } from '../../linalg/vectors.js';
import { FRACTION, integer, optional, rule } from '../../options.js';
import type { Thinning } from '../../rows/repeats.js';
import { type Rows, weightsOf } from '../../rows/rows.js';
import { relativeChange } from '../../solvers/iteration.js';

export const EARLY_STOPPING_RULES = {
  validationFraction: optional(FRACTION, 'the share of rows set aside to stop early; unset, none'),
  patience: rule(integer(1), 10, 'the rounds over which the loss of those rows must fall'),
};

/** The rows to fit and the rows that judge the fit, as two sets of weights. */
export function setAside(
  rows: Rows,
  thin: Thinning,
  fraction: number,
  seed: number,
): { training: Rows; validation: Rows } {
  const aside = thin(weightsOf(rows), fraction, deriveSeed(seed, 'validation'));
  const rest = addScaled(asRow(weightsOf(rows).slice()), asRow(aside), -1).data;
  if (sum(aside) === 0 || sum(rest) === 0) {
    const part = sum(aside) === 0 ? 'validate' : 'train';
    const message = `X has too few distinct rows: validationFraction ${fraction} leaves none to ${part} on`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  return { training: { ...rows, weights: rest }, validation: { ...rows, weights: aside } };
}

/** Follows the loss of held-out rows from round to round. */
export class EarlyStopping {
  /** The number of rounds that gave the least loss. */
  bestRounds = 0;
  readonly #weights: Float64Array;
  readonly #totalWeight: number;
  readonly #patience: number;
  /** The least loss so far, after each round. */
  readonly #records: number[] = [];

  /** @param weights 0 for a row that is not held out */
  constructor(weights: Float64Array, patience: number) {
    this.#weights = weights;
    this.#totalWeight = sum(weights);
    this.#patience = patience;
  }

  get bestLoss(): number {
    return this.#records.at(-1) ?? Infinity;
  }

  /** Takes each row's loss after a round. Gives the relative fall over the last `patience` rounds. */
  observe(losses: Float64Array): number {
    const loss = dot(losses, this.#weights) / this.#totalWeight;
    if (this.bestRounds === 0 || loss < this.bestLoss) this.bestRounds = this.#records.length + 1;
    this.#records.push(Math.min(loss, this.bestLoss));
    return relativeChange(this.#records.at(-1 - this.#patience) ?? Infinity, this.bestLoss);
  }
}
