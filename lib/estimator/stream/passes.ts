// Passes over a stream. A worker thread takes one block while this thread reads the next.
import { UlmusError } from '../../errors.js';
import type { Rules, Settings } from '../../options.js';
import type { CodedRows } from '../../rows/shape.js';
import { runYielding } from '../../slices.js';
import { share } from '../background/messages.js';
import { runInBackground } from '../background/pool.js';
import type { AsyncOptions } from '../call-options.js';
import type { Method } from '../method.js';
import { type FlatTree, flatten } from '../tree.js';
import { inBlocks } from './source.js';
import type { FirstPass, PartialSums, Plan, STREAM_STEPS } from './steps.js';

export type CheckedBatches = Iterable<CodedRows> | AsyncIterable<CodedRows>;

/** Whose fit it is, and what stops it. */
export interface StreamFit {
  readonly method: Method;
  readonly settings: Settings<Rules>;
  readonly signal: AbortSignal | undefined;
}

/** Runs a step on a worker, which takes over the unshared buffers of `args`. */
export function runStep<Step extends keyof typeof STREAM_STEPS>(
  { method, settings, signal }: StreamFit,
  step: Step,
  args: readonly FlatTree[],
  onProgress?: AsyncOptions['onProgress'],
): Promise<ReturnType<(typeof STREAM_STEPS)[Step]>> {
  const request = { estimator: method.name, step, args: [flatten(settings), ...args] };
  return runInBackground('fits', request, { signal, onProgress }) as never;
}

/** The source is read at most one block ahead of the work. Null if there are no rows. */
async function fold<Total>(
  batches: CheckedBatches,
  add: (total: Total | null, block: CodedRows) => Promise<Total>,
): Promise<Total | null> {
  let running: Promise<Total> | null = null;
  for await (const block of inBlocks(batches)) {
    running = add(await running, block);
    // A failure is thrown when its result is awaited, which may be after a slow read.
    running.catch(() => {});
  }
  return running;
}

export function surveyPass(fit: StreamFit, batches: CheckedBatches): Promise<FirstPass | null> {
  return fold<FirstPass>(batches, (seen, block) =>
    runStep(fit, 'survey', [seen, block].map(flatten)),
  );
}

export async function summingPass(
  fit: StreamFit,
  plan: Plan,
  batches: CheckedBatches,
): Promise<PartialSums | null> {
  const shared = await runYielding(share(plan), fit.signal);
  return fold<PartialSums>(batches, (summed, block) =>
    runStep(fit, 'sumBlock', [shared, flatten(summed), flatten(block)]),
  );
}

export function requireRows<Total>(total: Total | null): Total {
  if (total) return total;
  throw new UlmusError('INVALID_INPUT', 'The source is empty: it gave no rows');
}
