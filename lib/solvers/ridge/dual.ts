// The form for fewer rows than features: S = H H' and b = T', for centred rows times sqrt(w).
import { type FeatureMap, featuresOf, roundingOf } from '../../features/feature-map.js';
import { columnMoments } from '../../features/moments.js';
import { addToRows, scaleColumns, scaleRows, sum } from '../../linalg/elementwise.js';
import { asRow, clone, diagonalOf, type Matrix64, zeros } from '../../linalg/matrix.js';
import { addGram, addProduct, product, transpose } from '../../linalg/products.js';
import { type LeaveOneOutSample, mapSample, rowHashes } from '../../rows/leave-one-out.js';
import { type Rows, rootWeights, targetMatrix, weightsOf } from '../../rows/rows.js';
import { gramNoise, type Means, type RidgeSystem, withIntercept } from './ridge-system.js';
import { ShiftedCholesky } from './shifted-cholesky.js';

/** H and T about their means, times sqrt(w). */
export function centredRows(
  map: FeatureMap,
  rows: Rows,
): { h: Matrix64; t: Matrix64; means: Means } {
  const [h, t] = [featuresOf(map, rows.X), targetMatrix(rows)];
  const means: Means = {
    features: columnMoments(h, rows.weights).mean,
    targets: columnMoments(t, rows.weights).mean,
    weight: sum(weightsOf(rows)),
  };
  scaleRows(addToRows(h, means.features, -1), rootWeights(rows));
  scaleRows(addToRows(t, means.targets, -1), rootWeights(rows));
  return { h, t, means };
}

/** Every row must have a positive weight. */
export function dualSystem(map: FeatureMap, rows: Rows): RidgeSystem {
  const { h, t, means } = centredRows(map, rows);
  const system = systemOn(addGram(zeros(h.rows, h.rows), h, 'NT'), t, rows);
  return {
    ...system,
    noise: gramNoise(system.trace, means, roundingOf(map)),
    readout: (solutions) => withIntercept(product(solutions, h), means),
  };
}

/** The same in a kernel's feature space. `map` gives the kernel against each of the rows. */
export function kernelDualSystem(map: FeatureMap, rows: Rows): RidgeSystem {
  const { h, t, means } = centredRows(map, rows);
  // The kernel matrix is centred and weighted from the right as it was from the left.
  const weights = weightsOf(rows);
  const [ones, roots] = [weights.map(() => 1), weights.map(Math.sqrt)];
  addProduct(h, product(h, asRow(weights), 'NT'), asRow(ones), 'NN', -1 / means.weight);
  const system = systemOn(scaleColumns(h, roots), t, rows);
  const magnitude = means.features.reduce((most, mean) => Math.max(most, Math.abs(mean)), 0);
  return {
    ...system,
    noise: gramNoise(system.trace, means, 0) + 8 * roundingOf(map) * means.weight * magnitude,
    readout: (solutions) => withIntercept(scaleColumns(clone(solutions), roots), means),
  };
}

/** Takes over `gram`, whose lower triangle holds S. */
function systemOn(gram: Matrix64, t: Matrix64, rows: Rows): Omit<RidgeSystem, 'noise' | 'readout'> {
  const [weights, rightSides] = [weightsOf(rows), transpose(t)];
  const [total, trace] = [sum(weights), sum(diagonalOf(gram))];

  // Centring makes S singular along u = sqrt(w / total weight). No right side has a part along u,
  // so giving u an eigenvalue of its own changes no solution.
  const u = asRow(weights.map((weight) => Math.sqrt(weight / total)));
  const lift = trace / gram.rows || 1;
  const matrix = new ShiftedCholesky(addGram(gram, u, 'TN', lift));

  // With M = inverse(S + ridge I) off u, and v the unit vector over the rows that leave together,
  // their weighted residual is v'M b / v'M v.
  function leftOutResiduals(probe: LeaveOneOutSample): Matrix64 {
    const solutions = matrix.solve(rightSides);
    const hashes = rowHashes(rows);
    return mapSample(probe, gram.rows, ({ indices, leftOutWeights }) => {
      const v = zeros(indices.length, gram.rows);
      indices.forEach((first, g) => {
        for (let i = first; i >= 0; i = probe.together ? hashes.indexOf(hashes[i], i + 1) : -1) {
          v.data[g * v.cols + i] = Math.sqrt(weights[i] / leftOutWeights[g]);
        }
      });
      const residuals = product(v, solutions, 'NT');
      const offU = addProduct(v, product(v, u, 'NT'), u, 'NN', -1);
      const divide = (quadratic: number, g: number): number =>
        1 / (quadratic * Math.sqrt(leftOutWeights[g]));
      return scaleRows(residuals, matrix.inverseQuadratics(offU).map(divide));
    });
  }

  return { form: 'dual', matrix, rightSides, trace, leftOutResiduals };
}
