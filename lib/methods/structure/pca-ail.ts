// Sae-pae and Woraratpanya, "A Compact Optimal Learning Machine": each round adds a tanh node for
// each leading principal component of the residuals, by a ridge fit to its inverse tanh.

import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Regressor } from '../../estimator/regressor.js';
import { columnMoments } from '../../features/moments.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { joinLayers, selectNodes } from '../../features/nodes.js';
import { scalerMap } from '../../features/optional-layer.js';
import { leadingAxes } from '../../features/pca.js';
import { applyScaler, fitScaler, SCALE, type Scaler } from '../../features/scaler.js';
import { type Layer, layerFeatures, type Readout } from '../../kernels/layer.js';
import { scaleColumns, scaleRows } from '../../linalg/elementwise.js';
import { joinColumns, Matrix, type Matrix64, zeros } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { product, transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import type { PcaAilRegressorOptions } from '../../option-types.js';
import {
  either,
  integer,
  numberWhere,
  oneOf,
  optional,
  POSITIVE,
  rule,
  type Settings,
} from '../../options.js';
import { leaveOneOutSize } from '../../rows/leave-one-out.js';
import { countPresent, type Rows, rootWeights, targetMatrix, weightsOf } from '../../rows/rows.js';
import {
  type IterationReport,
  iterate,
  iterationRules,
  relativeChange,
} from '../../solvers/iteration.js';
import { equationsOf, rowsForEquations } from '../../solvers/ridge/equations.js';
import type { Recovery } from '../../solvers/ridge/recovery.js';
import type { Refit } from '../../solvers/ridge/refit.js';
import { refitOf } from '../../solvers/ridge/refit.js';
import { fitRidge } from '../../solvers/ridge/ridge.js';
import { chooseRidge } from '../../solvers/ridge/ridge-search.js';
import { ResidualBasis } from './residual-basis.js';

const RULES = {
  nodes: rule(integer(1), 100, 'the most hidden nodes'),
  components: optional(integer(1), 'the most nodes that a round adds; 1 is PCA-AIL-1'),
  energy: rule(
    numberWhere('a number above 0 and at most 1', (value) => value > 0 && value <= 1),
    0.9,
    "a round adds nodes for this share of the residuals' variance",
  ),
  ridge: rule(
    either(POSITIVE, oneOf(['auto'])),
    'auto',
    'the penalty on input weights; auto chooses by leave-one-out for a linear fit',
  ),
  scale: { ...SCALE, default: 'minmax' } as typeof SCALE,
  ...iterationRules({ maxIterations: 100, tolerance: 1e-3 }, 'the relative fall of the residuals'),
};

type PcaAilSettings = Settings<typeof RULES>;

export interface PcaAilReport extends IterationReport, Recovery {
  readonly nodes: number;
}

/** Components are scaled to this magnitude, as atanh(1) is infinite. */
const REACH = 0.99;
/** Residuals below this share of the first ones are rounding errors. */
const NEGLIGIBLE = 1e-12;

/** The regression of input weights, factored once for all rounds. */
function inputRegression(scaler: Scaler, rows: Rows, asked: number | 'auto'): Refit {
  const equations = during('statistics', 0, 0.5, () => equationsOf(scalerMap(scaler), rows));
  const size = leaveOneOutSize(equations.rightSides.cols, true);
  return during('selecting', 0.5, 1, () =>
    refitOf(equations, rows, chooseRidge(equations, rows, asked, size)),
  );
}

/** atanh of each column, once that is scaled into the range of tanh. */
function argumentsFor(components: Matrix64): Matrix64 {
  const { least, greatest } = columnMoments(components, null);
  const { rows, cols, data } = scaleColumns(
    components,
    least.map((low, k) => REACH / Math.max(-low, greatest[k])),
  );
  return new Matrix(rows, cols, data.map(Math.atanh));
}

function tanhLayer(scaler: Scaler, { weights, intercept }: Readout): Layer {
  const nodes = {
    weights: transpose(weights).data,
    slope: intercept.map(() => 1),
    bias: intercept,
  };
  return { activation: 'tanh', precision: 'float64', ...scaler, ...nodes, curvature: null };
}

/** The nodes, each as a layer of its own. All columns of N rows are times sqrt(w) here. */
function growNodes(
  rows: Rows,
  scaler: Scaler,
  refit: Refit,
  settings: PcaAilSettings,
): { nodes: Layer[]; report: IterationReport } {
  const roots = rootWeights(rows);
  const inverseRoots = roots?.map((root) => 1 / root) ?? null;
  const basis = new ResidualBasis(scaleRows(targetMatrix(rows), roots));
  const negligible = NEGLIGIBLE * basis.norm;
  const admit = (layer: Layer): boolean =>
    basis.admit(scaleRows(layerFeatures(layer, rows.X), roots));
  basis.admit(new Matrix(rows.X.rows, 1, weightsOf(rows).map(Math.sqrt)));

  const nodes: Layer[] = [];
  const report = iterate(settings, (round) => {
    const before = basis.norm;
    if (before <= negligible) return 0;
    const most = Math.min(settings.components ?? Infinity, settings.nodes - nodes.length);
    const { axes } = leadingAxes(basis.residuals, { most, energy: settings.energy });
    const components = scaleRows(product(basis.residuals, axes, 'NT'), inverseRoots);
    // The regression takes as many columns as there are targets.
    const padding = zeros(rows.X.rows, axes.cols - axes.rows);
    const padded = tanhLayer(
      scaler,
      refit.solve(joinColumns([argumentsFor(components), padding])).readout(),
    );
    const singles = Array.from({ length: axes.rows }, (_, j) => selectNodes(padded, [j]));
    if (admit(joinLayers(singles))) nodes.push(...singles);
    // With more components than inputs the first block is dependent, but part of it is of use.
    else if (round === 0) nodes.push(...singles.filter(admit));
    return nodes.length === settings.nodes ? 0 : relativeChange(before, basis.norm);
  });
  return { nodes, report };
}

function learn(given: Rows, settings: PcaAilSettings): Learned<Network, PcaAilReport> {
  const count = countPresent(given);
  const width = Math.min(settings.nodes, count) + 2 * given.X.cols + 4 * given.targets.width;
  requireMemory(
    8 * count * width,
    `A fit of ${settings.nodes} nodes on ${count} rows`,
    'Use fewer nodes.',
  );
  const rows = rowsForEquations(given, given.X.cols);
  const scaler = fitScaler(columnMoments(rows.X, rows.weights), settings.scale);
  // Every target counts alike, whatever its unit.
  const targets = targetMatrix(rows);
  const { data } = applyScaler(fitScaler(columnMoments(targets, null), 'minmax'), targets);
  const scaled = { ...rows, targets: { ...rows.targets, data } };

  const refit = during('statistics', 0, 0.3, () => inputRegression(scaler, scaled, settings.ridge));
  const { nodes, report } = during('iterating', 0.3, 0.9, () =>
    growNodes(scaled, scaler, refit, settings),
  );
  // A layer cannot be empty, so a model of the mean alone keeps one constant node.
  const layer =
    nodes.length > 0
      ? joinLayers(nodes)
      : tanhLayer(scaler, { weights: zeros(1, rows.X.cols), intercept: new Float64Array(1) });
  const { readout } = during('solving', 0.9, 1, () => fitRidge(layer, { rows }, { ridge: 0 }));
  return {
    state: { layer, readout },
    report: { ...report, nodes: nodes.length, ridge: refit.ridge, fallback: refit.fallback },
  };
}

const METHOD = defineMethod({
  name: 'PcaAilRegressor',
  summary: 'Tiny network without random weights, for several targets (PCA-AIL, PCA-AIL-1, AIL)',
  rules: RULES,
  learn,
  evaluate: evaluateNetwork,
});

/**
 * A very small network for correlated targets that depend almost linearly on the inputs.
 *
 * @example
 * const model = new PcaAilRegressor({ nodes: 10 }).fit(X, targets);
 * model.predict(newRows);
 */
export class PcaAilRegressor extends Regressor<typeof METHOD> {
  constructor(options?: PcaAilRegressorOptions) {
    super(METHOD, options);
  }
}
