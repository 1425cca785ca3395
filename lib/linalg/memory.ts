import { constants } from 'node:buffer';
import { freemem, totalmem } from 'node:os';
import { UlmusError } from '../errors.js';

/** Smaller requests are not worth asking the system about. */
const NEGLIGIBLE_BYTES = 2 ** 26;

export function formatBytes(bytes: number): string {
  return bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

export function availableMemory(): number {
  // Only Linux counts the caches that it would give back as free.
  const machine = process.platform === 'linux' ? freemem() : totalmem();
  const container = process.constrainedMemory() || Infinity;
  return Math.max(0, Math.min(machine, container - process.memoryUsage.rss()));
}

export function hasMemory(bytes: number): boolean {
  return bytes < NEGLIGIBLE_BYTES || bytes <= availableMemory();
}

/** Refuses at once what would otherwise fail late, or have the process killed. */
export function requireMemory(bytes: number, purpose: string, remedy = ''): void {
  if (hasMemory(bytes)) return;
  const need = `${purpose} needs ${formatBytes(bytes)} of memory`;
  const message = `${need}, but ${formatBytes(availableMemory())} is available. ${remedy}`;
  throw new UlmusError('OUT_OF_MEMORY', message.trim());
}

export interface ArrayType<Data> {
  new (length: number): Data;
  readonly BYTES_PER_ELEMENT: number;
}

/** A typed array of zeros, or an error that gives its size. */
export function allocate<Data>(type: ArrayType<Data>, length: number): Data {
  const bytes = length * type.BYTES_PER_ELEMENT;
  if (bytes < NEGLIGIBLE_BYTES) return new type(length);
  const purpose = `An array of ${length} numbers`;
  requireMemory(bytes, purpose);
  try {
    return new type(length);
  } catch (cause) {
    const limit = length > constants.MAX_LENGTH ? 'is longer than Node allows' : 'was refused';
    const message = `${purpose} (${formatBytes(bytes)} of memory) ${limit}`;
    throw new UlmusError('OUT_OF_MEMORY', message, { cause });
  }
}
