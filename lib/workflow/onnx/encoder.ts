// A pipeline's table encoder as a graph. Among numbers, NaN is a missing value.
// Dates come as milliseconds since 1970, and times of day as milliseconds since midnight.
import { DAY } from '../../data/dates.js';
import { type Encoding, type Input, widthOfInput } from '../../data/encoder/encoding.js';
import { missingCells } from '../../data/encoder/options.js';
import { sparseNames } from '../../data/encoder/sparse-inputs.js';
import { CYCLES, type TimeReading, trendLimits } from '../../data/encoder/times.js';
import { oneHot } from './categories.js';
import { type Graph, ROWS, type Value } from './graph.js';
import { joined, picked } from './stages.js';

/** To the graph, the columns of a sparse table are further numbers, with 0 for a missing one. */
function allInputs({ inputs, sparse }: Encoding): Input[] {
  return inputs.concat(sparseNames(sparse).map((name) => ({ name, mean: 0, flagged: false })));
}

/** The columns that each input of the graph takes, in order. An input without any is left out. */
export function inputColumns(
  encoding: Encoding,
  inputs = allInputs(encoding),
): Record<'X' | 'categories', Input[]> {
  return {
    X: inputs.filter(({ categories }) => !categories),
    categories: inputs.filter(({ categories }) => categories),
  };
}

/** Adds the graph's inputs, and gives their features. */
export function encoded(graph: Graph, encoding: Encoding, holdTrends: boolean): Value {
  const inputs = allInputs(encoding);
  const { X, categories } = inputColumns(encoding, inputs);
  const parts =
    X.length > 0
      ? [
          numberFeatures(
            graph,
            { ...encoding, inputs: X },
            graph.input('X', [ROWS, X.length]),
            holdTrends,
          ),
        ]
      : [];
  if (categories.length === 0) return parts[0];
  const strings = graph.input('categories', [ROWS, categories.length], 'string');
  for (const [k, input] of categories.entries())
    parts.push(oneHot(graph, encoding, input, picked(graph, [k], strings)));

  // The features of the numbers stand first, and go back among the others.
  let next = 0;
  const places = new Map(
    [...X, ...categories].map((input) => [
      input,
      Array.from({ length: widthOfInput(input) }, () => next++),
    ]),
  );
  const order = inputs.flatMap((input) => places.get(input) as number[]);
  return picked(graph, order, joined(graph, parts));
}

function numberFeatures(graph: Graph, encoding: Encoding, rows: Value, holdTrends: boolean): Value {
  const { inputs } = encoding;
  const isMissing = [...missingCells(encoding)]
    .filter((cell) => Number.isFinite(cell))
    .reduce<Value>(
      (found, code) => graph.apply('Or', [found, graph.apply('Equal', [rows, Number(code)])]),
      graph.apply('IsNaN', [rows]),
    );
  const means = graph.numbers(Float64Array.from(inputs, ({ mean = 0 }) => mean));
  // So near to its mean, a value counts as the mean.
  const reach = Float32Array.from(inputs, ({ constant, tolerance = 0 }) =>
    constant ? Infinity : tolerance,
  );
  const distances = (): Value => graph.apply('Abs', [graph.apply('Sub', [rows, means])]);
  const isFilled = reach.some(Boolean)
    ? graph.apply('Or', [
        isMissing,
        graph.apply('LessOrEqual', [distances(), graph.numbers(reach)]),
      ])
    : isMissing;
  const filled = graph.apply('Where', [isFilled, means, rows]);
  if (!inputs.some(({ flagged, time }) => flagged || time)) return filled;

  // Side by side stand the columns, their flags and then the features of times.
  const flags = graph.cast(isMissing);
  const parts = [filled, flags];
  const append = (feature: Value): number => 2 * inputs.length + parts.push(feature) - 3;
  const order = inputs.flatMap(({ flagged, time, range }, k) => [
    ...(time
      ? timeFeatures(
          graph,
          time,
          picked(graph, [k], filled),
          picked(graph, [k], flags),
          holdTrends ? range : undefined,
        ).map(append)
      : [k]),
    ...(flagged ? [inputs.length + k] : []),
  ]);
  return picked(graph, order, joined(graph, parts));
}

/** As `writeTime`, from a column of milliseconds and its flag. */
function timeFeatures(
  graph: Graph,
  { start, cycles }: TimeReading,
  time: Value,
  flag: Value,
  heldRange: readonly [number, number] | undefined,
): Value[] {
  const days = graph.apply('Div', [time, DAY]);
  const present = graph.apply('Sub', [1, flag]);
  const waves = cycles.flatMap((cycle) => {
    const { period, stepped } = CYCLES[cycle];
    const turns = graph.apply('Div', [stepped ? floorOf(graph, days) : days, period]);
    const angle = graph.apply('Mul', [
      graph.apply('Sub', [turns, graph.apply('Round', [turns])]),
      2 * Math.PI,
    ]);
    // Not every runtime has Cos or Floor in float64.
    return [angle, graph.apply('Add', [angle, Math.PI / 2])].map((phase) =>
      graph.apply('Mul', [graph.apply('Sin', [phase]), present]),
    );
  });
  if (start === undefined) return waves;
  const trend = graph.apply('Div', [graph.apply('Sub', [time, start]), DAY]);
  if (!heldRange) return [trend, ...waves];
  return [graph.apply('Clip', [trend, ...trendLimits(heldRange)]), ...waves];
}

/** In float32, a midnight may come out a few minutes early. */
function floorOf(graph: Graph, days: Value): Value {
  const slack = graph.type === 'float32' ? 2 ** -8 : 2 ** -30;
  return graph.apply('Round', [graph.apply('Sub', [days, 0.5 - slack])]);
}
