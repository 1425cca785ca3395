// What a solver needs of a feature map: a native layer, or any function of a block of rows.

import { type Layer, layerFeatures, layerOutputs, type Readout } from '../kernels/layer.js';
import { type Levels, levelFeatures, multiplyLevels } from '../kernels/levels.js';
import { addToRows } from '../linalg/elementwise.js';
import {
  type AnyMatrix,
  asDense,
  type Matrix,
  type Matrix64,
  rowBlocks,
  rowRange,
  zeros,
} from '../linalg/matrix.js';
import { product } from '../linalg/products.js';

/** A map that is applied a block at a time, outside the fused pass. */
export interface BlockMap {
  readonly width: number;
  /** A new matrix with `width` columns. */
  apply(X: AnyMatrix): Matrix64;
}

/** A block map whose features are bytes, so that their Gram matrix is summed exactly in integers. */
export interface ByteMap extends BlockMap {
  levels(X: AnyMatrix): Levels;
}

export type FeatureMap = Layer | BlockMap;

export function byteMap(width: number, levelsOf: (X: Matrix) => Levels): ByteMap {
  const levels = (X: AnyMatrix): Levels => levelsOf(asDense(X));
  return { width, levels, apply: (X) => levelFeatures(levels(X)) };
}

/** The map of rows whose X has been replaced by its levels. */
export function heldLevels(width: number): ByteMap {
  return byteMap(width, (X) => X as Levels);
}

export function isByteMap(map: FeatureMap): map is ByteMap {
  return 'levels' in map;
}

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
    const rows = rowRange(X, begin, end);
    const block = isByteMap(map)
      ? addToRows(multiplyLevels(map.levels(rows), readout.weights), readout.intercept)
      : applyReadout(readout, map.apply(rows));
    outputs.data.set(block.data, begin * outputs.cols);
  }
  return outputs;
}
