// The convolutional nodes of native/kernels/image_nodes.h, as ONNX operators.

import { type Frame, type ImageNodes, PIXEL_SPAN } from '../../kernels/image.js';
import { GREATEST_LEVEL, LEAST_LEVEL, LEVEL_STEP } from '../../kernels/levels.js';
import type { Matrix } from '../../linalg/matrix.js';
import type { Graph, Value } from './graph.js';
import { scaled } from './stages.js';

const CHANNELS_FIRST = { perm: [0, 3, 1, 2] };
const CHANNELS_LAST = { perm: [0, 2, 3, 1] };

/** Runtimes convolve in float32 only. That is exact here, since pixels and taps are small whole numbers. */
export function convolved(graph: Graph, nodes: ImageNodes, rows: Value): Value {
  const { frame, patch, filters, taps, thresholds, down, across, gain, offset } = nodes;
  const pixels = graph.cast(framed(graph, frame, rows), 'float32');
  const bothSigns = new Float32Array([...taps, ...taps.map((tap) => -tap)]);
  const weights = graph.singles(bothSigns, [2 * filters, patch, patch, frame.kept.length]);
  const biases = Float32Array.from([...thresholds, ...thresholds], (threshold) => -threshold);
  const responses = graph.apply('Conv', [
    graph.apply('Transpose', [pixels], CHANNELS_FIRST),
    graph.apply('Transpose', [weights], CHANNELS_FIRST),
    graph.singles(biases, [biases.length]),
  ]);
  const lines = graph.apply('MatMul', [
    graph.apply('Relu', [responses]),
    graph.apply('Transpose', [overPlaces(graph, across)]),
  ]);
  const pooled = graph.apply('MatMul', [overPlaces(graph, down), lines]);
  const roots = graph.apply('Sqrt', [graph.apply('Transpose', [pooled], CHANNELS_LAST)]);
  const values = graph.cast(graph.apply('Flatten', [roots]));
  const levels = graph.apply('Add', [
    graph.apply('Mul', [values, graph.numbers(gain)]),
    graph.numbers(offset),
  ]);
  return graph.apply('Mul', [rounded(graph, levels, LEAST_LEVEL, GREATEST_LEVEL), LEVEL_STEP]);
}

/** Rows x lines x pixels x channels. */
function framed(graph: Graph, frame: Frame, rows: Value): Value {
  const { width, height, channels, shrink, kept, shift, factor } = frame;
  const [lines, pixels] = [height, width].map((side) => Math.floor(side / shrink));
  const reshaped = (value: Value, ...shape: number[]): Value =>
    graph.apply('Reshape', [value, graph.integers([0, ...shape])]);
  const gathered = (value: Value, axis: number, indices: ArrayLike<number>): Value =>
    graph.apply('Gather', [value, graph.integers(indices)], { axis });

  const whole = graph.apply('Slice', [
    gathered(reshaped(rows, height, width, channels), 3, kept),
    ...[
      [0, 0],
      [lines * shrink, pixels * shrink],
      [1, 2],
    ].map((values) => graph.integers(values)),
  ]);
  const squares = reshaped(whole, lines, shrink, pixels, shrink, kept.length);
  const sums = graph.apply('ReduceSum', [squares, graph.integers([2, 4])], { keepdims: 0 });
  const levels = rounded(
    graph,
    scaled(graph, { shift, factor }, sums),
    -PIXEL_SPAN,
    2 * PIXEL_SPAN,
  );
  const tall = gathered(levels, 1, nearestPlaces(lines, frame.frameHeight));
  return gathered(tall, 2, nearestPlaces(pixels, frame.frameWidth));
}

/** For each place of a frame, the nearest of `count` places in its middle. */
function nearestPlaces(count: number, frameSize: number): number[] {
  const margin = Math.floor((frameSize - count) / 2);
  return Array.from({ length: frameSize }, (_, k) => Math.min(Math.max(k - margin, 0), count - 1));
}

/** Halves go up. */
function rounded(graph: Graph, values: Value, least: number, greatest: number): Value {
  const held = graph.apply('Clip', [values, least, greatest]);
  return graph.apply('Floor', [graph.apply('Add', [held, 0.5])]);
}

/** Both places of a cell have its weight. */
function overPlaces(graph: Graph, { rows, cols, data }: Matrix<Float32Array>): Value {
  const weights = new Float32Array(2 * data.length).map((_, k) => data[Math.floor(k / 2)]);
  return graph.singles(weights, [rows, 2 * cols]);
}
