// A fit as files hold it. A field that is renamed in the code keeps its key in files.
import type { Fitted } from '../steps.js';

const KEYS_IN_FILES: Readonly<Record<string, string>> = { inverseTemperature: 'sharpness' };
const KEYS_IN_CODE = Object.fromEntries(
  Object.entries(KEYS_IN_FILES).map((pair) => pair.reverse()),
);

function renamed(record: unknown, names: Readonly<Record<string, string>>): unknown {
  const entries = Object.entries(Object(record));
  return Object.fromEntries(
    entries.map(([key, value]) => [Object.hasOwn(names, key) ? names[key] : key, value]),
  );
}

export function savedFit(fitted: Fitted): unknown {
  return renamed(fitted, KEYS_IN_FILES);
}

export function restoredFit(saved: unknown): Fitted {
  return renamed(saved, KEYS_IN_CODE) as Fitted;
}
