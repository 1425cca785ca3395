// Measures the processor's ceilings, and how near to them each stage of an ELM's fit runs.

import { PRECISIONS, type Precision } from '../kernels/layer.js';
import { addon } from '../linalg/addon.js';
import type { Matrix } from '../linalg/matrix.js';
import type { Stage } from '../linalg/progress.js';
import { info } from '../linalg/runtime.js';
import { timeStages } from '../linalg/stage-clock.js';
import { ElmClassifier } from '../methods/index.js';

export interface StageTime {
  readonly stage: string;
  readonly seconds: number;
  /** The time that its arithmetic takes at the ceiling, over `seconds`; null where not counted. */
  readonly shareOfCeiling: number | null;
}

/** Operations a second on all threads; null on a processor for which there is no measure. */
export type Ceilings = Record<Precision, number | null>;

/** The rows of the table, each with the stages of a fit that it adds up. */
const ROWS: Record<string, readonly (Stage | 'factoring' | 'other')[]> = {
  'scaler and layer': ['preparing'],
  'fused pass': ['statistics'],
  Cholesky: ['factoring'],
  'solve and calibrate': ['selecting', 'solving', 'iterating'],
  other: ['other'],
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

/** The seconds of each row, and last of the whole. */
function timeRows(work: () => void): [row: string, seconds: number][] {
  const times = timeStages(work);
  const total = (stages: readonly string[]): number =>
    stages.reduce((sum, stage) => sum + (times.get(stage) ?? 0), 0);
  const rows = { ...ROWS, 'whole fit': [...times.keys()] };
  return Object.entries(rows).map(([row, stages]) => [row, total(stages)]);
}

/** Fits byte images with a fixed ridge. Products with zero inputs count, though most are skipped. */
export function profileFit(
  { X, y }: { X: Matrix; y: ArrayLike<number> },
  options: { nodes: number; precision: Precision },
  ceilings: Ceilings,
): StageTime[] {
  const { nodes, precision } = options;
  const model = new ElmClassifier({ ...options, scale: 'max', ridge: 1 });
  const times = timeRows(() => model.fit(X, y));
  const pass = (X.rows * nodes * (nodes + 2 * X.cols)) / (ceilings[precision] ?? Number.NaN);
  const factor =
    nodes ** 3 / 3 / (ceilings[model.report.refined ? 'float32' : 'float64'] ?? Number.NaN);
  // The whole fit is held to the ceiling of its precision, the float64 stages included.
  const ideal: Record<string, number> = { 'fused pass': pass, Cholesky: factor, 'whole fit': pass };
  return times.map(([stage, seconds]) => ({
    stage,
    seconds,
    shareOfCeiling: ideal[stage] / seconds || null,
  }));
}
