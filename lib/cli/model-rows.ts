// Data files as a saved model's inputs: the part that all commands that use a model have in common.
import type { Command } from 'commander';
import type { EncodeOptions } from '../data/encoder/encode.js';
import { type Encoding, storedFeatures } from '../data/encoder/encoding.js';
import { RowNotices } from '../data/encoder/row-notices.js';
import type { TargetValues } from '../data/encoder/targets.js';
import { boundedParts, findColumn, type Table } from '../data/table.js';
import { UlmusError } from '../errors.js';
import { type Estimator, FITTED, METHOD } from '../estimator/estimator.js';
import { detects, holdsTrends, lastOf } from '../workflow/chain.js';
import { loadModel } from '../workflow/load-model.js';
import { CHAIN, Pipeline } from '../workflow/pipeline.js';
import { withTargetsOf } from '../workflow/pipeline-rows.js';
import { addReadingFlags, listed, readFiles, STANDARD_INPUT } from './options/reading.js';
import { type Flags, repeated } from './options/rule-flags.js';
import { plainEncoding } from './plain-model.js';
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
  const expected = [...(known && !known.positional ? known.columns : []), ...mentionedNames(flags)];
  const notices = new RowNotices();
  const holdTrends = holdsTrends(stepsOf(model));
  const hints = {
    expected,
    likelyHeaderless: known?.positional ?? false,
    likelyDecimal: known?.decimal,
    eager,
  };
  const sources = files.length > 0 ? files : [STANDARD_INPUT];
  for await (const table of readFiles(sources, flags, session, hints)) {
    const targets = flags.target
      ? listed(flags.target, table.names).map((name) => findColumn(table, name))
      : undefined;
    // An update may fit the encoder anew between two parts.
    const encodingNow = (): Encoding =>
      withTargetsOf(
        lastOf(stepsOf(model)),
        model instanceof Pipeline
          ? model[CHAIN].encoding
          : plainEncoding(model, table, targets, flags),
      );
    const [first] = stepsOf(model);
    const width = first[METHOD].takes ? storedFeatures(encodingNow()) : first[FITTED].inputs;
    for (const part of boundedParts(table, width))
      yield { table: part, encoding: encodingNow(), options: { targets, notices, holdTrends } };
  }
  for (const notice of notices.sentences(detects(stepsOf(model)))) session.notify(notice);
}
