// Draws convolutional nodes for images, after Coates, Lee and Ng, "An Analysis of Single-Layer
// Networks in Unsupervised Feature Learning": the filters are whitened patches of training images.

import {
  type Frame,
  framePixels,
  type ImageFilters,
  type ImageNodes,
  imageValues,
  PIXEL_SPAN,
} from '../kernels/image.js';
import { GREATEST_LEVEL, LEAST_LEVEL, type Rounding } from '../kernels/levels.js';
import { choleskyInPlace, solveTriangular } from '../linalg/decompositions.js';
import { multiplyBy, rowDots, scaleRows, sum } from '../linalg/elementwise.js';
import { Matrix, type Matrix64, row, rowRange, takeRows, zeros } from '../linalg/matrix.js';
import { addGram, product } from '../linalg/products.js';
import { deriveSeed, randomUnits } from '../linalg/random.js';
import { below } from '../linalg/sampling.js';
import { addToDiagonal } from '../linalg/vectors.js';
import type { ImageSettings, ImageShape } from './image-shape.js';
import { columnMoments, type Moments } from './moments.js';
import { isConstant } from './scaler.js';

export const IMAGE_SAMPLE_ROWS = 256;
const [SAMPLE_PATCHES, THRESHOLD_PATCHES] = [4096, 1024];
/** A patch is nearly flat below this share of the mean square of all. */
const FLAT_SHARE = 0.1;
/** Added to the covariance of the patches before whitening, in units of its mean eigenvalue. */
const WHITENING_FLOOR = 1;
/** Of a window, in steps of the grid. */
const HALF_WIDTH = 1.1;
/** The most that the magnitudes of a filter's taps add up to. Responses are then exact in float32. */
const TAP_TOTAL = 4096;
/** The same for the filter of brightness, whose taps do not cancel. */
const BRIGHTNESS_TOTAL = 256;
/** The first filter's threshold cuts off this share of its responses, and the last one's that. */
const [LEAST_CUT, MOST_CUT] = [0.2, 0.9];
/** The share of the nodes that have one scale. Those that reach higher have their own. */
const COMMON_SHARE = 0.99;

export function drawImageNodes(
  shape: ImageShape,
  moments: Moments,
  sample: Matrix,
  { filters, seed }: ImageSettings,
): ImageNodes {
  const frame = frameFor(shape, moments);
  const patches = drawPatches(frame, shape.patch, sample, deriveSeed(seed, 'patches'));
  const taps = wholeTaps(whitenedPatches(patches, filters));
  const thresholds = thresholdsFor(taps, rowRange(patches, 0, THRESHOLD_PATCHES));
  // No centred patch sees how bright an image is, so the last of several filters is a plain sum.
  if (filters > 1) {
    row(taps, filters - 1).fill(Math.ceil(BRIGHTNESS_TOTAL / taps.cols));
    thresholds[filters - 1] = 0;
  }
  const [down, across] = shape.cells.map((cells, k) => triangularWindows(shape.windows[k], cells));
  const nodes: ImageFilters = {
    frame,
    patch: shape.patch,
    filters,
    taps: Int32Array.from(taps.data),
    thresholds,
    down,
    across,
  };
  return { ...nodes, ...roundingFor(imageValues(nodes, sample)) };
}

/** Each channel is scaled by its range. A constant one, such as an opaque alpha, is left out. */
function frameFor(shape: ImageShape, { least, greatest }: Moments): Frame {
  const { width, height, channels, shrink, patch, cells } = shape;
  const [low, high] = [least.slice(0, channels), greatest.slice(0, channels)];
  for (let k = channels; k < least.length; k++) {
    low[k % channels] = Math.min(low[k % channels], least[k]);
    high[k % channels] = Math.max(high[k % channels], greatest[k]);
  }
  const varying = Int32Array.from(low.keys()).filter((c) => !isConstant(low[c], high[c]));
  const kept = varying.length > 0 ? varying : Int32Array.of(0);
  const summed = shrink ** 2;
  return {
    width,
    height,
    channels,
    shrink,
    kept,
    shift: Float64Array.from(kept, (c) => summed * low[c]),
    factor: Float64Array.from(kept, (c) => PIXEL_SPAN / summed / (high[c] - low[c] || 1)),
    frameWidth: 2 * cells[1] + patch - 1,
    frameHeight: 2 * cells[0] + patch - 1,
  };
}

