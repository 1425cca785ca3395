// Fits settings of one method to a fold, with as much work in common as they allow.

import { type Additive, surveyRows } from '../../estimator/additive.js';
import type { Method } from '../../estimator/method.js';
import { learn, STEPS } from '../../estimator/steps.js';
import { type FeatureMap, widthOf } from '../../features/feature-map.js';
import { mayWarp } from '../../features/warp.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import type { Rules, Settings } from '../../options.js';
import type { Rows } from '../../rows/rows.js';
import { equationsOf, primalEquations, rowsForEquations } from '../../solvers/ridge/equations.js';
import type { GramSums } from '../../solvers/sums/gram-sums.js';
import { sumsInFloat32 } from '../../solvers/sums/gram-sums.js';
import { summedSource } from '../../solvers/sums/training-source.js';
import { type Fold, groupBy } from './folds.js';
import { answersFor, type Metric } from './metric.js';
import { begins, pathAnswers } from './ridge-path.js';

export type Candidate = Settings<Rules>;

/** A method, and the metric whose needs decide which answers it gives. */
export interface Scorer {
  readonly method: Method;
  readonly metric: Metric;
}

interface Member {
  readonly candidate: Candidate;
  readonly design: unknown;
  readonly map: FeatureMap;
  readonly ridge: number;
}

/** Candidates that are solved from the statistics of one map. */
export interface CandidateGroup {
  readonly additive: Additive;
  readonly map: FeatureMap;
  readonly members: Member[];
}

export function additiveFor({ additive }: Method, candidate: Candidate): Additive | undefined {
  // A warp comes before the sums, and each fold fits its own.
  return additive?.needsRows?.(candidate) === undefined && !mayWarp(candidate)
    ? additive
    : undefined;
}

/** Probabilities need the calibration of a whole fit, which a path leaves out. */
export function isOnPath({ method, metric }: Scorer, candidate: Candidate): boolean {
  const isPlain = additiveFor(method, candidate)?.isPlainRidge?.(candidate) ?? false;
  return isPlain && typeof candidate.ridge === 'number' && metric.reads !== 'probabilities';
}

/** Candidates on a path belong together if they differ in ridge and nodes alone. */
export function familiesOf(
  scorer: Scorer,
  candidates: readonly Candidate[],
): [Candidate, ...Candidate[]][] {
  return groupBy(candidates, (candidate) =>
    isOnPath(scorer, candidate) ? JSON.stringify({ ...candidate, nodes: 0, ridge: 0 }) : candidate,
  );
}

/**
 * Designs a family's maps on `rows`. A map joins the batch of a wider one that it begins,
 * unless that has more features than `trainingRows` and so is solved in the dual form.
 */
export function batchesOf(
  additive: Additive,
  family: readonly Candidate[],
  rows: Rows,
  trainingRows: number,
): CandidateGroup[] {
  const sizes = groupBy(family, ({ nodes }) => nodes).map((same) => {
    const design = additive.design(surveyRows(rows, additive.sampleSize?.(same[0])), same[0]);
    const map = additive.featureMap(design);
    const members = same.map((candidate) => ({
      candidate,
      design,
      map,
      ridge: Number(candidate.ridge),
    }));
    return { additive, map, members };
  });
  const batches: CandidateGroup[] = [];
  for (const size of sizes.sort((a, b) => widthOf(b.map) - widthOf(a.map))) {
    const wider = batches.find(({ map }) => widthOf(map) <= trainingRows && begins(size.map, map));
    if (wider) wider.members.push(...size.members);
    else batches.push(size);
  }
  return batches;
}

/** What an ordinary fit to the fold's training rows answers for its test rows. */
export function refitAnswers(
  { method, metric }: Scorer,
  candidate: Candidate,
  fold: Fold,
): Matrix64 {
  const step = metric.reads === 'probabilities' ? STEPS.probabilities : STEPS.evaluate;
  const fitted = learn(method, candidate, fold.train, fold.coding);
  return answersFor(metric, step(method, fitted, fold.test.X));
}

/**
 * Each member's answers for the test rows. Any class weights must be in `fold.train` already.
 * @param summed the statistics of the training rows, if they are known; they are used up
 */
export function* batchAnswers(
  scorer: Scorer,
  { additive, map, members }: CandidateGroup,
  fold: Fold,
  summed?: GramSums,
): Generator<[Candidate, Matrix64]> {
  const unsolved = new Set(members);
  const onPath = isOnPath(scorer, members[0].candidate);
  if (onPath) {
    const equations = summed
      ? primalEquations(map, summed, sumsInFloat32(map))
      : equationsOf(map, rowsForEquations(fold.train, widthOf(map)));
    const read = (outputs: Matrix64): Matrix64 => answersFor(scorer.metric, outputs);
    for (const [member, answers] of pathAnswers(equations, members, fold.test.X, read)) {
      unsolved.delete(member);
      yield [member.candidate, answers];
    }
  }
  for (const { candidate, design, map: own } of unsolved) {
    const source = summed && !onPath ? summedSource(own, fold.train, summed) : { rows: fold.train };
    const method = { ...scorer.method, learn: () => additive.solve(design, source, candidate) };
    const weighted = { ...candidate, classWeight: undefined };
    yield [candidate, refitAnswers({ ...scorer, method }, weighted, fold)];
  }
}
