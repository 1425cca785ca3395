import type { Matrix } from '../linalg/matrix.js';

/**
 * `T` without the names of its parts, and with their doc comments. An editor then shows the fields,
 * and a user's declarations can repeat them, where a name that Ulmus does not export is an error.
 */
// Passing each member through a tuple makes a new union, which has lost the old one's name.
export type SpeltOut<T> = (T extends unknown ? [Member<T>] : never)[0];

type Member<T> =
  T extends ReadonlyMap<infer Key, infer Value>
    ? ReadonlyMap<SpeltOut<Key>, SpeltOut<Value>>
    : T extends Matrix | ArrayBufferView | ((...args: never[]) => unknown)
      ? T
      : T extends object
        ? { [Name in keyof T]: SpeltOut<T[Name]> }
        : T;
