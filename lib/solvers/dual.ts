// The form for fewer rows than features: S = H H' and b = T', for centred rows times sqrt(w).
import { type FeatureMap, featuresOf, roundingOf } from '../features/feature-map.js';
import { columnMoments } from '../features/moments.js';
import { type Rows, rootWeights, targetMatrix, weightsOf } from '../features/rows.js';
import { addToRows, scaleRows, sum } from '../linalg/elementwise.js';
import { asRow, type Dense, diagonalOf, zeros } from '../linalg/matrix.js';
import { addGram, addProduct, product, transpose } from '../linalg/products.js';
import { mapProbe, type Probe, rowHashes } from './probe.js';
import { gramNoise, type Means, type RidgeSystem, withIntercept } from './ridge-system.js';
import { ShiftedCholesky } from './shifted-cholesky.js';

/** H and T about their means, times sqrt(w). */
export function centredRows(map: FeatureMap, rows: Rows): { h: Dense; t: Dense; means: Means } {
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
  const [weights, rightSides] = [weightsOf(rows), transpose(t)];
  const gram = addGram(zeros(h.rows, h.rows), h, 'NT');
  const trace = sum(diagonalOf(gram));

  // Centring makes S singular along u = sqrt(w / total weight). No right side has a part along u,
  // so giving u an eigenvalue of its own changes no solution.
  const u = asRow(weights.map((weight) => Math.sqrt(weight / means.weight)));
  const lift = trace / h.rows || 1;
  const matrix = new ShiftedCholesky(addGram(gram, u, 'TN', lift));

  // With M = inverse(S + ridge I) off u, and v the unit vector over the rows that leave together,
  // their weighted residual is v'M b / v'M v.
  function leftOutResiduals(probe: Probe): Dense {
    const solutions = matrix.solve(rightSides);
    const hashes = rowHashes(rows);
    return mapProbe(probe, h.rows, ({ indices, leftOutWeights }) => {
      const v = zeros(indices.length, h.rows);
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

  return {
    form: 'dual',
    matrix,
    rightSides,
    trace,
    noise: gramNoise(trace, means, roundingOf(map)),
    readout: (solutions) => withIntercept(product(solutions, h), means),
    leftOutResiduals,
  };
}
