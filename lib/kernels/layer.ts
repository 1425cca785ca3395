// The native passes of rows through a hidden layer.
import { types } from 'node:util';
import { addon } from '../linalg/addon.js';
import type { FloatData } from '../linalg/bindings.js';
import { compressed, type LayerArguments, type PassArguments, shaped } from '../linalg/bindings.js';
import { type AnyMatrix, asDense, type Matrix64, zeros } from '../linalg/matrix.js';
import { scaleSparse } from '../linalg/sparse-columns.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import { foldShift } from './sparse-layer.js';

/** What the `activation` option offers. */
export const ACTIVATIONS = [
  'tanh',
  'sigmoid',
  'relu',
  'sine',
  'hardlim',
  'rbf',
  'multiquadric',
  'linear',
] as const;
export type Activation = (typeof ACTIVATIONS)[number];

/** In the order of native/kernels/activation.h. Only kernels use the last two. */
const NODE_FUNCTIONS = [...ACTIVATIONS, 'power', 'laplace'] as const;
export type NodeFunction = (typeof NODE_FUNCTIONS)[number];

/** The middle of each bounded activation's range. Only these can be rounded to int8. */
export const MIDDLES: Partial<Record<NodeFunction, number>> = {
  tanh: 0,
  sigmoid: 0.5,
  sine: 0,
  hardlim: 0.5,
  rbf: 0.5,
  laplace: 0.5,
};

/** In the order of native/kernels/layer.h. */
export const PRECISIONS = ['float64', 'float32', 'int8'] as const;
export type Precision = (typeof PRECISIONS)[number];

/**
 * With s = (x - shift) * factor, node j gives
 * activation(slope[j] (s . weights[:, j]) + bias[j] + curvature[j] |s|^2),
 * where rbf is exp(-z), multiquadric is sqrt(z), laplace is exp(-sqrt(z)) and power is z^degree.
 */
export interface Layer {
  readonly activation: NodeFunction;
  readonly degree?: number;
  readonly precision: Precision;
  readonly shift: Float64Array;
  readonly factor: Float64Array;
  /**
   * Inputs x nodes. Byte weights come with shift 128 and factor 1. The sparse landmarks of a kernel
   * are nodes x inputs.
   */
  readonly weights: FloatData | Int8Array | SparseMatrix;
  readonly slope: Float64Array;
  readonly bias: Float64Array;
  /** Null unless the nodes measure distance. */
  readonly curvature: Float64Array | null;
}

/** outputs = features weights' + intercept */
export interface Readout {
  /** A row for each output. */
  readonly weights: Matrix64;
  readonly intercept: Float64Array;
}

export function layerArguments(layer: Layer): LayerArguments {
  const { shift, factor, weights, slope, bias, curvature, degree = 1 } = layer;
  const activation = NODE_FUNCTIONS.indexOf(layer.activation);
  const precision = PRECISIONS.indexOf(layer.precision);
  const sizes = [shift.length, bias.length] as const;
  const [before, after] = [
    [...sizes, activation, precision, shift, factor] as const,
    [slope, bias, curvature, degree] as const,
  ];
  return weights instanceof SparseMatrix
    ? [...before, ...compressed(weights), ...after]
    : [...before, weights, ...after];
}

export function passArguments(layer: Layer, X: AnyMatrix): PassArguments {
  if (!(X instanceof SparseMatrix) || types.isInt8Array(layer.weights))
    return [...layerArguments(layer), ...shaped(asDense(X))];
  const { shifted, ...nodes } = foldShift(layer as Layer & { weights: FloatData | SparseMatrix });
  const rows = shifted.length > 0 ? scaleSparse(X, { shift: nodes.shift }, shifted) : X;
  return [...layerArguments({ ...layer, ...nodes }), ...compressed(rows)];
}

/** H, with a column for each node. */
export function layerFeatures(layer: Layer, X: AnyMatrix): Matrix64 {
  const features = zeros(X.rows, layer.bias.length);
  addon().computeFeatures(...passArguments(layer, X), ...shaped(features));
  return features;
}

/** The readout of H, which is never held whole. */
export function layerOutputs(
  layer: Layer,
  { weights, intercept }: Readout,
  X: AnyMatrix,
): Matrix64 {
  const outputs = zeros(X.rows, weights.rows);
  addon().computeOutputs(
    ...passArguments(layer, X),
    ...shaped(weights),
    intercept,
    ...shaped(outputs),
  );
  return outputs;
}

/** Multiplies each error by the derivative of a tanh, sigmoid or relu node that gave the feature. */
export function multiplyByDerivative(layer: Layer, features: Matrix64, errors: Matrix64): Matrix64 {
  const activation = NODE_FUNCTIONS.indexOf(layer.activation);
  addon().multiplyByDerivative(activation, ...shaped(features), ...shaped(errors));
  return errors;
}
