import { availableParallelism } from 'node:os';
import { show, UlmusError } from '../errors.js';
import { controlGroups } from './control-groups.js';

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
  let least = Infinity;
  for (const read of controlGroups(root, 'cpu')) {
    const version1 = `${read('cpu.cfs_quota_us')} ${read('cpu.cfs_period_us')}`;
    const [quota, period] = (read('cpu.max') || version1).split(/\s+/).map(Number);
    if (quota > 0 && period > 0) least = Math.min(least, quota / period);
  }
  return least;
}
