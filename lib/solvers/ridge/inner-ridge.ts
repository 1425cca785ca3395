// Ridge solves that are steps of a larger method, which offers `ridge` but no choice of solver.
import type { FeatureMap } from '../../features/feature-map.js';
import { countPresent, type Rows, weightsOf } from '../../rows/rows.js';
import { addRows, copyGramSums, createGramSums, type GramSums } from '../sums/gram-sums.js';
import { RIDGE_RULES, type RidgeFit, type RidgeSettings, solveRidge } from './ridge.js';
import { type RidgeProblem, ridgeProblem } from './ridge-problem.js';

export type Ridge = RidgeSettings['ridge'];

export function innerRidge(problem: RidgeProblem, ridge: Ridge, scoreLeftOut = false): RidgeFit {
  const [solver, rankTolerance] = [RIDGE_RULES.solver.default, RIDGE_RULES.rankTolerance.default];
  return solveRidge(problem, { ridge, solver, rankTolerance }, scoreLeftOut);
}

/**
 * Poses one problem after another on the same X, each with one target. Where few weights and
 * targets change, only those rows are taken out of the last sums and put in again.
 */
export function successiveProblems(map: FeatureMap): (rows: Rows) => RidgeProblem {
  let last: { rows: Rows; statistics: GramSums } | undefined;

  function statisticsOf(rows: Rows): GramSums {
    if (last) {
      const [leaving, entering] = [differing(last.rows, rows), differing(rows, last.rows)];
      if (countPresent(leaving) + countPresent(entering) < countPresent(rows))
        return addRows(addRows(last.statistics, map, entering), map, leaving, { scale: -1 });
    }
    return addRows(createGramSums(map, rows), map, rows);
  }

  return (rows) =>
    ridgeProblem(map, rows, () => {
      last = { rows, statistics: statisticsOf(rows) };
      return copyGramSums(last.statistics);
    });
}

/** `rows`, with weight 0 where `other` has the same weight and target. */
export function differing(rows: Rows, other: Rows): Rows {
  const [weights, otherWeights] = [weightsOf(rows).slice(), weightsOf(other)];
  const [targets, otherTargets] = [rows.targets.data, other.targets.data];
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] === otherWeights[i] && targets[i] === otherTargets[i]) weights[i] = 0;
  }
  return { ...rows, weights };
}
