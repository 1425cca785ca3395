// One hidden layer and a linear readout: what most methods have learned when they end.

import { type Layer, layerArguments, layerOutputs, type Readout } from '../kernels/layer.js';
import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import { asRow, type Matrix, type Matrix64 } from '../linalg/matrix.js';

export interface Network {
  readonly layer: Layer;
  readonly readout: Readout;
}

export function evaluateNetwork({ layer, readout }: Network, X: Matrix): Matrix64 {
  return layerOutputs(layer, readout, X);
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
  readout: { weights, intercept },
}: Network): RowFunction | undefined {
  const native = addon();
  const length = native.packedLength(...layerArguments(layer), weights.rows);
  if (length === 0) return undefined;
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
