// The Linux control groups of this process. Elsewhere there are none.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Gives the text of a file in one folder; empty if it cannot be read. */
export type FolderReader = (file: string) => string;

export function readerOf(...folder: string[]): FolderReader {
  return (file) => {
    try {
      return readFileSync(join(...folder, file), 'utf8');
    } catch {
      return '';
    }
  };
}

/** The groups of a controller and their ancestors, whose limits also bind, under a file system root. */
export function* controlGroups(
  root: string,
  controller: 'cpu' | 'memory',
): Generator<FolderReader> {
  const membership = readerOf(root, 'proc/self')('cgroup');
  for (const [, controllers, path] of membership.matchAll(/^\d+:([^:]*):(.*)$/gm)) {
    if (controllers !== '' && !controllers.split(',').includes(controller)) continue;
    const parts = path.split('/').filter(Boolean);
    for (let depth = 0; depth <= parts.length; depth++)
      yield readerOf(root, 'sys/fs/cgroup', controllers, ...parts.slice(0, depth));
  }
}
