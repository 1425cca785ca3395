// The one rule by which our results are held to a paper's. docs/reproduction.md states it in words.

/** Tests, benchmarks and the choice of settings all use smaller seeds. */
export const FIRST_SEED = 50_000;
/** A counted row that depends on its seed needs this many runs. */
export const LEAST_RUNS = 3;
/** However noisy a row is, its error may exceed the published error by only this share. */
const MOST_ALLOWANCE = 0.1;
/** A lead over a rival holds if it is at least this share of the published lead. */
const LEAST_LEAD = 0.5;

/** The perfect score of each measure that can be counted. */
const PERFECT = { accuracy: 100, 'G-mean': 100, error: 0, 'relative error': 0, RMSE: 0 };

/** How far `value`, at the four digits that the tables print, is from a perfect score. */
function errorOf(value, measure) {
  if (!(measure in PERFECT)) throw new Error(`The measure ${measure} has no perfect score`);
  return Math.abs(Number(value.toPrecision(4)) - PERFECT[measure]);
}

/** The mean and the standard deviation, which is 0 for one value. */
export function summarise(values) {
  // Taken from the first value, so that equal values have no spread from rounding.
  const mean =
    values[0] + values.reduce((sum, value) => sum + (value - values[0]), 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return { mean, spread: Math.sqrt(squares / Math.max(values.length - 1, 1)) };
}

/** How much worse than the published figure a row's mean may be, and whether it is within that. */
export function judgeFigure({ measure, published, mean, spread }) {
  const publishedError = errorOf(published, measure);
  const allowance = Math.min(spread, MOST_ALLOWANCE * publishedError);
  return { allowance, reached: errorOf(mean, measure) <= publishedError + allowance };
}

/** By how much one row is better than its rival, in the paper and here. */
export function judgeLead(row, rival) {
  const [published, ours] = ['published', 'mean'].map(
    (key) => errorOf(rival[key], rival.measure) - errorOf(row[key], row.measure),
  );
  return { published, ours, holds: ours >= LEAST_LEAD * published };
}

/** The verdict on a paper, from those on its counted rows and its leads. */
export function judgePaper(figures, leads) {
  if (figures.length === 0) return 'cannot be tested';
  if (!figures.some(({ reached }) => reached)) return 'does not reproduce';
  const whole = figures.every(({ reached }) => reached) && leads.every(({ holds }) => holds);
  return whole ? 'reproduces' : 'partly reproduces';
}
