import fc from 'fast-check';
import { ElmClassifier, ElmRegressor, Matrix } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { FITTED } from '#lib/estimator/estimator';
import { fieldSource } from '#lib/features/receptive-field';
import { WeightedSampler } from '#lib/linalg/draws';
import { loadDataSet, splitAt } from '../../data/load.js';
import { blobs, shuffled } from '../../data/random.js';
import { expectClose, expectRefusal } from '../support/expect.js';
import { dot } from '../support/textbook.js';

/** Each node's input weights, with its slope. */
function nodesOf(options, X, y, fitOptions) {
  const model = new ElmClassifier({ scale: 'none', ridge: 1, ...options }).fit(X, y, fitOptions);
  const { weights, slope, shift } = model[FITTED].state.layer;
  return Array.from(slope, (factor, j) =>
    Array.from(shift, (_, k) => factor * weights[k * slope.length + j]),
  );
}

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const norm = (a) => Math.sqrt(dot(a, a));

describe('receptive fields', () => {
  test.each(['sign', 'ciw', 'constrained'])(
    '%s weights fill one rectangle, with the gain as length',
    (weights) => {
      const { X, y } = blobs(30, 7 * 6 * 2, 3, 1);
      const receptiveField = { width: 7, height: 6, channels: 2, border: 1, minArea: 4 };
      for (const node of nodesOf({ weights, receptiveField, nodes: 40, gain: 2 }, X, y)) {
        const seen = node.flatMap((weight, k) => (weight === 0 ? [] : [k]));
        const [first, last] = [seen[0], seen.at(-1)].map((k) => k >> 1);
        const [columns, lines] = [
          range(first % 7, last % 7),
          range(Math.floor(first / 7), Math.floor(last / 7)),
        ];
        expect(seen).toEqual(
          lines.flatMap((i) => columns.flatMap((j) => [0, 1].map((c) => 2 * (7 * i + j) + c))),
        );
        expect(columns.every((j) => j >= 1 && j <= 5) && lines.every((i) => i >= 1 && i <= 4)).toBe(
          true,
        );
        expect(columns.length * lines.length).toBeGreaterThanOrEqual(4);
        expect(norm(node)).toBeCloseTo(2, 12);
      }
    },
  );

  test('cover each pixel as often as two random corners do', () => {
    const [expected, found] = [Array(12).fill(0), Array(12).fill(0)];
    let count = 0;
    for (const a of range(0, 11)) {
      for (const b of range(0, 11)) {
        const [columns, lines] = [
          [a % 4, b % 4],
          [a >> 2, b >> 2],
        ].map((ends) => range(...ends.sort()));
        if (columns.length * lines.length < 3) continue;
        count++;
        for (const i of lines) for (const j of columns) expected[4 * i + j]++;
      }
    }
    const next = fieldSource({ width: 4, height: 3, channels: 1, border: 0, minArea: 3 }, 12, 1);
    for (let i = 0; i < 20000; i++) for (const k of next()) found[k] += count / 20000;
    expectClose(found, expected, 0.015);
  });

  test("leave nine tenths of the weights zero at the paper's settings", () => {
    const next = fieldSource(
      { width: 28, height: 28, channels: 1, border: 3, minArea: 10 },
      784,
      1,
    );
    const seen = range(1, 2000).reduce((total) => total + next().length, 0);
    expect(1 - seen / 2000 / 784).toBeCloseTo(0.9, 1.5);
  });

  test.each(['gaussian', 'ciw', 'constrained'])(
    'of the whole image leave %s weights as they were',
    (weights) => {
      const { X, y } = blobs(30, 6, 3, 1);
      const receptiveField = { width: 3, height: 2, minArea: 6 };
      expectClose(
        nodesOf({ weights, nodes: 9, receptiveField }, X, y),
        nodesOf({ weights, nodes: 9 }, X, y),
      );
    },
  );

  test('are drawn again where the images are blank, and equal images do no harm', () => {
    const { X, y } = blobs(20, 8, 2, 1);
    const options = { weights: 'constrained', nodes: 50, gain: 1 };
    const receptiveField = { width: 4, height: 4, minArea: 1 };
    const halfBlank = X.map((row) => [...row, ...Array(8).fill(0)]);
    expectClose(nodesOf({ ...options, receptiveField }, halfBlank, y).map(norm), Array(50).fill(1));
    expect(
      nodesOf(
        options,
        X.map(() => X[0]),
        y,
      ).map(norm),
    ).toEqual(Array(50).fill(0));
  });
});

test('a constrained node is the difference of two rows of different classes', () => {
  const { X, y } = blobs(9, 4, 3, 1);
  const differences = X.flatMap((p, i) =>
    X.filter((_, j) => y[i] !== y[j]).map((q) => p.map((v, k) => v - q[k])),
  );
  const matches = nodesOf({ weights: 'constrained', nodes: 700, gain: 1 }, X, y).map((node) =>
    differences.findIndex((difference) => dot(node, difference) / norm(difference) > 1 - 1e-12),
  );
  expect(new Set(matches)).toEqual(new Set(differences.keys()));
});

test("a constrained node's bias is its product with half the pair's midpoint", () => {
  const model = new ElmClassifier({ weights: 'constrained', nodes: 4, gain: 2, scale: 'none' });
  const { bias, weights } = model.fit(
    [
      [4, 6],
      [1, 2],
    ],
    ['a', 'b'],
  )[FITTED].state.layer;
  // The weights are 2 (3, 4) / 5 or their negative, and half the midpoint is (1.25, 2).
  expectClose(
    bias,
    weights.subarray(0, 4).map((weight) => 4.7 * Math.sign(weight)),
  );
});

