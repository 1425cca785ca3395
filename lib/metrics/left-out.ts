// The score of a fit on rows that it left out.

import { rowDots, sum } from '../linalg/elementwise.js';
import type { Matrix64 } from '../linalg/matrix.js';
import { type LeaveOneOutSample, sampleTargets } from '../rows/leave-one-out.js';
import type { Rows, Targets } from '../rows/rows.js';
import {
  classIndices,
  presentRows,
  targetMatrix,
  weighClasses,
  weightByClass,
  weightsOf,
} from '../rows/rows.js';
import { bestColumn } from '../rows/targets.js';
import { accuracyOf, r2Of } from './scores.js';

/** A model's outputs for rows whose targets are known. */
export interface Scored {
  /** Not finite for a row that could not be left out. */
  readonly scores: Matrix64;
  readonly targets: Targets;
  readonly weights: Float64Array;
  /** How many observations they stand for, if that is more than their number. */
  readonly count?: number | undefined;
}

export interface LeftOutScore {
  /** The distinct rows that were scored. */
  readonly rows: number;
  readonly metric: 'accuracy' | 'r2';
  readonly score: number;
  /** The score of always guessing the commonest class, or the mean. */
  readonly baseline: number;
}

/** Those with finite scores, as rows whose X holds the scores. */
export function finiteRows({ scores, targets, weights }: Scored): Rows & { readonly X: Matrix64 } {
  const squares = rowDots(scores);
  const kept = weights.map((weight, i) => (Number.isFinite(squares[i]) ? weight : 0));
  return presentRows({ X: scores, targets, weights: kept }) as Rows & { X: Matrix64 };
}

/** Undefined if fewer than two rows have a score. */
export function leftOutScore(scored: Scored): LeftOutScore | undefined {
  const known = finiteRows(scored);
  const [{ X: scores, weights }, labels] = [known, classIndices(known.targets)];
  const { rows } = scores;
  if (rows < 2) return undefined;
  if (!labels)
    return { rows, metric: 'r2', score: r2Of(targetMatrix(known), scores, weights), baseline: 0 };
  const predicted = labels.map((_, i) => bestColumn(scores, i));
  const totals = weightByClass(known);
  const baseline = totals.reduce((a, b) => Math.max(a, b)) / sum(totals);
  return { rows, metric: 'accuracy', score: accuracyOf(labels, predicted, weights), baseline };
}

/** The outputs of a sample's rows, with their targets and weights. */
export function scoredSample(sample: LeaveOneOutSample, scores: Matrix64): Scored {
  const [{ weights, leaving }, { targets }] = [sample, sampleTargets(sample)];
  return { scores, targets, weights, count: sum(weights.map((weight, g) => weight / leaving[g])) };
}

/** Reweights a sample of labelled rows, so that each class in it has its share of all rows. */
export function withClassShares(scored: Scored, shares: Float64Array): Scored {
  const rows = { X: scored.scores, targets: scored.targets, weights: scored.weights };
  const totals = weightByClass(rows);
  const factors = totals.map((total, k) => (Math.max(shares[k], 0) * sum(totals)) / total);
  return { ...scored, weights: weightsOf(weighClasses(rows, factors)) };
}
