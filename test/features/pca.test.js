import { expect, test } from 'vitest';
import { applyPca, fitPca } from '#lib/features/pca';
import { gaussianRows } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import { dense } from '../support/layers.js';
import { identity, multiply, transpose } from '../support/textbook.js';

test.each([
  [30, 6, 6],
  [6, 30, 5],
])('%i x %i rows give %i orthonormal axes with uncorrelated coordinates', (rows, cols, rank) => {
  const X = dense(gaussianRows(rows, cols, 1));
  const pca = fitPca(X, null);
  const [axes, coordinates] = [pca.axes.toArray(), applyPca(pca, X).toArray()];
  expectClose(multiply(axes, transpose(axes)), identity(rank));
  expectClose(
    multiply(transpose(coordinates), coordinates),
    identity(rank).map((row, k) => row.map((value) => value * pca.squares[k])),
  );
  expect(pca.squares).toEqual(pca.squares.toSorted().reverse());
});

test('stops at a count or at a share of the energy', () => {
  // Sums of squares of 18, 8 and 2 along the three inputs.
  const X = dense(
    identity(3).flatMap((row, k) => [1, -1].map((sign) => row.map((v) => sign * v * (3 - k)))),
  );
  const counts = [{ most: 2 }, { energy: 0.6 }, { energy: 0.7 }, { energy: 0.95 }].map(
    (truncation) => fitPca(X, null, truncation).axes.rows,
  );
  expect(counts).toEqual([2, 1, 2, 3]);
});

test('takes a weight of 2 as a doubled row, and finds no axis in constant rows', () => {
  const X = gaussianRows(9, 4, 2);
  const weights = Float64Array.from(X, (_, i) => (i === 0 ? 2 : 1));
  expectClose(fitPca(dense(X), weights).axes, fitPca(dense([X[0], ...X]), null).axes);
  expect(fitPca(dense([X[0], X[0], X[0]]), null).axes.rows).toBe(0);
});
