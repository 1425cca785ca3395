// Loads the native addon on first use, and turns its errors into UlmusErrors.
import { type ErrorCode, messageOf, UlmusError } from '../errors.js';
import { type NativeFunction, requireAddon } from './addon-file.js';
import type { Bindings } from './bindings.js';
import { defaultThreads } from './thread-limit.js';

let bindings: Bindings | undefined;

export function addon(): Bindings {
  bindings ??= load();
  return bindings;
}

function load(): Bindings {
  const functions = Object.entries(requireAddon()).map(([name, call]) => [name, guarded(call)]);
  const loaded: Bindings = Object.fromEntries(functions);
  // The budget belongs to the process, so a worker must not reset what another thread chose.
  if (loaded.threadBudget() === 0) loaded.setThreadBudget(defaultThreads());
  return loaded;
}

function guarded(call: NativeFunction): NativeFunction {
  return function callAddon(...args) {
    try {
      return call(...args);
    } catch (error) {
      throw new UlmusError((error as { code?: ErrorCode }).code ?? 'INTERNAL', messageOf(error));
    }
  };
}
