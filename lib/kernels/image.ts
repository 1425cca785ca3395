// Convolutional nodes for images. native/kernels/image_nodes.h defines what they compute.
import { addon } from '../linalg/addon.js';
import { type FrameArguments, type ImageArguments, shaped } from '../linalg/bindings.js';
import { Matrix } from '../linalg/matrix.js';
import { allocate } from '../linalg/memory.js';
import { emptyLevels, type Levels, type Rounding } from './levels.js';

/** The training pixels of each channel span 0 .. PIXEL_SPAN. Later ones may go as far again. */
export const PIXEL_SPAN = 1020;

/** How a row becomes whole numbers, centred in a frame whose margins repeat its edges. */
export interface Frame {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  /** Squares of this many pixels a side are summed first. */
  readonly shrink: number;
  /** Channel kept[c] gives (sum - shift[c]) factor[c], rounded. The others are left out. */
  readonly kept: Int32Array;
  readonly shift: Float64Array;
  readonly factor: Float64Array;
  readonly frameWidth: number;
  readonly frameHeight: number;
}

/** A cell is 2 x 2 places of a patch. Nodes go by window down, window across, sign and filter. */
export interface ImageFilters {
  readonly frame: Frame;
  readonly patch: number;
  readonly filters: number;
  /** Filters x patch x patch x kept channels. */
  readonly taps: Int32Array;
  readonly thresholds: Int32Array;
  /** Windows x cells: the weight of each cell in each window. */
  readonly down: Matrix<Float32Array>;
  readonly across: Matrix<Float32Array>;
}

export type ImageNodes = ImageFilters & Rounding;

function frameArguments(frame: Frame): FrameArguments {
  const { width, height, channels, shrink, kept, shift, factor, frameWidth, frameHeight } = frame;
  return [
    width,
    height,
    channels,
    shrink,
    kept.length,
    kept,
    shift,
    factor,
    frameWidth,
    frameHeight,
  ];
}

function imageArguments(nodes: ImageFilters): ImageArguments {
  const { frame, patch, filters, taps, thresholds, down, across } = nodes;
  const windows = [...shaped(down), ...shaped(across)] as const;
  return [...frameArguments(frame), patch, filters, taps, thresholds, ...windows];
}

/** The frame of each image, laid out as an image is. */
export function framePixels(frame: Frame, X: Matrix): Matrix<Float32Array> {
  const size = frame.frameHeight * frame.frameWidth * frame.kept.length;
  const pixels = new Matrix(X.rows, size, allocate(Float32Array, X.rows * size));
  addon().framePixels(...frameArguments(frame), ...shaped(X), ...shaped(pixels));
  return pixels;
}

/** The nodes before they are rounded. */
export function imageValues(nodes: ImageFilters, X: Matrix): Matrix<Float32Array> {
  const count = nodes.down.rows * nodes.across.rows * 2 * nodes.filters;
  const values = new Matrix(X.rows, count, allocate(Float32Array, X.rows * count));
  addon().imageFeatures(...imageArguments(nodes), ...shaped(X), null, null, ...shaped(values));
  return values;
}

export function imageLevels(nodes: ImageNodes, X: Matrix): Levels {
  const { gain, offset } = nodes;
  const levels = emptyLevels(X.rows, gain.length);
  addon().imageFeatures(...imageArguments(nodes), ...shaped(X), gain, offset, ...shaped(levels));
  return levels;
}
