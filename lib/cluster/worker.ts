// Takes jobs from the queue, one at a time. The sums are taken on other threads, so this one is
// free to renew the job's lock.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Worker } from 'bullmq';
import { type ErrorCode, invalidInput, UlmusError } from '../errors.js';
import { kind, numberWhere, optional, readOptions, rule } from '../options.js';
import { FOLDER, failureText, idOf, isJobData, PATH } from './jobs.js';
import { type Folders, perform, realPathOf } from './perform.js';
import { connect, QUEUE, REDIS, redisError, within } from './redis.js';

export interface WorkerOptions {
  /** `redis://HOST:PORT` or `rediss://...`. There is no default. */
  readonly redis: string;
  /** The folder shared with the coordinator, and the only one written to. The default is the current one. */
  readonly folder?: string | undefined;
  /** Further folders from which shards may be read. */
  readonly data?: readonly string[] | undefined;
  /** After a worker has been silent for so long, its job goes to another. The default is 10. */
  readonly lockSeconds?: number | undefined;
  /** Gets a line of text for each job and each lost connection. */
  readonly onLog?: ((line: string) => void) | undefined;
}

export interface ClusterWorker {
  /** Stops, and hands back the job in hand. */
  close(): Promise<void>;
}

export const WORKER_RULES = {
  redis: REDIS,
  folder: FOLDER,
  data: rule(
    kind<readonly string[]>(
      'an array of paths',
      (value) => Array.isArray(value) && value.every((path) => PATH.read(path, 'data')),
    ),
    [],
    'further folders from which shards may be read',
  ),
  lockSeconds: rule(
    numberWhere('a number from 0.1 to 86400', (value) => value >= 0.1 && value <= 86_400),
    10,
    'how long a worker may be silent before its job goes to another',
  ),
  onLog: optional(
    kind<(line: string) => void>('a function', (value) => typeof value === 'function'),
    'receives a line for each event',
  ),
};

/** Faults that another attempt, or another worker, may not meet. */
const PASSING: readonly ErrorCode[] = ['FILE_ERROR', 'OUT_OF_MEMORY', 'INTERNAL'];
/** A shard that has taken this many workers down with it fails the run. */
const MOST_STALLS = 5;
const CLOSE_MILLISECONDS = 1500;
const [LEAST_PAUSE_MILLISECONDS, MOST_PAUSE_MILLISECONDS] = [100, 5000];

/** BullMQ asks again at once when Redis refuses to hand out a job, as a full server does. */
function backingOff(Base: typeof Worker<unknown, void>, signal: AbortSignal): typeof Base {
  let pause = 0;
  return class extends Base {
    protected override async moveToActive(token: string, name?: string): Promise<Job> {
      if (pause > 0) await sleep(pause, undefined, { signal });
      pause = Math.min(2 * pause || LEAST_PAUSE_MILLISECONDS, MOST_PAUSE_MILLISECONDS);
      const job = await super.moveToActive(token, name);
      pause = 0;
      return job;
    }
  };
}

/**
 * Serves the runs of `trainOnCluster` until it is closed.
 *
 * @example
 * const worker = await startWorker({ redis: 'redis://queue:6379', folder: '/shared/runs', data: ['/shared/data'] });
 * process.once('SIGTERM', () => worker.close());
 */
export async function startWorker(options: WorkerOptions): Promise<ClusterWorker> {
  const { redis, folder, data, lockSeconds, onLog } = readOptions(
    WORKER_RULES,
    options,
    'startWorker',
  );
  const [shared, ...others] = await Promise.all([folder, ...data].map(realPathOf));
  const folders: Folders = { shared, data: others };
  const { bullmq, client, prefix, address } = await connect(redis);
  const closing = new AbortController();

  async function serve(job: Job, token?: string): Promise<void> {
    try {
      if (!isJobData(job.data)) throw invalidInput('A job', 'one of an Ulmus run', job.name);
      onLog?.(`${idOf(job.data)}: started`);
      const outcome = await perform(job.data, folders, closing.signal);
      onLog?.(`${idOf(job.data)}: ${outcome}`);
    } catch (error) {
      if (closing.signal.aborted) {
        await job.moveToWait(token);
        throw new bullmq.WaitingError();
      }
      onLog?.(`${job.id}: ${failureText(error)}`);
      const isPassing = !(error instanceof UlmusError) || PASSING.includes(error.code);
      throw new (isPassing ? Error : bullmq.UnrecoverableError)(failureText(error));
    }
  }

  const lockDuration = Math.round(1000 * lockSeconds);
  const worker = new (backingOff(bullmq.Worker, closing.signal))(QUEUE, serve, {
    connection: client,
    prefix,
    lockDuration,
    stalledInterval: Math.round(lockDuration / 2),
    maxStalledCount: MOST_STALLS,
    runRetryDelay: 500,
  });
  // An outage repeats one error at every attempt to reconnect.
  const logged = new Set<string>();
  client.on('ready', () => logged.clear());
  worker.on('error', (error) => {
    if (closing.signal.aborted) return;
    const { message } = redisError(address, error);
    if (!logged.has(message)) onLog?.(message);
    logged.add(message);
  });
  onLog?.(`Waiting for jobs from ${address}, in the folder ${shared}`);

  return {
    async close() {
      closing.abort();
      // If Redis is down, the job's lock runs out instead.
      await within(CLOSE_MILLISECONDS, worker.close()).catch(() =>
        worker.disconnect().catch(() => {}),
      );
      client.disconnect();
    },
  };
}
