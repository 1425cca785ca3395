// Scores settings of one method on every fold.
import type { Additive } from '../../estimator/additive.js';
import { weighRows } from '../../estimator/steps.js';
import { widthOf } from '../../features/feature-map.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { countPresent, type Rows } from '../../rows/rows.js';
import {
  additiveFor,
  batchAnswers,
  batchesOf,
  type Candidate,
  familiesOf,
  isOnPath,
  refitAnswers,
  type Scorer,
} from './batches.js';
import type { Fold } from './folds.js';
import { subtractor } from './subtraction.js';

export interface Folds {
  /** The test rows of each fold. Every row is in one. */
  readonly held: readonly number[][];
  /** Folds are made when they are needed, as each is a copy of all rows. */
  make(held: readonly number[]): Fold;
  /** All rows, if the folds may share one feature map. */
  readonly whole: Rows | undefined;
  /** The training rows of positive weight, in the fold that has the fewest. */
  readonly trainingRows: number;
}

/** For each candidate, its score on each fold. */
export function validate(
  scorer: Scorer,
  candidates: readonly Candidate[],
  { held, make, whole, trainingRows }: Folds,
): number[][] {
  const scores = new Map(candidates.map((candidate): [Candidate, number[]] => [candidate, []]));
  const record = ({ test }: Fold, answers: Iterable<[Candidate, Matrix64]>): void => {
    for (const [candidate, answer] of answers)
      scores.get(candidate)?.push(scorer.metric.score(answer, test));
  };

  const apart: Candidate[][] = [];
  for (const family of familiesOf(scorer, candidates)) {
    const additive = additiveFor(scorer.method, family[0]);
    if (!whole || !additive || !family.every((candidate) => isBlind(additive, candidate))) {
      apart.push(family);
      continue;
    }
    for (const batch of batchesOf(additive, family, whole, trainingRows)) {
      const isPrimal = widthOf(batch.map) <= trainingRows;
      const subtract = isPrimal ? subtractor(batch.map, whole, held) : undefined;
      for (const [k, indices] of held.entries()) {
        const fold = make(indices);
        const hasAllClasses = fold.train.targets.width === whole.targets.width;
        record(fold, batchAnswers(scorer, batch, fold, hasAllClasses ? subtract?.(k) : undefined));
      }
    }
  }
  for (const indices of apart.length > 0 ? held : []) {
    const fold = make(indices);
    for (const family of apart) record(fold, answersApart(scorer, family, fold));
  }
  return [...scores.values()];
}

/**
 * Whether the design sees nothing but the moments of the columns. A sample would show it held-out
 * rows with their labels, and class weights would put the labels into the moments.
 */
function isBlind(additive: Additive, candidate: Candidate): boolean {
  return !additive.sampleSize?.(candidate) && candidate.classWeight === undefined;
}

/** From fits that have seen nothing of the test rows. */
function* answersApart(
  scorer: Scorer,
  family: readonly Candidate[],
  fold: Fold,
): Generator<[Candidate, Matrix64]> {
  const [first, { additive }] = [family[0], scorer.method];
  if (!additive || !isOnPath(scorer, first)) {
    yield [first, refitAnswers(scorer, first, fold)];
    return;
  }
  const train = weighRows(first, fold.train, fold.coding);
  for (const batch of batchesOf(additive, family, train, countPresent(train)))
    yield* batchAnswers(scorer, batch, { ...fold, train });
}
