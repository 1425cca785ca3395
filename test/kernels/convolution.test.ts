// The kernels of convolutional nodes, against plain loops.
import type { Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { byteMap } from '#lib/features/feature-map';
import { drawImageNodes } from '#lib/features/image-nodes';
import { IMAGE_RULES, imageShape } from '#lib/features/image-shape';
import { columnMoments } from '#lib/features/moments';
import { drawSeriesNodes, SERIES_RULES } from '#lib/features/series-nodes';
import { type ImageNodes, imageLevels, imageValues } from '#lib/kernels/image';
import { crossLevels, multiplyLevels, type Rounding } from '#lib/kernels/levels';
import { type SeriesNodes, seriesBiases, seriesLevels, seriesValues } from '#lib/kernels/series';
import { readOptions } from '#lib/options';
import { addRows, createGramSums, emptyLike } from '#lib/solvers/sums/gram-sums';
import { gaussianRows } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import {
  describeOnEachSet,
  INSTRUCTION_SETS,
  withInstructionSet,
} from '../support/instruction-sets.js';
import { randomBytes } from '../support/patterns.js';
import { toMatrix } from '../support/streams.js';
import { multiply, transpose } from '../support/textbook.js';

const range = (count: number) => [...Array(count).keys()];
const total = (count: number, term: (k: number) => number) =>
  range(count).reduce((sum, k) => sum + term(k), 0);
const clamp = (value: number, least: number, most: number) =>
  Math.min(Math.max(value, least), most);

function plainImageValues(nodes: ImageNodes, image: number[]) {
  const { frame, patch, filters, taps, thresholds } = nodes;
  const { width, height, channels, shrink, kept, shift, factor } = frame;
  const [down, across] = [nodes.down.toArray(), nodes.across.toArray()];
  const inside = (place: number, side: number, frameSide: number) => {
    const count = Math.floor(side / shrink);
    return shrink * clamp(place - Math.floor((frameSide - count) / 2), 0, count - 1);
  };
  const pixel = (y: number, x: number, c: number) => {
    const [top, left] = [inside(y, height, frame.frameHeight), inside(x, width, frame.frameWidth)];
    const at = (i: number, j: number) => image[((top + i) * width + left + j) * channels + kept[c]];
    const sum = total(shrink, (i) => total(shrink, (j) => at(i, j)));
    return Math.round(clamp((sum - shift[c]) * factor[c], -1020, 2040));
  };
  const pixels = range(frame.frameHeight).map((y) =>
    range(frame.frameWidth).map((x) => range(kept.length).map((c) => pixel(y, x, c))),
  );
  const response = (f: number, y: number, x: number) => {
    let [sum, next] = [0, f * patch * patch * kept.length];
    for (const line of pixels.slice(y, y + patch))
      for (const values of line.slice(x, x + patch))
        for (const value of values) sum += taps[next++] * value;
    return sum;
  };
  const maps = range(filters).map((f) =>
    range(2 * down[0].length).map((y) => range(2 * across[0].length).map((x) => response(f, y, x))),
  );
  const node = (tall: number[], wide: number[], sign: number, f: number) => {
    const term = (y: number, x: number) =>
      tall[y >> 1] * wide[x >> 1] * Math.max(sign * maps[f][y][x] - thresholds[f], 0);
    return Math.sqrt(total(2 * tall.length, (y) => total(2 * wide.length, (x) => term(y, x))));
  };
  return down.flatMap((tall) =>
    across.flatMap((wide) =>
      [1, -1].flatMap((sign) => range(filters).map((f) => node(tall, wide, sign, f))),
    ),
  );
}

/** Every way to give three of nine taps the weight 2. */
const SERIES_FILTERS = range(9).flatMap((a) =>
  range(9).flatMap((b) =>
    range(9).flatMap((c) =>
      a < b && b < c ? [range(9).map((k) => ([a, b, c].includes(k) ? 2 : -1))] : [],
    ),
  ),
);

/** For each node, its unit and that unit's responses: all of them, and those that count. */
function plainResponses(nodes: SeriesNodes, rowOf: (unit: number) => number[]) {
  const { length, interleaved, shift, factor, biasCounts } = nodes;
  const summed = nodes.summed.toArray();
  return [...nodes.dilations].flatMap((dilation, d) =>
    SERIES_FILTERS.flatMap((filter, f) => {
      const [unit, skipped] = [84 * d + f, (d + f) % 2 ? 4 * dilation : 0];
      const value = (c: number, t: number) =>
        t < 0 || t >= length
          ? 0
          : (rowOf(unit)[interleaved ? t * shift.length + c : c * length + t] - shift[c]) *
            factor[c];
      const all = range(length).map((t) =>
        total(
          shift.length,
          (c) => summed[unit][c] && total(9, (k) => filter[k] * value(c, t + (k - 4) * dilation)),
        ),
      );
      return range(biasCounts[d]).map(() => ({
        all,
        counted: all.slice(skipped, length - skipped),
      }));
    }),
  );
}

function expectRounded(levels: Matrix, values: Matrix, { gain, offset }: Rounding) {
  const distances = Array.from(values.data, (value, k) => {
    const j = k % values.cols;
    return Math.abs(levels.data[k] - clamp(gain[j] * value + offset[j], 1, 255));
  });
  expect(distances.reduce((a, b) => Math.max(a, b))).toBeLessThan(0.501);
}

const IMAGES = [
  { width: 12, height: 12, channels: 1, filters: 35, patch: 6 },
  { width: 9, height: 6, channels: 3, filters: 16, patch: 5, grid: 3 },
  { width: 14, height: 20, channels: 2, filters: 3, patch: 2, shrink: 3 },
  { width: 5, height: 1, channels: 1, filters: 1, patch: 7 },
].map((options) => {
  const settings = readOptions(IMAGE_RULES, options, 'a test');
  const bytes = randomBytes(8, options.width * options.height * options.channels, 1);
  const nodes = drawImageNodes(
    imageShape(bytes.cols, settings),
    columnMoments(bytes, null),
    bytes,
    settings,
  );
  // The last image reaches beyond both limits of a pixel.
  const rows = bytes.toArray().slice(0, 3);
  rows[2] = rows[2].map((value) => 9.3 * (value - 128));
  return {
    options,
    nodes,
    X: toMatrix(rows),
    expected: rows.map((row) => plainImageValues(nodes, row)),
  };
});

const SERIES = [
  { length: 9, channels: 1, interleaved: true },
  { length: 50, channels: 3, interleaved: true },
  { length: 32, channels: 2, interleaved: false },
].map(({ length, ...options }) => {
  const rows = gaussianRows(4, length * options.channels, 2);
  const sample = toMatrix(gaussianRows(20, length * options.channels, 1));
  const nodes = drawSeriesNodes(sample, 420, readOptions(SERIES_RULES, options, 'a test'));
  const examples = Int32Array.from(range(nodes.summed.rows), (unit) => unit % 4);
  const biases = plainResponses(nodes, (unit) => rows[examples[unit]]).map(({ all }, j) => {
    const sorted = all.toSorted((a, b) => a - b);
    const place = ((((j + 1) * (1 + Math.sqrt(5))) / 2) % 1) * (length - 1);
    const low = Math.floor(place);
    return sorted[low] + (place - low) * (sorted[low + 1] - sorted[low]);
  });
  const shares = rows.map((row) =>
    plainResponses(nodes, () => row).map(
      ({ counted }, j) =>
        counted.filter((response) => response > nodes.biases[j]).length / counted.length,
    ),
  );
  return { length, nodes, X: toMatrix(rows), examples, biases, shares };
});

describeOnEachSet(() => {
  test.each(IMAGES)('image nodes: $options', ({ nodes, X, expected }) => {
    expect(expected.flat().some((value) => value > 0)).toBe(true);
    expectClose(imageValues(nodes, X), expected, 1e-6);
    expectRounded(imageLevels(nodes, X), imageValues(nodes, X), nodes);
  });

  test.each(SERIES)('series nodes of length $length', ({ nodes, X, examples, biases, shares }) => {
    expectClose(seriesBiases(nodes, X, examples), biases, 1e-6);
    expectClose(seriesValues(nodes, X), shares, 1e-6);
    expectRounded(seriesLevels(nodes, X), seriesValues(nodes, X), nodes);
  });

  test.each([1, 1e200])('products of levels with columns of size %d', (size) => {
    const levels = randomBytes(270, 790, 3);
    const H = levels.toArray().map((row) => row.map((level) => level / 256));
    const [weights, targets] = [gaussianRows(5, 790, 4), gaussianRows(270, 5, 5)];
    const sized = (rows: number[][]) =>
      toMatrix(rows.map((row) => row.map((value) => value * size)));
    const unsized = ({ data }: Matrix) => data.map((value) => value / size);
    const outputs = multiply(H, transpose(weights));
    const cross = multiply(transpose(targets), H);
    for (const inFloat32 of [false, true]) {
      const tolerance = inFloat32 ? 1e-6 : 1e-13;
      expectClose(
        unsized(multiplyLevels(levels, sized(weights), { inFloat32 })),
        outputs,
        tolerance,
      );
      expectClose(unsized(crossLevels(levels, sized(targets), { inFloat32 })), cross, tolerance);
    }
  });

  test.each([
    ['no', () => 1, 0],
    ['a few', (i: number) => i % 3, 0],
    ['many', (i: number) => Math.sqrt(i), 1e-13],
  ])(
    'the sums of levels under %s weights are those of their features',
    (_, weightOf, tolerance) => {
      const levels = randomBytes(400, 70, 6);
      levels.data.set(levels.data.map((level) => level || 1));
      const map = byteMap(70, (X) => X as Matrix<Uint8Array>);
      const targets = { width: 3, data: Int32Array.from(range(400), (i) => i % 3) };
      const rows = { X: levels, targets, weights: Float64Array.from(range(400), weightOf) };
      const sums = addRows(createGramSums(map, rows), map, rows);
      const h = levels.toArray().map((row) => row.map((level) => level / 256 - 0.5));
      const gram = multiply(
        transpose(h.map((row, i) => row.map((value) => value * weightOf(i)))),
        h,
      );
      const lower = (square: number[][]) => square.map((row, i) => row.slice(0, i + 1));
      expectClose(lower(sums.gram.toArray()), lower(gram), tolerance);
      const plain = addRows(emptyLike(sums), { width: 70, apply: map.apply }, rows);
      expectClose([sums.cross, sums.totals], [plain.cross, plain.totals], 1e-12);
    },
  );
});

test('every instruction set gives the same bits', () => {
  const [first, ...others] = INSTRUCTION_SETS.map((name: string) =>
    withInstructionSet(name, () => [
      IMAGES.map(({ nodes, X }) => imageValues(nodes, X)),
      SERIES.map(({ nodes, X }) => seriesLevels(nodes, X)),
    ]),
  );
  for (const other of others) expect(other).toEqual(first);
});
