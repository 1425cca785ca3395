// Slow, obvious geometry on arrays of rows: the reference for the margin and embedding methods.
import { dot, identity, transpose } from './textbook.js';

export const total = (values) => values.flat().reduce((sum, value) => sum + value, 0);
export const average = (values) => total(values) / values.flat().length;
export const squares = (a) => dot(a.flat(), a.flat());
export const columnMeans = (a) => transpose(a).map(average);

/** a + factor b */
export const plus = (a, b, factor = 1) =>
  a.map((row, i) => row.map((value, j) => value + factor * b[i][j]));

export const squaredDistance = (a, b) => a.reduce((sum, value, k) => sum + (value - b[k]) ** 2, 0);

/** The indices of `rows`, nearest to `point` first. */
export function byDistance(rows, point) {
  const distances = rows.map((row) => squaredDistance(row, point));
  return [...rows.keys()].sort((a, b) => distances[a] - distances[b]);
}

/** The B of an affine function x B + b of `inputs` numbers, which gives a Matrix. */
export function slopesOf(map, inputs) {
  const [origin, ...corners] = map([Array(inputs).fill(0), ...identity(inputs)]).toArray();
  return corners.map((row) => row.map((value, k) => value - origin[k]));
}

/** The square matrix that a sparse graph stands for. */
export function denseGraph({ weights, neighbours }) {
  return weights.toArray().map((list, i) => {
    const row = Array(weights.rows).fill(0);
    for (const [a, weight] of list.entries()) {
      const j = neighbours[i * weights.cols + a];
      if (j >= 0) row[j] += weight;
    }
    return row;
  });
}

export const laplacianOf = (W) =>
  W.map((row, i) => row.map((weight, j) => (i === j ? total(row) : 0) - weight));
