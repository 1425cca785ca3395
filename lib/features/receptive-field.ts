// Random rectangles of an image, outside which a node's input weights are zero.
import { UlmusError } from '../errors.js';
import { unitStream, WeightedSampler } from '../linalg/draws.js';
import { below } from '../linalg/sampling.js';
import {
  integer,
  invalidOption,
  isRecord,
  type Kind,
  optional,
  readOptions,
  rule,
} from '../options.js';

/** An image is a row of X: its lines of pixels from the top, with a pixel's channels together. */
export interface ReceptiveField {
  readonly width: number;
  readonly height: number;
  /** Numbers for each pixel; 1 if unset. */
  readonly channels?: number;
  /** Pixels along each edge that no rectangle covers; 0 if unset. */
  readonly border?: number;
  /** The fewest pixels in a rectangle. If unset, 10 or as many as there is room for. */
  readonly minArea?: number;
}

const PART_RULES = {
  width: optional(integer(1), 'pixels in a line'),
  height: optional(integer(1), 'lines'),
  channels: rule(integer(1), 1, 'numbers for each pixel'),
  border: rule(integer(0), 0, 'pixels along each edge that no rectangle covers'),
  minArea: optional(integer(1), 'the fewest pixels in a rectangle'),
};

const USUAL_MIN_AREA = 10;

const IMAGE: Kind<ReceptiveField> = {
  expected: 'an object with width and height, and perhaps channels, border and minArea',
  read(value, name) {
    if (!isRecord(value)) return undefined;
    const { width, height, channels, border, minArea } = readOptions(PART_RULES, value, name);
    if (width === undefined || height === undefined) return undefined;
    const side = Math.min(width, height);
    if (2 * border >= side)
      throw invalidOption(`${name}.border`, `under half of ${side}, the shorter side`, border);
    const room = (width - 2 * border) * (height - 2 * border);
    const area = minArea ?? Math.min(USUAL_MIN_AREA, room);
    if (area > room)
      throw invalidOption(`${name}.minArea`, `at most the ${room} pixels inside the border`, area);
    return Object.freeze({ width, height, channels, border, minArea: area });
  },
};

export const RECEPTIVE_FIELD = optional(IMAGE, 'each node sees a random rectangle of an image');

/** Gives the inputs that the next node sees. */
export type FieldSource = () => readonly number[];

/** Without a `field`, every node sees every input. */
export function fieldSource(
  field: ReceptiveField | undefined,
  inputs: number,
  seed: number,
): FieldSource {
  if (field) return rectangles(field as Required<ReceptiveField>, inputs, seed);
  const all = Array.from({ length: inputs }, (_, k) => k);
  return () => all;
}

/**
 * A rectangle spans two uniformly drawn pixels, given that it is large enough. Its size is drawn
 * first, from the sizes that are allowed, so that no draw is ever rejected.
 */
function rectangles(field: Required<ReceptiveField>, inputs: number, seed: number): FieldSource {
  const { width, height, channels, border, minArea } = field;
  if (width * height * channels !== inputs) {
    const image = `${width} x ${height} x ${channels} = ${width * height * channels}`;
    const message = `X has ${inputs} columns, but receptiveField describes images of ${image} numbers`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const [across, down] = [width - 2 * border, height - 2 * border];
  const sizes = Array.from({ length: across * down }, (_, i) => [
    1 + (i % across),
    1 + Math.floor(i / across),
  ]).filter(([wide, tall]) => wide * tall >= minArea);
  // The ordered pairs of coordinates that span `length` of `room` pixels.
  const pairs = (length: number, room: number): number =>
    (length > 1 ? 2 : 1) * (room - length + 1);
  const sampler = new WeightedSampler(
    Float64Array.from(sizes, ([wide, tall]) => pairs(wide, across) * pairs(tall, down)),
  );
  const draw = unitStream(seed);
  return () => {
    const [wide, tall] = sizes[sampler.pick(draw())];
    const left = border + below(across - wide + 1, draw());
    const top = border + below(down - tall + 1, draw());
    const seen: number[] = [];
    for (let line = top; line < top + tall; line++) {
      const first = (line * width + left) * channels;
      for (let k = first; k < first + wide * channels; k++) seen.push(k);
    }
    return seen;
  };
}