/** A row for each random patch, less its mean. */
function drawPatches(frame: Frame, patch: number, sample: Matrix, seed: number): Matrix64 {
  const { frameWidth, frameHeight, kept } = frame;
  const [pixels, span] = [framePixels(frame, sample), patch * kept.length];
  const patches = zeros(SAMPLE_PATCHES, patch * span);
  const units = randomUnits(3 * patches.rows, seed);
  for (let i = 0; i < patches.rows; i++) {
    const image = row(pixels, below(pixels.rows, units[3 * i]));
    const top = below(frameHeight - patch + 1, units[3 * i + 1]);
    const left = below(frameWidth - patch + 1, units[3 * i + 2]);
    const values = row(patches, i);
    for (let line = 0; line < patch; line++) {
      const first = ((top + line) * frameWidth + left) * kept.length;
      for (let k = 0; k < span; k++) values[line * span + k] = image[first + k];
    }
    const mean = sum(values) / values.length;
    for (let k = 0; k < values.length; k++) values[k] -= mean;
  }
  return patches;
}

function toUnitLength(rows: Matrix64): Matrix64 {
  return scaleRows(
    rows,
    rowDots(rows).map((square) => 1 / Math.sqrt(square || 1)),
  );
}

/**
 * With L L' the floored covariance, inverse(L) whitens a patch. A filter compares the whitened image
 * with a whitened patch u of length 1, so it is inverse(L') u.
 */
function whitenedPatches(patches: Matrix64, count: number): Matrix64 {
  const squares = rowDots(patches);
  const flat = (FLAT_SHARE * sum(squares)) / patches.rows;
  const lively = Int32Array.from(squares.keys()).filter((i) => squares[i] >= flat);
  const units = toUnitLength(takeRows(patches, lively));
  const factor = addGram(zeros(units.cols, units.cols), units, 'TN', 1 / units.rows);
  choleskyInPlace(addToDiagonal(factor, WHITENING_FLOOR / units.cols));
  const chosen = takeRows(
    units,
    Array.from({ length: count }, (_, f) => f % units.rows),
  );
  return solveTriangular(factor, toUnitLength(solveTriangular(factor, chosen)), 'T');
}

/** Scales and rounds the filters in place. Rounding their running sums keeps their totals. */
function wholeTaps(filters: Matrix64): Matrix64 {
  const rows = Array.from({ length: filters.rows }, (_, f) => row(filters, f));
  const largest = rows.reduce((most, taps) => Math.max(most, sum(taps.map(Math.abs))), 0);
  multiplyBy(filters, TAP_TOTAL / (largest || 1));
  for (const taps of rows) {
    let total = 0;
    for (const [k, tap] of taps.entries()) {
      taps[k] = Math.round(total + tap) - Math.round(total);
      total += tap;
    }
  }
  return filters;
}

/** Quantiles of the sizes of each filter's responses, leaving out those to blank patches. */
function thresholdsFor(taps: Matrix64, patches: Matrix64): Int32Array {
  const responses = product(taps, patches, 'NT');
  return new Int32Array(taps.rows).map((_, f) => {
    const sizes = row(responses, f)
      .map(Math.abs)
      .filter((size) => size >= 0.5);
    const cut = LEAST_CUT + ((MOST_CUT - LEAST_CUT) * (f + 0.5)) / taps.rows;
    return Math.round(sizes.sort()[Math.floor(cut * sizes.length)] ?? 0);
  });
}

/** Overlapping windows, evenly spaced over the cells. Each gives a weighted mean. */
function triangularWindows(count: number, cells: number): Matrix<Float32Array> {
  const windows = new Matrix(count, cells, new Float32Array(count * cells));
  for (let w = 0; w < count; w++) {
    const weights = new Float64Array(cells).map((_, cell) => {
      const distance = Math.abs(((cell + 0.5) * count) / cells - (w + 0.5));
      return Math.max(1 - distance / HALF_WIDTH, 0);
    });
    const total = sum(weights);
    row(windows, w).set(weights.map((weight) => weight / total));
  }
  return windows;
}

/** The levels run from 0 up to a value that few nodes reach in the sample. */
function roundingFor(values: Matrix): Rounding {
  const peaks = columnMoments(values, null).greatest;
  const sorted = peaks.filter((peak) => peak > 0).sort();
  const ceiling = sorted[Math.floor(COMMON_SHARE * sorted.length)] ?? 1;
  return {
    gain: Float32Array.from(
      peaks,
      (peak) => (GREATEST_LEVEL - LEAST_LEVEL) / Math.max(peak, ceiling),
    ),
    offset: new Float32Array(values.cols).fill(LEAST_LEVEL),
  };
}
