// Fewer landmarks than rows: (G + ridge Kz) B = R, where Kz is the kernel among the landmarks.
import { addScaled, sum } from '../linalg/elementwise.js';
import type { Layer } from '../linalg/layer-kernels.js';
import { type Dense, diagonalOf, zeros } from '../linalg/matrix.js';
import { during } from '../linalg/progress.js';
import type { Evidence } from './evidence.js';
import { KERNEL_NOISE } from './full-kernel.js';
import type { KernelSystem } from './kernel-ridge.js';
import { primalSystem } from './primal.js';
import { probeSize } from './ridge.js';
import type { RidgeSystem } from './ridge-system.js';
import { type Statistics, totalWeight } from './statistics.js';

/** The variance of rounding to the levels of an int8 rbf node, which are 1 / 256 apart. */
const LEVEL_VARIANCE = 2 ** -16 / 12;

/**
 * G and Kz vanish together where landmarks are nearly dependent, so no ridge keeps the fit from
 * following rounding errors there. A floor on the diagonal, just above those errors, does.
 */
function floorOf(matrix: Dense, { precision }: Layer, weight: number): number {
  // Independent errors in the entries make a matrix whose norm is sqrt(order) times their size.
  const rounding = precision === 'float32' ? 2 ** -21 : 2 ** -49;
  const ofSums = (rounding * sum(diagonalOf(matrix))) / Math.sqrt(matrix.rows);
  return ofSums + (precision === 'int8' ? 2 * weight * LEVEL_VARIANCE : 0) || 1;
}

/** @param fillPenalty writes the lower triangle of Kz into its argument, and returns that */
export function landmarkSystem(
  layer: Layer,
  statistics: Statistics,
  fillPenalty: (square: Dense) => Dense,
  evidence: Pick<Evidence, 'probe'>,
): KernelSystem {
  const order = statistics.gram.rows;
  const work = zeros(order, order);
  const fill = (): Dense => during('solving', 0, 0, () => fillPenalty(work));
  // The trace of the kernel matrix of all rows, as the landmarks estimate it.
  const trace = (totalWeight(statistics) * sum(diagonalOf(fill()))) / order || 1;
  let factored: { ridge: number; system: RidgeSystem; succeeded: boolean };

  function factor(ridge: number): boolean {
    if (factored?.ridge === ridge) return factored.succeeded;
    const gram = addScaled(factored ? fill() : work, statistics.gram, 1, ridge);
    const floor = floorOf(gram, layer, totalWeight(statistics));
    const system = primalSystem({ ...statistics, gram }, layer, false);
    factored = { ridge, system, succeeded: system.matrix.factor(floor) };
    return factored.succeeded;
  }

  return {
    trace,
    noise: KERNEL_NOISE * trace,
    matrix: { factor },
    leftOutResiduals: (probe) => factored.system.leftOutResiduals(probe),
    probe: (selecting) => evidence.probe(probeSize(order, selecting)),
    readout() {
      const { matrix, rightSides, readout } = factored.system;
      return readout(matrix.solve(rightSides));
    },
  };
}
