import { randomUUID } from 'node:crypto';
import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileError } from './errors.js';

type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;

type Watcher = (temporary: string, unfinished: boolean) => void;

let watcher: Watcher | undefined;

/** For a program that must remove the temporary files itself if it is ended abruptly. */
export function watchTemporaryFiles(watch: Watcher): void {
  watcher = watch;
}

/** Replaces a file with `content`, whole or not at all. Links and permissions are kept. */
export async function writeAtomically(path: string | URL, content: Content): Promise<void> {
  try {
    const name = path instanceof URL ? fileURLToPath(path) : path;
    const existing = await stat(name).catch(() => undefined);
    // A device or a pipe must be written to, not replaced.
    if (existing && !existing.isFile()) return await writeFile(name, content);
    await replace(existing ? await realpath(name) : name, content, existing?.mode);
  } catch (error) {
    throw fileError('write', path, error);
  }
}

async function replace(target: string, content: Content, mode: number | undefined): Promise<void> {
  const temporary = join(dirname(target), `.ulmus-${randomUUID()}.tmp`);
  watcher?.(temporary, true);
  try {
    const file = await open(temporary, 'wx', mode);
    try {
      if (mode !== undefined) await file.chmod(mode);
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw error;
  } finally {
    watcher?.(temporary, false);
  }
}
