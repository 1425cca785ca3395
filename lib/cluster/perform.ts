// Does one job. A job comes from Redis and its context from a file, so no path in them is trusted.
import { lstat, realpath } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import { fileError, invalidInput, UlmusError } from '../errors.js';
import { requireUnchanged, type Setup, type Sources } from '../workflow/shards/passes.js';
import { mergeChildren, type Span } from '../workflow/shards/tree.js';
import { isShardJob, type JobData, outputOf, STAGES, type Stage } from './jobs.js';
import { readState, writeState } from './run-folder.js';

/** Real paths. Files are written under `shared` alone, and read under any of them. */
export interface Folders {
  readonly shared: string;
  readonly data: readonly string[];
}

export function realPathOf(path: string): Promise<string> {
  return realpath(path).catch((error: unknown) => {
    throw fileError('read', path, error);
  });
}

/** Refuses a path that leads out of the folders, through links too. */
async function requireInside(path: string, folders: readonly string[]): Promise<string> {
  const real = await realPathOf(path);
  const holds = (folder: string): boolean => {
    const way = relative(folder, real);
    return way.split(sep)[0] !== '..' && !isAbsolute(way);
  };
  if (folders.some(holds)) return path;
  const message = `${path} is outside the folders of the worker, which are ${[...new Set(folders)].join(', ')}. Start it with a data folder that holds the shards`;
  throw new UlmusError('INVALID_OPTION', message);
}

function exists(path: string): Promise<boolean> {
  return lstat(path).then(
    () => true,
    () => false,
  );
}

/** A job may come twice, and may outlive its run. Neither is an error, and neither changes anything. */
export async function perform(
  job: JobData,
  folders: Folders,
  signal: AbortSignal,
): Promise<'done' | 'already done' | 'its run is not in the folder'> {
  const run = join(folders.shared, job.run);
  const output = join(run, outputOf(job));
  try {
    await requireInside(run, [folders.shared]);
    if (await exists(output)) return 'already done';
    await writeState(output, await compute(job, run, folders, signal));
    return 'done';
  } catch (error) {
    if (await exists(run)) throw error;
    return 'its run is not in the folder';
  }
}

async function compute(
  job: JobData,
  run: string,
  { shared, data }: Folders,
  signal: AbortSignal,
): Promise<unknown> {
  const read = async (name: string): Promise<unknown> =>
    readState(await requireInside(join(run, name), [shared]));
  const partOf = (span: Span): Promise<unknown> => read(outputOf({ ...job, ...span, last: false }));
  const { pass, context: contextFile }: Stage = STAGES[job.stage];
  const context = (await read(contextFile)) as Sources & Partial<Setup>;
  if (job.end > context.files.length) throw invalidInput('A job', 'for shards of its run', job);

  if (job.last) return pass.finish(context, await partOf(job), signal);
  if (!isShardJob(job))
    return mergeChildren(job, partOf, (first, second) =>
      pass.merge(context, first, second, signal),
    );
  const file = await requireInside(context.files[job.begin], [shared, ...data]);
  if (context.digests) await requireUnchanged(file, context.digests[job.begin], signal);
  return pass.part(context, file, signal);
}
