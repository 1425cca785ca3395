// The flags that say how to read data files.
import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { batchesOf } from '../../data/read.js';
import { READ_RULES, type Reading } from '../../data/read-options.js';
import type { Table } from '../../data/table.js';
import { UlmusError } from '../../errors.js';
import type { Session } from '../session.js';
import { addRuleFlags, type Flags, readRuleFlags } from './rule-flags.js';

export const STANDARD_INPUT = '-';

export function addReadingFlags(command: Command): Command {
  return addRuleFlags(command.optionsGroup('Reading (detected unless set):'), READ_RULES);
}

/** The rows of the files in batches, with progress. A file named - is standard input. */
export async function* readFiles(
  files: readonly string[],
  flags: Flags,
  session: Pick<Session, 'signal' | 'notify' | 'progress'>,
  hints: Pick<Reading, 'expected' | 'eager'> = {},
): AsyncGenerator<Table> {
  const options = {
    ...readRuleFlags(READ_RULES, flags),
    ...hints,
    signal: session.signal,
    notify: session.notify,
  };
  const sizes = await Promise.all(files.map(sizeOf));
  const total = sizes.reduce((a, b) => a + b, 0);
  let done = 0;
  const onBytes = (count: number): void => {
    done += count;
    if (total > 0) session.progress({ stage: 'reading', fraction: Math.min(done / total, 1) });
  };
  for (const file of files) {
    if (file !== STANDARD_INPUT) yield* batchesOf(file, { ...options, name: file, onBytes });
    else if (!process.stdin.isTTY)
      yield* batchesOf(process.stdin, { ...options, name: 'standard input' });
    else throw new UlmusError('INVALID_OPTION', 'Name a data file, or pipe one to standard input');
  }
}

/** 0 for what can be read only once, such as a pipe. */
export async function sizeOf(file: string): Promise<number> {
  const found = file === STANDARD_INPUT ? undefined : await stat(file).catch(() => undefined);
  return found?.isFile() ? found.size : 0;
}

/** The items of a flag that may be repeated, or be a list with commas. A name may hold a comma. */
export function listed(flag: unknown, names: readonly string[] = []): string[] {
  const given = (flag ?? []) as string[];
  return given.flatMap((text) =>
    names.includes(text) ? [text] : text.split(',').map((item) => item.trim()),
  );
}
