// Zhu, Ghahramani and Lafferty, "Semi-Supervised Learning Using Gaussian Fields and Harmonic
// Functions": an unlabelled row's scores are the weighted mean of its neighbours'.

import { UlmusError } from '../../errors.js';
import type { SparseGraph } from '../../kernels/graph.js';
import { choleskyInPlace, solveCholesky } from '../../linalg/decompositions.js';
import { type Matrix, type Matrix64, row, zeros } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { transpose } from '../../linalg/products.js';
import { addToDiagonal } from '../../linalg/vectors.js';
import { bestColumn, encodeLabels, type Label, UNLABELLED } from '../../rows/targets.js';
import { runBlocking } from '../../slices.js';

export interface Propagation<L extends Label = Label> {
  /** The label of each training row; null if no path leads from it to a labelled row. */
  readonly labels: (L | null)[];
  /** The given labels in ascending order, which is the order of the columns below. */
  readonly classes: L[];
  /** The chance that a random walk from each row meets each class first. */
  readonly probabilities: Matrix<Float64Array>;
}

/** Keeps the system regular where a part of the graph holds no label. */
const LEAK = 1e-9;

/** Calls `visit` with both directions of each edge of (Z + Z') / 2. A pair may come twice. */
function forEachEdge(
  { weights, neighbours }: SparseGraph,
  visit: (from: number, to: number, weight: number) => void,
): void {
  neighbours.forEach((j, place) => {
    if (j < 0) return;
    const [i, weight] = [Math.floor(place / weights.cols), weights.data[place] / 2];
    visit(i, j, weight);
    visit(j, i, weight);
  });
}

export function similarityMatrix(graph: SparseGraph): Matrix64 {
  const count = graph.weights.rows;
  requireMemory(8 * count ** 2, `The matrix of a graph of ${count} rows`);
  const matrix = zeros(count, count);
  forEachEdge(graph, (i, j, weight) => {
    matrix.data[i * count + j] += weight;
  });
  return matrix;
}

/** Solves Lap_uu F_u = W_ul T_l, where u are the unlabelled rows and l the others. */
function harmonicScores(graph: SparseGraph, given: Int32Array, classes: number): Matrix64 {
  let count = 0;
  const places = given.map((label) => (label === UNLABELLED ? count++ : -1));
  requireMemory(8 * count ** 2, `Label propagation to ${count} rows`, 'Use fewer rows.');
  const [laplacian, pulls] = [zeros(count, count), zeros(classes, count)];
  addToDiagonal(laplacian, new Float64Array(count).fill(LEAK));
  forEachEdge(graph, (i, j, weight) => {
    const [u, v] = [places[i], places[j]];
    if (u < 0) return;
    laplacian.data[u * (count + 1)] += weight;
    if (v < 0) pulls.data[given[j] * count + u] += weight;
    else laplacian.data[u * count + v] -= weight;
  });
  if (choleskyInPlace(laplacian) !== 0) {
    const message = 'The weights of the graph are too uneven to propagate. Raise localityWeight';
    throw new UlmusError('NUMERICAL_FAILURE', message);
  }
  const solved = transpose(solveCholesky(laplacian, pulls));
  const scores = zeros(given.length, classes);
  given.forEach((label, i) => {
    if (label === UNLABELLED) row(scores, i).set(row(solved, places[i]));
    else row(scores, i)[label] = 1;
  });
  return scores;
}

export function propagateLabels(graph: SparseGraph, y: unknown): Propagation {
  const { targets, coding } = runBlocking(encodeLabels(y, graph.weights.rows, true));
  const classes = [...(coding.classes ?? [])];
  if (classes.length === 0) throw new UlmusError('INVALID_INPUT', 'y has no label: all are null');
  const probabilities = harmonicScores(graph, targets.data as Int32Array, classes.length);
  const labels = Array.from({ length: probabilities.rows }, (_, i) => {
    const best = bestColumn(probabilities, i);
    return row(probabilities, i)[best] > 0 ? classes[best] : null;
  });
  return { labels, classes, probabilities };
}
