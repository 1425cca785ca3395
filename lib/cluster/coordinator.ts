// Runs the passes of a fit as BullMQ flows. All its state is in the run's folder, so a
// coordinator that is started again picks up where the workers have got to.
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { FlowProducer, Queue } from 'bullmq';
import { UlmusError } from '../errors.js';
import { ASYNC_RULES } from '../estimator/call-options.js';
import type { Estimator } from '../estimator/estimator.js';
import type { Progress } from '../linalg/progress.js';
import { readOptions, type Settings } from '../options.js';
import { unlessAborted } from '../slices.js';
import type { Pipeline } from '../workflow/pipeline.js';
import { modelOf } from '../workflow/shards/passes.js';
import {
  RECIPE_RULES,
  type Recipe,
  type RecipeOptions,
  recipeOf,
  setupOf,
} from '../workflow/shards/recipe.js';
import {
  FOLDER,
  failureOf,
  flowOf,
  idOf,
  isShardJob,
  type JobData,
  jobsOf,
  outputOf,
  STAGES,
  type StageName,
} from './jobs.js';
import { type Connection, connect, QUEUE, REDIS, redisError, within } from './redis.js';
import { filesOfRun, openRun, readState, removeRun, writeState } from './run-folder.js';

export interface ClusterProgress extends Progress {
  /** The shards that the current pass has read. There are three passes. */
  readonly shards: number;
  /** The workers that are connected; NaN if Redis does not tell. */
  readonly workers: number;
}

interface RunOptions {
  /** `redis://HOST:PORT` or `rediss://...`. There is no default. */
  readonly redis: string;
  /** The folder that all workers share. The default is the current one. */
  readonly folder?: string | undefined;
  /** Aborting ends the call, but not the run: the same call resumes it. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: ClusterProgress) => void) | undefined;
}

export type ClusterOptions = RunOptions & RecipeOptions;

export const RUN_RULES = { ...ASYNC_RULES, redis: REDIS, folder: FOLDER };

/** Long enough for Redis to restart. */
const OUTAGE_MILLISECONDS = 30_000;
/** A flow that leaves no result is added again, in case Redis has lost it. */
const MOST_FRUITLESS_FLOWS = 3;
/** A flow that waits so long in a queue with nothing to do has lost a job. */
const MOST_IDLE_POLLS = 3;

/** What each pass is called, and the shares of the whole at which it begins and ends. */
const PROGRESS = {
  scan: ['preparing', 0, 0.1],
  survey: ['preparing', 0.1, 0.2],
  sum: ['statistics', 0.2, 0.95],
} as const;

/**
 * Fits a model to files with the workers of a Redis server. The result is that of one process.
 *
 * @param model an unfitted estimator that has `fitStream`, or a Pipeline of one
 * @param files the shards, at paths that are the same for every worker
 * @example
 * const options = { target: 'label', redis: 'redis://queue:6379', folder: '/shared/runs' };
 * const model = await trainOnCluster(new ElmClassifier({ nodes: 4000 }), files, options);
 */
export async function trainOnCluster(
  model: Estimator | Pipeline,
  files: readonly (string | URL)[],
  options: ClusterOptions,
): Promise<Pipeline> {
  const call = readOptions({ ...RECIPE_RULES, ...RUN_RULES }, options, 'trainOnCluster');
  return runRecipe(await recipeOf(model, files, call), call);
}

export async function runRecipe(
  given: Recipe,
  call: Settings<typeof RUN_RULES>,
): Promise<Pipeline> {
  const files = given.sources.files.map((file) => resolve(file));
  const recipe = { ...given, sources: { ...given.sources, files } };
  const connection = await connect(call.redis, call.signal);
  try {
    return await new Run(connection, recipe, await openRun(call.folder, recipe), call).train();
  } finally {
    connection.client.disconnect();
  }
}

class Run {
  readonly #recipe: Recipe;
  readonly #name: string;
  readonly #path: string;
  readonly #address: string;
  readonly #call: Omit<RunOptions, 'redis'>;
  readonly #queue: Queue<JobData>;
  readonly #flows: FlowProducer;
  /** Set once nothing is to be gained by resuming. */
  #isOver = false;
  /** Set once Redis has lost part of a flow. */
  #hasLostJobs = false;
  #progress: ClusterProgress | undefined;

  constructor(
    { bullmq, client, prefix, address }: Connection,
    recipe: Recipe,
    name: string,
    call: Settings<typeof RUN_RULES>,
  ) {
    this.#recipe = recipe;
    this.#name = name;
    this.#path = resolve(call.folder, name);
    this.#address = address;
    this.#call = call;
    // A lost connection shows as a command that does not return.
    const options = { connection: client, prefix };
    this.#queue = new bullmq.Queue<JobData>(QUEUE, options).on('error', () => {});
    this.#flows = new bullmq.FlowProducer(options).on('error', () => {});
  }

