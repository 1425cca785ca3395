// Measures the processor's ceilings, and how near to them each stage of an ELM's fit runs.

import { PRECISIONS, type Precision } from '../kernels/layer.js';
import { addon } from '../linalg/addon.js';
import type { Matrix } from '../linalg/matrix.js';
import { info } from '../linalg/runtime.js';
import { ElmClassifier } from '../methods/index.js';

export interface StageTime {
  readonly stage: string;
  readonly seconds: number;
  /** The time that its arithmetic takes at the ceiling, over `seconds`; null where not counted. */
  readonly shareOfCeiling: number | null;
}

/** Operations a second on all threads; null on a processor for which there is no measure. */
export type Ceilings = Record<Precision, number | null>;

/** The native functions that make up each stage. All else is the last stage. */
const STAGES: Record<string, string[]> = {
  'scaler and layer': ['firstNonFinite', 'addColumnSums', 'fillRandom', 'quantizeColumns', 'scale'],
  'fused pass': ['accumulate'],
  Cholesky: ['cholesky', 'narrowLower', 'mirror'],
  'solve and calibrate': [
    'solveTriangular',
    'inverseNormEstimate',
    'computeFeatures',
    'hashRows',
    'addProduct',
  ],
};

function secondsOf(work: () => void): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** The best sustained rate of multiply-adds that never leave the registers. */
export function measureCeilings(): Ceilings {
  const entries = PRECISIONS.map((precision, index) => {
    const rates = Array.from({ length: 5 }, () => {
      let operations = 0;
      const seconds = secondsOf(() => {
        operations = addon().spin(index, 16 * info().threads);
      });
      return operations / seconds;
    });
    return [precision, Math.max(...rates) || null];
  });
  return Object.fromEntries(entries);
}

/** The seconds that `work` spends in each stage's native functions. */
function timeStages(work: () => void): Map<string, number> {
  const bindings = addon() as unknown as Record<string, (...args: unknown[]) => unknown>;
  const originals = { ...bindings };
  const times = new Map(Object.keys(STAGES).map((stage) => [stage, 0]));
  for (const [stage, names] of Object.entries(STAGES)) {
    for (const name of names) {
      bindings[name] = (...args) => {
        const start = performance.now();
        const result = originals[name](...args);
        times.set(stage, (times.get(stage) ?? 0) + (performance.now() - start) / 1000);
        return result;
      };
    }
  }
  try {
    const total = secondsOf(work);
    const inStages = [...times.values()].reduce((sum, seconds) => sum + seconds);
    return times.set('other', total - inStages).set('whole fit', total);
  } finally {
    Object.assign(bindings, originals);
  }
}

/** Fits byte images with a fixed ridge. Products with zero inputs count, though floats skip them. */
export function profileFit(
  { X, y }: { X: Matrix; y: ArrayLike<number> },
  options: { nodes: number; precision: Precision },
  ceilings: Ceilings,
): StageTime[] {
  const { nodes, precision } = options;
  const model = new ElmClassifier({ ...options, scale: 'max', ridge: 1 });
  const times = timeStages(() => model.fit(X, y));
  const pass = (X.rows * nodes * (nodes + 2 * X.cols)) / (ceilings[precision] ?? Number.NaN);
  const factor =
    nodes ** 3 / 3 / (ceilings[model.report.refined ? 'float32' : 'float64'] ?? Number.NaN);
  // The whole fit is held to the ceiling of its precision, the float64 stages included.
  const ideal: Record<string, number> = { 'fused pass': pass, Cholesky: factor, 'whole fit': pass };
  return [...times].map(([stage, seconds]) => ({
    stage,
    seconds,
    shareOfCeiling: ideal[stage] / seconds || null,
  }));
}
