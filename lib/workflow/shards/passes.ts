// The three passes of a fit over files: scan them for the table encoder, survey the encoded rows
// for the scaler and the layer, and sum. Each makes a part of every file, and parts merge.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { Encoding } from '../../data/encoder/encoding.js';
import type { EncoderSettings } from '../../data/encoder/options.js';
import { mergeSummaries, summarise, type TableSummary } from '../../data/encoder/summary.js';
import { type Fingerprint, Fingerprints } from '../../data/fingerprints.js';
import { batchesOf } from '../../data/read.js';
import type { Reading } from '../../data/read-options.js';
import type { ColumnReference, Table } from '../../data/table.js';
import { fileError, show, throwIfAborted, UlmusError } from '../../errors.js';
import { type Estimator, FITTED, METHOD, READ_BATCH } from '../../estimator/estimator.js';
import type { Fitted } from '../../estimator/steps.js';
import {
  type CheckedBatches,
  requireRows,
  runStep,
  type StreamFit,
  summingPass,
  surveyPass,
} from '../../estimator/stream/passes.js';
import { readBatches } from '../../estimator/stream/source.js';
import type { FirstPass, PartialSums, Plan } from '../../estimator/stream/steps.js';
import { flatten } from '../../estimator/tree.js';
import type { Label } from '../../rows/targets.js';
import { runYielding } from '../../slices.js';
import { CATALOG } from '../catalog.js';
import { type Pipeline, pipelineOf } from '../pipeline.js';
import { examplesOf } from '../stream-chain.js';

/** The files, and how to read them. */
export interface Sources {
  readonly files: readonly string[];
  readonly reading: Omit<Reading, 'name' | 'notify' | 'signal'>;
  readonly targets: readonly ColumnReference[];
  readonly encoder: EncoderSettings;
}

export interface Scan {
  readonly summary: TableSummary;
  /** The SHA-256 of each file, by which it is known from then on. */
  readonly digests: readonly string[];
  /** Of the rows in each file. A scan by an earlier release has none. */
  readonly fingerprints?: readonly Fingerprint[];
}

/** All that the scan has fixed. */
export interface Setup extends Sources, Pick<Scan, 'digests'> {
  readonly encoding: Encoding;
  readonly estimator: string;
  readonly options: object;
}

export interface ShardPlan extends Setup {
  readonly plan: Plan;
  readonly classes?: readonly Label[] | undefined;
}

type Signal = AbortSignal | undefined;

export interface Pass<Context, Part, Result> {
  part(context: Context, file: string, signal: Signal): Promise<Part>;
  /** Takes over both parts. */
  merge(context: Context, first: Part, second: Part, signal: Signal): Promise<Part>;
  finish(context: Context, total: Part, signal: Signal): Promise<Result>;
}

export async function digestOf(file: string, signal: Signal): Promise<string> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(file, { signal, highWaterMark: 2 ** 20 }))
      hash.update(chunk);
  } catch (error) {
    throwIfAborted(signal);
    throw fileError('read', file, error);
  }
  return hash.digest('hex');
}

/** Refuses a file that is not the one that was scanned. */
export async function requireUnchanged(
  file: string,
  digest: string,
  signal: Signal,
): Promise<void> {
  if ((await digestOf(file, signal)) === digest) return;
  throw new UlmusError('INVALID_INPUT', `${file} has changed since it was first read`);
}

function tablesOf({ reading }: Sources, file: string, signal: Signal): AsyncGenerator<Table> {
  return batchesOf(file, { ...reading, name: file, signal, notify() {} });
}

export const SCAN: Pass<Sources, Scan, Scan> = {
  async part(sources, file, signal) {
    const digest = await digestOf(file, signal);
    let summary: TableSummary | undefined;
    const fingerprints = new Fingerprints();
    for await (const table of tablesOf(sources, file, signal)) {
      const more = await runYielding(summarise(table, sources.targets, sources.encoder), signal);
      summary = mergeSummaries(summary, more);
      fingerprints.add(table);
    }
    return {
      summary: summary as TableSummary,
      digests: [digest],
      fingerprints: fingerprints.files,
    };
  },
  merge: async (_, first, second) => ({
    summary: mergeSummaries(first.summary, second.summary),
    digests: [...first.digests, ...second.digests],
    fingerprints: [first, second].flatMap(({ fingerprints = [] }) => fingerprints),
  }),
  finish: async (_, scan) => scan,
};

function estimatorOf({ estimator, options }: Setup): Estimator {
  const entry = CATALOG.get(estimator);
  if (entry) return entry.create(options);
  throw new UlmusError('NEWER_MODEL', `The plan uses ${show(estimator)}. Upgrade to a newer Ulmus`);
}

function streamFitOf(setup: Setup, signal: Signal): StreamFit {
  const model = estimatorOf(setup);
  return { method: model[METHOD], settings: model.options, signal };
}

function rowsOf(setup: Setup, file: string, signal: Signal): CheckedBatches {
  const examples = examplesOf(setup.encoding, () => tablesOf(setup, file, signal), signal);
  const model = estimatorOf(setup);
  return readBatches(examples, (batch) => model[READ_BATCH](batch), signal);
}

/** A part is null if no row of its files has a target. */
export const SURVEY: Pass<Setup, FirstPass | null, ShardPlan> = {
  part: (setup, file, signal) =>
    surveyPass(streamFitOf(setup, signal), rowsOf(setup, file, signal)),
  merge: async (setup, first, second, signal) =>
    first && second
      ? runStep(streamFitOf(setup, signal), 'joinFirstPasses', [first, second].map(flatten))
      : (first ?? second),
  async finish(setup, seen, signal) {
    const { classes } = requireRows(seen).layout.coding;
    return {
      ...setup,
      classes,
      plan: await runStep(streamFitOf(setup, signal), 'plan', [flatten(seen)]),
    };
  },
};

/** Its `finish` takes over the plan. */
export const SUM: Pass<ShardPlan, PartialSums | null, Fitted> = {
  part: (shared, file, signal) =>
    summingPass(streamFitOf(shared, signal), shared.plan, rowsOf(shared, file, signal)),
  merge: async (shared, first, second, signal) =>
    first && second
      ? runStep(streamFitOf(shared, signal), 'joinPartialSums', [first, second].map(flatten))
      : (first ?? second),
  async finish(shared, summed, signal) {
    const args = [shared.plan, requireRows(summed), false].map(flatten);
    return ((await runStep(streamFitOf(shared, signal), 'conclude', args)) as { fitted: Fitted })
      .fitted;
  },
};

export function modelOf(setup: Setup, fitted: Fitted): Pipeline {
  const model = estimatorOf(setup);
  model[FITTED] = fitted;
  return pipelineOf({ encoding: setup.encoding, steps: [model] }, setup.encoder);
}
