// Layers made of the nodes of other layers.

import type { Layer } from '../kernels/layer.js';
import { type ArrayType, allocate } from '../linalg/memory.js';
import { denseWeights } from './layer.js';

type NodeData = ReturnType<typeof denseWeights>;

/** Rebuilds each array that has a column for each node. `rows` is the height of that array. */
function rebuild(
  layer: Layer,
  nodes: number,
  fill: (target: NodeData, part: (source: Layer) => NodeData, rows: number) => void,
): Layer {
  const build = <Data extends NodeData>(part: (source: Layer) => Data, rows = 1): Data => {
    const target = allocate(part(layer).constructor as ArrayType<Data>, rows * nodes);
    fill(target, part, rows);
    return target;
  };
  return {
    ...layer,
    weights: build(denseWeights, layer.shift.length),
    slope: build(({ slope }) => slope),
    bias: build(({ bias }) => bias),
    curvature: layer.curvature && build(({ curvature }) => curvature as Float64Array),
  };
}

/** The layers side by side. They must have one size, scaler, activation and precision. */
export function joinLayers(layers: readonly Layer[]): Layer {
  const width = layers[0].bias.length;
  return rebuild(layers[0], layers.length * width, (target, part, rows) => {
    for (const [place, source] of layers.map(part).entries()) {
      for (let i = 0; i < rows; i++) {
        target.set(
          source.subarray(i * width, (i + 1) * width),
          (i * layers.length + place) * width,
        );
      }
    }
  });
}

/** A layer of the listed nodes alone. */
export function selectNodes(layer: Layer, nodes: readonly number[]): Layer {
  return rebuild(layer, nodes.length, (target, part, rows) => {
    const [source, width] = [part(layer), layer.bias.length];
    for (let i = 0; i < rows; i++) {
      for (const [j, node] of nodes.entries())
        target[i * nodes.length + j] = source[i * width + node];
    }
  });
}
