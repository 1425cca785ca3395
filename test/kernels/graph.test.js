import { expect, test } from 'vitest';
import {
  graphResiduals,
  laplacianProduct,
  neighbourGraph,
  nonNegativeGraph,
  reconstructionGraph,
} from '#lib/kernels/graph';
import { gaussianRows } from '../../data/random.js';
import { expectClose, expectRefusal } from '../support/expect.js';
import { dense } from '../support/layers.js';
import {
  byDistance,
  denseGraph,
  laplacianOf,
  plus,
  squaredDistance,
  total,
} from '../support/neighbours.js';
import { addToDiagonal, multiply, solve, transpose } from '../support/textbook.js';

const pointsOf = (rows) => ({ data: dense(rows), products: false });

test('finds the neighbours that sorting finds, across tiles', () => {
  const X = gaussianRows(600, 3, 1);
  const expected = X.flatMap((point) => byDistance(X, point).slice(1, 5));
  expect([...neighbourGraph(pointsOf(X), 4).neighbours]).toEqual(expected);
});

test('rebuilds each row with the LLE weights, from coordinates or from inner products', () => {
  const X = gaussianRows(30, 3, 2);
  const expected = X.map((point) => {
    const offsets = byDistance(X, point)
      .slice(1, 6)
      .map((j) => X[j].map((value, k) => point[k] - value));
    const local = multiply(offsets, transpose(offsets));
    const ridge = 1e-3 * total(local.map((row, a) => row[a]));
    const weights = solve(addToDiagonal(local, ridge), Array(5).fill([1])).flat();
    return weights.map((weight) => weight / total(weights));
  });
  const products = { data: dense(multiply(X, transpose(X))), products: true };
  expectClose(reconstructionGraph(pointsOf(X), 5).weights, expected);
  expectClose(reconstructionGraph(products, 5).weights, expected);
});

test('gives equal weights to neighbours that coincide, and takes no more than there are', () => {
  const { weights } = reconstructionGraph(pointsOf(Array(3).fill([1, 2])), 9);
  expect(weights.toArray()).toEqual(Array(3).fill([0.5, 0.5]));
});

test('multiplies by a graph and by its Laplacian as dense matrices do', () => {
  const X = gaussianRows(25, 70, 3);
  const graph = nonNegativeGraph(dense(X), 0.05);
  const Z = denseGraph(graph);
  expectClose(graphResiduals(graph, dense(X)), plus(X, multiply(Z, X), -1));
  const laplacian = laplacianOf(plus(Z, transpose(Z)));
  expectClose(laplacianProduct(graph, dense(X)), multiply(laplacian, X));
  graph.neighbours[0] = 25;
  expectRefusal(() => graphResiduals(graph, dense(X)), 'INVALID_INPUT');
});

test.each([
  ['more dimensions than rows', gaussianRows(12, 20, 4), 0.1],
  ['many rows in few dimensions', gaussianRows(150, 3, 5), 0.01],
  ['no locality', gaussianRows(80, 6, 6), 0],
  ['a locality that empties rows', gaussianRows(40, 6, 7), 3],
  [
    'repeated rows and a zero one',
    [
      [0, 0, 0],
      ...Array(3)
        .fill(gaussianRows(9, 3, 8))
        .flat(),
    ],
    0.1,
  ],
])('the non-negative graph meets the KKT conditions with %s', (_, Y, locality) => {
  const Z = denseGraph(nonNegativeGraph(dense(Y), locality));
  const K = multiply(Y, transpose(Y));
  const Q = Y.map((a) => Y.map((b) => squaredDistance(a, b)));
  const halfGradient = plus(plus(multiply(Z, K), K, -1), Q, locality / 2);
  for (const [i, row] of Z.entries()) {
    const [weights, slopes] = [row, halfGradient[i]].map((values) => values.toSpliced(i, 1));
    expect(row[i]).toBe(0);
    expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
    expect(Math.min(...slopes)).toBeGreaterThan(-1e-8);
    expect(Math.max(...weights.map((weight, j) => Math.abs(weight * slopes[j])))).toBeLessThan(
      1e-8,
    );
    expect(total(row) === 0).toBe(
      row.every((_, j) => j === i || 2 * K[i][j] <= locality * Q[i][j]),
    );
  }
});
