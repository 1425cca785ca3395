// The settings of product networks that follow from the rows, unless they are given.

import { SCALE } from '../../features/scaler.js';
import { MOST_LEVELS } from '../../kernels/product.js';
import type { Settings } from '../../options.js';
import { integer, invalidOption, optional, POSITIVE, rule, SEED } from '../../options.js';
import type { Rows } from '../../rows/rows.js';
import { isLabelled } from '../../rows/rows.js';
import { iterationRules } from '../../solvers/iteration.js';
import { SHARE } from '../ensemble/members.js';
import type { Boosting } from './product-network.js';

export const PRODUCT_RULES = {
  folds: rule(integer(2, 100), 10, 'the parts into which the rows are dealt'),
  networks: optional(
    integer(1, 100),
    'networks to average, each fitted without one fold; unset, from 10 for few rows to 2 for many',
  ),
  levels: optional(
    integer(1, MOST_LEVELS),
    'the most ramps in a node; each level adds 8 nodes to a member. Unset, it grows with the rows',
  ),
  learningRate: optional(
    SHARE,
    'the share of its step that each member takes; unset, it grows with the rows',
  ),
  ridge: optional(POSITIVE, "the penalty on each member's weights; unset, it suits the task"),
  subsample: rule(SHARE, 0.8, "the share of rows on which each member's nodes are searched for"),
  ...iterationRules(
    { maxIterations: 500, tolerance: 1e-4 },
    'the relative fall of the out-of-fold loss',
  ),
  patience: rule(
    integer(1),
    4,
    'the rounds over which that loss must fall; a round adds 4 members to each network',
  ),
  scale: { ...SCALE, default: 'robust' } as typeof SCALE,
  seed: SEED,
};

export type ProductSettings = Settings<typeof PRODUCT_RULES>;

export function checkProductSettings({ folds, networks = 1 }: ProductSettings): void {
  if (networks > folds)
    throw invalidOption('networks', `at most folds, which is ${folds}`, networks);
}

const NARROW = { levels: 6, learningRate: 0.1, variables: 10, mixtures: 6, bins: 128 };
const WIDE = { levels: 8, learningRate: 0.15, variables: 16, mixtures: 12, bins: 256 };

/** Many rows bear deeper members and longer steps, and gain less from an average. */
export function sizesFor(rows: number): typeof WIDE & { networks: number } {
  return rows <= 10_000
    ? { ...NARROW, networks: rows <= 2000 ? 10 : 6 }
    : { ...WIDE, networks: rows <= 30_000 ? 4 : 2 };
}

/** @param rows distinct ones */
export function boostingFor(rows: Rows, settings: ProductSettings): Boosting {
  const sized = sizesFor(rows.X.rows);
  return {
    ...sized,
    ...settings,
    networks: settings.networks ?? Math.min(settings.folds, sized.networks),
    levels: settings.levels ?? sized.levels,
    learningRate: settings.learningRate ?? sized.learningRate,
    ridge: settings.ridge ?? (isLabelled(rows) ? 0.5 : 2),
    ramps: 16,
  };
}