test('a CIW node is a signed sum of the rows of one class, and classes share the nodes by size', () => {
  // Each row has its own pair of inputs, and the mean of all entries is 5.
  const X = range(0, 7).map((i) =>
    range(0, 15).map((k) => 5 + Number(k === i) - Number(k === i + 8)),
  );
  const y = [...'aaaaaabb'];
  const nodes = nodesOf({ weights: 'ciw', nodes: 40, gain: 1 }, X, y);
  const patterns = nodes.map((node) =>
    node
      .slice(0, 8)
      .map((w) => Math.round(12 * w * w))
      .join(''),
  );
  expect(patterns.sort()).toEqual([...Array(10).fill('00000033'), ...Array(30).fill('11111100')]);
  expect(
    new Set(nodes.map((node) => node.map((w) => Math.round(9 * w)).join())).size,
  ).toBeGreaterThan(20);
});

test.each([{ weights: 'ciw' }, { weights: 'constrained' }, { affine: 'uniform' }, { fineTune: 2 }])(
  'with %j a weight of 2 is a doubled row and 0 no row',
  (options) => {
    const { X, y } = blobs(40, 4, 3, 1);
    const sampleWeight = X.map((_, i) => (i >> 2) % 3);
    const repeat = (rows) => rows.flatMap((row, i) => Array(sampleWeight[i]).fill(row)).reverse();
    const settings = { ...options, nodes: 10 };
    expectClose(nodesOf(settings, X, y, { sampleWeight }), nodesOf(settings, repeat(X), repeat(y)));
  },
);

test.each(['ciw', 'constrained'])('%s weights on byte images lose nothing in int8', (weights) => {
  const { train, test: other } = splitAt(shuffled(loadDataSet('digits'), 1), 1200);
  const bytes = ({ X }) => new Matrix(X.length, 64, Uint8Array.from(X.flat()));
  const options = {
    weights,
    nodes: 300,
    scale: 'max',
    receptiveField: { width: 8, height: 8, minArea: 4 },
  };
  const [exact, rounded] = ['float64', 'int8'].map((precision) =>
    new ElmClassifier({ ...options, precision, ridge: 1 }).fit(bytes(train), train.y),
  );
  expect(rounded.report.projection).toBe('int8');
  expectClose(rounded.decisionFunction(other.X), exact.decisionFunction(other.X), 0.03);
  expect(rounded.score(other.X, other.y)).toBeGreaterThan(exact.score(other.X, other.y) - 0.005);
});

test.each(['ciw', 'constrained'])(
  '%s weights from a stream are those of one fit',
  async (weights) => {
    const { X, y } = blobs(90, 6, 3, 1);
    const options = {
      weights,
      nodes: 20,
      affine: 'median',
      receptiveField: { width: 3, height: 2, minArea: 2 },
    };
    const batches = () =>
      [0, 30, 60].map((i) => ({ X: X.slice(i, i + 30), y: y.slice(i, i + 30) }));
    const streamed = await new ElmClassifier(options).fitStream(batches);
    expectClose(
      streamed.decisionFunction(X),
      new ElmClassifier(options).fit(X, y).decisionFunction(X),
    );
  },
);

test('a weighted sampler gives each place its share, and skips what it is told to', () => {
  const weights = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 8 });
  fc.assert(
    fc.property(weights, fc.nat(), fc.nat(), (list, a, b) => {
      const size = a % list.length;
      const begin = b % (list.length - size + 1);
      const tickets = list.flatMap((w, i) =>
        i >= begin && i < begin + size ? [] : Array(w).fill(i),
      );
      const sampler = new WeightedSampler(Float64Array.from(list));
      const units = [0, ...tickets.map((_, t) => (t + 0.5) / tickets.length), 1];
      expect(units.map((unit) => sampler.pick(unit, begin, begin + size))).toEqual([
        tickets[0],
        ...tickets,
        tickets.at(-1),
      ]);
    }),
    { seed: 1 },
  );
});

test('what cannot be shaped is refused', () => {
  const image = { width: 4, height: 4 };
  for (const [options, pattern] of [
    [{ receptiveField: { width: 4 } }, /receptiveField must be an object with width and height/],
    [{ receptiveField: { ...image, minarea: 2 } }, /Did you mean 'minArea'/],
    [{ receptiveField: { ...image, border: 2 } }, /receptiveField.border/],
    [
      { receptiveField: { ...image, border: 1, minArea: 5 } },
      /minArea must be at most the 4 pixels/,
    ],
    [{ receptiveField: image, activation: 'rbf' }, /activation .* for receptiveField/],
    [{ weights: 'ciw', activation: 'multiquadric' }, /activation .* for weights 'ciw'/],
  ]) {
    expectRefusal(() => new ElmClassifier(options), 'INVALID_OPTION', pattern);
  }
  expectRefusal(() => new ElmRegressor({ weights: 'ciw' }), 'INVALID_OPTION', /Option weights/);
  const { X, y } = blobs(10, 5, 2, 1);
  expectRefusal(
    () => nodesOf({ receptiveField: image }, X, y),
    'INVALID_INPUT',
    /5 columns.*4 x 4 x 1/,
  );
  expectRefusal(
    () =>
      nodesOf(
        { weights: 'constrained' },
        X,
        y.map(() => 1),
      ),
    'INVALID_INPUT',
    /two classes/,
  );
});
