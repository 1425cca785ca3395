// Wang, Cao, Lai and Wu, "Hierarchical One-Class Classifier With Within-Class Scatter-Based
// Autoencoders". With a random layer H on the rows X, and S their scatter within classes, B minimises
// |H B - X|^2 + penaltyWeight tr(B S B'). The code of a row x is x B'.

import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Transformer } from '../../estimator/transformer.js';
import { centreByClass } from '../../features/classes.js';
import { plainLayer } from '../../features/layer.js';
import { columnMoments } from '../../features/moments.js';
import { evaluateLinear, type LinearModel } from '../../features/optional-layer.js';
import { type Axes, leadingAxes } from '../../features/pca.js';
import { LAYER_RULES } from '../../features/random-layer.js';
import { applyScaler, fitScaler, SCALE } from '../../features/scaler.js';
import { ACTIVATIONS, layerFeatures } from '../../kernels/layer.js';
import { scaleRows } from '../../linalg/elementwise.js';
import { type Matrix64, rowBlocks, rowRange, zeros } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { addGram, addProduct, product } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { deriveSeed, randomOrthogonal } from '../../linalg/random.js';
import { traceOf } from '../../linalg/vectors.js';
import type { WsiAutoencoderOptions } from '../../option-types.js';
import { integer, NON_NEGATIVE, oneOf, rule, SEED, type Settings } from '../../options.js';
import { presentRows, type Rows, rootWeights } from '../../rows/rows.js';
import { requireFiniteSquares } from './overflow.js';
import { solveSylvester } from './sylvester.js';

/** The others need a distance for their argument. */
const ADDITIVE = ACTIVATIONS.filter((name) => name !== 'rbf' && name !== 'multiquadric');

export const AUTOENCODER_RULES = {
  penalty: rule(
    oneOf(['scatter', 'norm']),
    'scatter',
    "what is kept small: the codes' scatter within classes (WSI-AE), or the weights (ELM-AE)",
  ),
  penaltyWeight: rule(NON_NEGATIVE, 1, 'the weight of the penalty against the reconstruction'),
  activation: rule(oneOf(ADDITIVE), 'sigmoid', LAYER_RULES.activation.help),
  seed: SEED,
};

/** Over the mean eigenvalue of H'H. It holds the directions in which S is 0. */
const RIDGE_SHARE = 1e-8;

export function requireAutoencoderMemory({ X }: Rows, nodes: number, layers = 1): void {
  const widest = layers > 1 ? Math.max(X.cols, nodes) : X.cols;
  const order = Math.min(X.rows, Math.max(nodes, widest));
  const elements = 2 * X.rows * widest + 3 * order ** 2 + nodes * (order + (4 + layers) * widest);
  requireMemory(8 * elements, `An autoencoder of ${nodes} nodes on ${X.rows} rows of ${X.cols}`);
}

/** B, with a row for each node. It overwrites `X`, which stands in for the X of `rows`. */
export function encoderWeights(
  X: Matrix64,
  rows: Rows,
  nodes: number,
  { penalty, penaltyWeight, activation, seed }: Settings<typeof AUTOENCODER_RULES>,
): Matrix64 {
  requireFiniteSquares(X);
  const bias = randomOrthogonal(nodes, 1, deriveSeed(seed, 'biases')).data;
  const weights = randomOrthogonal(X.cols, nodes, deriveSeed(seed, 'weights'));
  const layer = plainLayer(weights, activation, { bias });
  const roots = rootWeights(rows);
  const hiddenOf = (begin: number, end: number): Matrix64 =>
    scaleRows(layerFeatures(layer, rowRange(X, begin, end)), roots?.subarray(begin, end) ?? null);

  // With fewer rows than nodes, B = H'C, where C solves the same equation on H H' and X.
  const wide = X.rows < nodes ? hiddenOf(0, X.rows) : undefined;
  const order = Math.min(X.rows, nodes);
  const [gram, rightSides] = [zeros(order, order), zeros(order, X.cols)];
  if (wide) {
    addGram(gram, wide, 'NT');
    rightSides.data.set(X.data);
    scaleRows(rightSides, roots);
  } else {
    for (const [begin, end] of rowBlocks(X.rows, nodes)) {
      during('statistics', (0.4 * begin) / X.rows, (0.4 * end) / X.rows, () => {
        const h = hiddenOf(begin, end);
        addGram(gram, h);
        scaleRows(h, roots?.subarray(begin, end) ?? null);
        addProduct(rightSides, h, rowRange(X, begin, end), 'TN');
      });
    }
  }
  const trace = traceOf(gram);

  const scatter: Axes =
    penalty === 'scatter'
      ? during('statistics', 0.4, 0.8, () => leadingAxes(scaleRows(centreByClass(X, rows), roots)))
      : { axes: zeros(0, X.cols), squares: new Float64Array(0) };
  const ridge = ((RIDGE_SHARE * trace) / nodes || 1) + (penalty === 'norm' ? penaltyWeight : 0);
  return during('solving', 0.8, 1, () => {
    const solution = solveSylvester(gram, scatter, rightSides, { weight: penaltyWeight, ridge });
    return wide ? product(wide, solution, 'TN') : solution;
  });
}

const RULES = {
  components: rule(integer(1), 100, 'the width of the code, and of the hidden layer'),
  ...AUTOENCODER_RULES,
  scale: SCALE,
};

function learn(given: Rows, settings: Settings<typeof RULES>): Learned<LinearModel, object> {
  const [rows, { components }] = [presentRows(given), settings];
  requireAutoencoderMemory(rows, components);
  const scaler = fitScaler(columnMoments(rows.X, rows.weights), settings.scale);
  const weights = encoderWeights(applyScaler(scaler, rows.X), rows, components, settings);
  const readout = { weights, intercept: new Float64Array(components) };
  return { state: { scaler, readout }, report: {} };
}

const METHOD = defineMethod({
  name: 'WsiAutoencoder',
  summary: 'ELM autoencoder whose codes are compact within classes (WSI-AE), or plain (ELM-AE)',
  rules: RULES,
  supervised: 'optional',
  learn,
  evaluate: evaluateLinear,
});

/**
 * A linear encoder that is learned by rebuilding the rows from a random layer. With labels, it
 * pulls the codes of each class together; without them, all rows are one class.
 *
 * @example
 * const codes = new WsiAutoencoder({ components: 50 }).fit(X, y).transform(newRows);
 */
export class WsiAutoencoder extends Transformer<typeof METHOD> {
  constructor(options?: WsiAutoencoderOptions) {
    super(METHOD, options);
  }
}
