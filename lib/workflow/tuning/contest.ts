// AutoElm is the favourite, at the greatest effort that the time allows. The search among the other
// models has the time that is left, and its best must win by more than the luck of the folds.
import type { Classifier } from '../../estimator/classifier.js';
import type { Regressor } from '../../estimator/regressor.js';
import { meanOf } from '../../metrics/scores.js';
import { METRICS, type MetricName } from '../selection/metric.js';
import { explore } from './explore.js';
import { create, type Recipe } from './recipes.js';
import { Trials } from './trials.js';
import { CAUTION, type Terms, type TuningTrial, validate, within } from './validation.js';

/** With the least time of each as a multiple of the one before, and the share of the time that it may use. */
const EFFORTS = [
  { effort: 'fast', cost: 0, share: 1 },
  { effort: 'balanced', cost: 5, share: 1 },
  { effort: 'thorough', cost: 4, share: 0.6 },
];
/** So many milliseconds of a trial may be the start of threads, which no effort multiplies. */
const START_UP = 1000;
/** The first trial has so many whatever the budget, as no other model would be much sooner. */
const GRACE = 3000;
/** AutoElm's time grows as this power of the rows: more rows also bring more rounds and landmarks. */
const GROWTH = 1.25;
/** Later folds hold the same rows out again, and so add no evidence. */
export const FOLDS = 5;
/** The most of the spare time that is kept for the favourite's further folds. */
const DEFENCE_SHARE = 1 / 3;
/** In standard errors. It is more than the usual 2, as the rival is the best of many on these rows. */
const CLEAR_LEAD = 2.5;

export interface Outcome {
  readonly best: TuningTrial;
  /** In the order in which they began. */
  readonly trials: readonly TuningTrial[];
  /** The winner as fitted to the first fold, if the time allows only the last of its final fits. */
  readonly firstFit?: Classifier | Regressor | undefined;
}

export async function contest(terms: Terms): Promise<Outcome> {
  const { efforts, firstFit } = await climb(terms);
  const favourite = efforts.at(-1);
  if (favourite && finalCost(terms) * millisecondsPerFold(favourite) > timeLeft(terms))
    return { best: favourite, trials: efforts, firstFit };
  // Where one fold of the fastest effort was too much, the others get one fold too.
  const rivals = favourite
    ? rivalsOf(favourite, terms)
    : new Trials({ ...terms, folds: terms.folds.slice(0, 1) });
  await explore(rivals, terms.folds[0].train.X.rows);
  if (!favourite) return { best: rivals.best, trials: rivals.all };
  if (rivals.all.length === 0) return { best: favourite, trials: efforts };
  const rival = rivals.best;
  const defended = await defend(favourite, rival, terms, rivals.finalMilliseconds(rival.recipe));
  return {
    best: winsClearly(rival, defended, terms.metric) ? rival : defended,
    trials: [...efforts.with(-1, defended), ...rivals.all],
  };
}

function timeLeft({ deadline }: Terms): number {
  return deadline - performance.now();
}

/** The time of AutoElm's fits to so many rows, over that of one fold. */
function finalCost({ folds, finalRows }: Terms, fits = finalRows): number {
  const [{ train }] = folds;
  return CAUTION * fits.reduce((total, rows) => total + (rows / train.X.rows) ** GROWTH, 0);
}

function millisecondsPerFold({ seconds, folds }: TuningTrial): number {
  return (1000 * seconds) / folds.length;
}

/** One fold of each effort, which is stopped as soon as its fit to all rows could not follow in time. */
async function climb(
  terms: Terms,
): Promise<{ efforts: TuningTrial[] } & Pick<Outcome, 'firstFit'>> {
  const efforts: TuningTrial[] = [];
  let firstFit: Outcome['firstFit'];
  let before = 0;
  for (const { effort, cost, share } of EFFORTS) {
    const allowed = (share * timeLeft(terms)) / (1 + finalCost(terms, terms.finalRows.slice(-1)));
    const limit = firstFit ? allowed : Math.max(allowed, GRACE);
    if (cost * (before - START_UP) > limit || before > limit) break;
    const recipe: Recipe = { family: 'AutoElm', options: { effort } };
    const model = create(recipe, terms.task);
    const trial = await within(limit, terms, (timed) =>
      validate(recipe, timed, { count: 1, model }),
    );
    if (!trial) break;
    efforts.push(trial);
    terms.onTrial?.(trial, true);
    [before, firstFit] = [millisecondsPerFold(trial), model];
  }
  return { efforts, firstFit };
}

function rivalsOf(favourite: TuningTrial, terms: Terms): Trials {
  const perFold = millisecondsPerFold(favourite);
  const reserve = finalCost(terms) * perFold;
  const defence = Math.min(
    CAUTION * perFold * (Math.min(terms.folds.length, FOLDS) - 1),
    DEFENCE_SHARE * Math.max(timeLeft(terms) - reserve, 0),
  );
  const onTrial = (trial: TuningTrial): void => terms.onTrial?.(trial, false);
  return new Trials({ ...terms, deadline: terms.deadline - defence, onTrial }, reserve);
}

/**
 * The favourite's trial on further folds, while there is time and the rival is not clearly behind.
 * @param reserve the milliseconds of the rival's final fits
 */
async function defend(
  favourite: TuningTrial,
  rival: TuningTrial,
  terms: Terms,
  reserve: number,
): Promise<TuningTrial> {
  let trial = favourite;
  while (trial.folds.length < Math.min(terms.folds.length, FOLDS) && !hasLowerLoss(trial, rival)) {
    const { recipe, folds } = trial;
    const perFold = millisecondsPerFold(trial);
    const spare = timeLeft(terms) - Math.max(finalCost(terms) * perFold, reserve);
    if (perFold > spare) break;
    const longer = await within(spare, terms, (timed) =>
      validate(recipe, timed, { count: folds.length + 1, earlier: folds }),
    );
    if (!longer) break;
    trial = longer;
  }
  return trial;
}

type Results = Pick<TuningTrial, 'folds'>;

/** A paired t-test. */
function isClearlyLower(values: readonly number[], others: readonly number[]): boolean {
  const gains = values.map((value, i) => others[i] - value);
  const [mean, freedom] = [meanOf(gains), gains.length - 1];
  const error = Math.sqrt(meanOf(gains.map((gain) => (gain - mean) ** 2)) / freedom);
  // Student's quantile, to first order in 1 / freedom.
  return mean > error * CLEAR_LEAD * (1 + (CLEAR_LEAD ** 2 + 1) / (4 * freedom));
}

/** Beyond chance, on the rows of the folds that both have run. */
function hasLowerLoss(trial: Results, other: Results): boolean {
  const shared = Math.min(trial.folds.length, other.folds.length);
  const [own, others] = [trial, other].map(({ folds }) =>
    folds.slice(0, shared).flatMap(({ rowLosses }) => [...rowLosses]),
  );
  if (isClearlyLower(own, others)) return true;
  // A few great losses hide even a rout from the test. Their roots do not.
  const isRout = meanOf(own) < meanOf(others) / 2;
  return isRout && isClearlyLower(own.map(Math.sqrt), others.map(Math.sqrt));
}

/** Whether the rival's loss is clearly lower, and its metric no worse, on the favourite's folds. */
export function winsClearly(rival: Results, favourite: Results, metric: MetricName): boolean {
  const lead = favourite.folds.reduce(
    (total, { score }, f) => total + (rival.folds[f].score - score || 0),
    0,
  );
  return METRICS[metric].sign * lead >= 0 && hasLowerLoss(rival, favourite);
}
