import { createRequire } from 'node:module';
import { inspect, types } from 'node:util';

/** The kinds of failure. Codes are stable; messages may be reworded. */
export type ErrorCode =
  | 'INVALID_OPTION'
  | 'INVALID_INPUT'
  | 'NOT_FITTED'
  | 'UNSUPPORTED'
  | 'OUT_OF_MEMORY'
  | 'NUMERICAL_FAILURE'
  | 'ABORTED'
  | 'FILE_ERROR'
  | 'CORRUPT_MODEL'
  | 'NEWER_MODEL'
  | 'CLUSTER_ERROR'
  | 'ADDON_UNAVAILABLE'
  | 'INTERNAL';

/** Every failure in Ulmus. An aborted call has the name `AbortError`, as Node's own do. */
export class UlmusError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.name = code === 'ABORTED' ? 'AbortError' : 'UlmusError';
    this.code = code;
  }
}

/** A value as a message shows it: on one line, and short. */
export function show(value: unknown): string {
  const limits = { depth: 1, maxArrayLength: 5, maxStringLength: 60 };
  const text = inspect(value, { ...limits, breakLength: Infinity, compact: true });
  return text.length > 120 ? `${text.slice(0, 117)}...` : text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error || types.isNativeError(error) ? error.message : String(error);
}

export function invalidInput(name: string, expected: string, received: unknown): UlmusError {
  return new UlmusError('INVALID_INPUT', `${name} must be ${expected}, but got ${show(received)}`);
}

/** The end of a message about a misspelt name. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  // Loaded on demand: importing a CommonJS package would slow every start.
  const { closest }: typeof import('fastest-levenshtein') = createRequire(import.meta.url)(
    'fastest-levenshtein',
  );
  return ` Did you mean ${show(closest(name, known))}?`;
}

/** A failure of the file system, as in "Cannot read model.safetensors: ...". */
export function fileError(action: string, path: string | URL, cause: unknown): UlmusError {
  if (cause instanceof UlmusError) return cause;
  return new UlmusError('FILE_ERROR', `Cannot ${action} ${path}: ${messageOf(cause)}`, { cause });
}

export function overflowError(): UlmusError {
  const message = 'The sums of the fit overflow. Scale X, y or the weights down, or lower the gain';
  return new UlmusError('NUMERICAL_FAILURE', message);
}

export function abortError(signal?: AbortSignal): UlmusError {
  return new UlmusError('ABORTED', 'The operation was aborted', { cause: signal?.reason });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}
