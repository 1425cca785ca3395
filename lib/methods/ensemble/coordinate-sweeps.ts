// The member of SGB-ELM as its Algorithm 1 finds it: Gauss-Seidel sweeps on the ridge equations
// (H'WH + ridge I) B = H'WT, from the least-squares solution.
import type { Layer } from '../../kernels/layer.js';
import { solveTriangular } from '../../linalg/decompositions.js';
import { addScaled } from '../../linalg/elementwise.js';
import { clone } from '../../linalg/matrix.js';
import { addProduct, mirror } from '../../linalg/products.js';
import { addToDiagonal } from '../../linalg/vectors.js';
import type { Rows } from '../../rows/rows.js';
import { requireFiniteReadout } from '../../solvers/ridge/recovery.js';
import { fitRidge, type RidgeFit } from '../../solvers/ridge/ridge.js';
import { centre, withIntercept } from '../../solvers/sums/centring.js';
import { sumRows } from '../../solvers/sums/gram-sums.js';

export function fitBySweeps(
  layer: Layer,
  rows: Rows,
  ridge: number,
  sweeps: number,
): Pick<RidgeFit, 'readout' | 'report'> {
  const { readout, report } = fitRidge(layer, { rows }, { ridge: 0 });
  const { gram, cross, means } = centre(sumRows(layer, rows));
  addToDiagonal(mirror(gram, 'lower'), ridge);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    // To solve for each weight in turn is to solve with the lower triangle alone.
    const residual = addProduct(clone(cross), readout.weights, gram, 'NN', -1);
    addScaled(readout.weights, solveTriangular(gram, residual));
  }
  return {
    readout: requireFiniteReadout(withIntercept(readout.weights, means)),
    report: { ...report, ridge },
  };
}
