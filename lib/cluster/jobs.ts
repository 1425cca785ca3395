// The jobs of a run. A job names its work; its inputs and its output are files in the run's folder.
import type { FlowJob } from 'bullmq';
import { type ErrorCode, messageOf, UlmusError } from '../errors.js';
import { kind, rule } from '../options.js';
import { type Pass, SCAN, type Sources, SUM, SURVEY } from '../workflow/shards/passes.js';
import { childrenOf, type Span } from '../workflow/shards/tree.js';
import { QUEUE } from './redis.js';

export const PATH = kind<string>('a path', (value) => typeof value === 'string' && value !== '');
export const FOLDER = rule(PATH, '.', 'the folder that the coordinator and all workers share');

/** The name of a run's folder: a hash of what was asked for, and a part that is never reused. */
export const RUN_NAME = /^ulmus-run-[0-9a-f]{16}-\w+$/;

export interface Stage {
  readonly pass: Pass<Sources, unknown, unknown>;
  /** The file that every job of the stage reads, and the one that its last job writes. */
  readonly context: string;
  readonly result: string;
}

export const STAGES = {
  scan: { pass: SCAN, context: 'sources', result: 'scanned' },
  survey: { pass: SURVEY, context: 'setup', result: 'plan' },
  sum: { pass: SUM, context: 'plan', result: 'model' },
} satisfies Record<string, Stage>;

export type StageName = keyof typeof STAGES;

/** Reads one shard, merges the children of a span, or finishes the stage from all shards. */
export interface JobData extends Span {
  readonly run: string;
  readonly stage: StageName;
  readonly last: boolean;
}

export function isJobData(data: unknown): data is JobData {
  const { run, stage, begin, end } = Object(data);
  const isSpan = Number.isInteger(begin) && Number.isInteger(end) && begin >= 0 && begin < end;
  return isSpan && RUN_NAME.test(run) && Object.hasOwn(STAGES, stage);
}

export function outputOf({ stage, begin, end, last }: JobData): string {
  return last ? STAGES[stage].result : `${stage}-${begin}-${end}`;
}

export function idOf(job: JobData): string {
  return `${job.run}.${outputOf(job)}`;
}

export function isShardJob({ begin, end, last }: JobData): boolean {
  return !last && end - begin === 1;
}

function childJobs(job: JobData): JobData[] {
  const spans = job.last ? [job] : childrenOf(job);
  return spans.map(({ begin, end }) => ({ ...job, begin, end, last: false }));
}

/** The job and all that it waits for. */
export function jobsOf(job: JobData): JobData[] {
  return [job, ...childJobs(job).flatMap(jobsOf)];
}

/** The job and those that it waits for, apart from the ones whose output is among `done`. */
export function flowOf(job: JobData, done: ReadonlySet<string>): FlowJob {
  const children = childJobs(job).filter((child) => !done.has(outputOf(child)));
  const backoff = { type: 'exponential', delay: 500 };
  return {
    queueName: QUEUE,
    name: job.stage,
    data: job,
    opts: { jobId: idOf(job), attempts: 3, backoff, removeOnComplete: true },
    children: children.map((child) => flowOf(child, done)),
  };
}

/** A failure crosses Redis as text, with its code in front. */
export function failureText(error: unknown): string {
  return `${error instanceof UlmusError ? error.code : 'INTERNAL'}: ${messageOf(error)}`;
}

/** BullMQ's own reasons, such as a job that stalled too often, have no code. */
export function failureOf(text: string, subject: string): UlmusError {
  const [, code = 'CLUSTER_ERROR', reason] = /^(?:([A-Z_]+): )?(.*)$/s.exec(text) as string[];
  return new UlmusError(code as ErrorCode, `${subject} failed: ${reason}`);
}
