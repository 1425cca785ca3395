// Data files as a saved model's inputs: the part that all commands that use a model have in common.
import type { Command } from 'commander';
import type { EncodeOptions } from '../data/encoder/encode.js';
import type { Encoding } from '../data/encoder/encoding.js';
import type { TargetValues } from '../data/encoder/targets.js';
import { featureName } from '../data/formats/libsvm.js';
import { boundedParts, CELLS, cellAt, findColumn, placeOf, type Table } from '../data/table.js';
import { show, UlmusError } from '../errors.js';
import { type Estimator, FITTED } from '../estimator/estimator.js';
import { lastOf } from '../workflow/chain.js';
import { loadModel } from '../workflow/load-model.js';
import { CHAIN, Pipeline } from '../workflow/pipeline.js';
import { targetTypeOf } from '../workflow/pipeline-rows.js';
import { addReadingFlags, listed, readFiles, STANDARD_INPUT } from './options/reading.js';
import { type Flags, repeated } from './options/rule-flags.js';
import type { Session } from './session.js';
import { mentionedNames } from './training-data.js';

export type Model = Estimator | Pipeline;

export function openModel(path: string): Promise<Model> {
  return loadModel<Model>(path);
}

export function stepsOf(model: Model): readonly Estimator[] {
  return model instanceof Pipeline ? model[CHAIN].steps : [model];
}

/** The arguments MODEL and FILES, and the flags that say how to read the files. */
export function addModelArguments(command: Command): Command {
  command
    .argument('<model>', 'a model file')
    .argument('[files...]', 'tables; - or none is standard input')
    .optionsGroup('Columns:')
    .option('-t, --target <columns>', 'the target, if the model does not know its name', repeated)
    .option(
      '--ignore <columns>',
      'other columns that a model without column names must not see',
      repeated,
    );
  return addReadingFlags(command);
}

export function requireTargets(y: TargetValues | undefined): TargetValues {
  if (y) return y;
  throw new UlmusError(
    'INVALID_OPTION',
    'The model does not know the name of its target. Give it with --target',
  );
}

export interface ModelBatch {
  readonly table: Table;
  readonly encoding: Encoding;
  /** For `encodeFeatures` and `encodeExamples`. */
  readonly options: EncodeOptions;
}

/** The batches of the files, each with the encoding that fits it to the model. */
export async function* modelBatches(
  model: Model,
  files: readonly string[],
  flags: Flags,
  session: Session,
  eager = false,
): AsyncGenerator<ModelBatch> {
  const known = model instanceof Pipeline ? model[CHAIN].encoding : undefined;
  const targetType = targetTypeOf(lastOf(stepsOf(model)));
  const expected = [...(known && !known.positional ? known.columns : []), ...mentionedNames(flags)];
  const unknown = new Map<string, { count: number; first: string }>();
  const onUnknown = (table: Table, i: number, k: number): void => {
    const seen = unknown.get(table.names[k]) ?? {
      count: 0,
      first: `${show(cellAt(table, i, k))} (${placeOf(table, i)})`,
    };
    unknown.set(table.names[k], { ...seen, count: seen.count + 1 });
  };
  for await (const table of readFiles(files.length > 0 ? files : [STANDARD_INPUT], flags, session, {
    expected,
    eager,
  })) {
    const targets = flags.target
      ? listed(flags.target, table.names).map((name) => findColumn(table, name))
      : undefined;
    const encoding = known ?? plainEncoding(model as Estimator, table, targets, flags);
    for (const part of boundedParts(table, stepsOf(model)[0][FITTED].inputs))
      yield { table: part, encoding: { ...encoding, targetType }, options: { targets, onUnknown } };
  }
  for (const [name, { count, first }] of unknown)
    session.notify(
      `Cells of column ${show(name)} with a rare or unseen category: ${count}, the first ${first}.`,
    );
}

/** A model that was fitted on a matrix takes the columns in their order, less the targets. */
function plainEncoding(
  model: Estimator,
  table: Table,
  given: readonly number[] | undefined,
  flags: Flags,
): Encoding {
  const { inputs: width } = model[FITTED];
  const { name, absent, target, positional = false } = table[CELLS].origin;
  const ignored = new Set(
    listed(flags.ignore, table.names).map((column) => findColumn(table, column)),
  );
  const rest = table.names.filter((_, k) => !ignored.has(k));
  const evident =
    rest.length > width || absent === 'zero' ? (target ?? evidentTarget(table, rest)) : undefined;
  const targets = given?.map((k) => table.names[k]) ?? (evident === undefined ? [] : [evident]);
  const names =
    absent === 'zero'
      ? Array.from({ length: width }, (_, k) =>
          featureName(k + Number(!table.names.includes(featureName(0)))),
        )
      : rest.filter((column) => !targets.includes(column));
  if (names.length !== width) {
    const counts = `The model takes ${width} columns in the order of its fit, but ${name} has ${names.length}`;
    throw new UlmusError(
      'INVALID_INPUT',
      names.length > width ? `${counts}. Name the others with --target or --ignore` : counts,
    );
  }
  const inputs = names.map((column) => ({ name: column, flagged: false }));
  const unused = { bytes: false, missing: [], rows: 0, skipped: 0, notices: [] };
  return { columns: table.names, positional, inputs, targets, targetType: 'value', ...unused };
}

/** The one column that has a target's usual name, or else the one that holds words. */
function evidentTarget(table: Table, names: readonly string[]): string | undefined {
  const named = names.filter((name) => /^(?:target|label|class|y)$/i.test(name));
  const worded = table.names.filter(
    (name, k) => table[CELLS].texts[k]?.[0] !== undefined && names.includes(name),
  );
  return [named, worded].find(({ length }) => length === 1)?.[0];
}
