// Draws the nodes of Dempster, Schmidt and Webb, "MiniRocket: A Very Fast (Almost) Deterministic
// Transform for Time Series Classification".

import { UlmusError } from '../errors.js';
import { MIDDLE_LEVEL, type Rounding } from '../kernels/levels.js';
import {
  SERIES_FILTERS,
  SERIES_TAPS,
  type SeriesFilters,
  type SeriesNodes,
  seriesBiases,
  seriesValues,
} from '../kernels/series.js';
import { unitStream } from '../linalg/draws.js';
import { sum } from '../linalg/elementwise.js';
import { Matrix, row } from '../linalg/matrix.js';
import { deriveSeed, randomUnits } from '../linalg/random.js';
import { below } from '../linalg/sampling.js';
import { BOOLEAN, integer, optional, rule, SEED, type Settings } from '../options.js';
import { columnMoments } from './moments.js';
import { isConstant, type Scaler } from './scaler.js';

export const SERIES_RULES = {
  channels: rule(integer(1), 1, 'signals that were recorded together, and share a row'),
  interleaved: rule(
    BOOLEAN,
    true,
    'a row has the channels of each moment together, rather than one whole channel after another',
  ),
  nodes: optional(
    integer(SERIES_FILTERS),
    'rounded down to a multiple of 84; if unset 9996, or 2016 in an online model',
  ),
  seed: SEED,
};

export type SeriesSettings = Settings<typeof SERIES_RULES>;

export const SERIES_SAMPLE_ROWS = 128;
const MOST_DILATIONS = 32;
/** So the levels reach four standard deviations to each side of a node's mean. */
const LEVELS_PER_DEVIATION = 32;

/** The moments in a series, which must be enough for a filter. */
export function seriesLength(columns: number, channels: number): number {
  const length = columns / channels;
  if (Number.isInteger(length) && length >= SERIES_TAPS) return length;
  const problem = Number.isInteger(length)
    ? `so a series has ${length} values for each channel. That is too short: the filters need at least ${SERIES_TAPS}`
    : `which cannot be shared equally among ${channels} channels`;
  throw new UlmusError('INVALID_INPUT', `X has ${columns} columns, ${problem}`);
}

/** @param nodes a multiple of the number of filters */
export function drawSeriesNodes(
  sample: Matrix,
  nodes: number,
  settings: SeriesSettings,
): SeriesNodes {
  const { channels, interleaved, seed } = settings;
  const length = seriesLength(sample.cols, channels);
  const spread = spreadNodes(length, nodes / SERIES_FILTERS);
  const units = SERIES_FILTERS * spread.dilations.length;
  const filters: SeriesFilters = {
    length,
    interleaved,
    ...channelScaler(sample, settings),
    ...spread,
    summed: drawChannels(units, channels, deriveSeed(seed, 'channels')),
  };
  const examples = Int32Array.from(randomUnits(units, deriveSeed(seed, 'examples')), (unit) =>
    below(sample.rows, unit),
  );
  const biased = { ...filters, biases: seriesBiases(filters, sample, examples) };
  return { ...biased, ...standardising(seriesValues(biased, sample), length) };
}

/**
 * Dilations rise geometrically until a filter spans the series, and are rounded down. Each gets a
 * share of a filter's nodes by how often it comes up, and the smallest get what is left over.
 */
function spreadNodes(
  length: number,
  perFilter: number,
): Pick<SeriesFilters, 'dilations' | 'biasCounts'> {
  const [steps, widest] = [Math.min(perFilter, MOST_DILATIONS), (length - 1) / (SERIES_TAPS - 1)];
  const all = Array.from({ length: steps }, (_, k) => Math.floor(widest ** (k / (steps - 1 || 1))));
  const dilations = Int32Array.from(new Set(all));
  const shares = dilations.map(
    (dilation) => (all.filter((other) => other === dilation).length * perFilter) / steps,
  );
  const left = perFilter - shares.reduce((a, b) => a + b);
  return { dilations, biasCounts: shares.map((share, d) => share + Number(d < left)) };
}

/** Standardises each channel as a whole, so that none outweighs another by its units. */
function channelScaler(sample: Matrix, { channels, interleaved }: SeriesSettings): Scaler {
  const { mean, deviation } = columnMoments(sample, null);
  const length = sample.cols / channels;
  const [shift, factor] = [new Float64Array(channels), new Float64Array(channels)];
  for (let c = 0; c < channels; c++) {
    const columns = new Float64Array(length).map((_, t) =>
      interleaved ? t * channels + c : c * length + t,
    );
    shift[c] = sum(columns.map((k) => mean[k] / length));
    const spread = columns.reduce(
      (total, k) => Math.hypot(total, deviation[k], mean[k] - shift[c]),
      0,
    );
    factor[c] = isConstant(shift[c], shift[c] + spread / length) ? 0 : Math.sqrt(length) / spread;
  }
  return { shift, factor };
}

/** Each unit sums up to nine random channels, and more often few than many. */
function drawChannels(units: number, channels: number, seed: number): Matrix<Uint8Array> {
  const summed = new Matrix(units, channels, new Uint8Array(units * channels));
  const [draw, most] = [unitStream(seed), Math.min(channels, SERIES_TAPS)];
  for (let unit = 0; unit < units; unit++) {
    const [chosen, count] = [row(summed, unit), Math.min(Math.floor((most + 1) ** draw()), most)];
    // Floyd's method.
    for (let last = channels - count; last < channels; last++) {
      const c = below(last + 1, draw());
      chosen[chosen[c] ? last : c] = 1;
    }
  }
  return summed;
}

/** A node that hardly varies in the sample is taken to vary by a quarter of one response. */
function standardising(values: Matrix, length: number): Rounding {
  const { mean, deviation } = columnMoments(values, null);
  const gain = new Float32Array(
    deviation.map((spread) => LEVELS_PER_DEVIATION / Math.max(spread, 0.25 / length)),
  );
  return { gain, offset: gain.map((value, j) => MIDDLE_LEVEL - value * mean[j]) };
}
