// What a fit on a fixed feature map may ask about its rows, whether or not they are still at hand.
import type { FeatureMap } from '../../features/feature-map.js';
import { drawSample, type LeaveOneOutSample } from '../../rows/leave-one-out.js';
import { classIndices, countPresent, type Rows } from '../../rows/rows.js';
import { type RidgeProblem, ridgeProblem } from '../ridge/ridge-problem.js';
import { addRows, copyGramSums, createGramSums, type GramSums } from './gram-sums.js';
import { addToSums, createSums, type RidgeSums, type SumsDetail } from './ridge-sums.js';

export interface TrainingSource {
  /** Whether the targets are classes. */
  readonly labelled: boolean;
  /** The sums over all rows. The caller may overwrite them. */
  statistics(): GramSums;
  /** As `statistics`, for a model that keeps them. They have the detail if it is to be had. */
  sums(detail: SumsDetail): RidgeSums;
  /** Rows that are part of the sums, to be left out in turn. */
  probe(size: number): LeaveOneOutSample;
  /** The same evidence, as `solveRidge` takes it. */
  problem(): RidgeProblem;
}

/**
 * The evidence of rows in memory.
 * @param summed their statistics, if those are known already: all rows less a fold, for instance
 */
export function rowEvidence(map: FeatureMap, rows: Rows, summed?: GramSums): TrainingSource {
  const statistics = (): GramSums =>
    summed ? copyGramSums(summed) : addRows(createGramSums(map, rows), map, rows);
  return {
    labelled: classIndices(rows.targets) !== undefined,
    statistics,
    sums(detail) {
      const sums = createSums(map, rows, detail);
      if (!summed || detail.triangle) return addToSums(sums, map, rows);
      return { ...sums, statistics: statistics(), count: countPresent(rows) };
    },
    probe: (size) => drawSample(rows, size),
    problem: () => ridgeProblem(map, rows, statistics),
  };
}
