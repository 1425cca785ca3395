import { type ErrorCode, UlmusError } from '../errors.js';

/** docs/command-line.md lists them. */
export const EXIT = { failure: 1, usage: 2, data: 3, file: 4, model: 5, memory: 6 };

const BY_ERROR: Partial<Record<ErrorCode, number>> = {
  INVALID_OPTION: EXIT.usage,
  UNSUPPORTED: EXIT.usage,
  INVALID_INPUT: EXIT.data,
  FILE_ERROR: EXIT.file,
  CORRUPT_MODEL: EXIT.model,
  NEWER_MODEL: EXIT.model,
  OUT_OF_MEMORY: EXIT.memory,
};

export function exitCodeOf(error: unknown): number {
  return (error instanceof UlmusError && BY_ERROR[error.code]) || EXIT.failure;
}
