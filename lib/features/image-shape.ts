// The options of convolutional nodes for images, and the sizes that follow from them.

import { UlmusError } from '../errors.js';
import { integer, optional, rule, SEED, type Settings } from '../options.js';

export const IMAGE_RULES = {
  width: optional(
    integer(1),
    'pixels in a line; if unset it follows from the height, or images are square',
  ),
  height: optional(integer(1), 'lines; if unset it follows from the width, or images are square'),
  channels: rule(
    integer(1),
    1,
    'numbers for each pixel, which lie together: 3 for RGB, 4 for RGBA',
  ),
  filters: rule(integer(1), 96, 'the number of filters; each gives two nodes for every window'),
  patch: optional(
    integer(2, 16),
    'the side of a filter; if unset it follows the size of the images',
  ),
  grid: rule(integer(1), 4, 'pooling windows along each side; very small images get fewer'),
  shrink: optional(
    integer(1),
    'averages squares of this side first; if unset, images come down to about 64 x 64 or less',
  ),
  seed: SEED,
};

export type ImageSettings = Settings<typeof IMAGE_RULES>;

export interface ImageShape {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly shrink: number;
  readonly patch: number;
  /** Down, and across. A cell is 2 x 2 places of a patch. */
  readonly cells: readonly [number, number];
  readonly windows: readonly [number, number];
}

const LARGEST_SIDE = 64;

export function imageShape(columns: number, settings: ImageSettings): ImageShape {
  const { width, height } = sidesOf(columns, settings);
  const shorter = Math.min(width, height);
  const shrink =
    settings.shrink ?? Math.min(Math.ceil(Math.sqrt(width * height) / LARGEST_SIDE), shorter);
  if (shrink > shorter) {
    const message = `Images of ${width} x ${height} pixels are too small for option shrink ${shrink}`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const [lines, pixels] = [height, width].map((side) => Math.floor(side / shrink));
  const side = Math.sqrt(lines * pixels);
  const { patch = side < 12 ? 3 : side < 24 ? 5 : 6, grid } = settings;
  // A patch reaches about a third of its side beyond each edge.
  const reach = Math.max(Math.floor(patch / 3), 1);
  const [down, across] = [lines, pixels].map((count) =>
    Math.max(Math.ceil((count + 2 * reach - patch) / 2), 1),
  );
  return {
    width,
    height,
    channels: settings.channels,
    shrink,
    patch,
    cells: [down, across],
    windows: [Math.min(grid, down), Math.min(grid, across)],
  };
}

function sidesOf(columns: number, settings: ImageSettings): { width: number; height: number } {
  const pixels = columns / settings.channels;
  const width = settings.width ?? (settings.height ? pixels / settings.height : Math.sqrt(pixels));
  const height = settings.height ?? pixels / width;
  if ([width, height].every(Number.isInteger) && width * height === pixels)
    return { width, height };
  const given = (['width', 'height', 'channels'] as const)
    .filter((name) => settings[name] !== undefined)
    .map((name) => `${name} ${settings[name]}`);
  const images = `${given.length > 1 ? 'an' : 'a square'} image with ${given.join(', ')}`;
  const message = `X has ${columns} columns, which do not make ${images}. A row must have width x height x channels numbers`;
  throw new UlmusError('INVALID_INPUT', message);
}
