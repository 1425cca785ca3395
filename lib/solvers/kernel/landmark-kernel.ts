// Fewer landmarks than rows: (G + ridge Kz) B = R, where Kz is the kernel among the landmarks.

import type { Layer } from '../../kernels/layer.js';
import { addScaled, sum } from '../../linalg/elementwise.js';
import { asRow, diagonalOf, type Matrix64, zeros } from '../../linalg/matrix.js';
import { addGram, addProduct } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { centre, meansOf, primalSystem } from '../ridge/primal.js';
import { leaveOneOutSize } from '../ridge/ridge.js';
import type { Means, RidgeSystem } from '../ridge/ridge-system.js';
import { type GramSums, totalWeight } from '../sums/gram-sums.js';
import type { TrainingSource } from '../sums/training-source.js';
import { KERNEL_NOISE } from './full-kernel.js';
import type { KernelSystem } from './kernel-ridge.js';

export interface LandmarkSystem extends KernelSystem {
  /** Of the rows, whether or not there is an intercept. */
  readonly means: Means;
  /** R, with a row for each output, as the last factor saw it. */
  rightSides(): Matrix64;
}

/** The variance of rounding to the levels of an int8 rbf node, which are 1 / 256 apart. */
const LEVEL_VARIANCE = 2 ** -16 / 12;
const OVERWHELMING_WEIGHT = 1e300;

/**
 * Sums whose fit has no intercept: a row of zeros with an overwhelming weight joins the others,
 * and holds the means at 0. Takes over the Gram matrix.
 */
function throughOrigin(statistics: GramSums): GramSums {
  const { gram, cross: centred, means } = centre(statistics);
  const [features, outputs] = [asRow(means.features), centred.rows];
  const [cross, totals] = [zeros(outputs + 1, gram.cols), zeros(2, outputs + 1)];
  cross.data.set(addProduct(centred, asRow(means.targets), features, 'TN', means.weight).data);
  totals.data[outputs] = OVERWHELMING_WEIGHT;
  return {
    origin: new Float64Array(gram.cols),
    targetOrigin: new Float64Array(outputs),
    gram: addGram(gram, features, 'TN', means.weight),
    cross,
    totals,
  };
}

/**
 * G and Kz vanish together where landmarks are nearly dependent, so no ridge keeps the fit from
 * following rounding errors there. A floor on the diagonal, just above those errors, does.
 * Independent errors in the entries make a matrix whose norm is sqrt(order) times their size.
 */
function floorOf(matrix: Matrix64, rounding: number): number {
  return (rounding * sum(diagonalOf(matrix))) / Math.sqrt(matrix.rows);
}

/** What a precision below float64 adds to the floor. */
function precisionFloor({ precision }: Layer, statistics: GramSums): number {
  if (precision === 'int8') return 2 * totalWeight(statistics) * LEVEL_VARIANCE;
  return precision === 'float32' ? floorOf(statistics.gram, 2 ** -21) : 0;
}

/** @param fillPenalty writes the lower triangle of Kz into its argument, and returns that */
export function landmarkSystem(
  layer: Layer,
  source: TrainingSource,
  fillPenalty: (square: Matrix64) => Matrix64,
  withIntercept: boolean,
): LandmarkSystem {
  const summed = during('statistics', 0, 1, () => source.statistics());
  const [means, leastFloor] = [meansOf(summed), precisionFloor(layer, summed)];
  const statistics = withIntercept ? summed : throughOrigin(summed);
  const order = statistics.gram.rows;
  const work = zeros(order, order);
  const fill = (): Matrix64 => during('solving', 0, 0, () => fillPenalty(work));
  // The trace of the kernel matrix of all rows, as the landmarks estimate it.
  const trace = (means.weight * sum(diagonalOf(fill()))) / order || 1;
  let factored: { ridge: number; system: RidgeSystem; succeeded: boolean };

  function factor(ridge: number): boolean {
    if (factored?.ridge === ridge) return factored.succeeded;
    const gram = addScaled(factored ? fill() : work, statistics.gram, 1, ridge);
    const floor = leastFloor + floorOf(gram, 2 ** -49) || 1;
    const system = primalSystem({ ...statistics, gram }, layer, false);
    factored = { ridge, system, succeeded: system.matrix.factor(floor) };
    return factored.succeeded;
  }

  return {
    means,
    trace,
    noise: KERNEL_NOISE * trace,
    matrix: { factor },
    rightSides: () => factored.system.rightSides,
    leftOutResiduals: (probe) => factored.system.leftOutResiduals(probe),
    probe: (selecting) => source.probe(leaveOneOutSize(order, selecting)),
    readout() {
      const { matrix, rightSides, readout } = factored.system;
      return readout(matrix.solve(rightSides));
    },
  };
}
