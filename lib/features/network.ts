// One hidden layer and a linear readout: what most methods have learned when they end.

import { type Layer, layerArguments, layerFeatures, type Readout } from '../kernels/layer.js';
import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import { type AnyMatrix, asRow, joinColumns, type Matrix64 } from '../linalg/matrix.js';
import { BOOLEAN, rule } from '../options.js';
import type { FeatureMap } from './feature-map.js';
import { outputsOf } from './feature-map.js';
import type { Moments } from './moments.js';
import type { Scale, Scaler } from './scaler.js';
import { applyScaler, fitScaler } from './scaler.js';

export interface Network {
  readonly layer: Layer;
  /** With direct links: how the inputs are scaled to stand beside the nodes. */
  readonly links?: Scaler | undefined;
  readonly readout: Readout;
}

export type Hidden = Omit<Network, 'readout'>;

export const DIRECT_LINKS = rule(
  BOOLEAN,
  false,
  'puts the inputs beside the nodes (RVFL), so that linear trends extrapolate',
);

/** A link is as strong as this many times its share of the nodes, so the ridge leaves trends to it. */
const LINK_STRENGTH = 64;

export function linksFor(
  moments: Moments,
  { directLinks, nodes, scale }: { directLinks?: boolean; nodes: number; scale: Scale },
): Scaler | undefined {
  if (!directLinks) return undefined;
  const { shift, factor } = fitScaler(moments, scale);
  const strength = Math.sqrt((LINK_STRENGTH * nodes) / shift.length);
  return { shift, factor: factor.map((value) => strength * value) };
}

export function hiddenMap({ layer, links }: Hidden): FeatureMap {
  if (!links) return layer;
  return {
    width: layer.bias.length + links.shift.length,
    apply: (X) => joinColumns([layerFeatures(layer, X), applyScaler(links, X)]),
  };
}

export function evaluateNetwork(network: Network, X: AnyMatrix): Matrix64 {
  return outputsOf(hiddenMap(network), network.readout, X);
}

/** Turns whatever is in `input` into outputs, which the next call may overwrite. */
export interface RowFunction {
  readonly input: Matrix64;
  evaluate(): Matrix64;
}

/** As kFields in native/kernels/packed_network.h. */
const HEADER_LENGTH = 6;

/** The network as a function of one row that allocates nothing; undefined if it cannot be packed. */
export function packNetwork({
  layer,
  links,
  readout: { weights, intercept },
}: Network): RowFunction | undefined {
  const native = addon();
  const length = native.packedLength(...layerArguments(layer), weights.rows);
  if (length === 0 || links) return undefined;
  const packed = new Float64Array(length);
  native.packNetwork(...layerArguments(layer), ...shaped(weights), intercept, packed);
  const end = HEADER_LENGTH + layer.shift.length;
  const outputs = asRow(packed.subarray(end, end + weights.rows));
  return {
    input: asRow(packed.subarray(HEADER_LENGTH, end)),
    evaluate() {
      native.predictPacked(packed);
      return outputs;
    },
  };
}
