// A pipeline's table encoder as a graph, for numeric columns in which NaN is a missing value.
import type { Encoding } from '../../data/encoder/encoding.js';
import { missingCells } from '../../data/encoder/options.js';
import { show, UlmusError } from '../../errors.js';
import type { Graph, Value } from './graph.js';
import { joined, picked } from './stages.js';

export function encoded(graph: Graph, encoding: Encoding, rows: Value): Value {
  const { inputs } = encoding;
  const categorical = inputs.filter(({ categories }) => categories).map(({ name }) => name);
  if (categorical.length > 0) {
    const reason = `its columns ${show(categorical)} hold categories, and only numeric ones export`;
    throw new UlmusError('UNSUPPORTED', `This Pipeline has no ONNX form: ${reason}`);
  }
  const isMissing = [...missingCells(encoding)]
    .filter((cell) => Number.isFinite(cell))
    .reduce<Value>(
      (found, code) => graph.apply('Or', [found, graph.apply('Equal', [rows, Number(code)])]),
      graph.apply('IsNaN', [rows]),
    );
  const means = graph.numbers(Float64Array.from(inputs, ({ mean = 0 }) => mean));
  const filled = graph.apply('Where', [isMissing, means, rows]);
  if (!inputs.some(({ flagged }) => flagged)) return filled;
  // A column's flag comes right after it.
  const order = inputs.flatMap(({ flagged }, k) => (flagged ? [k, inputs.length + k] : [k]));
  return picked(graph, order, joined(graph, [filled, graph.cast(isMissing)]));
}
