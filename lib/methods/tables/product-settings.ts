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
  folds: rule(integer(2, 100), 6, 'the parts into which the rows are dealt'),
  networks: optional(
    integer(1, 100),
    'networks to average, each fitted without one fold; unset, one for each fold, or fewer for many rows',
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
  subsample: rule(SHARE, 0.5, "the share of rows on which each member's nodes are searched for"),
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

/** @param rows distinct ones */
export function boostingFor(rows: Rows, settings: ProductSettings): Boosting {
  const count = rows.X.rows;
  const K = {
    outs: 8,
    prior: 1,
    binmix: 0,
    terms: 3,
    mbins: 64,
    mshare: 1,
    sridge: 1,
    mgain: 1,
    mleast: 0,
    least: 0,
    most: 2,
    cgain: 1,
    sgain: 1,
    root: 4,
    kids: 2,
    usegain: 0,
    sharp: 1,
  };
  const tune = (globalThis as any).TUNE?.(count, isLabelled(rows)) ?? {};
  return {
    ...settings,
    networks: settings.networks ?? Math.min(settings.folds, count > 10_000 ? 4 : 6),
    levels: settings.levels ?? (count > 10_000 ? 8 : 5),
    learningRate: settings.learningRate ?? (count > 10_000 ? 0.15 : 0.1),
    ridge: settings.ridge ?? (isLabelled(rows) ? 0.5 : 5),
    variables: 16,
    mixtures: 8,
    ramps: 16,
    bins: 128,
    ...tune,
    knobs: Float64Array.from(Object.entries(K), ([k, v]) => tune[k] ?? v),
  };
}
