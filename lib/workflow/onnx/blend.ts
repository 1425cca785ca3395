// AutoElm's blend of product networks and a kernel, as a graph.

import { type Blend, LEAST_PROBABILITY, SOFTNESS } from '../../methods/tables/blend.js';
import type { SoftmaxModel } from '../../solvers/softmax-regression.js';
import type { Graph, Value } from './graph.js';

/** The least float32 that has all its digits. */
const LEAST_SINGLE = 2 ** -126;

/** As `blendOutputs`. */
export function blended(graph: Graph, blend: Blend, ofProducts: Value, ofKernel: Value): Value {
  const { kernelShare, links } = blend;
  const shares = [1 - kernelShare, kernelShare];
  if (!links) return weighted(graph, [ofProducts, ofKernel], shares);
  const both = [
    probabilities(graph, [ofProducts], links.products),
    probabilities(graph, [ofKernel, softLog(graph, ofKernel)], links.kernel),
  ];
  const least = graph.type === 'float32' ? LEAST_SINGLE : LEAST_PROBABILITY;
  return graph.apply('Log', [graph.apply('Max', [weighted(graph, both, shares), least])]);
}

function weighted(graph: Graph, parts: readonly Value[], weights: readonly number[]): Value {
  return parts
    .map((part, k) => graph.apply('Mul', [part, weights[k]]))
    .reduce((total, part) => graph.apply('Add', [total, part]));
}

function probabilities(graph: Graph, parts: Value[], { slopes, bias }: SoftmaxModel): Value {
  const logits = weighted(graph, parts, slopes);
  return graph.apply('Softmax', [
    bias ? graph.apply('Add', [logits, graph.numbers(bias)]) : logits,
  ]);
}

/** log((s + sqrt(s^2 + SOFTNESS)) / 2), by way of |s|, so that a negative s cancels no digits. */
function softLog(graph: Graph, s: Value): Value {
  const root = Math.sqrt(SOFTNESS);
  const length = graph.apply('Sqrt', [graph.apply('Add', [graph.apply('Mul', [s, s]), SOFTNESS])]);
  const ratio = graph.apply('Div', [graph.apply('Add', [graph.apply('Abs', [s]), length]), root]);
  const asinh = graph.apply('Mul', [graph.apply('Sign', [s]), graph.apply('Log', [ratio])]);
  return graph.apply('Add', [asinh, Math.log(root / 2)]);
}
