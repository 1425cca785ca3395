// Passes over a stream. A worker thread takes one block while this thread reads the next.
import { UlmusError } from '../../errors.js';
import type { Rules, Settings } from '../../options.js';
import { finishGently } from '../../slices.js';
import { share } from '../background/messages.js';
import { runInBackground } from '../background/pool.js';
import type { AsyncOptions } from '../call-options.js';
import type { CodedRows } from '../layout.js';
import type { Method } from '../method.js';
import { type FlatTree, flatten } from '../tree.js';
import { inBlocks } from './source.js';
import type { Census, Plan, STREAM_STEPS, Tally } from './steps.js';

export type CheckedBatches = Iterable<CodedRows> | AsyncIterable<CodedRows>;

/** Whose fit it is, and what stops it. */
export interface Task {
  readonly method: Method;
  readonly settings: Settings<Rules>;
  readonly signal: AbortSignal | undefined;
}

/** Runs a step on a worker, which takes over the unshared buffers of `args`. */
export function runStep<Step extends keyof typeof STREAM_STEPS>(
  { method, settings, signal }: Task,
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

export function surveyPass(task: Task, batches: CheckedBatches): Promise<Census | null> {
  return fold<Census>(batches, (census, block) =>
    runStep(task, 'survey', [census, block].map(flatten)),
  );
}

export async function summingPass(
  task: Task,
  plan: Plan,
  batches: CheckedBatches,
): Promise<Tally | null> {
  const shared = await finishGently(share(plan), task.signal);
  return fold<Tally>(batches, (tally, block) =>
    runStep(task, 'sumBlock', [shared, flatten(tally), flatten(block)]),
  );
}

export function requireRows<Total>(total: Total | null): Total {
  if (total) return total;
  throw new UlmusError('INVALID_INPUT', 'The source is empty: it gave no rows');
}
