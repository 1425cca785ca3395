// From data files to a fitted encoding: the part that all commands that train have in common.

import { type Command, Option } from 'commander';
import type { Encoding } from '../data/encoder/encoding.js';
import { ENCODER_RULES, type EncoderSettings } from '../data/encoder/options.js';
import { planEncoding } from '../data/encoder/plan.js';
import { mergeSummaries, summarise, type TableSummary } from '../data/encoder/summary.js';
import { inferTask, type Task } from '../data/encoder/task.js';
import type { TextUse } from '../data/encoder/texts.js';
import { type Fingerprint, Fingerprints } from '../data/fingerprints.js';
import { CELLS, type Table } from '../data/table.js';
import { show, UlmusError } from '../errors.js';
import { storedValues } from '../linalg/matrix.js';
import { formatBytes } from '../linalg/memory.js';
import { readOptions } from '../options.js';
import { runBlocking } from '../slices.js';
import { listed, readFiles } from './options/reading.js';
import { addRuleFlags, type Flags, readRuleFlags, repeated } from './options/rule-flags.js';
import type { Session } from './session.js';

const { maxCategories, coerce, dateOrder } = ENCODER_RULES;
/** The options whose flags need no more than their rules. */
const PLAIN_RULES = { maxCategories, coerce, dateOrder };

export function addColumnFlags(command: Command): Command {
  command
    .optionsGroup('Columns (names, or positions from 1 to -1 for the last; lists have commas):')
    .option('-t, --target <columns>', 'what to predict', repeated)
    .addOption(
      new Option('--task <task>', 'inferred from the target unless set').choices([
        'classification',
        'regression',
      ]),
    )
    .option('--ignore <columns>', ENCODER_RULES.ignore.help, repeated)
    .option('--categorical <columns>', ENCODER_RULES.categorical.help, repeated)
    .option('--text <columns>', ENCODER_RULES.text.help, repeated)
    .option('--missing <values>', ENCODER_RULES.missing.help, repeated)
    .option('--not-missing <words>', ENCODER_RULES.notMissing.help, repeated);
  return addRuleFlags(command, PLAIN_RULES);
}

export interface Surveyed {
  readonly summary: TableSummary;
  readonly settings: EncoderSettings;
  /** All the rows; undefined if they took more memory than was allowed. */
  readonly batches: Table[] | undefined;
  readonly files?: readonly Fingerprint[];
}

export interface SurveyOptions {
  /** Unset for a method that takes no target. */
  readonly needsTarget: boolean;
  /** The bytes of rows that may be kept. */
  readonly memory: number;
  /** Why the rows must all be kept. If it is set, more rows than that are refused. */
  readonly obstacle?: string | undefined;
}

/** The names that the flags mention, which show the reader where the header is. */
export function mentionedNames(flags: Flags): string[] {
  return [flags.target, flags.ignore, flags.categorical, flags.text].flatMap((flag) => [
    ...((flag ?? []) as string[]),
    ...listed(flag),
  ]);
}

/** Reads the files once. */
export async function surveyFiles(
  files: readonly string[],
  flags: Flags,
  session: Session,
  { needsTarget, memory, obstacle }: SurveyOptions,
): Promise<Surveyed> {
  let surveyed: Omit<Surveyed, 'batches'> | undefined;
  let batches: Table[] | undefined = [];
  let bytes = 0;
  const fingerprints = new Fingerprints();
  for await (const table of readFiles(files, flags, session, { expected: mentionedNames(flags) })) {
    const settings: EncoderSettings = surveyed?.settings ?? encoderSettings(flags, table);
    const summary = runBlocking(summarise(table, targetsOf(flags, table, needsTarget), settings));
    surveyed = { settings, summary: mergeSummaries(surveyed?.summary, summary) };
    fingerprints.add(table);
    bytes += memoryOf(table);
    if (bytes > memory && obstacle) {
      const message = `The rows take more than the ${formatBytes(memory)} of memory that is free for them`;
      throw new UlmusError('OUT_OF_MEMORY', `${message}, and ${obstacle}`);
    }
    if (bytes > memory) batches = undefined;
    batches?.push(table);
  }
  return { ...(surveyed as Surveyed), batches, files: fingerprints.files };
}

const BYTES_PER_TEXT = 48;

function memoryOf({ rows, [CELLS]: { numbers, texts, spellings = [] } }: Table): number {
  const references = 8 * (1 + spellings.filter(Boolean).length);
  return (
    storedValues(numbers).byteLength +
    rows * (references + BYTES_PER_TEXT * texts.filter(Boolean).length)
  );
}

export function encoderSettings(flags: Flags, { names }: Table): EncoderSettings {
  const options = {
    ignore: listed(flags.ignore, names),
    categorical: listed(flags.categorical, names),
    text: flags.text === undefined ? undefined : listed(flags.text, names),
    missing: listed(flags.missing),
    notMissing: flags.notMissing === undefined ? undefined : listed(flags.notMissing),
    ...readRuleFlags(PLAIN_RULES, flags),
  };
  return readOptions(ENCODER_RULES, options, 'the table encoder');
}

export function targetsOf(flags: Flags, table: Table, needed: boolean): string[] {
  const { name, target } = table[CELLS].origin;
  if (flags.target) return listed(flags.target, table.names);
  if (target !== undefined || !needed) return target === undefined ? [] : [target];
  const message = `Name the column to predict with --target. ${name} has ${show(table.names)}`;
  throw new UlmusError('INVALID_OPTION', message);
}

/** The task that --task sets or the target suggests, among those that the method serves. */
export function chooseTask(
  summary: TableSummary,
  flags: Flags,
  session: Session,
  served: readonly (Task | undefined)[] = ['classification', 'regression'],
): Task | undefined {
  const wanted = flags.task as Task | undefined;
  if (wanted && !served.includes(wanted))
    throw new UlmusError('INVALID_OPTION', `The method ${flags.method} does not do ${wanted}`);
  if (wanted || served.length === 1) return wanted ?? served[0];
  const { task, reason } = inferTask(summary, flags.coerce === true);
  session.notify(`The task is ${task}, because ${reason}. --task overrides this.`);
  return task;
}

/** Fits the encoding, and says what it leaves out. */
export function encodingOf(
  { summary, settings }: Surveyed,
  task: Task | undefined,
  session: Session,
  textUse?: TextUse,
): Encoding {
  const encoding = planEncoding(summary, settings, task, textUse);
  // The reader has already told of its doubts.
  for (const notice of encoding.notices)
    if (!summary.doubts?.includes(notice)) session.notify(notice);
  return encoding;
}
