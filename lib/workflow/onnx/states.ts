// Writes a method's `evaluate` as a graph, by the shape of its state.
// test/workflow/onnx.test.js holds every estimator to this.

import { UlmusError } from '../../errors.js';
import { type Estimator, FITTED, METHOD } from '../../estimator/estimator.js';
import type { BroadPart } from '../../features/broad-map.js';
import type { Network } from '../../features/network.js';
import type { LinearModel } from '../../features/optional-layer.js';
import type { ImageNodes } from '../../kernels/image.js';
import type { Layer, Readout } from '../../kernels/layer.js';
import type { SeriesNodes } from '../../kernels/series.js';
import { solveTriangular } from '../../linalg/decompositions.js';
import { identity, type Matrix64 } from '../../linalg/matrix.js';
import type { RidgeVariance } from '../../methods/kernel/ridge-variance.js';
import type { AutoModel } from '../../methods/tables/auto-elm.js';
import type { ProductNetwork } from '../../methods/tables/product-network.js';
import { blended } from './blend.js';
import type { Graph, Value } from './graph.js';
import { convolved } from './image.js';
import { products } from './products.js';
import { hidden, joined, picked, projected, readOut, scaled } from './stages.js';

type State =
  | LinearModel
  | { readonly parts: readonly BroadPart[]; readonly readout: Readout }
  | { readonly branches: readonly LinearModel[]; readonly top: LinearModel }
  | { readonly encoders: readonly Layer[]; readonly weights: Matrix64 }
  | { readonly image: ImageNodes; readonly readout: Readout }
  | { readonly series: SeriesNodes; readonly readout: Readout }
  | RidgeVariance
  | ProductNetwork
  | AutoModel
  | { readonly selected: Int32Array };

/** What `evaluate` gives for these rows. */
export function evaluated(graph: Graph, model: Estimator, rows: Value): Value {
  const state = model[FITTED].state as State;
  if ('parts' in state) return readOut(graph, state.readout, broad(graph, state.parts, rows));
  if ('image' in state) return readOut(graph, state.readout, convolved(graph, state.image, rows));
  if ('series' in state) throw refusal(model, 'its nodes for signals are not exported');
  if ('readout' in state) return linear(graph, state, rows);
  if ('branches' in state) {
    const scores = state.branches.map((branch) => linear(graph, branch, rows));
    return linear(graph, state.top, joined(graph, scores));
  }
  if ('encoders' in state) {
    const codes = state.encoders.reduce((below, layer) => hidden(graph, layer, below), rows);
    return graph.apply('Abs', [graph.apply('Sub', [projected(graph, state.weights, codes), 1])]);
  }
  if ('explained' in state) return variance(graph, state, rows);
  if ('selected' in state) return picked(graph, state.selected, rows);
  if ('products' in state) {
    const [own, { kernel }] = [products(graph, state.products, rows), state];
    return kernel ? blended(graph, kernel.blend, own, linear(graph, kernel.network, rows)) : own;
  }
  if ('link' in state) return products(graph, state, rows);
  const reason =
    'references' in state
      ? "it decides by the nearest training row. With option decision 'largest' it has one"
      : 'it is not a feature map and a linear readout';
  throw refusal(model, reason);
}

function refusal(model: Estimator, reason: string): UlmusError {
  return new UlmusError('UNSUPPORTED', `${model[METHOD].name} has no ONNX form: ${reason}`);
}

function linear(graph: Graph, model: LinearModel & Pick<Network, 'links'>, rows: Value): Value {
  const features =
    'layer' in model ? hidden(graph, model.layer, rows) : scaled(graph, model.scaler, rows);
  const linked = model.links
    ? joined(graph, [features, scaled(graph, model.links, rows)])
    : features;
  return readOut(graph, model.readout, linked);
}

/** As `varianceAt`. ONNX has no triangular solve, so the factors are inverted. */
function variance(
  graph: Graph,
  { layer, explained, uncertain }: RidgeVariance,
  rows: Value,
): Value {
  const k = hidden(graph, layer, rows);
  const quadratic = (factor: Matrix64): Value => {
    const solved = projected(graph, solveTriangular(factor, identity(factor.rows), 'T'), k);
    return graph.apply('ReduceSum', [graph.apply('Mul', [solved, solved]), graph.integers([1])]);
  };
  const unexplained = graph.apply('Sub', [1, quadratic(explained)]);
  return uncertain ? graph.apply('Add', [unexplained, quadratic(uncertain)]) : unexplained;
}

/** As `broadMap`. */
function broad(graph: Graph, parts: readonly BroadPart[], rows: Value): Value {
  const z: Value[] = [];
  const outputs = parts.map(({ layer, features }) => {
    if (!features) return hidden(graph, layer, joined(graph, z));
    z.push(hidden(graph, layer, rows));
    return picked(graph, features, z[z.length - 1]);
  });
  return joined(graph, outputs);
}
