// Product networks as a graph: a level at a time, over all members at once. Inside, a tensor has a
// row for each node and a column for each row of data, so that a gather copies whole rows.

import type { Members } from '../../kernels/product.js';
import { row, takeRows, zeros } from '../../linalg/matrix.js';
import type { ProductNetwork } from '../../methods/tables/product-network.js';
import type { Graph, Value } from './graph.js';
import { projected, scaled } from './stages.js';

/** As `productOutputs`. */
export function products(graph: Graph, network: ProductNetwork, rows: Value): Value {
  const { scaler, members, link, unit } = network;
  const inputs = scaled(graph, scaler, rows);
  const sums =
    memberSums(graph, members, inputs) ??
    projected(graph, zeros(members.weights.cols, scaler.shift.length), inputs);
  const outputs = graph.apply('Add', [sums, graph.numbers(members.intercept)]);
  if (link === 'logistic')
    return graph.apply('Mul', [outputs, graph.numbers(Float64Array.of(-0.5, 0.5))]);
  if (!unit) return outputs;
  const spread = graph.apply('Div', [outputs, graph.numbers(unit.factor)]);
  return graph.apply('Add', [spread, graph.numbers(unit.shift)]);
}

/** Undefined if no split has a weight. */
function memberSums(graph: Graph, members: Members, inputs: Value): Value | undefined {
  const levels = levelsOf(members);
  if (levels.length === 0) return undefined;
  const columns = graph.apply('Transpose', [inputs]);
  const places = new Int32Array(members.weights.rows);
  let [nodes, sums]: (Value | undefined)[] = [];
  for (const [depth, groups] of levels.entries()) {
    const splits = groups.flat();
    const ramps = ramped(graph, members, groups, columns);
    // The nodes of a level are its P a, and then its P (1 - a).
    const above = levels[depth - 1]?.flat().length;
    const placeOfParent = (r: number): number =>
      places[splitAbove(members, r)] + (members.parents[r] % 2 === 0 ? above : 0);
    const parents =
      nodes && graph.apply('Gather', [nodes, graph.indices(splits.map(placeOfParent))]);
    const children = parents ? graph.apply('Mul', [parents, ramps]) : ramps;
    const { data, rows, cols } = takeRows(members.weights, Int32Array.from(splits));
    const own = graph.apply('Gemm', [children, graph.numbers(data as Float32Array, [rows, cols])], {
      transA: 1,
    });
    sums = sums ? graph.apply('Add', [sums, own]) : own;
    if (depth + 1 === levels.length) break;
    nodes = graph.apply('Concat', [children, graph.apply('Sub', [parents ?? 1, children])], {
      axis: 0,
    });
    for (const [place, r] of splits.entries()) places[r] = place;
  }
  return sums;
}

/** The split that made the parent of split r; -1 if that is the constant. */
function splitAbove({ parents, splits }: Members, r: number): number {
  return parents[r] > 0 ? r - (r % splits) + ((parents[r] - 1) >> 1) : -1;
}

/** A ramp without terms is given one of slope 0. */
function termsOf({ starts }: Members, r: number): number {
  return Math.max(starts[r + 1] - starts[r], 1);
}

/** The splits that reach the outputs: by level, and there in groups with equally many terms. */
function levelsOf(members: Members): number[][][] {
  const count = members.weights.rows;
  const used = new Uint8Array(count);
  for (let r = count - 1; r >= 0; r--) {
    if (row(members.weights, r).some((weight) => weight !== 0)) used[r] = 1;
    if (used[r] && members.parents[r] > 0) used[splitAbove(members, r)] = 1;
  }
  const depths = new Int32Array(count);
  const levels: number[][][] = [];
  for (let r = 0; r < count; r++) {
    if (!used[r]) continue;
    depths[r] = members.parents[r] > 0 ? depths[splitAbove(members, r)] + 1 : 0;
    const terms = termsOf(members, r);
    levels[depths[r]] ??= [];
    levels[depths[r]][terms] ??= [];
    levels[depths[r]][terms].push(r);
  }
  return levels.map((groups) => groups.filter(Boolean));
}

/** clip(offset + w . x, 0, 1) for the splits of one level. */
function ramped(graph: Graph, members: Members, groups: number[][], columns: Value): Value {
  const { starts, inputs, slopes, offsets } = members;
  const sums = groups.map((splits) => {
    const terms = Array.from({ length: termsOf(members, splits[0]) }, (_, t) => {
      const termsIn = (values: ArrayLike<number>): number[] =>
        splits.map((r) => (starts[r] + t < starts[r + 1] ? values[starts[r] + t] : 0));
      return graph.apply('Mul', [
        graph.apply('Gather', [columns, graph.indices(termsIn(inputs))]),
        graph.numbers(Float32Array.from(termsIn(slopes)), [splits.length, 1]),
      ]);
    });
    const own = Float32Array.from(splits, (r) => offsets[r]);
    return terms.reduce(
      (total, term) => graph.apply('Add', [total, term]),
      graph.numbers(own, [splits.length, 1]),
    );
  });
  return graph.apply('Clip', [graph.apply('Concat', sums, { axis: 0 }), 0, 1]);
}
