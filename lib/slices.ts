// Long loops on the caller's thread are written once, as generators that yield between slices.
// A synchronous call runs them straight through; an asynchronous one lets the event loop in.
import { setImmediate } from 'node:timers/promises';
import { abortError, throwIfAborted } from './errors.js';

export type Sliced<T> = Generator<void, T, void>;

const ELEMENTS_PER_SLICE = 1 << 16;
const MILLISECONDS_PER_TURN = 2;

/** Calls `work` on consecutive ranges of `count` items that each have `width` elements. */
export function* inSlices(
  count: number,
  width: number,
  work: (begin: number, end: number) => void,
): Sliced<void> {
  const step = Math.ceil(ELEMENTS_PER_SLICE / Math.max(width, 1));
  for (let begin = 0; begin < count; begin += step) {
    if (begin > 0) yield;
    work(begin, Math.min(begin + step, count));
  }
}

export function runBlocking<T>(work: Sliced<T>): T {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** A function to await between pieces of work. It lets the event loop in when its turn is due. */
export function pacer(): () => Promise<void> | undefined {
  let turnStart = performance.now();
  const takeTurns = async (): Promise<void> => {
    await setImmediate();
    turnStart = performance.now();
  };
  return () => (performance.now() - turnStart > MILLISECONDS_PER_TURN ? takeTurns() : undefined);
}

export async function runYielding<T>(work: Sliced<T>, signal?: AbortSignal): Promise<T> {
  const pause = pacer();
  for (;;) {
    throwIfAborted(signal);
    const step = work.next();
    if (step.done) return step.value;
    const turn = pause();
    if (turn) await turn;
  }
}

/** Settles as `pending` does, or rejects as soon as the signal aborts. */
export function unlessAborted<T>(pending: T | Promise<T>, signal?: AbortSignal): T | Promise<T> {
  if (!signal) return pending;
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(abortError(signal));
    signal.addEventListener('abort', stop);
    if (signal.aborted) stop();
    Promise.resolve(pending)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', stop));
  });
}
