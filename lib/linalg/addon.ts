// Loads the native addon on first use, and turns its errors into UlmusErrors.
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { type ErrorCode, messageOf, UlmusError } from '../errors.js';
import type { Bindings } from './bindings.js';
import { defaultThreads } from './thread-limit.js';

const ADDON = fileURLToPath(new URL('../../build/Release/ulmus.node', import.meta.url));

type NativeFunction = (...args: unknown[]) => unknown;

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

function requireAddon(): Record<string, NativeFunction> {
  try {
    return createRequire(import.meta.url)(ADDON);
  } catch (cause) {
    const lines = [
      `The native addon of Ulmus cannot be loaded: ${messageOf(cause).split('\n')[0]}`,
      'To build it:',
      '- Install OpenBLAS: "apt-get install libopenblas-dev pkg-config" or "brew install openblas".',
      '- Allow the install script of Ulmus and run "npm rebuild ulmus --ignore-scripts=false".',
      '- In a clone of Ulmus, run "npm run setup" instead.',
    ];
    throw new UlmusError('ADDON_UNAVAILABLE', lines.join('\n'), { cause });
  }
}

function guarded(call: NativeFunction): NativeFunction {
  return (...args) => {
    try {
      return call(...args);
    } catch (error) {
      throw new UlmusError((error as { code?: ErrorCode }).code ?? 'INTERNAL', messageOf(error));
    }
  };
}
