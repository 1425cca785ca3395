// What a solver needs of a feature map: a native layer, or any function of a block of rows.

import { type Layer, layerFeatures, layerOutputs, type Readout } from '../kernels/layer.js';
import { addToRows } from '../linalg/elementwise.js';
import { type AnyMatrix, type Matrix64, rowBlocks, rowRange, zeros } from '../linalg/matrix.js';
import { product } from '../linalg/products.js';

/** A map that is applied a block at a time, outside the fused pass. */
export interface BlockMap {
  readonly width: number;
  /** A new matrix with `width` columns. */
  apply(X: AnyMatrix): Matrix64;
}

export type FeatureMap = Layer | BlockMap;

export function isLayer(map: FeatureMap): map is Layer {
  return 'activation' in map;
}

export function widthOf(map: FeatureMap): number {
  return isLayer(map) ? map.bias.length : map.width;
}

/** H, as a new matrix. */
export function featuresOf(map: FeatureMap, X: AnyMatrix): Matrix64 {
  return isLayer(map) ? layerFeatures(map, X) : map.apply(X);
}

/** The relative rounding error of a feature. A value rounded to int8 is exact by definition. */
export function roundingOf(map: FeatureMap): number {
  return isLayer(map) && map.precision === 'float32' ? 2 ** -23 : Number.EPSILON;
}

export function applyReadout({ weights, intercept }: Readout, features: Matrix64): Matrix64 {
  return addToRows(product(features, weights, 'NT'), intercept);
}

/** The readout of H, which is never held whole. */
export function outputsOf(map: FeatureMap, readout: Readout, X: AnyMatrix): Matrix64 {
  if (isLayer(map)) return layerOutputs(map, readout, X);
  const outputs = zeros(X.rows, readout.weights.rows);
  for (const [begin, end] of rowBlocks(X.rows, map.width)) {
    const block = applyReadout(readout, map.apply(rowRange(X, begin, end)));
    outputs.data.set(block.data, begin * outputs.cols);
  }
  return outputs;
}
