// Nearest neighbours, and sparse graphs over rows.
import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import { type Matrix64, zeros } from '../linalg/matrix.js';
import { allocate } from '../linalg/memory.js';

/** Points as rows of coordinates, or as the square matrix of their inner products. */
export interface Points {
  readonly data: Matrix64;
  readonly products: boolean;
}

/** A sparse square matrix Z, whose row i has weights[i][a] in column neighbours[i][a]. */
export interface SparseGraph {
  readonly weights: Matrix64;
  /** Laid out as `weights`. A shorter list is filled with -1. */
  readonly neighbours: Int32Array;
}

function emptyGraph(rows: number, width: number): SparseGraph {
  return { weights: zeros(rows, width), neighbours: allocate(Int32Array, rows * width) };
}

/** Joins each point to its `count` nearest others, or to all there are, with equal weights. */
export function neighbourGraph({ data, products }: Points, count: number): SparseGraph {
  const graph = emptyGraph(data.rows, Math.min(count, data.rows - 1));
  addon().nearestNeighbours(products, ...shaped(data), graph.weights.cols, graph.neighbours);
  graph.weights.data.fill(1 / graph.weights.cols);
  return graph;
}

/** Keeps a local Gram matrix regular when there are more neighbours than dimensions. */
const LOCAL_RIDGE = 1e-3;

/** As `neighbourGraph`, with the weights, summing to 1, that best rebuild each point (LLE). */
export function reconstructionGraph(points: Points, count: number): SparseGraph {
  const graph = neighbourGraph(points, count);
  addon().reconstructionWeights(
    points.products,
    ...shaped(points.data),
    ...shaped(graph.weights),
    graph.neighbours,
    LOCAL_RIDGE,
  );
  return graph;
}

/** The Z >= 0 of zero diagonal that minimises |Y - Z Y|^2 + locality sum Z_ij |y_i - y_j|^2. */
export function nonNegativeGraph(points: Matrix64, locality: number): SparseGraph {
  const graph = emptyGraph(points.rows, Math.min(points.cols + 1, points.rows - 1));
  addon().nonNegativeCodes(...shaped(points), locality, ...shaped(graph.weights), graph.neighbours);
  return graph;
}

/** X - Z X */
export function graphResiduals({ weights, neighbours }: SparseGraph, X: Matrix64): Matrix64 {
  const residuals = zeros(X.rows, X.cols);
  addon().graphResiduals(...shaped(weights), neighbours, ...shaped(X), ...shaped(residuals));
  return residuals;
}

/** The Laplacian of Z + Z', times X. */
export function laplacianProduct({ weights, neighbours }: SparseGraph, X: Matrix64): Matrix64 {
  const result = zeros(X.rows, X.cols);
  addon().addLaplacianProduct(...shaped(weights), neighbours, ...shaped(X), ...shaped(result));
  return result;
}

/** Turns inner products into exp(-squared distance / width), in place. */
export function heatWeights(
  dots: Matrix64,
  rowNorms: Float64Array,
  columnNorms: Float64Array,
  width: number,
): Matrix64 {
  addon().heatWeights(...shaped(dots), rowNorms, columnNorms, width);
  return dots;
}

/** Minus the squared distance from each query to the nearest reference of each class. */
export function nearestClassScores(
  queries: Matrix64,
  references: Matrix64,
  labels: Int32Array,
  classes: number,
): Matrix64 {
  const scores = zeros(queries.rows, classes);
  addon().nearestClassScores(...shaped(queries), ...shaped(references), ...shaped(scores), labels);
  return scores;
}
