// Takes rows out of a ledger, and refuses those that cannot have been in it.
import { UlmusError } from '../../errors.js';
import type { FeatureMap } from '../../features/feature-map.js';
import { type Rows, weightByClass } from '../../features/rows.js';
import { choleskyInPlace } from '../../linalg/decompositions.js';
import { rowSumNorm, sum } from '../../linalg/elementwise.js';
import { diagonalOf } from '../../linalg/matrix.js';
import { centre } from '../ridge/primal.js';
import { copyStatistics } from '../sums/statistics.js';
import type { Sums } from '../sums/sums.js';
import { subtractRows } from './downdate.js';
import {
  advanced,
  checkedBlock,
  clearLedger,
  flush,
  type Ledger,
  type LedgerSettings,
  requireBounded,
  shouldAdvance,
  solveLedger,
  sumsOf,
  withSums,
} from './ledger.js';
import { advance } from './solution.js';

/** Takes over the ledger, unless it throws. Every row must have a positive weight. */
export function removeFromLedger(
  given: Ledger,
  map: FeatureMap,
  rows: Rows,
  settings: LedgerSettings,
): Ledger {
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
      const ledger = flush(advanced(given, solution, count), map);
      return { ...ledger, held, sums: subtractRows(ledger.sums, map, rows) };
    }
  }
  const before = sumsOf(given, map);
  const noise = 1e-9 * sum(diagonalOf(before.statistics.gram));
  const ledger = { ...withSums(given, subtractRows(before, map, rows)), held };
  requireBounded(ledger.sums.statistics);
  if (held.every((weight) => weight < 1e-14 * sum(given.held))) {
    if (rowSumNorm(ledger.sums.statistics.gram) > noise) throw neverLearnt('others would remain');
    return clearLedger(ledger);
  }
  const solved = solveLedger(ledger, map, settings);
  const isSound = solved.solution.solver === 'cholesky' || isSemidefinite(ledger.sums, noise);
  if (!isSound) throw neverLearnt('the sums would have a negative variance');
  return solved;
}

function isSemidefinite({ statistics }: Sums, noise: number): boolean {
  const { gram } = centre(copyStatistics(statistics));
  for (let i = 0; i < gram.rows; i++) gram.data[i * (gram.rows + 1)] += noise + Number.MIN_VALUE;
  return choleskyInPlace(gram) === 0;
}

function neverLearnt(reason: string): UlmusError {
  return new UlmusError('INVALID_INPUT', `These rows cannot all have been learnt: ${reason}`);
}
