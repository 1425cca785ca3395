// The hidden layer of an ELM, drawn at random.

import { ACTIVATIONS, type Layer, PRECISIONS } from '../kernels/layer.js';
import { multiplyBy, scaleColumns, squaredNorm } from '../linalg/elementwise.js';
import { Matrix, type Matrix64 } from '../linalg/matrix.js';
import { remedyFor, requireMemory } from '../linalg/memory.js';
import {
  DISTRIBUTIONS,
  deriveSeed,
  randomMatrix,
  randomOrthogonal,
  randomUnits,
} from '../linalg/random.js';
import {
  integer,
  invalidOption,
  oneOf,
  optional,
  POSITIVE,
  rule,
  SEED,
  type Settings,
} from '../options.js';
import type { Rows } from '../rows/rows.js';
import { buildLayer, distanceDesign, type LayerDesign } from './layer.js';
import { columnMoments, type Moments } from './moments.js';
import { fitScaler, SCALE, type Scale, type Scaler } from './scaler.js';

/** The ways to draw input weights without a look at the rows. */
export const RANDOM_WEIGHTS = [...DISTRIBUTIONS, 'orthogonal', 'positive'] as const;

export const LAYER_RULES = {
  nodes: rule(integer(1), 1000, 'hidden nodes'),
  activation: rule(oneOf(ACTIVATIONS), 'tanh', 'the function of each node'),
  weights: rule(oneOf(RANDOM_WEIGHTS), 'gaussian', 'how input weights are drawn'),
  biases: optional(
    oneOf(['gaussian', 'uniform', 'positive']),
    'how biases are drawn: uniform is from -1 to 1, and positive from 0 to 1; unset, gaussian',
  ),
  gain: optional(
    POSITIVE,
    'input weights have deviation gain / sqrt(inputs); unset, it suits scale',
  ),
  scale: SCALE,
  precision: rule(oneOf(PRECISIONS), 'float64', 'the arithmetic of the hidden layer'),
  seed: SEED,
};

export type LayerSettings = Settings<typeof LAYER_RULES>;

/**
 * Bounded scalers leave values well under 1, so they need more gain. The default does not look
 * at the data: with equal scalers, equal options give equal layers.
 */
const GAINS: Record<Scale, number> = {
  standard: 1,
  minmax: 2,
  max: 2,
  none: 1,
  robust: 1,
  auto: 1,
};

/** The settings that hold however the weights are drawn. */
type NodeSettings = Omit<LayerSettings, 'weights'>;

export function measuresDistance({ activation }: NodeSettings): boolean {
  return activation === 'rbf' || activation === 'multiquadric';
}

/** The gain that `settings` give or imply. */
export function gainOf(settings: NodeSettings): number {
  if (settings.gain !== undefined) return settings.gain;
  if (measuresDistance(settings)) return 1;
  // sigmoid(2 z) bends as tanh(z) does.
  return GAINS[settings.scale] * (settings.activation === 'sigmoid' ? 2 : 1);
}

/** Fits the scaler to `rows` and draws the nodes. */
export function randomLayer({ X, weights }: Rows, settings: LayerSettings): Layer {
  return buildLayer(randomDesign(columnMoments(X, weights), settings), settings, X);
}

export function randomDesign(moments: Moments, settings: LayerSettings): LayerDesign {
  const nodes = additiveNodes(moments, settings);
  if (measuresDistance(settings)) return distanceNodes(moments, nodes.scaler, settings);
  return { ...nodes, weights: unitWeights(moments.mean.length, settings.nodes, settings) };
}

/** All of a design but its weights, which should have variance 1. */
export function additiveNodes(
  moments: Moments,
  settings: NodeSettings,
): Omit<LayerDesign, 'weights'> {
  const [inputs, { nodes }] = [moments.mean.length, settings];
  requireMemory(
    16 * (inputs + 4) * nodes,
    `A layer of ${nodes} nodes on ${inputs} inputs`,
    remedyFor({ nodes, columns: inputs, outputs: 0 }),
  );
  const slope = new Float64Array(nodes).fill(gainOf(settings) / Math.sqrt(inputs));
  const bias = randomBiases(settings);
  return { scaler: fitScaler(moments, settings.scale), slope, bias, curvature: null };
}

function randomBiases({ nodes, biases = 'gaussian', seed }: NodeSettings): Float64Array {
  const key = deriveSeed(seed, 'biases');
  if (biases === 'gaussian') return randomMatrix(1, nodes, biases, key).data;
  const units = randomUnits(nodes, key);
  return biases === 'positive' ? units : units.map((unit) => 2 * unit - 1);
}

/** Entries of variance 1. Their mean is 0 unless they are positive. */
function unitWeights(rows: number, cols: number, { weights, seed }: LayerSettings): Matrix64 {
  const key = deriveSeed(seed, 'weights');
  if (weights === 'positive')
    return multiplyBy(new Matrix(rows, cols, randomUnits(rows * cols, key)), Math.sqrt(12));
  if (weights !== 'orthogonal') return randomMatrix(rows, cols, weights, key);
  return multiplyBy(randomOrthogonal(rows, cols, key), Math.sqrt(Math.max(rows, cols)));
}

/**
 * Centres spread as the rows do. With q = gain^2 |s - centre|^2 / (the rows' total variance) and
 * u uniform on 0..1, an rbf node is exp(-u q) and a multiquadric one sqrt(q + u^2).
 */
function distanceNodes(moments: Moments, { factor }: Scaler, settings: LayerSettings): LayerDesign {
  if (settings.biases)
    throw invalidOption('biases', 'left unset for nodes that measure a distance', settings.biases);
  // A shift changes no distance, and from the mean none is lost to cancellation.
  const scaler = { shift: moments.mean, factor };
  const spread = moments.deviation.map((deviation, k) => deviation * factor[k]);
  const centres = scaleColumns(unitWeights(settings.nodes, spread.length, settings), spread);
  const width = gainOf(settings) ** 2 / (squaredNorm(spread) || 1);
  const units = randomUnits(settings.nodes, deriveSeed(settings.seed, 'biases'));
  const widths = units.map((unit) => (settings.activation === 'rbf' ? unit * width : width));
  const offsets = settings.activation === 'rbf' ? undefined : units.map((unit) => unit ** 2);
  return distanceDesign(scaler, centres, widths, offsets);
}
