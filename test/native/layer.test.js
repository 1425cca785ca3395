// The fused pass against the definition of a layer, on every instruction set.
import { Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { buildLayer } from '#lib/features/layer';
import { ACTIVATIONS, layerFeatures, layerOutputs, MIDDLES } from '#lib/kernels/layer';
import { rowRange } from '#lib/linalg/matrix';
import { addRows, createGramSums } from '#lib/solvers/sums/gram-sums';
import { gaussianRows, seededRandom } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import {
  describeOnEachSet,
  INSTRUCTION_SETS,
  withInstructionSet,
} from '../support/instruction-sets.js';
import { dot, multiply, transpose } from '../support/textbook.js';

const FUNCTIONS = {
  tanh: Math.tanh,
  sigmoid: (z) => 1 / (1 + Math.exp(-z)),
  relu: (z) => Math.max(z, 0),
  sine: Math.sin,
  hardlim: (z) => Number(z >= 0),
  rbf: (z) => Math.exp(-Math.max(z, 0)),
  multiquadric: (z) => Math.sqrt(Math.max(z, 0)),
  linear: (z) => z,
};

const toMatrix = (rows, Type = Float64Array) =>
  new Matrix(rows.length, rows[0].length, Type.from(rows.flat()));
const filled = (length, value) => new Float64Array(length).fill(value);

function layerOf(weights, activation, precision, X, { slope = 1, bias = 0 } = {}) {
  const [inputs, nodes] = [weights.length, weights[0].length];
  const design = {
    scaler: { shift: filled(inputs, 0), factor: filled(inputs, 1) },
    weights: toMatrix(weights),
    slope: filled(nodes, slope),
    bias: filled(nodes, bias),
    curvature: null,
  };
  return buildLayer(design, { activation, precision }, X);
}

function randomBytes(rows, cols, zeroShare = 0) {
  const random = seededRandom(3);
  return new Matrix(
    rows,
    cols,
    new Uint8Array(rows * cols).map(() => (random() < zeroShare ? 0 : 256 * random())),
  );
}

const lowerTriangle = (rows) => rows.map((row, i) => row.slice(0, i + 1));

function statisticsOf(layer, X, targets = { width: 0, data: new Float64Array(0) }, weights = null) {
  const rows = { X, targets, weights };
  return addRows(createGramSums(layer, rows), layer, rows);
}

describeOnEachSet(() => {
  test.each(ACTIVATIONS)('%s is accurate to a few units in the last place', (activation) => {
    const magnitudes = Array.from({ length: 400 }, (_, i) => Math.fround(1e-12 * 1.12 ** i));
    const values = [0, ...magnitudes, ...magnitudes.map((value) => -value)];
    const X = new Matrix(values.length, 1, Float64Array.from(values));
    for (const [precision, unit, tiny] of [
      ['float64', 2 ** -52, 1e-149],
      ['float32', 2 ** -23, 1e-17],
    ]) {
      const { data } = layerFeatures(layerOf([[1]], activation, precision, X), X);
      const errors = values.map((z, i) => {
        const expected = FUNCTIONS[activation](z);
        return Math.abs(data[i] - expected) / (unit * Math.abs(expected) + tiny);
      });
      expect(Math.max(...errors)).toBeLessThan(4);
    }
  });

  test.each([
    ['float64', 0, 1e-13],
    ['float64', 0.9, 1e-13],
    ['float32', 0, 1e-5],
    ['float32', 0.9, 1e-5],
    ['int8', 0.5, 0.02],
  ])(
    'features and outputs in %s, with a share of %d zero inputs',
    (precision, zeroShare, tolerance) => {
      const [X, weights, readout] = [
        randomBytes(131, 37, zeroShare),
        gaussianRows(37, 270, 1),
        gaussianRows(5, 270, 2),
      ];
      const layer = layerOf(weights, 'tanh', precision, X, { slope: 1e-3, bias: 0.25 });
      const expected = multiply(X.toArray(), weights).map((row) =>
        row.map((z) => Math.tanh(1e-3 * z + 0.25)),
      );
      expectClose(layerFeatures(layer, X), expected, tolerance);
      const outputs = layerOutputs(
        layer,
        { weights: toMatrix(readout), intercept: filled(5, 2) },
        X,
      );
      const features = layerFeatures(layer, X).toArray();
      expectClose(
        outputs,
        features.map((row) => readout.map((output) => dot(row, output) + 2)),
        1e-13,
      );
    },
  );

  test.each([
    ['float64', 'labels', 1e-13],
    ['float64', 'values', 1e-13],
    ['float32', 'labels', 1e-6],
    ['float32', 'one value', 1e-6],
    ['int8', 'values', 1e-13],
  ])('weighted statistics in %s of %s, over several blocks', (precision, kind, tolerance) => {
    const X = randomBytes(1300, 6);
    const layer = layerOf(gaussianRows(6, 70, 1), 'sigmoid', precision, X, { slope: 0.005 });
    const width = kind === 'one value' ? 1 : 3;
    const labels = Int32Array.from({ length: X.rows }, (_, i) => i % 3);
    const T =
      kind === 'labels'
        ? [...labels].map((label) => [0, 1, 2].map((k) => Number(k === label)))
        : gaussianRows(X.rows, width, 4);
    const weights = filled(X.rows, 0).map((_, i) => (i % 7) * Math.abs(Math.sin(i)));
    const targets = { width, data: kind === 'labels' ? labels : toMatrix(T).data };
    const { origin, targetOrigin, gram, cross, totals } = statisticsOf(layer, X, targets, weights);

    const h = layerFeatures(layer, X)
      .toArray()
      .map((row) => row.map((value, j) => value - origin[j]));
    const t = T.map((row) => [...row.map((value, k) => value - targetOrigin[k]), 1]);
    const weighted = (rows) =>
      transpose(rows.map((row, i) => row.map((value) => value * weights[i])));
    expectClose(lowerTriangle(gram.toArray()), lowerTriangle(multiply(weighted(h), h)), tolerance);
    expectClose(cross, multiply(weighted(t), h), tolerance);
    const products = multiply(weighted(t), t);
    expectClose(totals, [products[width], products.map((row, k) => row[k])], 1e-13);
  });

  test.each(Object.keys(MIDDLES))(
    'the int8 Gram matrix of %s is exact, also with whole weights',
    (activation) => {
      const X = randomBytes(301, 9);
      const layer = layerOf(gaussianRows(9, 67, 1), activation, 'int8', X, { slope: 0.004 });
      const weights = filled(X.rows, 0).map((_, i) => i % 3);
      const h = layerFeatures(layer, X)
        .toArray()
        .map((row) => row.map((value) => value - MIDDLES[activation]));
      expect(new Set(h.flat()).size).toBeLessThanOrEqual(255);
      const expected = multiply(
        transpose(h.map((row, i) => row.map((value) => value * weights[i]))),
        h,
      );
      const { gram } = statisticsOf(layer, X, undefined, weights);
      const withoutSignedZeros = (rows) =>
        lowerTriangle(rows)
          .flat()
          .map((value) => value + 0);
      expect(withoutSignedZeros(gram.toArray())).toEqual(withoutSignedZeros(expected));
    },
  );

  test('saturated int8 sums stay exact past 32 bits', () => {
    const X = new Matrix(140_000, 4, new Uint8Array(560_000).fill(255));
    const layer = layerOf(Array(4).fill([1, -1]), 'tanh', 'int8', X);
    const sum = (X.rows * 127 * 127) / 128 ** 2;
    expect(lowerTriangle(statisticsOf(layer, X).gram.toArray())).toEqual([[sum], [-sum, sum]]);
  });

  test.each([2, 8])('an int8 projection of %d rows of extreme bytes does not saturate', (rows) => {
    const X = new Matrix(rows, 5000, new Uint8Array(rows * 5000).fill(255, 0, 5000));
    const layer = layerOf(Array(5000).fill([1, -1]), 'tanh', 'int8', X, {
      slope: 0.5 / (255 * 5000),
    });
    const level = Math.round(128 * Math.tanh(0.5)) / 128;
    expectClose(layerFeatures(layer, X), [level, -level, ...filled(2 * rows - 2, 0)], 0);
  });

  test.each([1, 3, 17])(
    '%d rows of bytes get the int8 features that a batch gives them',
    (rows) => {
      const X = randomBytes(40, 37, 0.3);
      const layer = layerOf(gaussianRows(37, 2100, 1), 'tanh', 'int8', X, { slope: 1e-3 });
      const few = layerFeatures(layer, rowRange(X, 5, 5 + rows));
      expectClose(few, rowRange(layerFeatures(layer, X), 5, 5 + rows), 0);
    },
  );

  test.each([
    [4, 1, 0.97],
    [7, 38, 0.97],
    [530, 235, 0.95],
    [9, 12, 1],
  ])(
    '%d rows of %d bytes, mostly zeros, get the int8 features of single rows',
    (rows, cols, zeros) => {
      const X = randomBytes(rows, cols, zeros);
      const layer = layerOf(gaussianRows(cols, 270, 1), 'tanh', 'int8', X, {
        slope: 1e-3,
        bias: 0.25,
      });
      const single = X.toArray().map((_, i) => [
        ...layerFeatures(layer, rowRange(X, i, i + 1)).data,
      ]);
      expectClose(layerFeatures(layer, X), single, 0);
    },
  );

  test('an int8 Gram matrix is exact where only some chunks of rows are mostly zeros', () => {
    const X = randomBytes(1538, 30, 0.97);
    X.data.set(randomBytes(512, 30).data, 512 * 30);
    const layer = layerOf(gaussianRows(30, 150, 1), 'tanh', 'int8', X, { slope: 1e-3, bias: 0.25 });
    const h = layerFeatures(layer, X).toArray();
    const { gram } = statisticsOf(layer, X);
    expectClose(lowerTriangle(gram.toArray()), lowerTriangle(multiply(transpose(h), h)), 0);
  });

  test.each([
    ['float64', 0.8, 1e-13],
    ['float64', 0.99, 1e-13],
    ['float32', 0.8, 1e-5],
  ])('wide rows in %s, with a share of %d zero inputs', (precision, zeroShare, tolerance) => {
    const [X, weights] = [randomBytes(21, 300, zeroShare), gaussianRows(300, 150, 1)];
    const layer = layerOf(weights, 'linear', precision, X, { slope: 1e-3 });
    const expected = multiply(X.toArray(), weights).map((row) => row.map((z) => 1e-3 * z));
    expectClose(layerFeatures(layer, X), expected, tolerance);
    expectClose(layerFeatures(layer, rowRange(X, 0, 1)), [expected[0]], tolerance);
  });
});

test.each([Uint8Array, Float32Array])(
  'every instruction set gives the same int8 Gram matrix (%#)',
  (Type) => {
    const X = new Matrix(9000, 21, new Type(randomBytes(9000, 21, 0.3).data));
    const layer = layerOf(gaussianRows(21, 150, 1), 'tanh', 'int8', X, { slope: 0.002 });
    const [first, ...others] = INSTRUCTION_SETS.map((name) =>
      withInstructionSet(name, () => statisticsOf(layer, X).gram),
    );
    expect(first.data[0]).toBeGreaterThan(0);
    for (const gram of others) expectClose(gram, first, 0);
  },
);
