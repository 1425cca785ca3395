// Wang, Cao, Lai and Wu, "Hierarchical One-Class Classifier With Within-Class Scatter-Based
// Autoencoders": stacked encoders Y = activation(X B'), then a ridge regression of the last onto
// the constant 1, without an intercept. A row's score is its distance |y w - 1| from that constant.

import { AnomalyDetector, DETECTOR_RULES, thresholdFor } from '../../estimator/anomaly-detector.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { plainLayer } from '../../features/layer.js';
import { columnMoments, type Moments } from '../../features/moments.js';
import { applyScaler, fitScaler, SCALE, type Scaler } from '../../features/scaler.js';
import { type Layer, layerFeatures, layerOutputs } from '../../kernels/layer.js';
import { scaleRows, sum } from '../../linalg/elementwise.js';
import {
  type AnyMatrix,
  Matrix,
  type Matrix64,
  rowBlocks,
  rowRange,
  toMatrix64,
  zeros,
} from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { addGram, product, transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { deriveSeed } from '../../linalg/random.js';
import type { HlsOneClassOptions } from '../../option-types.js';
import { either, integer, oneOf, POSITIVE, rule, type Settings } from '../../options.js';
import { presentRows, type Rows, rootWeights, weightsOf } from '../../rows/rows.js';
import type { PenalisedSolution } from '../../solvers/ridge/penalties.js';
import { solvePenalised } from '../../solvers/ridge/penalties.js';
import type { Recovery } from '../../solvers/ridge/recovery.js';
import { AUTOENCODER_RULES, encoderWeights, requireAutoencoderMemory } from './wsi-autoencoder.js';

const RULES = {
  ...DETECTOR_RULES,
  nodes: rule(integer(1), 100, 'the width of each layer'),
  layers: rule(integer(1, 100), 1, 'stacked autoencoders'),
  ...AUTOENCODER_RULES,
  ridge: rule(
    either(POSITIVE, oneOf(['auto'])),
    'auto',
    'the penalty on output weights; auto is 1',
  ),
  scale: rule(
    either(oneOf(['offset']), SCALE),
    'offset',
    'input scaling: offset keeps the normal rows away from the origin, which the method needs',
  ),
};

interface Stack {
  /** The first also scales the inputs. */
  readonly encoders: readonly Layer[];
  /** One row. */
  readonly weights: Matrix64;
}

interface OneClassModel extends Stack {
  readonly threshold: number;
}

interface OneClassReport extends Recovery {
  readonly threshold: number;
}

/** The least distance from 0 of the average scaled value. */
const LEAST_OFFSET = 0.5;

/**
 * The head has no intercept, so it learns little of rows that are centred on the origin. This maps
 * each column to -1..1, a constant one to -1 as the background of an image is, and then moves all
 * columns alike if their average is still near 0.
 */
function offsetScaler(moments: Moments): Scaler {
  const { factor } = fitScaler(moments, 'minmax');
  const { least, mean } = moments;
  const average = sum(mean.map((value, k) => (value - least[k]) * factor[k])) / mean.length - 1;
  const offset = (average > 0 ? 1 : -1) * Math.max(LEAST_OFFSET - Math.abs(average), 0);
  return { shift: least.map((low, k) => low + (1 - offset) / factor[k]), factor };
}

/** The w that minimises |Y w - 1|^2 + ridge |w|^2, from the smaller Gram matrix. */
function fitHead(codes: Matrix64, rows: Rows, ridge: number): PenalisedSolution {
  const h = scaleRows(codes, rootWeights(rows));
  const t = new Matrix(h.rows, 1, weightsOf(rows).map(Math.sqrt));
  const penalties = new Float64Array(h.cols).fill(ridge);
  if (h.rows < h.cols) return solvePenalised({ h, t }, penalties, h);
  const gram = addGram(zeros(h.cols, h.cols), h);
  return solvePenalised({ gram, cross: product(t, h, 'TN') }, penalties, zeros(h.cols, h.cols));
}

function scoresOf({ encoders, weights }: Stack, X: AnyMatrix): Matrix64 {
  const [inner, last] = [encoders.slice(0, -1), encoders[encoders.length - 1]];
  const readout = { weights, intercept: Float64Array.of(-1) };
  const scores = zeros(X.rows, 1);
  for (const [begin, end] of rowBlocks(X.rows, weights.cols)) {
    const codes = inner.reduce((y, layer) => layerFeatures(layer, y), rowRange(X, begin, end));
    scores.data.set(layerOutputs(last, readout, codes).data.map(Math.abs), begin);
  }
  return scores;
}

function learn(
  given: Rows,
  settings: Settings<typeof RULES>,
): Learned<OneClassModel, OneClassReport> {
  const [rows, { nodes, layers, scale, activation }] = [presentRows(given), settings];
  requireMemory(16 * rows.X.rows * nodes, `A code of ${nodes} nodes for ${rows.X.rows} rows`);
  requireAutoencoderMemory(rows, nodes, layers);
  const moments = columnMoments(rows.X, rows.weights);
  const scaler = scale === 'offset' ? offsetScaler(moments) : fitScaler(moments, scale);

  const encoders: Layer[] = [];
  let codes = rows.X;
  for (let k = 0; k < layers; k++) {
    during('statistics', (0.9 * k) / layers, (0.9 * (k + 1)) / layers, () => {
      const seed = deriveSeed(settings.seed, `layer ${k}`);
      const scaled = k === 0 ? applyScaler(scaler, codes) : toMatrix64(codes);
      const weights = transpose(encoderWeights(scaled, rows, nodes, { ...settings, seed }));
      encoders.push(plainLayer(weights, activation, k === 0 ? { scaler } : {}));
      codes = layerFeatures(encoders[k], codes);
    });
  }

  return during('solving', 0.9, 1, () => {
    const ridge = settings.ridge === 'auto' ? 1 : settings.ridge;
    const { weights, fallback } = fitHead(codes as Matrix64, rows, ridge);
    const stack = { encoders, weights };
    const scores = scoresOf(stack, rows.X).data;
    const threshold = thresholdFor(scores, rows.weights, settings.outlierShare);
    return { state: { ...stack, threshold }, report: { ridge, threshold, fallback } };
  });
}

const METHOD = defineMethod({
  name: 'HlsOneClass',
  summary: 'Anomaly detection from normal rows alone, by stacked autoencoders (HLS-OC, ML-OCELM)',
  rules: RULES,
  learn,
  evaluate: scoresOf,
});

/**
 * Learns what normal rows look like, and flags the rows that differ. Try `KernelOneClass` first,
 * which is far more accurate on tables.
 *
 * @example
 * const detector = new HlsOneClass({ outlierShare: 0.05 }).fit(normalRows);
 * detector.predict(newRows); // true for an outlier
 */
export class HlsOneClass extends AnomalyDetector<typeof METHOD> {
  constructor(options?: HlsOneClassOptions) {
    super(METHOD, options);
  }
}
