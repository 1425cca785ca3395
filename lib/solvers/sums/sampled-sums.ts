// Sums and a sample of rows: what is kept of a stream or a shard, in memory that does not grow.
import { type FeatureMap, widthOf } from '../../features/feature-map.js';
import { remedyFor, requireMemory } from '../../linalg/memory.js';
import { leaveOneOutSize } from '../../rows/leave-one-out.js';
import type { Renumbering, Rows } from '../../rows/rows.js';
import {
  addToSample,
  createStreamSample,
  mergeSamples,
  renumberSample,
  type StreamSample,
} from '../../rows/stream-sample.js';
import { renumberSums } from './renumbering.js';
import { addToSums, createSums, mergeSums, type RidgeSums, type SumsDetail } from './ridge-sums.js';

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
  const [nodes, outputs] = [widthOf(map), like.targets.width];
  const bytes = 8 * nodes * (nodes + outputs) * (detail.triangle ? 4 : 2);
  requireMemory(
    bytes,
    `A fit of ${nodes} nodes on a stream`,
    remedyFor({ nodes, columns: 0, outputs }),
  );
  // With fewer rows than nodes the system is smaller, and more rows are left out.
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
