import { constants } from 'node:buffer';
import { UlmusError } from '../errors.js';
import { memoryRoom } from './memory-limits.js';

/** Smaller requests are not worth asking the system about. */
const NEGLIGIBLE_BYTES = 2 ** 26;

export function formatBytes(bytes: number): string {
  return bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}

export function availableMemory(): number {
  return memoryRoom().bytes;
}

export function hasMemory(bytes: number): boolean {
  return bytes < NEGLIGIBLE_BYTES || bytes <= availableMemory();
}

/** Refuses at once what would otherwise fail late, or have the process killed. */
export function requireMemory(bytes: number, purpose: string, remedy = ''): void {
  if (hasMemory(bytes)) return;
  const room = memoryRoom();
  const need = `${purpose} needs ${formatBytes(bytes)} of memory`;
  const message = `${need}, but the process has ${formatBytes(room.bytes)} left ${room.where}. ${remedy}`;
  throw new UlmusError('OUT_OF_MEMORY', message.trim());
}

/** The sizes of a fit that a user can lower. */
export interface FitSize {
  readonly nodes: number;
  readonly columns: number;
  /** Classes, or columns of y. */
  readonly outputs: number;
}

/** The remedy for a fit whose matrices each have a side of `nodes`: to lower their longest other side. */
export function remedyFor({ nodes, columns, outputs }: FitSize): string {
  if (nodes >= Math.max(columns, outputs)) return 'Use fewer nodes.';
  return columns >= outputs
    ? `Most of it is for the ${columns} columns. Use fewer columns, or fewer nodes.`
    : `Most of it is for the ${outputs} classes or targets. Use fewer of them, or fewer nodes.`;
}

export interface ArrayType<Data> {
  new (length: number): Data;
  readonly BYTES_PER_ELEMENT: number;
}

/** A typed array of zeros, or an error that gives its size. With `cols`, it is that of a matrix. */
export function allocate<Data>(type: ArrayType<Data>, length: number, cols?: number): Data {
  const bytes = length * type.BYTES_PER_ELEMENT;
  if (bytes < NEGLIGIBLE_BYTES) return new type(length);
  const purpose = cols
    ? `A matrix of ${length / cols} rows and ${cols} columns`
    : `An array of ${length} numbers`;
  requireMemory(bytes, purpose);
  try {
    return new type(length);
  } catch (cause) {
    const limit = length > constants.MAX_LENGTH ? 'is longer than Node allows' : 'was refused';
    const message = `${purpose} (${formatBytes(bytes)} of memory) ${limit}`;
    throw new UlmusError('OUT_OF_MEMORY', message, { cause });
  }
}
