// A fit on rows that are never held together.

import { UlmusError } from '../../errors.js';
import type { Progress, Stage } from '../../linalg/progress.js';
import { joinRows } from '../../rows/row-buffer.js';
import { countPresent } from '../../rows/rows.js';
import type { CodedRows } from '../../rows/shape.js';
import { runYielding } from '../../slices.js';
import { rowsToFixMap, surveySize } from '../additive.js';
import { share } from '../background/messages.js';
import { PROGRESS_MILLISECONDS } from '../background/pool.js';
import type { Fitted } from '../steps.js';
import { flatten } from '../tree.js';
import {
  type CheckedBatches,
  requireRows,
  runStep,
  type StreamFit,
  summingPass,
  surveyPass,
} from './passes.js';
import { type BatchReader, readBatches } from './source.js';
import { type PartialSums, type Plan, requireAdditive } from './steps.js';

export interface StreamProgress extends Progress {
  /** The rows read in this pass. `fraction` rises within a pass only if their total is known. */
  readonly rows: number;
}

export interface StreamOptions {
  /** Aborting rejects the call at once, closes the source and leaves the model as it was. */
  readonly signal?: AbortSignal | undefined;
  /** Called on the caller's thread, about 20 times a second at most. */
  readonly onProgress?: ((progress: StreamProgress) => void) | undefined;
}

/** The shares of the whole at which summing and solving begin. */
const [SUMMING, SOLVING] = [0.05, 0.9];

/** Counts the rows of each pass, and tells the listener. */
class Meter {
  rows = 0;
  #fraction = 0;
  readonly #listener: StreamOptions['onProgress'];

  constructor(listener: StreamOptions['onProgress']) {
    this.#listener = listener;
  }

  report(stage: Stage, fraction: number): void {
    this.#fraction = Math.max(this.#fraction, fraction);
    this.#listener?.({ stage, fraction: this.#fraction, rows: this.rows });
  }

  async *watch(stage: Stage, batches: CheckedBatches, total = Infinity): AsyncGenerator<CodedRows> {
    let reported = -Infinity;
    this.rows = 0;
    for await (const batch of batches) {
      this.rows += batch.rows.X.rows;
      if (performance.now() - reported >= PROGRESS_MILLISECONDS) {
        const done = SUMMING + (SOLVING - SUMMING) * Math.min(this.rows / total, 1);
        this.report(stage, stage === 'preparing' ? 0 : done);
        reported = performance.now();
      }
      yield batch;
    }
  }
}

export async function learnFromStream(
  fit: StreamFit,
  source: unknown,
  read: BatchReader,
  onProgress: StreamOptions['onProgress'],
): Promise<Fitted> {
  requireAdditive(fit.method, fit.settings, 'learn from a stream');
  const meter = new Meter(onProgress);
  const open = (): AsyncGenerator<CodedRows> => readBatches(source, read, fit.signal);
  const learn = typeof source === 'function' ? learnInPasses : learnInOnePass;
  const fitted = await learn(fit, open, meter);
  meter.report('done', 1);
  return fitted;
}

type Opener = () => AsyncGenerator<CodedRows>;

async function planFrom(fit: StreamFit, batches: CheckedBatches): Promise<Plan> {
  return runStep(fit, 'plan', [flatten(requireRows(await surveyPass(fit, batches)))]);
}

/** As `fit` does: the map comes from all rows, and a solve that needs finer sums gets them. */
async function learnInPasses(fit: StreamFit, open: Opener, meter: Meter): Promise<Fitted> {
  let plan = await planFrom(fit, meter.watch('preparing', open()));
  const total = meter.rows;
  for (;;) {
    const summed = await summingPass(fit, plan, meter.watch('statistics', open(), total));
    if (meter.rows !== total) {
      const message = `The source gave ${total} rows at first, but ${meter.rows} when it was called again. It must start afresh each time`;
      throw new UlmusError('INVALID_INPUT', message);
    }
    const outcome = await solve(fit, plan, requireRows(summed), true, meter);
    if ('fitted' in outcome) return outcome.fitted;
    plan = { ...plan, ...outcome };
  }
}

async function learnInOnePass(fit: StreamFit, open: Opener, meter: Meter): Promise<Fitted> {
  if (fit.settings.classWeight === 'balanced') {
    const message = `Option classWeight 'balanced' must count the labels first. Pass a function that returns the stream, or give each label its weight`;
    throw new UlmusError('UNSUPPORTED', message);
  }
  const batches = meter.watch('statistics', open());
  try {
    const head = await takeHead(batches, surveySize(fit.method.additive, fit.settings));
    const plan = await planFrom(fit, head);
    const summed = await summingPass(fit, plan, chain(head, batches));
    const outcome = await solve(fit, plan, requireRows(summed), false, meter);
    return (outcome as { fitted: Fitted }).fitted;
  } finally {
    await batches.return(undefined);
  }
}

/** The first batch, and more if it is too small to fix the feature map. */
async function takeHead(batches: AsyncIterator<CodedRows>, sampleSize = 0): Promise<CodedRows[]> {
  const head: CodedRows[] = [];
  for (let count = 0; ; ) {
    const { done, value } = await batches.next();
    if (done) return head;
    count += countPresent(value.rows);
    if (count >= Math.max(rowsToFixMap(head.length), sampleSize)) return [...head, value];
    // The source may write over this batch when it makes the next.
    head.push({ ...value, rows: joinRows([value.rows]) });
  }
}

/** Lets go of each batch of the head once it is used. */
async function* chain(head: CodedRows[], rest: CheckedBatches): AsyncGenerator<CodedRows> {
  while (head.length > 0) yield head.shift() as CodedRows;
  yield* rest;
}

async function solve(
  fit: StreamFit,
  plan: Plan,
  summed: PartialSums,
  canReread: boolean,
  meter: Meter,
): Promise<{ fitted: Fitted } | Pick<Plan, 'detail' | 'design'>> {
  const args = [await runYielding(share(plan), fit.signal), flatten(summed), flatten(canReread)];
  return runStep(fit, 'conclude', args, ({ stage, fraction }) => {
    if (stage !== 'done') meter.report('solving', SOLVING + (0.99 - SOLVING) * fraction);
  });
}
