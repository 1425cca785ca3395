import type { Command } from 'commander';
import { stringify } from 'csv-stringify/sync';
import { writeAtomically } from '../../atomic-file.js';
import { encodeFeatures } from '../../data/encoder/encode.js';
import { cellsOf, distinctNames, findColumn } from '../../data/table.js';
import { UlmusError } from '../../errors.js';
import { AnomalyDetector } from '../../estimator/anomaly-detector.js';
import { Classifier } from '../../estimator/classifier.js';
import { type Estimator, METHOD } from '../../estimator/estimator.js';
import type { Prediction } from '../../estimator/regressor.js';
import { Transformer } from '../../estimator/transformer.js';
import { Matrix, type Matrix64, row } from '../../linalg/matrix.js';
import { transpose } from '../../linalg/products.js';
import type { Interval } from '../../methods/ensemble/intervals.js';
import { FRACTION } from '../../options.js';
import { runBlocking } from '../../slices.js';
import { callStep, lastOf, passThroughAsync } from '../../workflow/chain.js';
import {
  addModelArguments,
  type Model,
  type ModelBatch,
  modelBatches,
  openModel,
  stepsOf,
} from '../model-rows.js';
import { addOutputFlags, checkOutput } from '../options/output.js';
import { listed } from '../options/reading.js';
import { type Flags, readFlag, repeated } from '../options/rule-flags.js';
import type { Session } from '../session.js';

type Column = readonly [name: string, values: ArrayLike<unknown>];

export function define(command: Command, session: Session): void {
  command
    .description('write a prediction for each row, as CSV or with --json as JSON Lines')
    .option('-o, --out <file>', 'write to a file, which appears only when it is whole')
    .option('--proba', "add each class's probability")
    .option(
      '--interval <level>',
      'add bounds that hold the true value with this probability, such as 0.9',
    )
    .option(
      '--keep <columns>',
      'copy these columns, such as an identifier, to the output',
      repeated,
    )
    .action(async (path: string, files: string[], flags: Flags) => {
      const out = flags.out as string | undefined;
      const model = await openModel(path);
      const last = lastOf(stepsOf(model));
      if (flags.proba && !(last instanceof Classifier))
        throw new UlmusError(
          'INVALID_OPTION',
          `--proba needs a classifier, but the model is ${last[METHOD].name}`,
        );
      const interval = readFlag('interval', FRACTION, flags.interval);
      if (interval !== undefined && !('predictInterval' in last))
        throw new UlmusError(
          'INVALID_OPTION',
          `--interval needs a regressor with intervals, as from --method auto, but the model is ${last[METHOD].name}`,
        );
      if (out !== undefined) await checkOutput(out, [path, ...files]);
      const output = predictions(model, files, { ...flags, interval }, session);
      if (out !== undefined) await writeAtomically(out, output);
      else for await (const text of output) await session.write(text);
      session.endProgress();
    });
  addOutputFlags(addModelArguments(command));
}

async function* predictions(
  model: Model,
  files: readonly string[],
  flags: Flags,
  session: Session,
): AsyncGenerator<string> {
  let first = true;
  for await (const batch of modelBatches(model, files, flags, session, true)) {
    const { table } = batch;
    const kept = listed(flags.keep, table.names)
      .map((name) => findColumn(table, name))
      .map((k): Column => [table.names[k], cellsOf(table, k)]);
    const columns = [...kept, ...(await answer(stepsOf(model), batch, flags, session.signal))];
    const names = distinctNames(columns.map(([name]) => name));
    const records = Array.from({ length: table.rows }, (_, i) =>
      columns.map(([, values]) => values[i]),
    );
    yield flags.json ? jsonLines(names, records) : csv(first ? [names, ...records] : records);
    first = false;
  }
}

async function answer(
  steps: readonly Estimator[],
  { table, encoding, options }: ModelBatch,
  flags: Flags,
  signal: AbortSignal,
): Promise<Column[]> {
  const last = lastOf(steps);
  const X = await passThroughAsync(
    steps,
    runBlocking(encodeFeatures(encoding, table, options)),
    signal,
  );
  if (last instanceof Transformer)
    return columnsOf(await last.transformAsync(X, { signal }), (k) => `feature${k + 1}`);
  const named = (stem: string, values: ArrayLike<unknown> | Matrix64): Column[] => {
    if (!(values instanceof Matrix)) return [[stem, values]];
    const isNamed = values.cols === encoding.targets.length;
    return columnsOf(values, (k) => `${stem}_${isNamed ? encoding.targets[k] : k + 1}`);
  };
  if (flags.interval !== undefined) {
    const { mean, lower, upper } = callStep<Interval<Prediction>>(last, 'predictInterval', X, {
      level: flags.interval,
    });
    return [...named('prediction', mean), ...named('lower', lower), ...named('upper', upper)];
  }
  const predicted = await callStep<Promise<ArrayLike<unknown> | Matrix64>>(
    last,
    'predictAsync',
    X,
    {
      signal,
    },
  );
  const columns = named('prediction', predicted);
  if (last instanceof AnomalyDetector)
    columns.push(['score', await last.anomalyScoreAsync(X, { signal })]);
  if (!flags.proba || !(last instanceof Classifier)) return columns;
  const { classes } = last;
  return [
    ...columns,
    ...columnsOf(await last.predictProbaAsync(X, { signal }), (k) => `probability_${classes[k]}`),
  ];
}

function columnsOf(values: Matrix64, nameOf: (k: number) => string): Column[] {
  const columns = transpose(values);
  return Array.from({ length: columns.rows }, (_, k) => [nameOf(k), row(columns, k)]);
}

function jsonLines(names: readonly string[], records: readonly unknown[][]): string {
  const lineOf = (record: unknown[]): string =>
    JSON.stringify(Object.fromEntries(names.map((name, k) => [name, record[k]])));
  return `${records.map(lineOf).join('\n')}\n`;
}

/** A spreadsheet would run text that begins like a formula, unless an apostrophe comes first. */
function asText(text: string): string {
  return /^\s*[-+=@＝＋－＠]./s.test(text) && Number.isNaN(Number(text)) ? `'${text}` : text;
}

function csv(records: unknown[][]): string {
  // Spreadsheets of some languages also split at semicolons and tabs.
  return stringify(records, { cast: { string: asText, boolean: String }, quoted_match: /[;\t\r]/ });
}
