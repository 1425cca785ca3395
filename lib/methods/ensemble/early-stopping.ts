import { UlmusError } from '../../errors.js';
import { addScaled, sum } from '../../linalg/elementwise.js';
import { asRow } from '../../linalg/matrix.js';
import { deriveSeed } from '../../linalg/random.js';
import { dot } from '../../linalg/vectors.js';
import { FRACTION, integer, optional, rule, type Settings } from '../../options.js';
import type { Thinning } from '../../rows/repeats.js';
import { type Rows, weightsOf } from '../../rows/rows.js';
import { relativeChange } from '../../solvers/iteration.js';

export const EARLY_STOPPING_RULES = {
  validationFraction: optional(FRACTION, 'the share of rows set aside to stop early; unset, none'),
  patience: rule(integer(1), 10, 'the rounds over which the loss of those rows must fall'),
};

/** Sets rows aside, and follows their loss from round to round. */
export class EarlyStopping {
  readonly training: Rows;
  readonly validation: Rows;
  /** The number of rounds that gave the least loss. */
  bestRounds = 0;
  readonly #patience: number;
  readonly #totalWeight: number;
  /** The least loss so far, after each round. */
  readonly #records: number[] = [];

  constructor(
    rows: Rows,
    thin: Thinning,
    fraction: number,
    { patience, seed }: Settings<typeof EARLY_STOPPING_RULES> & { seed: number },
  ) {
    const aside = thin(weightsOf(rows), fraction, deriveSeed(seed, 'validation'));
    const rest = addScaled(asRow(weightsOf(rows).slice()), asRow(aside), -1).data;
    this.#totalWeight = sum(aside);
    if (this.#totalWeight === 0 || sum(rest) === 0) {
      const part = this.#totalWeight === 0 ? 'validate' : 'train';
      const message = `X has too few distinct rows: validationFraction ${fraction} leaves none to ${part} on`;
      throw new UlmusError('INVALID_INPUT', message);
    }
    this.training = { ...rows, weights: rest };
    this.validation = { ...rows, weights: aside };
    this.#patience = patience;
  }

  get bestLoss(): number {
    return this.#records.at(-1) ?? Infinity;
  }

  /** Takes each row's loss after a round. Gives the relative fall over the last `patience` rounds. */
  observe(losses: Float64Array): number {
    const loss = dot(losses, weightsOf(this.validation)) / this.#totalWeight;
    if (this.bestRounds === 0 || loss < this.bestLoss) this.bestRounds = this.#records.length + 1;
    this.#records.push(Math.min(loss, this.bestLoss));
    return relativeChange(this.#records.at(-1 - this.#patience) ?? Infinity, this.bestLoss);
  }
}
