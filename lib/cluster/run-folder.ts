// The files of a run. Each is written whole or not at all, so one that exists is finished work.
import { createHash, randomBytes } from 'node:crypto';
import { mkdir, readdir, rename, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../atomic-file.js';
import { fileError } from '../errors.js';
import { flatten, inflate, type Tensor } from '../estimator/tree.js';
import { packageVersion } from '../linalg/runtime.js';
import { encodeDocument, openDocument } from '../workflow/shards/documents.js';
import type { Recipe } from '../workflow/shards/recipe.js';
import { RUN_NAME } from './jobs.js';

/** The JSON of a state goes among the tensors, because a scan of long texts would overfill a header. */
interface Packed {
  readonly json: Uint8Array;
  readonly tensors: [name: string, tensor: Tensor][];
}

/** Part of a run's name, so that a folder of files in another layout is not resumed. */
const LAYOUT = 2;

export async function readState<Content>(path: string): Promise<Content> {
  const { json, tensors } = (await openDocument<Packed>('state', path)).content;
  const skeleton = JSON.parse(new TextDecoder().decode(json));
  return inflate({ skeleton, tensors: new Map(tensors) }) as Content;
}

export async function writeState(path: string, content: unknown): Promise<void> {
  const { skeleton, tensors } = flatten(content);
  const packed: Packed = { json: Buffer.from(JSON.stringify(skeleton)), tensors: [...tensors] };
  await writeAtomically(path, await encodeDocument('state', packed));
}

/** The name of the folder that an earlier run of the same recipe on the same files left, or of a new one. */
export async function openRun(folder: string, { sources, intent }: Recipe): Promise<string> {
  try {
    const hash = createHash('sha256').update(
      JSON.stringify([packageVersion(), LAYOUT, sources, intent]),
    );
    for (const file of sources.files) {
      const { size, mtimeMs } = await stat(file);
      hash.update(` ${size} ${mtimeMs}`);
    }
    const prefix = `ulmus-run-${hash.digest('hex').slice(0, 16)}-`;
    const names = await readdir(folder);
    const earlier = names.find((name) => name.startsWith(prefix) && RUN_NAME.test(name));
    // Jobs of a run that has ended may still be queued. They must not find the folder of the next.
    const name = earlier ?? prefix + randomBytes(4).toString('hex');
    if (!earlier) await mkdir(join(folder, name));
    return name;
  } catch (error) {
    throw fileError('start a run in', folder, error);
  }
}

export async function filesOfRun(path: string): Promise<Set<string>> {
  try {
    return new Set(await readdir(path));
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** The folder is first moved out of the way of any worker that is about to write to it. */
export async function removeRun(path: string): Promise<void> {
  try {
    await rename(path, `${path}.ended`);
    await rm(`${path}.ended`, { recursive: true, maxRetries: 3 });
  } catch (error) {
    throw fileError('remove', path, error);
  }
}
