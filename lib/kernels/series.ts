// MiniRocket's nodes for signals. native/kernels/series_nodes.h defines what they compute.
import { addon } from '../linalg/addon.js';
import { type SeriesArguments, shaped } from '../linalg/bindings.js';
import { Matrix } from '../linalg/matrix.js';
import { allocate } from '../linalg/memory.js';
import { emptyLevels, type Levels, type Rounding } from './levels.js';

export const [SERIES_FILTERS, SERIES_TAPS] = [84, 9];

/** A unit is one filter at one dilation. Units go by dilation and then by filter. */
export interface SeriesFilters {
  readonly length: number;
  /** Whether a row has the channels of one moment together. */
  readonly interleaved: boolean;
  /** Channel c is scaled to (x - shift[c]) factor[c]. */
  readonly shift: Float64Array;
  readonly factor: Float64Array;
  readonly dilations: Int32Array;
  /** For each dilation, the nodes of each of its units. */
  readonly biasCounts: Int32Array;
  /** Units x channels: 1 where the unit's response includes the channel. */
  readonly summed: Matrix<Uint8Array>;
}

export interface BiasedFilters extends SeriesFilters {
  /** A node is the share of its unit's responses that lie above its bias. */
  readonly biases: Float32Array;
}

export type SeriesNodes = BiasedFilters & Rounding;

function seriesArguments(filters: SeriesFilters): SeriesArguments {
  const { length, interleaved, shift, factor, dilations, biasCounts, summed } = filters;
  const scaling = [length, shift.length, interleaved, shift, factor] as const;
  return [...scaling, dilations.length, dilations, biasCounts, ...shaped(summed)];
}

/** Quantiles of the responses of each unit to its row of X, which is examples[unit]. */
export function seriesBiases(
  filters: SeriesFilters,
  X: Matrix,
  examples: Int32Array,
): Float32Array {
  const biases = new Float32Array(SERIES_FILTERS * filters.biasCounts.reduce((a, b) => a + b));
  addon().seriesBiases(...seriesArguments(filters), ...shaped(X), examples, biases);
  return biases;
}

/** The nodes before they are rounded. */
export function seriesValues(nodes: BiasedFilters, X: Matrix): Matrix<Float32Array> {
  const { biases } = nodes;
  const values = new Matrix(X.rows, biases.length, allocate(Float32Array, X.rows * biases.length));
  const results = [null, null, ...shaped(values)] as const;
  addon().seriesFeatures(...seriesArguments(nodes), biases, ...shaped(X), ...results);
  return values;
}

export function seriesLevels(nodes: SeriesNodes, X: Matrix): Levels {
  const levels = emptyLevels(X.rows, nodes.biases.length);
  const results = [nodes.gain, nodes.offset, ...shaped(levels)] as const;
  addon().seriesFeatures(...seriesArguments(nodes), nodes.biases, ...shaped(X), ...results);
  return levels;
}
