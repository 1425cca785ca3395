// Ren, Gao, Liu, Shang and Zheng, "Correntropy induced loss based sparse robust graph regularized
// extreme learning machine for cancer classification": a bounded loss that disregards wrong labels,
// an L2,1 penalty on the nodes, and a graph that pulls the scores of each class together.

import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import { FITTED } from '../../estimator/estimator.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { float64Layer, float64LayerRules } from '../../features/float64-layer.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { type Layer, layerFeatures } from '../../kernels/layer.js';
import { scaleColumns, sum } from '../../linalg/elementwise.js';
import type { Matrix, Matrix64 } from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import { times } from '../../linalg/vectors.js';
import type { Scored } from '../../metrics/left-out.js';
import type { CsrgElmClassifierOptions } from '../../option-types.js';
import { either, NON_NEGATIVE, oneOf, POSITIVE, rule, type Settings } from '../../options.js';
import { groupRows } from '../../rows/distinct.js';
import { type Rows, weightsOf } from '../../rows/rows.js';
import { iterationRules } from '../../solvers/iteration.js';
import { CONCAVE_RULES, concave } from '../../solvers/reweighting/concave.js';
import {
  centredFeaturesOf,
  energies,
  type ReweightingReport,
  requireFeatureMemory,
  reweight,
} from '../../solvers/reweighting/reweighting.js';
import { fitRidge } from '../../solvers/ridge/ridge.js';
import { rowWeightsAt } from './row-weights.js';

const RULES = {
  ...float64LayerRules(500),
  ...CONCAVE_RULES,
  penaltyWeight: rule(
    either(POSITIVE, oneOf(['auto'])),
    'auto',
    'the weight of the penalty; auto follows the ridge that leave-one-out chooses',
  ),
  graphWeight: rule(NON_NEGATIVE, 0.005, "the weight of the scores' scatter within classes"),
  ...iterationRules({ maxIterations: 100, tolerance: 1e-4 }, 'the relative fall of the objective'),
  ...CLASS_WEIGHT_RULES,
};

type CsrgSettings = Settings<typeof RULES>;

interface RobustNetwork extends Network {
  readonly rowWeights: Float64Array;
}

export interface CsrgReport extends ReweightingReport {
  readonly penaltyWeight: number;
}

/** The ridge was chosen against errors that the loss will mostly disregard, so less is needed. */
const SHARE_OF_RIDGE = 0.5;

/** The ridge of the first fit, and the penalty's weight. */
function choosePenalty(layer: Layer, rows: Rows, settings: CsrgSettings): [number, number] {
  const { penaltyWeight, penalty, bandwidth } = settings;
  if (penaltyWeight !== 'auto') return [penaltyWeight, penaltyWeight];
  const { readout, report } = fitRidge(layer, { rows }, { ridge: 'auto' });
  // A node of the mean energy has the penalty penaltyWeight * slope.
  const meanEnergy = sum(energies(readout.weights)) / settings.nodes;
  const [slope] = concave(penalty, bandwidth).slopes(Float64Array.of(meanEnergy));
  return [report.ridge, (SHARE_OF_RIDGE * report.ridge) / slope];
}

function learn(rows: Rows, settings: CsrgSettings): Learned<RobustNetwork, CsrgReport> {
  const { loss, penalty, bandwidth } = settings;
  requireFeatureMemory(rows, settings.nodes, 'Use fewer nodes.');
  const layer = float64Layer(rows, settings);
  const [ridge, penaltyWeight] = during('selecting', 0, 0.2, () =>
    choosePenalty(layer, rows, settings),
  );
  const design = during('preparing', 0.2, 0.22, () => centredFeaturesOf(layer, rows));
  const { readout, report } = during('iterating', 0.22, 0.9, () =>
    reweight(design, { ...settings, ridge, penaltyWeight }),
  );
  const outputs = during('solving', 0.9, 0.92, () => evaluateNetwork({ layer, readout }, rows.X));
  const rowWeights = rowWeightsAt(outputs, rows, loss, bandwidth);
  const penalties = concave(penalty, bandwidth)
    .slopes(energies(readout.weights))
    .map((slope) => penaltyWeight * slope);
  return {
    state: { layer, readout, rowWeights },
    report: { ...report, penaltyWeight },
    heldOut: during('solving', 0.92, 1, () => leftOutScores(layer, rows, rowWeights, penalties)),
  };
}

/** With its weights and penalties held and the graph aside, the fit is a ridge of 1 on scaled nodes. */
function leftOutScores(
  layer: Layer,
  rows: Rows,
  rowWeights: Float64Array,
  penalties: Float64Array,
): Scored | undefined {
  const scales = penalties.map((penalty) => 1 / Math.sqrt(penalty));
  const map = {
    width: scales.length,
    apply: (X: Matrix): Matrix64 => scaleColumns(layerFeatures(layer, X), scales),
  };
  const reweighted = { ...rows, weights: times(weightsOf(rows), rowWeights) };
  const { heldOut } = fitRidge(map, { rows: reweighted }, { ridge: 1, scoreLeftOut: true });
  // The rows that the fit distrusts count in full against its confidence.
  return heldOut && { ...heldOut, weights: groupRows(rows, heldOut.weights.length).weights };
}

const METHOD = defineMethod({
  name: 'CsrgElmClassifier',
  summary: 'ELM that resists wrong labels (CSRGELM, CELM, LR21ELM, L2,1-RFELM)',
  rules: RULES,
  learn,
  evaluate: evaluateNetwork,
});

/**
 * An ELM for data in which some labels are wrong. It also tells which rows it distrusts.
 *
 * @example
 * const model = new CsrgElmClassifier().fit(X, noisyLabels);
 * const suspects = model.rowWeights.map((weight) => Number(weight < 0.5));
 */
export class CsrgElmClassifier extends Classifier<typeof METHOD> {
  constructor(options?: CsrgElmClassifierOptions) {
    super(METHOD, options);
  }

  /** A copy of the weight that the loss gives each training row. A small one marks a suspect. */
  get rowWeights(): Float64Array {
    return this[FITTED].state.rowWeights.slice();
  }
}
