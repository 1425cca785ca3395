// Variational inference on a layer, with the nodes that the rows do not need taken out.

import { selectNodes } from '../../features/nodes.js';
import type { Layer } from '../../kernels/layer.js';
import { during } from '../../linalg/progress.js';
import type { Rows } from '../../rows/rows.js';
import type { PenalisedProblem } from './penalised-problem.js';
import { penalisedProblem } from './penalised-problem.js';
import { inferPosterior, type Posterior, type VariationalSettings } from './variational.js';

export interface Inference {
  readonly layer: Layer;
  readonly problem: PenalisedProblem;
  readonly inferred: Posterior;
}

/** Nodes gain relevance as their likes are dropped, so a refit follows each such share of them. */
const MOST_PRUNED_AT_ONCE = 1 / 4;

function infer(layer: Layer, rows: Rows, settings: VariationalSettings): Inference {
  const problem = during('statistics', 0, 0.3, () => penalisedProblem(layer, rows));
  return {
    layer,
    problem,
    inferred: during('iterating', 0.3, 1, () => inferPosterior(problem, settings)),
  };
}

/** Drops the least relevant nodes and refits, until one is left or all have the `least` relevance. */
export function inferPruned(
  drawn: Layer,
  rows: Rows,
  settings: VariationalSettings,
  least: number,
): Inference {
  for (let layer = drawn, round = 0; ; round++) {
    // The number of rounds is not known in advance.
    const span = least > 0 ? [1 - 0.7 ** round, 1 - 0.7 ** (round + 1)] : [0, 1];
    const inference = during('iterating', span[0], span[1], () => infer(layer, rows, settings));
    const { relevance } = inference.inferred.fit;
    const ranked = [...relevance.keys()].sort((a, b) => relevance[b] - relevance[a]);
    const relevant = ranked.filter((j) => relevance[j] >= least).length;
    const kept = Math.max(relevant, Math.floor(ranked.length * (1 - MOST_PRUNED_AT_ONCE)), 1);
    if (kept === ranked.length) return inference;
    layer = selectNodes(layer, ranked.slice(0, kept));
  }
}
