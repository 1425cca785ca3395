// Limits that turn a wrong or endless input into a quick refusal. docs/files.md states them.
import { UlmusError } from '../errors.js';

export const MOST_LINE_BYTES = 64e6;
export const MOST_COLUMNS = 200_000;
export const MOST_SPARSE_COLUMNS = 10_000_000;
/** So few columns are held densely, however many of their cells are 0. */
export const FEW_COLUMNS = 1024;
/** Distinct values that are counted in one column. */
export const MOST_CATEGORIES = 10_000;

const CELLS_PER_BATCH = 2 ** 21;

export function requireColumns(count: number, place: string, most = MOST_COLUMNS): void {
  if (count <= most) return;
  const message = `${place} has ${count} columns, and the limit is ${most}`;
  throw new UlmusError('INVALID_INPUT', message);
}

/** How many rows of this width make a batch of a few MB. */
export function rowsPerBatch(columns: number): number {
  return Math.ceil(CELLS_PER_BATCH / Math.max(columns, 1));
}