  async train(): Promise<Pipeline> {
    const file = (name: string): string => join(this.#path, name);
    try {
      await writeState(file(STAGES.scan.context), this.#recipe.sources);
      await this.#runStage('scan');
      this.#isOver = true;
      const setup = setupOf(this.#recipe, await readState(file(STAGES.scan.result)));
      this.#isOver = false;
      await writeState(file(STAGES.survey.context), setup);
      await this.#runStage('survey');
      await this.#runStage('sum');
      this.#isOver = true;
      const model = modelOf(setup, await readState(file(STAGES.sum.result)));
      this.#report({ ...(this.#progress as ClusterProgress), stage: 'done', fraction: 1 });
      return model;
    } finally {
      if (this.#isOver) await removeRun(this.#path);
    }
  }

  /** Polls, because events would be missed while Redis or the coordinator is down. */
  async #runStage(stage: StageName): Promise<void> {
    const end = this.#recipe.sources.files.length;
    const root: JobData = { run: this.#name, stage, begin: 0, end, last: true };
    const start = performance.now();
    for (let fruitless = 0, filesAtFlow = 0, idlePolls = 0; ; ) {
      const state = await this.#ask(this.#queue.getJobState(idOf(root)));
      const done = await filesOfRun(this.#path);
      await this.#reportStage(root, done);
      if (done.has(outputOf(root))) return;
      if (state === 'unknown') {
        [fruitless, filesAtFlow] = [done.size > filesAtFlow ? 0 : fruitless + 1, done.size];
        if (fruitless === MOST_FRUITLESS_FLOWS)
          throw this.#hasLostJobs ? this.#evicting() : this.#unshared();
        await this.#ask(this.#flows.add(flowOf(root, done)));
      }
      await this.#throwFailure(root);
      idlePolls = state !== 'unknown' && (await this.#isIdle()) ? idlePolls + 1 : 0;
      if (idlePolls >= MOST_IDLE_POLLS) await this.#ask(this.#dropFlow(root));
      const pause = Math.min(40 + (performance.now() - start) / 100, 2000);
      await unlessAborted(sleep(pause), this.#call.signal);
    }
  }

  async #ask<Answer>(command: Promise<Answer>): Promise<Answer> {
    return within(OUTAGE_MILLISECONDS, command, this.#call.signal).catch((error: unknown) => {
      throw redisError(this.#address, error);
    });
  }

  async #isIdle(): Promise<boolean> {
    return (await this.#ask(this.#queue.getJobCountByTypes('active', 'waiting', 'delayed'))) === 0;
  }

  /** Job by job, since the links between them may be what was lost. */
  async #dropFlow(root: JobData): Promise<void> {
    this.#hasLostJobs = true;
    for (const job of jobsOf(root)) await this.#queue.remove(idOf(job));
  }

  #evicting(): UlmusError {
    const reason = 'it keeps losing jobs. Set its maxmemory-policy to noeviction, and run again';
    return redisError(this.#address, reason);
  }

  #unshared(): UlmusError {
    this.#isOver = true;
    const message = `The workers took the jobs, but left nothing in ${this.#path}. Start them on the same shared folder`;
    return new UlmusError('CLUSTER_ERROR', message);
  }

  async #throwFailure(root: JobData): Promise<void> {
    const failed = await this.#ask(this.#queue.getFailed());
    const [first] = failed.filter((job) => job?.data.run === this.#name);
    if (!first) return;
    // Without their folder, the jobs that are left end at once, and take themselves off the queue.
    await removeRun(this.#path);
    await this.#ask(this.#removeJobs(root));
    const { files } = this.#recipe.sources;
    const step = first.data.last ? 'The last step' : 'A merge';
    const subject = isShardJob(first.data) ? `The shard ${files[first.data.begin]}` : step;
    throw failureOf(first.failedReason, subject);
  }

  /** BullMQ does not remove a flow while one of its jobs runs. Then the failed ones make way. */
  async #removeJobs(root: JobData): Promise<void> {
    if ((await this.#queue.remove(idOf(root))) === 1) return;
    for (const job of await this.#queue.getFailed())
      if (job?.data.run === this.#name) await this.#queue.remove(idOf(job.data));
  }

  async #reportStage(root: JobData, done: ReadonlySet<string>): Promise<void> {
    if (!this.#call.onProgress) return;
    const isRead = (begin: number): boolean =>
      done.has(outputOf({ ...root, begin, end: begin + 1, last: false }));
    const shards = [...this.#recipe.sources.files.keys()].filter(isRead).length;
    const workers = await this.#ask(this.#queue.getWorkersCount().catch(() => Number.NaN));
    const [stage, from, to] = PROGRESS[root.stage];
    const isSolving = root.stage === 'sum' && shards === root.end;
    const fraction = Math.min(from + ((to - from) * shards) / root.end, to);
    this.#report({ stage: isSolving ? 'solving' : stage, fraction, shards, workers });
  }

  #report(progress: ClusterProgress): void {
    if (isDeepStrictEqual(progress, this.#progress)) return;
    this.#progress = progress;
    this.#call.onProgress?.({ ...progress });
  }
}
