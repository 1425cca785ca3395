// What a fit on a fixed feature map has of its rows: the rows, their sums, or both.

import type { FeatureMap } from '../../features/feature-map.js';
import type { Rows } from '../../rows/rows.js';
import { countPresent } from '../../rows/rows.js';
import { sampledRows, settleSample } from '../../rows/stream-sample.js';
import type { GramSums } from './gram-sums.js';
import { copyGramSums, sumRows, sumsInFloat32 } from './gram-sums.js';
import type { RidgeSums, SumsDetail } from './ridge-sums.js';
import { addToSums, copySums, createSums } from './ridge-sums.js';
import type { SampledSums } from './sampled-sums.js';

export interface TrainingSource {
  /** All rows or, if `sampled`, a sample of the distinct ones. */
  readonly rows: Rows;
  /** Set if most rows are gone. Their sums are then known. */
  readonly sampled?: boolean;
  /** Of all rows, if known already. They are never changed. */
  readonly sums?: RidgeSums | undefined;
}

/** A short stream is all in its sample. */
export function streamSource({ sums, sample }: SampledSums): TrainingSource {
  const settled = settleSample(sample);
  return { rows: sampledRows(settled), sampled: settled.limit !== Infinity, sums };
}

/** Rows whose Gram sums have been taken already: all rows less a fold, for instance. */
export function summedSource(map: FeatureMap, rows: Rows, statistics: GramSums): TrainingSource {
  const sums = {
    statistics,
    float32Sums: sumsInFloat32(map),
    triangle: null,
    count: countPresent(rows),
  };
  return { rows, sums };
}

/** In new memory. */
export function gramSumsOf(map: FeatureMap, { rows, sums }: TrainingSource): GramSums {
  return sums ? copyGramSums(sums.statistics) : sumRows(map, rows);
}

/** In new memory, for a model that keeps them. They have the detail if the rows can give it. */
export function ridgeSumsOf(
  map: FeatureMap,
  { rows, sums, sampled }: TrainingSource,
  detail: SumsDetail,
): RidgeSums {
  const lacking = (detail.triangle && !sums?.triangle) || (detail.float64Gram && sums?.float32Sums);
  if (sums && (sampled || !lacking)) return copySums(sums);
  return addToSums(createSums(map, rows, detail), map, rows);
}
