import { UlmusError } from '../errors.js';
import type { RowShape } from '../rows/shape.js';

/** Runs a fit. A refusal of memory knows only a matrix, so this adds the sizes that made it large. */
export function namingSizes<T>({ inputs, outputs, coding }: RowShape, fit: () => T): T {
  try {
    return fit();
  } catch (cause) {
    if (!(cause instanceof UlmusError) || cause.code !== 'OUT_OF_MEMORY') throw cause;
    const targets = outputs > 1 ? ` and ${outputs} ${coding.classes ? 'classes' : 'targets'}` : '';
    const sizes = `The data has ${inputs} column${inputs === 1 ? '' : 's'}${targets}.`;
    throw new UlmusError(cause.code, `${cause.message.replace(/\.?$/, '.')} ${sizes}`, { cause });
  }
}
