// The flags that say how to read data files.
import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { withLabels } from '../../data/labels.js';
import { batchesOf } from '../../data/read.js';
import { READ_RULES, type Reading } from '../../data/read-options.js';
import { stackTables } from '../../data/stack.js';
import type { Table } from '../../data/table.js';
import { UlmusError } from '../../errors.js';
import type { Session } from '../session.js';
import { addRuleFlags, type Flags, readRuleFlags } from './rule-flags.js';

export const STANDARD_INPUT = '-';

export function addReadingFlags(command: Command): Command {
  return addRuleFlags(command.optionsGroup('Reading (detected unless set):'), READ_RULES).option(
    '--labels <file>',
    'a second file that holds the target of each row, as with IDX and NPY',
  );
}

type Listener = Pick<Session, 'signal' | 'notify' | 'progress'>;
type Hints = Pick<Reading, 'expected' | 'likelyHeaderless' | 'likelyDecimal' | 'eager'>;

/** The rows of the files in batches, with progress. A file named - is standard input. */
export async function* readFiles(
  files: readonly string[],
  flags: Flags,
  session: Listener,
  hints: Hints = {},
): AsyncGenerator<Table> {
  const batches = readEach(files, flags, session, hints);
  if (flags.labels === undefined) return yield* batches;
  const { signal, notify } = session;
  const parts: Table[] = [];
  const name = flags.labels as string;
  for await (const part of batchesOf(name, {
    name,
    signal,
    notify,
    expected: hints.expected ?? [],
  }))
    parts.push(part);
  yield* withLabels(batches, stackTables(parts));
}

async function* readEach(
  files: readonly string[],
  flags: Flags,
  session: Listener,
  hints: Hints,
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
  for (const [index, file] of files.entries()) {
    const eager = hints.eager === true && sizes[index] === 0;
    if (file !== STANDARD_INPUT) yield* batchesOf(file, { ...options, name: file, eager, onBytes });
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
