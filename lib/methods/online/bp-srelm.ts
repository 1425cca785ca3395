// Guo, Xu, Yu and Tang, "Bidimensionally partitioned sequential regularized extreme learning
// machine": an exact solve on the first rows, then updates that keep only diagonal blocks of H'H.

import { type Additive, learnAdditive } from '../../estimator/additive.js';
import { defineMethod } from '../../estimator/method.js';
import { OnlineClassifier, OnlineRegressor } from '../../estimator/online/classes.js';
import type { Online } from '../../estimator/online/online.js';
import { checkArithmetic } from '../../features/layer.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { LAYER_RULES } from '../../features/random-layer.js';
import type { Layer } from '../../kernels/layer.js';
import type { BpSrElmClassifierOptions, BpSrElmRegressorOptions } from '../../option-types.js';
import { integer, invalidOption, optional, POSITIVE, rule, type Settings } from '../../options.js';
import { isLabelled } from '../../rows/rows.js';
import {
  addToOnlineRidge,
  type OnlineRidgeState,
  renumberOnlineRidge,
  solveOnlineRidge,
  sumsOf,
} from '../../solvers/online/online-ridge.js';
import { calibrationOf } from '../../solvers/online/solution.js';
import { renumberOutputs } from '../../solvers/sums/renumbering.js';
import { ONLINE_NETWORK, onlineLayer } from './os-elm.js';
import { addToPartition, type Partition, partitionOf, partitionReadout } from './partition.js';
import type { OnlineReport } from './ridge-method.js';

const RULES = {
  ...LAYER_RULES,
  ridge: rule(POSITIVE, 1, 'the penalty on output weights'),
  blocks: optional(integer(1), 'groups of nodes; unset, 10 or as many as leave 20 nodes in each'),
  initialRows: optional(integer(1), 'rows that are solved for exactly; unset, twice the nodes'),
};

type BpSettings = Settings<typeof RULES>;

/** The calibration stays that of the exact solve. Model files call its inverse temperature `sharpness`. */
type Memory =
  | OnlineRidgeState
  | (Partition & { readonly sharpness: number; readonly classBias?: Float64Array | undefined });

/** Partitions the online state once it holds the initial rows. */
function partitionIfDue(online: OnlineRidgeState, layer: Layer, settings: BpSettings): Memory {
  const { nodes, initialRows = 2 * nodes } = settings;
  if (online.sums.count + online.backlog.used < initialRows) return online;
  const blocks = settings.blocks ?? Math.min(Math.max(Math.floor(nodes / 20), 1), 10);
  const { solution } = solveOnlineRidge(online, layer, settings);
  const partition = partitionOf(sumsOf(online, layer).statistics, solution, blocks);
  const { inverseTemperature, classBias } = calibrationOf(solution);
  const labelled = isLabelled(online.backlog.store);
  return {
    ...partition,
    sharpness: inverseTemperature,
    classBias: labelled ? classBias : undefined,
  };
}

const ONLINE: Online<typeof RULES, Network, OnlineReport, Memory> = {
  add: ({ state: { layer }, memory }, rows, settings) =>
    'blocks' in memory
      ? { ...memory, ...addToPartition(memory, layer, rows) }
      : partitionIfDue(addToOnlineRidge(memory, layer, rows, settings), layer, settings),
  renumber: (memory, renumbering) =>
    'blocks' in memory
      ? {
          ...memory,
          coefficients: renumberOutputs(memory.coefficients, renumbering),
          classBias: undefined,
        }
      : renumberOnlineRidge(memory, renumbering),
  isSolved: (memory) => 'blocks' in memory || memory.solution !== null,
  solve({ state: { layer }, report, memory }, settings) {
    if (!('blocks' in memory)) return ONLINE_NETWORK.answer({ layer }, memory, settings);
    return {
      state: { layer, readout: partitionReadout(memory) },
      report: { ...report, weight: memory.weight, update: 'partitioned' },
      calibration: { inverseTemperature: memory.sharpness, classBias: memory.classBias },
      memory,
    };
  },
};

const ADDITIVE: Additive<typeof RULES, Layer, Network, OnlineReport> = {
  design: onlineLayer,
  featureMap: (layer) => layer,
  solve(layer, source, settings) {
    const exact = ONLINE_NETWORK.start({ layer }, layer.shift.length, source, settings);
    return { ...exact, memory: partitionIfDue(exact.memory, layer, settings) };
  },
};

const REGRESSOR = defineMethod({
  name: 'BpSrElmRegressor',
  summary: 'Approximate online updates of a wide layer, block by block (BP-SRELM)',
  rules: RULES,
  takes: 'sparse rows',
  check(settings) {
    checkArithmetic(settings);
    const { blocks = 1, nodes } = settings;
    if (blocks > nodes) throw invalidOption('blocks', `at most nodes, which is ${nodes}`, blocks);
  },
  learn: (rows, settings) => learnAdditive(ADDITIVE, rows, settings),
  additive: ADDITIVE,
  online: ONLINE,
  evaluate: evaluateNetwork,
});

const CLASSIFIER = defineMethod({ ...REGRESSOR, name: 'BpSrElmClassifier' });

/**
 * An online ELM for labels that trades exactness for a state and an update `blocks` times smaller.
 *
 * @example
 * const model = new BpSrElmClassifier({ nodes: 4000, blocks: 10 }).fit(X, y);
 * model.partialFit(nextRows, nextLabels).predict(newRows);
 */
export class BpSrElmClassifier extends OnlineClassifier<typeof CLASSIFIER> {
  constructor(options?: BpSrElmClassifierOptions) {
    super(CLASSIFIER, options);
  }
}

/**
 * An online ELM for numeric targets that trades exactness for a smaller state and update.
 *
 * @example
 * const model = new BpSrElmRegressor({ nodes: 4000, blocks: 10 }).fit(X, y);
 * model.partialFit(nextRows, nextValues).predict(newRows);
 */
export class BpSrElmRegressor extends OnlineRegressor<typeof REGRESSOR> {
  constructor(options?: BpSrElmRegressorOptions) {
    super(REGRESSOR, options);
  }
}
