// What each effort of AutoElm spends on its two models.

import type { LaplaceSizes } from './laplace-network.js';
import type { ProductSettings } from './product-settings.js';
import { sizesFor } from './product-settings.js';

export const EFFORTS = ['fast', 'balanced', 'thorough'] as const;
export type Effort = (typeof EFFORTS)[number];

export interface Plan {
  readonly boosting: Partial<ProductSettings>;
  readonly kernel?: LaplaceSizes;
}

/** @param rows the number of distinct ones */
export function planFor(effort: Effort, rows: number): Plan {
  const { networks, levels, learningRate } = sizesFor(rows);
  switch (effort) {
    case 'fast':
      // One fold must be large enough to stop by.
      return {
        boosting: {
          networks: 1,
          folds: rows < 1000 ? 5 : 10,
          levels: levels - 1,
          learningRate: 2 * learningRate,
          patience: 2,
        },
      };
    case 'balanced':
      return { boosting: {}, kernel: { exactRows: 6000, landmarks: 2000, mostRows: 50_000 } };
    case 'thorough':
      return {
        boosting: {
          networks: 2 * networks,
          folds: 20,
          learningRate: learningRate / 2,
          patience: 8,
          maxIterations: 1000,
        },
        kernel: { exactRows: 12_000, landmarks: 4000, mostRows: 200_000 },
      };
  }
}
