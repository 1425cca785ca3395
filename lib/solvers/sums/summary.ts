// Sums and a sample of rows: the evidence of a stream or a shard, in memory that does not grow.
import { type FeatureMap, widthOf } from '../../features/feature-map.js';
import { classIndices, type Renumbering, type Rows } from '../../features/rows.js';
import { requireMemory } from '../../linalg/memory.js';
import { probeSize } from '../ridge/ridge.js';
import { type RidgeProblem, ridgeProblem } from '../ridge/ridge-problem.js';
import type { Evidence } from './evidence.js';
import {
  addToSample,
  createSample,
  mergeSamples,
  probeOf,
  renumberSample,
  type Sample,
  sampledRows,
  settleSample,
} from './sample.js';
import { copyStatistics, type Statistics } from './statistics.js';
import {
  addToSums,
  copySums,
  createSums,
  type Detail,
  mergeSums,
  renumberSums,
  type Sums,
} from './sums.js';
import { sumsProblem } from './sums-problem.js';

export interface Summary {
  readonly sums: Sums;
  readonly sample: Sample;
}

/** @param selecting whether the sample must be large enough to choose the ridge */
export function createSummary(
  map: FeatureMap,
  like: Rows,
  detail: Detail,
  selecting: boolean,
): Summary {
  const nodes = widthOf(map);
  const bytes = 8 * nodes * nodes * (detail.triangle ? 4 : 2);
  requireMemory(bytes, `A fit of ${nodes} nodes on a stream`, 'Use fewer nodes.');
  // With fewer rows than nodes the system is smaller, and its probe larger.
  const size = Math.max(probeSize(nodes, selecting), probeSize(1, false));
  return { sums: createSums(map, like, detail), sample: createSample(like, size) };
}

/** Takes over `summary`. */
export function addToSummary({ sums, sample }: Summary, map: FeatureMap, rows: Rows): Summary {
  return { sums: addToSums(sums, map, rows), sample: addToSample(sample, rows) };
}

/** Takes over `total`. */
export function mergeSummaries(total: Summary, part: Summary): Summary {
  return {
    sums: mergeSums(total.sums, part.sums),
    sample: mergeSamples(total.sample, part.sample),
  };
}

export function renumberSummary({ sums, sample }: Summary, renumbering: Renumbering): Summary {
  return { sums: renumberSums(sums, renumbering), sample: renumberSample(sample, renumbering) };
}

/** Thrown when a solve needs more detail than was summed, and the rows can be read again. */
export class DetailWanted extends Error {
  readonly detail: Partial<Detail>;

  constructor(detail: Partial<Detail>) {
    super('The sums lack detail');
    this.detail = detail;
  }
}

/** @param canReread whether to throw `DetailWanted` instead of making do with the sums */
export function summaryEvidence(map: FeatureMap, summary: Summary, canReread: boolean): Evidence {
  const { sums } = summary;
  const sample = settleSample(summary.sample);
  const statistics = (): Statistics => copyStatistics(sums.statistics);
  const probe: Evidence['probe'] = (size) => probeOf(sample, size);
  const primal = (): RidgeProblem => {
    const problem = sumsProblem(map, { ...sums, statistics: statistics() }, () => sums);
    if (!canReread) return { ...problem, probe };
    const want = (detail: Partial<Detail>): never => {
      throw new DetailWanted(detail);
    };
    return {
      ...problem,
      probe,
      float32Sums: sums.float32Sums,
      system: (float64Gram) => (float64Gram ? want({ float64Gram }) : problem.system(false)),
      triangle: () => (sums.triangle ? problem.triangle() : want({ triangle: true })),
    };
  };
  const { complete, together } = probe(sample.size);
  return {
    labelled: classIndices(sample.groups.rows.targets) !== undefined,
    statistics,
    sums: () => copySums(sums),
    probe,
    // A short stream is all in its sample.
    problem: () =>
      complete && together ? ridgeProblem(map, sampledRows(sample), statistics) : primal(),
  };
}
