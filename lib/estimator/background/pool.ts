// Runs an estimator's steps on worker threads. The workers only drive the computation:
// its kernels queue for the process's one thread budget.
import type { Piscina } from 'piscina';
import { abortError, messageOf, throwIfAborted, UlmusError } from '../../errors.js';
import { createControl, type Progress, readProgress, requestAbort } from '../../linalg/progress.js';
import { info } from '../../linalg/runtime.js';
import type { AsyncOptions } from '../call-options.js';
import { inflate } from '../tree.js';
import { movableBuffers, type Reply, type Request } from './messages.js';

/** Each lane has its own workers, so that a prediction never queues behind fits. */
export type Lane = 'fits' | 'predictions';

export const PROGRESS_MILLISECONDS = 50;
const IDLE_MILLISECONDS = 5000;

const pools: Partial<Record<Lane, Promise<Piscina>>> = {};

async function createPool(): Promise<Piscina> {
  const { threads } = info();
  // Loaded on demand: synchronous programs never pay for it.
  const { Piscina } = await import('piscina');
  const pool = new Piscina({
    filename: new URL('../../workflow/worker.js', import.meta.url).href,
    minThreads: 0,
    maxThreads: Math.max(2, threads),
    idleTimeout: IDLE_MILLISECONDS,
    // A worker that waits in Atomics.wait never collects the garbage of its last task.
    atomics: 'disabled',
    // Flags of the main program, such as --input-type, can be invalid in a worker.
    execArgv: [],
    recordTiming: false,
  });
  // A worker that fails between tasks is replaced; without a listener it would end the process.
  return pool.on('error', () => {});
}

async function send(lane: Lane, request: Request): Promise<unknown> {
  pools[lane] ??= createPool();
  const pool = await pools[lane];
  const transferList = movableBuffers(request.args);
  const reply: Reply = await pool.run(request, { transferList }).catch((cause: unknown) => {
    throw new UlmusError('INTERNAL', `A worker thread failed: ${messageOf(cause)}`, { cause });
  });
  if ('failure' in reply) throw new UlmusError(reply.failure.code, reply.failure.message);
  return inflate(reply.result);
}

/**
 * Runs a step on a worker, which takes over the unshared buffers of its arguments.
 * An abort, or an exception from `onProgress`, rejects at once; the worker stops at its next tile.
 */
export async function runInBackground(
  lane: Lane,
  request: Omit<Request, 'control'>,
  { signal, onProgress }: AsyncOptions,
): Promise<unknown> {
  throwIfAborted(signal);
  const control = createControl();
  let stop: (reason: unknown) => void = () => {};
  const stopped = new Promise<never>((_, reject) => {
    stop = reject;
  });
  const onAbort = (): void => stop(abortError(signal));
  const report = progressReporter(onProgress, (error) => stop(error));
  const timer =
    onProgress && setInterval(() => report(readProgress(control)), PROGRESS_MILLISECONDS);
  signal?.addEventListener('abort', onAbort);
  try {
    report(readProgress(control));
    const result = await Promise.race([stopped, send(lane, { ...request, control })]);
    report({ stage: 'done', fraction: 1 });
    return await Promise.race([stopped, result]);
  } finally {
    requestAbort(control);
    clearInterval(timer);
    signal?.removeEventListener('abort', onAbort);
  }
}

/** Passes on changes only, and never a fraction below an earlier one. */
function progressReporter(
  onProgress: AsyncOptions['onProgress'],
  onError: (error: unknown) => void,
): (progress: Progress) => void {
  let last: Progress | undefined;
  return ({ stage, fraction }) => {
    if (stage === last?.stage && fraction <= last.fraction) return;
    last = { stage, fraction: Math.max(fraction, last?.fraction ?? 0) };
    try {
      onProgress?.({ ...last });
    } catch (error) {
      onError(error);
    }
  };
}
