// Many ridges and node counts from one Gram matrix. A ridge costs one Cholesky factor, and a layer
// that begins a larger one costs a triangular solve with a leading block of that factor.

import { type FeatureMap, isLayer, outputsOf, widthOf } from '../../features/feature-map.js';
import { denseWeights } from '../../features/layer.js';
import type { Layer, Readout } from '../../kernels/layer.js';
import {
  type AnyMatrix,
  columnRange,
  Matrix,
  type Matrix64,
  rowRange,
  zeros,
} from '../../linalg/matrix.js';
import { transpose } from '../../linalg/products.js';
import type { RidgeEquations } from '../../solvers/ridge/equations.js';
import { readoutOf } from '../../solvers/ridge/equations.js';
import { groupBy } from './folds.js';

/** Whether the features of `part` are the first of those of `whole`. */
export function begins(part: FeatureMap, whole: FeatureMap): boolean {
  if (!isLayer(part) || !isLayer(whole) || part.activation !== whole.activation) return false;
  const [few, many] = [widthOf(part), widthOf(whole)];
  const [own, others] = [part, whole].map(denseWeights);
  const agrees = (
    name: keyof Layer & ('shift' | 'factor' | 'slope' | 'bias' | 'curvature'),
  ): boolean => part[name]?.every((value, j) => value === whole[name]?.[j]) ?? !whole[name];
  return (
    (['shift', 'factor', 'slope', 'bias', 'curvature'] as const).every(agrees) &&
    own.every((value, i) => value === others[Math.floor(i / few) * many + (i % few)])
  );
}

export interface PathPoint {
  /** The map of the equations or, if they are primal, one that begins it. */
  readonly map: FeatureMap;
  readonly ridge: number;
}

/**
 * The answers for X at each point whose ridge is large enough for Cholesky to be trusted.
 * @param read turns each row of outputs into a row of answers
 */
export function* pathAnswers<Point extends PathPoint>(
  equations: RidgeEquations,
  points: readonly Point[],
  X: AnyMatrix,
  read: (outputs: Matrix64) => Matrix64,
): Generator<[Point, Matrix64]> {
  const solved: [Point, Readout][] = [];
  for (const same of groupBy(points, ({ ridge }) => ridge)) {
    const [{ ridge }] = same;
    if (!(ridge > equations.noise && equations.matrix.factor(ridge))) continue;
    const readouts = leadingReadouts(
      equations,
      same.map(({ map }) => widthOf(map)),
    );
    for (const [k, point] of same.entries()) solved.push([point, readouts[k]]);
  }
  // The readouts of one map are applied together, so that its features are computed once.
  for (const own of groupBy(solved, ([{ map }]) => map)) {
    const [[{ map }]] = own;
    const outputs = outputsOf(map, stacked(own.map(([, readout]) => readout)), X);
    const { data } = read(new Matrix(X.rows * own.length, outputs.cols / own.length, outputs.data));
    const columns = transpose(new Matrix(X.rows, data.length / X.rows, data));
    const width = columns.rows / own.length;
    for (const [k, [point]] of own.entries())
      yield [point, transpose(rowRange(columns, k * width, (k + 1) * width))];
  }
}

function leadingReadouts(equations: RidgeEquations, widths: readonly number[]): Readout[] {
  const { form, matrix, rightSides } = equations;
  if (form === 'dual') return widths.map(() => readoutOf(equations));
  return matrix.solveLeading(rightSides, widths).map((solutions, k) => {
    const { weights, intercept } = readoutOf(equations, { solutions });
    return { weights: columnRange(weights, 0, widths[k]), intercept };
  });
}

function stacked(readouts: readonly Readout[]): Readout {
  const { rows, cols } = readouts[0].weights;
  const weights = zeros(readouts.length * rows, cols);
  const intercept = new Float64Array(weights.rows);
  readouts.forEach((readout, k) => {
    weights.data.set(readout.weights.data, k * rows * cols);
    intercept.set(readout.intercept, k * rows);
  });
  return { weights, intercept };
}
