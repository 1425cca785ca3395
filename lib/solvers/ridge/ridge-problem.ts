// What the ridge solvers ask of the data, and the answers for rows that are held in memory.
import {
  type FeatureMap,
  featuresOf,
  isLayer,
  roundingOf,
  widthOf,
} from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import { requireMemory } from '../../linalg/memory.js';
import { product } from '../../linalg/products.js';
import { drawSample, type LeaveOneOutSample } from '../../rows/leave-one-out.js';
import { countPresent, presentRows, type Rows } from '../../rows/rows.js';
import { addRows, createGramSums, type GramSums } from '../sums/gram-sums.js';
import { dualSystem } from './dual.js';
import { createQrFactor, foldRows, type QrFactor, rowBasis } from './orthogonal.js';
import { primalSystem } from './primal.js';
import type { RidgeSystem } from './ridge-system.js';

export interface RidgeProblem {
  /** The order of the system: the fewer of rows and features. */
  readonly order: number;
  /** The relative rounding error of a feature. */
  readonly rounding: number;
  /** Whether `system(true)` is more accurate than `system(false)`. */
  readonly float32Sums: boolean;
  system(float64Gram: boolean): RidgeSystem;
  probe(size: number): LeaveOneOutSample;
  /** The QR factor, and the way from its readout to one on the map's own features. */
  triangle(): { triangle: QrFactor; expand(readout: Readout): Readout };
}

/** Refuses a fit whose system cannot be held. Call it before any long work. */
export function requireRidgeMemory(rows: Rows, nodes: number): void {
  const count = countPresent(rows);
  const elements = count < nodes ? count * (count + nodes) : nodes * nodes;
  const purpose = `A fit of ${nodes} nodes on ${count} rows`;
  requireMemory(
    8 * (elements + nodes * (rows.X.cols + 2 * rows.targets.width)),
    purpose,
    'Use fewer nodes.',
  );
}

/** `summed` stands in for the first pass over the rows. */
export function ridgeProblem(map: FeatureMap, rows: Rows, summed?: () => GramSums): RidgeProblem {
  const [count, nodes] = [countPresent(rows), widthOf(map)];
  return count < nodes ? dualProblem(map, presentRows(rows)) : primalProblem(map, rows, summed);
}

function primalProblem(map: FeatureMap, rows: Rows, summed?: () => GramSums): RidgeProblem {
  const float32Sums = isLayer(map) && map.precision === 'float32';
  return {
    order: widthOf(map),
    rounding: roundingOf(map),
    float32Sums,
    system(float64Gram) {
      const statistics =
        summed && !float64Gram
          ? summed()
          : addRows(createGramSums(map, rows), map, rows, { float64Gram });
      return primalSystem(statistics, map, float32Sums && !float64Gram);
    },
    probe: (size) => drawSample(rows, size),
    triangle: () => ({
      triangle: foldRows(createQrFactor(map, rows), map, rows),
      expand: (readout) => readout,
    }),
  };
}

function dualProblem(map: FeatureMap, rows: Rows): RidgeProblem {
  return {
    order: rows.X.rows,
    rounding: roundingOf(map),
    float32Sums: false,
    system: () => dualSystem(map, rows),
    probe: (size) => drawSample(rows, size),
    triangle() {
      const basis = rowBasis(map, rows);
      const reduced: FeatureMap = {
        width: basis.cols,
        apply: (X) => product(featuresOf(map, X), basis),
      };
      return {
        triangle: foldRows(createQrFactor(reduced, rows), reduced, rows),
        expand: ({ weights, intercept }) => ({ weights: product(weights, basis, 'NT'), intercept }),
      };
    },
  };
}
