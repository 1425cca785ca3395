// Takes rows out of an online state, and refuses those that cannot have been in it.

import { UlmusError } from '../../errors.js';
import type { FeatureMap } from '../../features/feature-map.js';
import { choleskyInPlace } from '../../linalg/decompositions.js';
import { rowSumNorm, sum } from '../../linalg/elementwise.js';
import { addToDiagonal, traceOf } from '../../linalg/vectors.js';
import { type Rows, weightByClass } from '../../rows/rows.js';
import { centre } from '../sums/centring.js';
import { copyGramSums } from '../sums/gram-sums.js';
import type { RidgeSums } from '../sums/ridge-sums.js';
import { subtractRows } from './downdate.js';
import {
  advanced,
  checkedBlock,
  clearOnlineRidge,
  flush,
  type OnlineRidgeSettings,
  type OnlineRidgeState,
  requireBounded,
  shouldAdvance,
  solveOnlineRidge,
  sumsOf,
  withSums,
} from './online-ridge.js';
import { advance } from './solution.js';

/** Takes over the online state, unless it throws. Every row must have a positive weight. */
export function removeFromOnlineRidge(
  given: OnlineRidgeState,
  map: FeatureMap,
  rows: Rows,
  settings: OnlineRidgeSettings,
): OnlineRidgeState {
  const count = rows.X.rows;
  // What is left of a weight after rounding counts as none.
  const held = weightByClass(rows).map((weight, k) => {
    const left = given.held[k] - weight;
    return weight > 0 && Math.abs(left) < 1e-9 * weight + 1e-14 * sum(given.held) ? 0 : left;
  });
  if (held.some((weight, k) => weight < Math.min(given.held[k], 0)))
    throw neverLearnt('they outweigh the rows that the model holds');

  if (sum(held) > 0 && given.solution && shouldAdvance(given, count, settings)) {
    const [features, targets, weights] = checkedBlock(map, rows);
    const solution = advance(
      given.solution,
      features,
      targets,
      weights.map((weight) => -weight),
    );
    if (solution) {
      const online = flush(advanced(given, solution, count), map);
      return { ...online, held, sums: subtractRows(online.sums, map, rows) };
    }
  }
  const before = sumsOf(given, map);
  const noise = 1e-9 * traceOf(before.statistics.gram);
  const online = { ...withSums(given, subtractRows(before, map, rows)), held };
  requireBounded(online.sums.statistics);
  if (held.every((weight) => weight < 1e-14 * sum(given.held))) {
    if (rowSumNorm(online.sums.statistics.gram) > noise) throw neverLearnt('others would remain');
    return clearOnlineRidge(online);
  }
  const solved = solveOnlineRidge(online, map, settings);
  const isSound = solved.solution.solver === 'cholesky' || isSemidefinite(online.sums, noise);
  if (!isSound) throw neverLearnt('the sums would have a negative variance');
  return solved;
}

function isSemidefinite({ statistics }: RidgeSums, noise: number): boolean {
  const { gram } = centre(copyGramSums(statistics));
  return choleskyInPlace(addToDiagonal(gram, noise + Number.MIN_VALUE)) === 0;
}

function neverLearnt(reason: string): UlmusError {
  return new UlmusError('INVALID_INPUT', `These rows cannot all have been learnt: ${reason}`);
}
