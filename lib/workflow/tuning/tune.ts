// What `ulmus tune` does: holds rows out, searches on the others, and fits the winner.

import type { EncoderOptions } from '../../data/encoder/options.js';
import type { Task } from '../../data/encoder/task.js';
import type { TableLike } from '../../data/in-memory.js';
import { UlmusError } from '../../errors.js';
import { deriveSeed } from '../../linalg/random.js';
import { classIndices } from '../../rows/rows.js';
import { Pipeline } from '../pipeline.js';
import type { Target } from '../pipeline-rows.js';
import { type FoldSource, foldSourceOf } from '../selection/fold-source.js';
import type { Units } from '../selection/folds.js';
import { dealFolds, holdOut, type Split, splitOff } from '../selection/folds.js';
import { chooseMetric, type MetricName, metricsFor, scoreOf } from '../selection/metric.js';
import { contest, FOLDS } from './contest.js';
import { create } from './recipes.js';
import { answersOf, fitTo, type Terms, type TuningTrial } from './validation.js';

export interface TuneOptions extends Partial<Pick<Terms, 'signal' | 'onTrial'>> {
  readonly task: Task;
  /** For all of the work. One small model is fitted even if that takes longer. */
  readonly seconds: number;
  readonly metric?: MetricName | undefined;
  readonly seed?: number;
  readonly encoder?: EncoderOptions;
}

export interface Tuned {
  /** The winner, fitted to all rows. */
  readonly model: Pipeline;
  readonly metric: MetricName;
  readonly best: TuningTrial;
  readonly trials: readonly TuningTrial[];
  /** How many rows the search never saw. */
  readonly testRows: number;
  /** Every metric on those rows, of the winner fitted to the others, or to one fold of them. */
  readonly scores: Record<string, number>;
}

const TEST_FRACTION = 0.2;
/** Fewer would leave a fold without the two rows that R2 needs. */
const LEAST_ROWS = 13;
/** A trial runs folds until it has judged this many rows, or has run the most. */
const [ENOUGH_JUDGED_ROWS, MOST_FOLDS] = [2000, 2 * FOLDS];

export async function tune(X: TableLike, y: Target, options: TuneOptions): Promise<Tuned> {
  const { task, seconds, seed = 0, encoder, signal, onTrial } = options;
  const end = performance.now() + 1000 * seconds;
  const metric = chooseMetric(options.metric, task === 'classification');
  const source = foldSourceOf(
    new Pipeline([create({ family: 'Elm', options: {} }, task)], encoder),
    X,
    y,
  );
  const count = source.rows.X.rows;
  if (count < LEAST_ROWS) {
    const message = `Tuning needs ${LEAST_ROWS} rows that have a target, but got ${count}`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const units = source.units();
  const split = holdOut(units, TEST_FRACTION, classIndices(source.rows.targets), seed);
  const start = performance.now();
  const splits = splitsWithin(source, units, split.train, seed);
  const folds = splits.map((own) => source.fold(own));
  // Each of the winner's two fits encodes all rows first.
  const encoding = ((performance.now() - start) / folds.length) * (count / split.train.length);
  const deadline = end - 2 * encoding;
  const finalRows = [split.train.length, count];
  const { best, trials, firstFit } = await contest({
    task,
    metric,
    folds,
    finalRows,
    deadline,
    signal,
    onTrial,
  });

  const last = source.fold(firstFit ? { train: splits[0].train, test: split.test } : split);
  const judged = firstFit ?? (await fitTo(create(best.recipe, task), last.train, signal));
  const answers = await answersOf(judged, last.test, signal);
  const scores = metricsFor(task === 'classification').map((name) => [
    name,
    scoreOf(name, answers, last.test),
  ]);
  return {
    model: await new Pipeline([create(best.recipe, task)], encoder).fitAsync(X, y, { signal }),
    metric,
    best,
    trials,
    testRows: split.test.length,
    scores: Object.fromEntries(scores),
  };
}

/** Folds of the listed rows alone: one for many rows, and two rounds of five for few. */
function splitsWithin(source: FoldSource, all: Units, rows: Int32Array, seed: number): Split[] {
  const [strata, inside] = [classIndices(source.rows.targets), new Set(rows)];
  const units = all
    .map((unit) => unit.filter((i) => inside.has(i)))
    .filter(({ length }) => length > 0);
  const count = Math.min(Math.ceil((FOLDS * ENOUGH_JUDGED_ROWS) / units.length), MOST_FOLDS);
  return ['first', 'second']
    .flatMap((round) => dealFolds(units, FOLDS, strata, deriveSeed(seed, `${round} round`)))
    .slice(0, count)
    .map((held) => {
      const { train, test } = splitOff(source.rows.X.rows, held);
      return { train: train.filter((i) => inside.has(i)), test };
    });
}
