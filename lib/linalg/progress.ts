// Progress and cancellation of a background task, through memory shared with its caller.
// Outside such a task these functions only run the work, and time its stages if that is asked for.
import { abortError } from '../errors.js';
import { addon } from './addon.js';
import { timed } from './stage-clock.js';

const STAGES = ['preparing', 'statistics', 'selecting', 'solving', 'iterating', 'done'] as const;
export type Stage = (typeof STAGES)[number];

export interface Progress {
  readonly stage: Stage;
  /** The share of the whole task that is done. It never falls, and ends at 1. */
  readonly fraction: number;
}

// The slots of CallMonitor in native/bindings/call_monitor.h.
const [ABORTED, SPAN_START, SPAN_WIDTH, FRACTION, STAGE, SLOTS] = [0, 1, 2, 3, 4, 5];

let control: Float64Array | undefined;

export function createControl(): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * SLOTS));
}

export function requestAbort(shared: Float64Array): void {
  shared[ABORTED] = 1;
}

export function readProgress(shared: Float64Array): Progress {
  return { stage: STAGES[shared[STAGE]], fraction: Math.min(shared[FRACTION], 1) };
}

/** Runs `work` as a task: from now on, every native kernel on this thread obeys `shared`. */
export function underControl<T>(shared: Float64Array, work: () => T): T {
  control = shared;
  addon().setControl(shared);
  try {
    shared[SPAN_WIDTH] = 1;
    return during('preparing', 0, 1, work);
  } finally {
    control = undefined;
    addon().setControl(null);
  }
}

/**
 * Runs `work` as the part of the enclosing span from the fraction `from` to `to`.
 * Kernels report their progress within it. Throws if the task has been aborted.
 */
export function during<T>(stage: Stage, from: number, to: number, work: () => T): T {
  if (!control) return timed(stage, work);
  if (control[ABORTED]) throw abortError();
  const [start, width] = [control[SPAN_START], control[SPAN_WIDTH]];
  control[STAGE] = STAGES.indexOf(stage);
  control[FRACTION] = control[SPAN_START] = start + from * width;
  control[SPAN_WIDTH] = (to - from) * width;
  try {
    return work();
  } finally {
    control[SPAN_START] = start;
    control[SPAN_WIDTH] = width;
    control[FRACTION] = start + to * width;
  }
}
