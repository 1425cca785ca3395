// The form for at least as many rows as features: S = H'WH and b = T'WH, both centred.
import {
  type FeatureMap,
  featuresOf,
  isLayer,
  roundingOf,
  widthOf,
} from '../../features/feature-map.js';
import { addToRows, scaleRows, sum } from '../../linalg/elementwise.js';
import { asRow, clone, diagonalOf, type Matrix64, row, rowRange } from '../../linalg/matrix.js';
import { hasMemory } from '../../linalg/memory.js';
import { addGram, addProduct } from '../../linalg/products.js';
import { type LeaveOneOutSample, mapSample } from '../../rows/leave-one-out.js';
import { targetMatrix } from '../../rows/rows.js';
import { type GramSums, totalWeight } from '../sums/gram-sums.js';
import { RefinedCholesky } from './refined-cholesky.js';
import { gramNoise, type Means, type RidgeSystem, withIntercept } from './ridge-system.js';
import { ShiftedCholesky } from './shifted-cholesky.js';

/** How far the means of the features and of the targets lie from their origins. */
function offsetsOf(statistics: GramSums): [Float64Array, Float64Array] {
  const [weight, outputs] = [totalWeight(statistics), statistics.targetOrigin.length];
  return [
    row(statistics.cross, outputs).map((total) => total / weight),
    statistics.totals.data.subarray(0, outputs).map((total) => total / weight),
  ];
}

export function meansOf(statistics: GramSums): Means {
  const [offset, targetOffset] = offsetsOf(statistics);
  return {
    features: statistics.origin.map((value, j) => value + offset[j]),
    targets: statistics.targetOrigin.map((value, k) => value + targetOffset[k]),
    weight: totalWeight(statistics),
  };
}

/** Turns the Gram matrix, in place, and a copy of the cross products into sums about the means. */
export function centre(statistics: GramSums): { gram: Matrix64; cross: Matrix64; means: Means } {
  const [[offset, targetOffset], means] = [offsetsOf(statistics), meansOf(statistics)];
  const centred = clone(rowRange(statistics.cross, 0, targetOffset.length));
  return {
    gram: addGram(statistics.gram, asRow(offset), 'TN', -means.weight),
    cross: addProduct(centred, asRow(targetOffset), asRow(offset), 'TN', -means.weight),
    means,
  };
}

/** Below this order, the steps of refinement cost what the faster factor saves. */
const LEAST_ORDER_TO_REFINE = 8192;

function suitsRefinement(map: FeatureMap): boolean {
  const order = widthOf(map);
  const reduced = isLayer(map) && map.precision !== 'float64';
  return reduced && order >= LEAST_ORDER_TO_REFINE && hasMemory(4 * order ** 2);
}

/** Takes over the Gram matrix of `statistics`. `float32Sums` tells how it was accumulated. */
export function primalSystem(
  statistics: GramSums,
  map: FeatureMap,
  float32Sums: boolean,
): RidgeSystem {
  const uncentredTrace = sum(diagonalOf(statistics.gram));
  const { gram, cross, means } = centre(statistics);
  // Independent errors in the entries make a matrix whose norm is sqrt(order) times their size.
  const sumNoise = float32Sums ? (2 ** -22 * uncentredTrace) / Math.sqrt(gram.rows) : 0;
  const trace = sum(diagonalOf(gram));
  const matrix = suitsRefinement(map)
    ? new RefinedCholesky(gram, cross)
    : new ShiftedCholesky(gram);

  // e / (1 - leverage), with leverage = w (1 / total weight + h' inverse(S + ridge I) h)
  function leftOutResiduals(probe: LeaveOneOutSample): Matrix64 {
    const weights = matrix.solve(cross);
    return mapSample(probe, gram.rows, ({ rows, leftOutWeights }) => {
      const h = addToRows(featuresOf(map, rows.X), means.features, -1);
      const errors = addToRows(targetMatrix(rows), means.targets, -1);
      addProduct(errors, h, weights, 'NT', -1);
      const inflate = (quadratic: number, i: number): number =>
        1 / Math.max(1 - leftOutWeights[i] * (1 / means.weight + quadratic), 0);
      return scaleRows(errors, matrix.inverseQuadratics(h).map(inflate));
    });
  }

  return {
    form: 'primal',
    matrix,
    rightSides: cross,
    trace,
    noise: gramNoise(uncentredTrace, means, roundingOf(map)) + sumNoise,
    readout: (solutions) => withIntercept(solutions, means),
    leftOutResiduals,
  };
}
