// The stages that models are made of, as ONNX operators on a matrix of rows.

import { denseWeights } from '../../features/layer.js';
import type { Scaler } from '../../features/scaler.js';
import type { Warp } from '../../features/warp.js';
import { type Layer, MIDDLES, type NodeFunction, type Readout } from '../../kernels/layer.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import type { Graph, Value } from './graph.js';

export function scaled(graph: Graph, { shift, factor }: Scaler, rows: Value): Value {
  const centred = graph.apply('Sub', [rows, graph.numbers(shift)]);
  return graph.apply('Mul', [centred, graph.numbers(factor)]);
}

/** As native/kernels/warp.h: a binary search for each cell's piece, among pieces padded to a power of two. */
export function warped(graph: Graph, warp: Warp | undefined, rows: Value): Value {
  if (!warp) return rows;
  const { starts, knots, values } = warp;
  const counts = Array.from(starts.subarray(1), (end, k) => end - starts[k] - 1);
  const size = 2 ** Math.ceil(Math.log2(counts.reduce((a, b) => Math.max(a, b), 1)));
  // The padding repeats a column's last piece. A column without knots has the one piece y = x.
  const table = (identity: number, valueAt: (at: number) => number): Value =>
    graph.numbers(
      new Float64Array(counts.length * size).map((_, place) => {
        const k = Math.floor(place / size);
        return counts[k] < 1
          ? identity
          : valueAt(starts[k] + Math.min(place % size, counts[k] - 1));
      }),
    );
  const [lefts, heights] = [table(0, (at) => knots[at]), table(0, (at) => values[at])];
  // Slopes join the knots as the graph holds them, where neighbours may have rounded together.
  const held = graph.type === 'float32' ? new Float32Array(knots) : knots;
  const slopes = table(1, (at) =>
    held[at + 1] > held[at] ? (values[at + 1] - values[at]) / (held[at + 1] - held[at]) : 0,
  );
  let piece = graph.integers(counts.map((_, k) => k * size));
  for (let half = size / 2; half >= 1; half /= 2) {
    const later = graph.apply('Add', [piece, graph.integers([half])]);
    piece = graph.apply('Where', [
      graph.apply('GreaterOrEqual', [rows, graph.apply('Gather', [lefts, later])]),
      later,
      piece,
    ]);
  }
  const [left, height, slope] = [lefts, heights, slopes].map((part) =>
    graph.apply('Gather', [part, piece]),
  );
  return graph.apply('Add', [
    height,
    graph.apply('Mul', [graph.apply('Sub', [rows, left]), slope]),
  ]);
}

/** rows weights' */
export function projected(graph: Graph, weights: Matrix64, rows: Value): Value {
  const constant = graph.numbers(weights.data, [weights.rows, weights.cols]);
  return graph.apply('Gemm', [rows, constant], { transB: 1 });
}

export function readOut(graph: Graph, { weights, intercept }: Readout, features: Value): Value {
  return graph.apply('Add', [projected(graph, weights, features), graph.numbers(intercept)]);
}

/** The formula of `Layer`. */
export function hidden(graph: Graph, layer: Layer, rows: Value): Value {
  const { activation, shift, slope, bias, curvature } = layer;
  const weights = denseWeights(layer);
  const s = scaled(graph, layer, rows);
  const products = graph.apply('MatMul', [s, graph.numbers(weights, [shift.length, bias.length])]);
  const sloped = graph.apply('Mul', [products, graph.numbers(slope)]);
  let z = graph.apply('Add', [sloped, graph.numbers(bias)]);
  if (curvature) {
    const norms = graph.apply('ReduceSum', [graph.apply('Mul', [s, s]), graph.integers([1])]);
    z = graph.apply('Add', [z, graph.apply('Mul', [norms, graph.numbers(curvature)])]);
  }
  const features = ACTIVATORS[activation](graph, z, layer);
  return layer.precision === 'int8' ? rounded(graph, MIDDLES[activation] ?? 0, features) : features;
}

const ACTIVATORS: Record<NodeFunction, (graph: Graph, z: Value, layer: Layer) => Value> = {
  tanh: (graph, z) => graph.apply('Tanh', [z]),
  sigmoid: (graph, z) => graph.apply('Sigmoid', [z]),
  relu: (graph, z) => graph.apply('Relu', [z]),
  sine: (graph, z) => graph.apply('Sin', [z]),
  hardlim: (graph, z) => graph.cast(graph.apply('GreaterOrEqual', [z, 0])),
  rbf: (graph, z) => graph.apply('Exp', [graph.apply('Neg', [graph.apply('Relu', [z])])]),
  multiquadric: (graph, z) => graph.apply('Sqrt', [graph.apply('Relu', [z])]),
  laplace: (graph, z) =>
    graph.apply('Exp', [graph.apply('Neg', [graph.apply('Sqrt', [graph.apply('Relu', [z])])])]),
  linear: (_, z) => z,
  power: (graph, z, { degree = 1 }) => graph.apply('Pow', [z, degree]),
};

/** To the 255 levels of native/kernels/activation.h. Ties go to the even level there too. */
function rounded(graph: Graph, middle: number, features: Value): Value {
  const step = (1 - middle) / 128;
  const steps = graph.apply('Div', [graph.apply('Sub', [features, middle]), step]);
  const levels = graph.apply('Round', [graph.apply('Clip', [steps, -127, 127])]);
  return graph.apply('Add', [graph.apply('Mul', [levels, step]), middle]);
}

/** Side by side. */
export function joined(graph: Graph, parts: readonly Value[]): Value {
  return graph.apply('Concat', parts, { axis: 1 });
}

export function picked(graph: Graph, columns: ArrayLike<number>, rows: Value): Value {
  return graph.apply('Gather', [rows, graph.integers(columns)], { axis: 1 });
}
