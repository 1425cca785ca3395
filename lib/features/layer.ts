// Puts a layer's float64 design into the form in which its precision computes.

import { types } from 'node:util';
import { type Activation, type Layer, MIDDLES, type Precision } from '../kernels/layer.js';
import { addon } from '../linalg/addon.js';
import { type FloatData, shaped } from '../linalg/bindings.js';
import { rowDots, scaleRows } from '../linalg/elementwise.js';
import {
  type AnyMatrix,
  asRow,
  type Matrix64,
  storedValues,
  toMatrix64,
} from '../linalg/matrix.js';
import { allocate } from '../linalg/memory.js';
import { product, transpose } from '../linalg/products.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import { invalidOption } from '../options.js';
import type { Scaler } from './scaler.js';

/** Nodes on scaled inputs. The fields mean what they do in `Layer`. */
export interface LayerDesign {
  readonly scaler: Scaler;
  /** Inputs x nodes. `buildLayer` takes it over. */
  readonly weights: Matrix64;
  readonly slope: Float64Array;
  readonly bias: Float64Array;
  readonly curvature: Float64Array | null;
}

export interface Arithmetic {
  readonly activation: Activation;
  readonly precision: Precision;
}

/** As kMaxByteDepth in native/kernels/simd/instruction_set.h. */
const MOST_BYTE_INPUTS = 2 ** 16;
/** Byte weights absorb the scaler, so very unequal factors would round some inputs away. */
const MOST_FACTOR_RATIO = 4;

export function checkArithmetic({ activation, precision }: Arithmetic): void {
  if (precision !== 'int8' || activation in MIDDLES) return;
  const bounded = Object.keys(MIDDLES).join(', ');
  throw invalidOption('activation', `bounded (${bounded}) for precision 'int8'`, activation);
}

/** Nodes whose argument is widths[j] |s - centres[j]|^2 + offsets[j], for scaled rows s. */
export function distanceDesign(
  scaler: Scaler,
  centres: Matrix64,
  widths: Float64Array,
  offsets?: Float64Array,
): LayerDesign {
  return {
    scaler,
    weights: transpose(centres),
    slope: widths.map((width) => -2 * width),
    bias: rowDots(centres).map((norm, j) => widths[j] * norm + (offsets?.[j] ?? 0)),
    curvature: widths,
  };
}

/** The float64 nodes activation(s . weights[:, j] + bias[j]). Unless given, s = x and bias = 0. */
export function plainLayer(
  weights: Matrix64,
  activation: Activation,
  { scaler, bias }: { scaler?: Scaler; bias?: Float64Array },
): Layer {
  const [inputs, nodes] = [new Float64Array(weights.rows), new Float64Array(weights.cols)];
  return {
    activation,
    precision: 'float64',
    ...(scaler ?? { shift: inputs, factor: inputs.map(() => 1) }),
    weights: weights.data,
    slope: nodes.map(() => 1),
    bias: bias ?? nodes,
    curvature: null,
  };
}

/** The layer for rows that are stored as `X` is. */
export function buildLayer(design: LayerDesign, arithmetic: Arithmetic, X: AnyMatrix): Layer {
  const { activation, precision } = arithmetic;
  if (precision === 'int8' && storedValues(X).BYTES_PER_ELEMENT === 1 && suitsBytes(design)) {
    return { activation, precision, ...byteNodes(design) };
  }
  const { scaler, weights, slope, bias, curvature } = design;
  const stored = precision === 'float64' ? weights.data : new Float32Array(weights.data);
  return { activation, precision, ...scaler, weights: stored, slope, bias, curvature };
}

function suitsBytes({ scaler: { factor }, curvature }: LayerDesign): boolean {
  const least = factor.reduce((a, b) => Math.min(a, b));
  const even = factor.every((value) => value <= MOST_FACTOR_RATIO * least);
  return even && !curvature && factor.length <= MOST_BYTE_INPUTS;
}

/** (x - shift) . (factor w) = (x - 128) . steps bytes + (128 - shift) . steps bytes */
function byteNodes({ scaler, weights, slope, bias }: LayerDesign): Omit<Layer, keyof Arithmetic> {
  const bytes = allocate(Int8Array, weights.data.length);
  const steps = new Float64Array(weights.cols);
  addon().quantizeColumns(...shaped(scaleRows(weights, scaler.factor)), bytes, steps);
  weights.data.set(bytes);
  const offsets = product(asRow(scaler.shift.map((shift) => 128 - shift)), weights).data;
  return {
    shift: scaler.shift.map(() => 128),
    factor: scaler.factor.map(() => 1),
    weights: bytes,
    slope: slope.map((value, j) => value * steps[j]),
    bias: bias.map((value, j) => value + slope[j] * steps[j] * offsets[j]),
    curvature: null,
  };
}

/** Inputs x nodes, with the zeros of sparse landmarks. */
export function denseWeights({ weights }: Layer): FloatData | Int8Array {
  return weights instanceof SparseMatrix ? transpose(toMatrix64(weights)).data : weights;
}

/** The arithmetic in which the layer multiplies inputs by weights. */
export function projectionOf({ weights }: Layer): Precision {
  if (types.isInt8Array(weights)) return 'int8';
  return types.isFloat32Array(weights) ? 'float32' : 'float64';
}
