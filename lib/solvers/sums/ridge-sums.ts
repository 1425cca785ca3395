// All that a ridge fit needs of its rows, in a form that can grow, merge and gain classes.

import type { FeatureMap } from '../../features/feature-map.js';
import { multiplyBy } from '../../linalg/elementwise.js';
import { clone } from '../../linalg/matrix.js';
import { countPresent, type Rows } from '../../rows/rows.js';
import {
  addGramSums,
  addRows,
  copyGramSums,
  createGramSums,
  type GramSums,
  sumsInFloat32,
} from './gram-sums.js';
import type { QrFactor } from './qr-factor.js';
import { addQrFactor, createQrFactor, foldRows } from './qr-factor.js';

export interface RidgeSums {
  readonly statistics: GramSums;
  /** Whether products were summed in float32 within each block. */
  readonly float32Sums: boolean;
  /** The QR factor of the same rows, if it is kept. */
  readonly triangle: QrFactor | null;
  /** The number of rows of positive weight. */
  readonly count: number;
}

/** What makes sums slower to take, and good for a smaller ridge. */
export interface SumsDetail {
  readonly float64Gram: boolean;
  readonly triangle: boolean;
}

/** Empty sums, with origins that suit rows like these. */
export function createSums(map: FeatureMap, like: Rows, detail: SumsDetail): RidgeSums {
  return {
    statistics: createGramSums(map, like),
    float32Sums: sumsInFloat32(map) && !detail.float64Gram,
    triangle: detail.triangle ? createQrFactor(map, like) : null,
    count: 0,
  };
}

/** Takes over `sums`. */
export function addToSums(sums: RidgeSums, map: FeatureMap, rows: Rows): RidgeSums {
  addRows(sums.statistics, map, rows, { float64Gram: !sums.float32Sums });
  if (sums.triangle) foldRows(sums.triangle, map, rows);
  return { ...sums, count: sums.count + countPresent(rows) };
}

export function copySums(sums: RidgeSums): RidgeSums {
  const { statistics, triangle } = sums;
  return {
    ...sums,
    statistics: copyGramSums(statistics),
    triangle: triangle && { ...triangle, r: clone(triangle.r) },
  };
}

/** Multiplies the weight of every row. Takes over `sums`. */
export function scaleSums(sums: RidgeSums, factor: number): RidgeSums {
  const { gram, cross, totals } = sums.statistics;
  for (const part of [gram, cross, totals]) multiplyBy(part, factor);
  if (sums.triangle) multiplyBy(sums.triangle.r, Math.sqrt(factor));
  return { ...sums, count: factor * sums.count };
}

/** Takes over `total`, whose origins stay. Both must have the same feature map and outputs. */
export function mergeSums(total: RidgeSums, part: RidgeSums): RidgeSums {
  addGramSums(total.statistics, part.statistics);
  return {
    statistics: total.statistics,
    float32Sums: total.float32Sums || part.float32Sums,
    triangle: total.triangle && part.triangle && addQrFactor(total.triangle, part.triangle),
    count: total.count + part.count,
  };
}
