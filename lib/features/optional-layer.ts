// The features of a method that is linear in its paper: the scaled inputs or, given `nodes`,
// a random hidden layer.

import { type Layer, layerFeatures, type Readout } from '../kernels/layer.js';
import type { AnyMatrix, Matrix64 } from '../linalg/matrix.js';
import { transpose } from '../linalg/products.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import { integer, invalidOption, optional, type Settings } from '../options.js';
import type { Rows } from '../rows/rows.js';
import { type BlockMap, type FeatureMap, outputsOf } from './feature-map.js';
import { checkArithmetic, plainLayer } from './layer.js';
import { columnMoments } from './moments.js';
import { LAYER_RULES, randomLayer } from './random-layer.js';
import { applyScaler, fitScaler, type Scaler } from './scaler.js';

export const OPTIONAL_LAYER_RULES = {
  ...LAYER_RULES,
  nodes: optional(integer(1), 'hidden nodes; unset, the scaled inputs are the features'),
};

export type OptionalLayerSettings = Settings<typeof OPTIONAL_LAYER_RULES>;

/** The plain data of the map, to be spread into a state. */
export type OptionalLayer = { readonly layer: Layer } | { readonly scaler: Scaler };

export type LinearModel = OptionalLayer & { readonly readout: Readout };

/** Refuses options of a layer where there is none, as they would be ignored in silence. */
export function checkOptionalLayer(settings: OptionalLayerSettings): void {
  for (const name of ['activation', 'weights', 'biases', 'gain', 'precision'] as const) {
    if (settings.nodes === undefined && settings[name] !== LAYER_RULES[name].default)
      throw invalidOption(name, 'left unset unless nodes is given', settings[name]);
  }
  checkArithmetic(settings);
}

export function fitOptionalLayer(rows: Rows, settings: OptionalLayerSettings): OptionalLayer {
  const { nodes, scale } = settings;
  if (nodes !== undefined) return { layer: randomLayer(rows, { ...settings, nodes }) };
  return { scaler: fitScaler(columnMoments(rows.X, rows.weights), scale) };
}

export function scalerMap(scaler: Scaler): BlockMap {
  return { width: scaler.shift.length, apply: (X) => applyScaler(scaler, X) };
}

export function mapOf(features: OptionalLayer): FeatureMap {
  return 'layer' in features ? features.layer : scalerMap(features.scaler);
}

/** A linear model of the scaled inputs, as a layer with a node for each output. */
export function linearLayer({ scaler, readout }: { scaler: Scaler; readout: Readout }): Layer {
  return plainLayer(transpose(readout.weights), 'linear', { scaler, bias: readout.intercept });
}

const linearLayers = new WeakMap<LinearModel, Layer>();

export function evaluateLinear(model: LinearModel, X: AnyMatrix): Matrix64 {
  if ('layer' in model || !(X instanceof SparseMatrix))
    return outputsOf(mapOf(model), model.readout, X);
  // A layer reads only the stored values.
  const layer = linearLayers.get(model) ?? linearLayer(model);
  linearLayers.set(model, layer);
  return layerFeatures(layer, X);
}
