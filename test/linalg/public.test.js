import fc from 'fast-check';
import { linalg, Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { gaussianRows } from '../../data/random.js';
import { expectClose, expectRefusal } from '../support/expect.js';
import { describeOnEachSet } from '../support/instruction-sets.js';
import { addToDiagonal, identity, multiply, solve, transpose } from '../support/textbook.js';

const size = fc.integer({ min: 1, max: 70 });
const RUNS = { seed: 1, numRuns: 15 };
const float32 = (rows) => new Matrix(rows.length, rows[0].length, Float32Array.from(rows.flat()));
const scaleColumns = (matrix, factors) =>
  matrix.toArray().map((row) => row.map((value, j) => value * factors[j]));
const expectOrthonormal = (columns) =>
  expectClose(multiply(transpose(columns), columns), identity(columns[0].length));

describeOnEachSet(() => {
  test('matmul and gram equal plain loops, in both precisions', () => {
    const property = fc.property(size, size, size, (m, k, n) => {
      const [a, b] = [gaussianRows(m, k, 1), gaussianRows(k, n, 2)];
      expectClose(linalg.matmul(a, b), multiply(a, b), 1e-13);
      expectClose(linalg.gram(a), multiply(transpose(a), a), 1e-13);
      const single = linalg.matmul(float32(a), float32(b));
      expect(single.data).toBeInstanceOf(Float32Array);
      expectClose(single, multiply(a, b), 1e-5);
    });
    fc.assert(property, RUNS);
  });

  test.each([1, 33, 270])(
    'cholesky of order %i is a lower triangle that multiplies back',
    (order) => {
      const a = addToDiagonal(linalg.gram(gaussianRows(order, order, 3)).toArray(), 1);
      const factor = linalg.cholesky(a).toArray();
      expect(factor.every((row, i) => row.slice(i + 1).every((value) => value === 0))).toBe(true);
      expectClose(multiply(factor, transpose(factor)), a, 1e-13);
      expectClose(linalg.cholesky(float32(a)), factor, 1e-4);
    },
  );
});

test('qr and svd give orthonormal factors that multiply back', () => {
  const property = fc.property(size, size, (m, n) => {
    const a = gaussianRows(m, n, 4);
    const { q, r } = linalg.qr(a);
    expectOrthonormal(q.toArray());
    expect(r.toArray().every((row, i) => row.slice(0, i).every((value) => value === 0))).toBe(true);
    expectClose(multiply(q.toArray(), r.toArray()), a);
    const { u, s, vt } = linalg.svd(a);
    expectOrthonormal(u.toArray());
    expectOrthonormal(transpose(vt.toArray()));
    expect([...s]).toEqual([...s].sort((x, y) => y - x));
    expectClose(multiply(scaleColumns(u, s), vt.toArray()), a);
  });
  fc.assert(property, RUNS);
});

test('eigh gives ascending values and vectors as columns', () => {
  const a = addToDiagonal(linalg.gram(gaussianRows(20, 40, 5)).toArray(), -3);
  const { values, vectors } = linalg.eigh(a);
  expectClose(values.slice(0, 20), Array(20).fill(-3));
  expectOrthonormal(vectors.toArray());
  expectClose(multiply(a, vectors.toArray()), scaleColumns(vectors, values));
});

test('lstsq solves the normal equations, and takes the least norm when they are singular', () => {
  const [a, b] = [gaussianRows(30, 6, 6), gaussianRows(30, 2, 7)];
  expectClose(linalg.lstsq(a, b), solve(multiply(transpose(a), a), multiply(transpose(a), b)));
  expectClose(linalg.lstsq([[1, 1]], [2]), [1, 1]);
  expectClose(linalg.lstsq(Array(3).fill([1, 2]), [4, 5, 6]), [1, 2]);
  expect(linalg.lstsq([[2]], new Float32Array([1]))).toEqual(new Float64Array([0.5]));
});

test('arguments are never changed, and bytes and mixed types compute in float64', () => {
  const a = new Matrix(2, 2, new Float64Array([4, 1, 1, 3]));
  for (const name of ['gram', 'cholesky', 'qr', 'svd', 'eigh']) linalg[name](a);
  linalg.lstsq(a, a);
  expect([...a.data]).toEqual([4, 1, 1, 3]);
  const product = linalg.matmul(new Matrix(1, 2, new Uint8Array([255, 2])), float32([[3], [1]]));
  expect(product.data).toEqual(new Float64Array([767]));
});

test('bad arguments are named', () => {
  const indefinite = new Matrix(2, 2, new Float64Array([1, 2, 2, 1]));
  expectRefusal(
    () => linalg.matmul([[1, 2]], [[1, 2]]),
    'INVALID_INPUT',
    /row count of b must be 2/,
  );
  expectRefusal(() => linalg.eigh([[1, 2]]), 'INVALID_INPUT', /square/);
  expectRefusal(() => linalg.svd([[1, Number.NaN]]), 'INVALID_INPUT', /row 0, column 1/);
  expectRefusal(() => linalg.cholesky(indefinite), 'NUMERICAL_FAILURE', /order 2/);
  expectRefusal(() => new Matrix(2, 2, new Float64Array(3)), 'INVALID_INPUT', /2 x 2, but got 3/);
  expectRefusal(() => new Matrix(1, 1, [1]), 'INVALID_INPUT', /Float64Array/);
  expectRefusal(() => new Matrix(-1, 0, new Uint8Array(0)), 'INVALID_INPUT', /rows/);
});
