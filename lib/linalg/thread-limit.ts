import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { show, UlmusError } from '../errors.js';

/** More callers than this can exhaust the buffers of a common OpenBLAS build. */
const MOST_THREADS = 64;

export function checkThreads(name: string, threads: unknown): number {
  if (Number.isInteger(threads) && (threads as number) >= 1) {
    return Math.min(threads as number, MOST_THREADS);
  }
  const message = `${name} must be a whole number of at least 1, but got ${show(threads)}`;
  throw new UlmusError('INVALID_OPTION', message);
}

/** ULMUS_THREADS, or else the processors that this process may really use. */
export function defaultThreads(): number {
  const text = process.env.ULMUS_THREADS;
  if (text) return checkThreads('ULMUS_THREADS', /^\d+$/.test(text) ? Number(text) : text);
  return Math.min(availableParallelism(), Math.ceil(cpuQuota('/')), MOST_THREADS);
}

/** The processors' worth of time that Linux control groups allow, under a file system root. */
export function cpuQuota(root: string): number {
  const read = (...path: string[]): string => {
    try {
      return readFileSync(join(root, ...path), 'utf8');
    } catch {
      return '';
    }
  };
  let least = Infinity;
  for (const folder of groupFolders(read('proc/self/cgroup'))) {
    const version1 = `${read(folder, 'cpu.cfs_quota_us')} ${read(folder, 'cpu.cfs_period_us')}`;
    const [quota, period] = (read(folder, 'cpu.max') || version1).split(/\s+/).map(Number);
    if (quota > 0 && period > 0) least = Math.min(least, quota / period);
  }
  return least;
}

/** The folders of this process's CPU groups and of their ancestors, whose limits also bind. */
function* groupFolders(membership: string): Generator<string> {
  for (const [, controllers, path] of membership.matchAll(/^\d+:([^:]*):(.*)$/gm)) {
    if (controllers !== '' && !controllers.split(',').includes('cpu')) continue;
    const parts = path.split('/').filter(Boolean);
    for (let depth = 0; depth <= parts.length; depth++) {
      yield join('sys/fs/cgroup', controllers, ...parts.slice(0, depth));
    }
  }
}
