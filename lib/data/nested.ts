// Lists and objects inside a row become several columns.
import { isList } from '../linalg/input.js';
import { isRecord } from '../options.js';

const MOST_DEPTH = 4;

/** Visits the values of a row. Those inside arrays and objects get names like size.width and x.0. */
export function forEachValue(
  row: object,
  visit: (name: string, value: unknown) => void,
  prefix = '',
  depth = 0,
): void {
  for (const [key, value] of Object.entries(row)) {
    const nested =
      typeof value === 'object' && depth < MOST_DEPTH && (isList(value) || isPlain(value));
    if (nested) forEachValue(value, visit, `${prefix}${key}.`, depth + 1);
    else visit(prefix + key, value);
  }
}

/** Whether it has the `toString` of all objects, in this realm or another. */
function isPlain(value: unknown): boolean {
  if (!isRecord(value)) return false;
  let root = Object.getPrototypeOf(value);
  while (root && Object.getPrototypeOf(root)) root = Object.getPrototypeOf(root);
  return root?.toString !== undefined && value.toString === root.toString;
}
