// Xu, Liang, Ma and Qi, "Adaptive Orthogonal Search for Network Structure Learning of ELM":
// draw a pool of random nodes, and keep the few that matter.

import { overflowError } from '../../errors.js';
import { type Additive, learnAdditive } from '../../estimator/additive.js';
import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Regressor } from '../../estimator/regressor.js';
import { float64LayerRules } from '../../features/float64-layer.js';
import { buildLayer } from '../../features/layer.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { selectNodes } from '../../features/nodes.js';
import { randomDesign } from '../../features/random-layer.js';
import type { Layer } from '../../kernels/layer.js';
import { sum } from '../../linalg/elementwise.js';
import { requireMemory } from '../../linalg/memory.js';
import { mirror } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { traceOf } from '../../linalg/vectors.js';
import type { AosElmClassifierOptions, AosElmRegressorOptions } from '../../option-types.js';
import {
  FRACTION,
  integer,
  NON_NEGATIVE,
  oneOf,
  optional,
  rule,
  type Settings,
} from '../../options.js';
import { drawSample, leaveOneOutSize } from '../../rows/leave-one-out.js';
import type { Rows } from '../../rows/rows.js';
import type { IterationReport } from '../../solvers/iteration.js';
import { primalEquations } from '../../solvers/ridge/equations.js';
import { RIDGE_RULES } from '../../solvers/ridge/ridge.js';
import { selectRidge } from '../../solvers/ridge/ridge-search.js';
import { centre, gramNoise, withIntercept } from '../../solvers/sums/centring.js';
import { copyGramSums } from '../../solvers/sums/gram-sums.js';
import type { TrainingSource } from '../../solvers/sums/training-source.js';
import { gramSumsOf } from '../../solvers/sums/training-source.js';
import { SEARCHES } from './orthogonal-search.js';
import { Sweep } from './sweep.js';

const LAYER = float64LayerRules(80);

const RULES = {
  ...LAYER,
  nodes: { ...LAYER.nodes, help: 'the pool of random nodes to choose from' },
  search: rule(
    oneOf(['adaptive', 'forward', 'backward']),
    'adaptive',
    'adds and removes nodes (AOS-ELM), only adds (OFS-ELM) or only removes (OBE-ELM)',
  ),
  threshold: optional(
    NON_NEGATIVE,
    'a node must explain more than this share of what all explain; unset, it suits the data',
  ),
  minNodes: rule(integer(1), 5, 'the threshold applies only above this many nodes'),
  removalBudget: rule(FRACTION, 0.5, 'the share of its gains that the adaptive search may undo'),
  ridge: RIDGE_RULES.ridge,
};

type AosSettings = Settings<typeof RULES>;

export interface AosElmReport extends IterationReport {
  /** The nodes that were kept. */
  readonly nodes: number;
  readonly threshold: number;
  readonly ridge: number;
}

/**
 * With few rows a small gain is more likely to be chance, and with many outputs a node serves only
 * some. The plain searches count the first node too, which often explains most.
 */
function usualThreshold(rows: number, outputs: number, { search }: AosSettings): number {
  const share = (rows < 500 ? 0.02 : 0.005) / Math.max(outputs - 1, 1);
  return search === 'adaptive' ? share : share / 4;
}

function solve(
  pool: Layer,
  source: TrainingSource,
  settings: AosSettings,
): Learned<Network, AosElmReport> {
  const statistics = during('statistics', 0, 0.6, () => gramSumsOf(pool, source));
  if (!Number.isFinite(traceOf(statistics.gram) + sum(statistics.totals.data)))
    throw overflowError();
  const sample = drawSample(source.rows, leaveOneOutSize(settings.nodes, true), source.sampled);
  const ridge = during('selecting', 0.6, 0.8, () =>
    settings.ridge === 'auto'
      ? selectRidge(primalEquations(pool, copyGramSums(statistics)), 'auto', sample).ridge
      : settings.ridge,
  );
  const { gram, cross, means } = centre(statistics);
  mirror(gram, 'lower');
  const createSweep = (): Sweep =>
    new Sweep(gram, cross, ridge, gramNoise(0, means, Number.EPSILON));

  const rows = sample.complete ? sample.indices.length : Infinity;
  const threshold = settings.threshold ?? usualThreshold(rows, cross.rows, settings);
  const searched = createSweep();
  const report = during('iterating', 0.8, 1, () =>
    SEARCHES[settings.search](searched, { ...settings, threshold, maxNodes: rows - 1 }),
  );

  // A fresh sweep sheds the rounding errors of all the moves.
  const fitted = createSweep();
  for (const node of searched.active) if (fitted.canAdd(node)) fitted.toggle(node);
  // A layer cannot be empty, so a model of the mean alone keeps one node with weight 0.
  const kept = fitted.active.size > 0 ? [...fitted.active].sort((a, b) => a - b) : [0];
  const features = Float64Array.from(kept, (node) => means.features[node]);
  return {
    state: {
      layer: selectNodes(pool, kept),
      readout: withIntercept(fitted.weights(kept), { ...means, features }),
    },
    report: { ...report, nodes: fitted.active.size, threshold, ridge },
  };
}

const ADDITIVE: Additive<typeof RULES, Layer, Network, AosElmReport> = {
  design({ moments, sample }, settings) {
    const layerSettings = { ...settings, precision: 'float64' } as const;
    return buildLayer(randomDesign(moments, layerSettings), layerSettings, sample.X);
  },
  featureMap: (pool) => pool,
  solve,
};

function learn(rows: Rows, settings: AosSettings): Learned<Network, AosElmReport> {
  const { nodes } = settings;
  requireMemory(
    32 * nodes * (nodes + rows.targets.width),
    `A pool of ${nodes} nodes`,
    'Use fewer nodes.',
  );
  return learnAdditive(ADDITIVE, rows, settings);
}

const REGRESSOR = defineMethod({
  name: 'AosElmRegressor',
  summary: 'Keeps the few random nodes that matter (AOS-ELM, OFS-ELM, OBE-ELM)',
  rules: RULES,
  learn,
  additive: ADDITIVE,
  evaluate: evaluateNetwork,
});

const CLASSIFIER = defineMethod({
  ...REGRESSOR,
  name: 'AosElmClassifier',
  rules: { ...RULES, ...CLASS_WEIGHT_RULES },
});

/**
 * A small network for labels, whose nodes are chosen from a random pool.
 *
 * @example
 * const model = new AosElmClassifier({ nodes: 200 }).fit(X, y);
 * model.report.nodes; // how many it kept
 */
export class AosElmClassifier extends Classifier<typeof CLASSIFIER> {
  constructor(options?: AosElmClassifierOptions) {
    super(CLASSIFIER, options);
  }
}

/**
 * A small network for one or several numeric targets, whose nodes are chosen from a random pool.
 *
 * @example
 * const model = new AosElmRegressor({ threshold: 0.01 }).fit(X, prices);
 * model.report.nodes; // how many it kept
 */
export class AosElmRegressor extends Regressor<typeof REGRESSOR> {
  constructor(options?: AosElmRegressorOptions) {
    super(REGRESSOR, options);
  }
}
