import { Matrix, UlmusError } from 'ulmus';
import { expect } from 'vitest';

/** The numbers in a Matrix, a typed array or nested arrays, in one flat array. */
export function numbersIn(value) {
  if (value instanceof Matrix) return Array.from(value.data);
  if (ArrayBuffer.isView(value)) return Array.from(value);
  return typeof value === 'number' ? [value] : Array.from(value).flatMap(numbersIn);
}

/** |actual - expected| / |expected|, in the Frobenius norm. */
export function relativeError(actual, expected) {
  const [a, b] = [numbersIn(actual), numbersIn(expected)];
  expect(a.length).toBe(b.length);
  const norm = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
  return norm(a.map((value, i) => value - b[i])) / (norm(b) || 1);
}

export function expectClose(actual, expected, tolerance = 1e-9) {
  expect(relativeError(actual, expected)).toBeLessThanOrEqual(tolerance);
}

function expectError(error, code, pattern) {
  expect(error).toBeInstanceOf(UlmusError);
  expect({ code: error.code, message: error.message }).toEqual({
    code,
    message: expect.stringMatching(pattern),
  });
}

/** What `action` throws; undefined if it returns. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

export function expectRefusal(action, code, pattern = /./) {
  expectError(thrownBy(action), code, pattern);
}

export async function expectRejection(promise, code, pattern = /./) {
  const error = await promise.then(() => undefined).catch((reason) => reason);
  expectError(error, code, pattern);
}
