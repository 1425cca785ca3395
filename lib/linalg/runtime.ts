import { readFileSync } from 'node:fs';
import { addon } from './addon.js';
import { checkThreads } from './thread-limit.js';

export interface Info {
  /** The version of Ulmus. */
  readonly version: string;
  /** The BLAS library and its version. */
  readonly blas: string;
  /** The processor whose kernels the BLAS library runs. */
  readonly core: string;
  /** What Ulmus's own kernels use: `avx512-vnni`, `avx2`, `neon-dotprod` or `portable`. */
  readonly instructionSet: string;
  /** The most threads that compute at once in this process. */
  readonly threads: number;
}

export function packageVersion(): string {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
}

/** What this process computes with. */
export function info(): Info {
  const native = addon();
  return {
    version: packageVersion(),
    blas: native.blasConfiguration().split(' ', 2).join(' '),
    core: native.blasCore(),
    instructionSet: native.instructionSet(),
    threads: native.threadBudget(),
  };
}

/**
 * Sets the one thread budget that all fits, predictions and workers of this process share.
 * Results do not depend on it.
 *
 * @param threads 1 or more; at most 64 are used
 * @example setThreads(2);
 */
export function setThreads(threads: number): void {
  addon().setThreadBudget(checkThreads('threads', threads));
}
