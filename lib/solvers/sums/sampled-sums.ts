// Sums and a sample of rows: the evidence of a stream or a shard, in memory that does not grow.
import { type FeatureMap, widthOf } from '../../features/feature-map.js';
import { requireMemory } from '../../linalg/memory.js';
import { classIndices, type Renumbering, type Rows } from '../../rows/rows.js';
import {
  addToSample,
  createStreamSample,
  leaveOneOutSampleOf,
  mergeSamples,
  renumberSample,
  type StreamSample,
  sampledRows,
  settleSample,
} from '../../rows/stream-sample.js';
import { leaveOneOutSize } from '../ridge/ridge.js';
import { type RidgeProblem, ridgeProblem } from '../ridge/ridge-problem.js';
import { copyGramSums, type GramSums } from './gram-sums.js';
import {
  addToSums,
  copySums,
  createSums,
  mergeSums,
  type RidgeSums,
  renumberSums,
  type SumsDetail,
} from './ridge-sums.js';
import { sumsProblem } from './sums-problem.js';
import type { TrainingSource } from './training-source.js';

export interface SampledSums {
  readonly sums: RidgeSums;
  readonly sample: StreamSample;
}

/** @param selecting whether the sample must be large enough to choose the ridge */
export function createSampledSums(
  map: FeatureMap,
  like: Rows,
  detail: SumsDetail,
  selecting: boolean,
): SampledSums {
  const nodes = widthOf(map);
  const bytes = 8 * nodes * nodes * (detail.triangle ? 4 : 2);
  requireMemory(bytes, `A fit of ${nodes} nodes on a stream`, 'Use fewer nodes.');
  // With fewer rows than nodes the system is smaller, and its probe larger.
  const size = Math.max(leaveOneOutSize(nodes, selecting), leaveOneOutSize(1, false));
  return { sums: createSums(map, like, detail), sample: createStreamSample(like, size) };
}

/** Takes over `summary`. */
export function addToSampledSums(
  { sums, sample }: SampledSums,
  map: FeatureMap,
  rows: Rows,
): SampledSums {
  return { sums: addToSums(sums, map, rows), sample: addToSample(sample, rows) };
}

/** Takes over `total`. */
export function mergeSampledSums(total: SampledSums, part: SampledSums): SampledSums {
  return {
    sums: mergeSums(total.sums, part.sums),
    sample: mergeSamples(total.sample, part.sample),
  };
}

export function renumberSampledSums(
  { sums, sample }: SampledSums,
  renumbering: Renumbering,
): SampledSums {
  return { sums: renumberSums(sums, renumbering), sample: renumberSample(sample, renumbering) };
}

/** Thrown when a solve needs more detail than was summed, and the rows can be read again. */
export class DetailWanted extends Error {
  readonly detail: Partial<SumsDetail>;

  constructor(detail: Partial<SumsDetail>) {
    super('The sums lack detail');
    this.detail = detail;
  }
}

/** @param canReread whether to throw `DetailWanted` instead of making do with the sums */
export function summaryEvidence(
  map: FeatureMap,
  summary: SampledSums,
  canReread: boolean,
): TrainingSource {
  const { sums } = summary;
  const sample = settleSample(summary.sample);
  const statistics = (): GramSums => copyGramSums(sums.statistics);
  const probe: TrainingSource['probe'] = (size) => leaveOneOutSampleOf(sample, size);
  const primal = (): RidgeProblem => {
    const problem = sumsProblem(map, { ...sums, statistics: statistics() }, () => sums);
    if (!canReread) return { ...problem, probe };
    const want = (detail: Partial<SumsDetail>): never => {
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
