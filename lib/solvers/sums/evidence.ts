// What a fit on a fixed feature map may ask about its rows, whether or not they are still at hand.
import type { FeatureMap } from '../../features/feature-map.js';
import { classIndices, countPresent, type Rows } from '../../features/rows.js';
import { type RidgeProblem, ridgeProblem } from '../ridge/ridge-problem.js';
import { drawProbe, type Probe } from './probe.js';
import { addRows, copyStatistics, createStatistics, type Statistics } from './statistics.js';
import { addToSums, createSums, type Detail, type Sums } from './sums.js';

export interface Evidence {
  /** Whether the targets are classes. */
  readonly labelled: boolean;
  /** The sums over all rows. The caller may overwrite them. */
  statistics(): Statistics;
  /** As `statistics`, for a model that keeps them. They have the detail if it is to be had. */
  sums(detail: Detail): Sums;
  /** Rows that are part of the sums, to be left out in turn. */
  probe(size: number): Probe;
  /** The same evidence, as `solveRidge` takes it. */
  problem(): RidgeProblem;
}

/**
 * The evidence of rows in memory.
 * @param summed their statistics, if those are known already: all rows less a fold, for instance
 */
export function rowEvidence(map: FeatureMap, rows: Rows, summed?: Statistics): Evidence {
  const statistics = (): Statistics =>
    summed ? copyStatistics(summed) : addRows(createStatistics(map, rows), map, rows);
  return {
    labelled: classIndices(rows.targets) !== undefined,
    statistics,
    sums(detail) {
      const sums = createSums(map, rows, detail);
      if (!summed || detail.triangle) return addToSums(sums, map, rows);
      return { ...sums, statistics: statistics(), count: countPresent(rows) };
    },
    probe: (size) => drawProbe(rows, size),
    problem: () => ridgeProblem(map, rows, statistics),
  };
}
