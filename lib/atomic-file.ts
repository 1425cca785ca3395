import { randomUUID } from 'node:crypto';
import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileError } from './errors.js';

type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;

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
  const file = await open(temporary, 'wx', mode);
  try {
    try {
      if (mode !== undefined) await file.chmod(mode);
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}
