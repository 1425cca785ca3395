// Cross-validates recipes in the background, for as long as the winner can still be fitted in time.
import { METRICS } from '../selection/metric.js';
import { type Recipe, workOf } from './recipes.js';
import { CAUTION, type Terms, type TuningTrial, validate, within } from './validation.js';

/** Scores this close, relatively, are a tie, which takes such a fall of the loss to win. */
const [TIE, LEAST_FALL] = [2e-4, 5e-3];
/** Nothing tells the time of the first trial. Within this share, its final fits can follow it. */
const FIRST_SHARE = 0.2;

export class Trials {
  /** In the order in which they ran. */
  readonly all: TuningTrial[] = [];
  readonly #terms: Terms;
  readonly #known = new Map<string, TuningTrial | undefined>();
  readonly #reserve: number | undefined;

  /** @param reserve the milliseconds for the final fits of a model from elsewhere, if there is one */
  constructor(terms: Terms, reserve?: number) {
    this.#terms = terms;
    this.#reserve = reserve;
  }

  get best(): TuningTrial {
    return this.all.reduce((best, trial) => (this.beats(trial, best) ? trial : best));
  }

  beats(trial: TuningTrial, other: TuningTrial): boolean {
    const lead = METRICS[this.#terms.metric].sign * (trial.score - other.score);
    if (Math.abs(lead) > TIE * Math.abs(other.score)) return lead > 0;
    return trial.loss < (1 - LEAST_FALL) * other.loss;
  }

  /**
   * The recipe's trial, or undefined if it would take more than `share` of the time to spare, or
   * more memory than there is. The first trial always runs, unless there is a model already.
   */
  async attempt(recipe: Recipe, share: number): Promise<TuningTrial | undefined> {
    const key = JSON.stringify([recipe.family, Object.entries(recipe.options).sort()]);
    if (this.#known.has(key)) return this.#known.get(key);
    const run = (terms: Terms): Promise<TuningTrial> => validate(recipe, terms);
    let trial: TuningTrial | undefined;
    if (this.all.length > 0) {
      const rows = this.#terms.folds.map(({ train }) => train.X.rows);
      const spare = this.#spare([recipe, this.best.recipe]);
      if (this.#milliseconds(recipe, rows) > share * spare) return undefined;
      trial = await within(spare, this.#terms, run);
    } else if (this.#reserve === undefined) trial = await run(this.#terms);
    else trial = await within(FIRST_SHARE * this.#spare([]), this.#terms, run);
    this.#known.set(key, trial);
    if (trial) {
      this.all.push(trial);
      this.#terms.onTrial?.(trial, trial === this.best);
    }
    return trial;
  }

  /** How long the final fits would take if this recipe won. */
  finalMilliseconds(recipe: Recipe): number {
    return this.#milliseconds(recipe, this.#terms.finalRows);
  }

  /** The milliseconds that would be left if the slowest of these recipes won now. */
  #spare(recipes: readonly Recipe[]): number {
    const finals = recipes.map((recipe) => this.finalMilliseconds(recipe));
    return this.#terms.deadline - performance.now() - Math.max(this.#reserve ?? 0, ...finals);
  }

  /** At the pace of the last of the largest trials, of the same family if there was one. */
  #milliseconds(recipe: Recipe, fits: readonly number[]): number {
    const { folds } = this.#terms;
    const [{ train }] = folds;
    const work = (of: Recipe, rows = train.X.rows): number => workOf(of, rows, train.X.cols);
    const kin = this.all.filter((trial) => trial.recipe.family === recipe.family);
    const size = ({ recipe: { options } }: TuningTrial): number => options.nodes ?? train.X.rows;
    const largest = (kin.length > 0 ? kin : this.all).reduce((a, b) =>
      size(b) >= size(a) ? b : a,
    );
    const pace = (1000 * largest.seconds) / folds.length / work(largest.recipe);
    return CAUTION * pace * fits.reduce((total, rows) => total + work(recipe, rows), 0);
  }
}
