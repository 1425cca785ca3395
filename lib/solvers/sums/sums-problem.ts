// What the ridge solvers ask of the data, answered from sums alone.
import { type FeatureMap, roundingOf, widthOf } from '../../features/feature-map.js';
import { eigenInPlace, updateQr } from '../../linalg/decompositions.js';
import { scaleRows, sum } from '../../linalg/elementwise.js';
import { diagonalOf, joinColumns, zeros } from '../../linalg/matrix.js';
import { product } from '../../linalg/products.js';
import type { QrFactor } from '../ridge/orthogonal.js';
import { centre, primalSystem } from '../ridge/primal.js';
import type { SolvableProblem } from '../ridge/ridge.js';
import { overflowError } from '../ridge/ridge-system.js';
import { copyGramSums } from './gram-sums.js';
import type { RidgeSums } from './ridge-sums.js';

/** Its `system` takes over the Gram matrix of `sums`, so `intact` must give them again. */
export function sumsProblem(
  map: FeatureMap,
  sums: RidgeSums,
  intact: () => RidgeSums,
): SolvableProblem {
  return {
    order: widthOf(map),
    rounding: roundingOf(map),
    // There is no second, finer pass to be had.
    float32Sums: false,
    system: () => primalSystem(sums.statistics, map, sums.float32Sums),
    triangle: () => ({
      triangle: sums.triangle ?? qrFactorOfSums(intact()),
      expand: (readout) => readout,
    }),
  };
}

/**
 * A QR factor with the given sums, for when the rows are gone. It has only the digits of the Gram
 * matrix: with S = V' diag(e) V, it is that of the rows sqrt(e) V for the e above rounding.
 */
export function qrFactorOfSums({ statistics, float32Sums }: RidgeSums): QrFactor {
  const trace = sum(diagonalOf(statistics.gram));
  if (!Number.isFinite(trace)) throw overflowError();
  const { gram, cross, means } = centre(copyGramSums(statistics));
  const noise = (float32Sums ? 2 ** -22 / Math.sqrt(gram.rows) : 1e-14) * trace;
  const roots = eigenInPlace(gram).map((value) => (value > noise ? Math.sqrt(value) : 0));
  const inverses = roots.map((root) => (root > 0 ? 1 / root : 0));
  const z = scaleRows(product(gram, cross, 'NT'), inverses);
  const rows = joinColumns([zeros(gram.rows, 1), scaleRows(gram, roots), z]);
  const r = zeros(rows.cols, rows.cols);
  r.data[0] = Math.sqrt(means.weight);
  updateQr(r, rows);
  return { origin: means.features, targetOrigin: means.targets, r };
}
