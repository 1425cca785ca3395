import { basename } from 'node:path';
import type { Command } from 'commander';
import { encodeBatches } from '../../data/encoder/encode.js';
import {
  type Encoding,
  encodesSparsely,
  featureCount,
  unfittedTexts,
} from '../../data/encoder/encoding.js';
import type { TableSummary } from '../../data/encoder/summary.js';
import type { Task } from '../../data/encoder/task.js';
import type { Fingerprint } from '../../data/fingerprints.js';
import { stackTables } from '../../data/stack.js';
import type { Table } from '../../data/table.js';
import { throwIfAborted, UlmusError } from '../../errors.js';
import { Classifier } from '../../estimator/classifier.js';
import { type Estimator, METHOD } from '../../estimator/estimator.js';
import type { AnyMatrix } from '../../linalg/matrix.js';
import { availableMemory } from '../../linalg/memory.js';
import { runYielding } from '../../slices.js';
import { fitStepsAsync, lastOf, taskOf, textUseOf } from '../../workflow/chain.js';
import { CHAIN, type Pipeline, pipelineOf } from '../../workflow/pipeline.js';
import { trainingRows } from '../../workflow/pipeline-rows.js';
import { fitStepsFromStream, obstacleToStreaming } from '../../workflow/stream-chain.js';
import { fitTextsAsync } from '../../workflow/text-inputs.js';
import { startWarmUpOnFiles } from '../../workflow/warm-up.js';
import { betterMethod } from '../default-method.js';
import { columnImportance, importanceLines } from '../importance.js';
import { addMethodFlags, givenOptions, stepChoices, viableSteps } from '../options/method.js';
import { addOutputFlags, checkOutput } from '../options/output.js';
import { addReadingFlags, readFiles, STANDARD_INPUT, sizeOf } from '../options/reading.js';
import type { Flags } from '../options/rule-flags.js';
import type { Session } from '../session.js';
import { factLines } from '../text.js';
import {
  addColumnFlags,
  chooseTask,
  encodingOf,
  mentionedNames,
  surveyFiles,
} from '../training-data.js';
import { trainingScore } from '../training-score.js';

/** Beyond this, reading the files again costs little beside the fit. */
const MOST_BYTES_KEPT = 2 ** 28;
const MOST_LABELS_KEPT = 100;

export function define(command: Command, session: Session): void {
  command
    .description('fit a model to data files, and save it')
    .argument('[files...]', 'tables with the same columns; - or none is standard input')
    .option('-o, --out <model>', 'the model file (default: FILE.safetensors, in this folder)')
    .option('--stream', 'never hold the rows in memory (default: only when they are many)')
    .option('--cluster <url>', 'let the workers of this Redis server fit, one file at a time')
    .option('--folder <folder>', 'with --cluster, the folder that the workers share', '.')
    .action(async (given: string[], flags: Flags) => {
      const files = given.length > 0 ? given : [STANDARD_INPUT];
      if (flags.cluster !== undefined) return trainOnCluster(files, flags, session);
      const isDefault = command.getOptionValueSource('method') === 'default' && !flags.stream;
      const isOpen =
        (isDefault || flags.method === 'auto') && !flags.step && givenOptions(flags).length === 0;
      const { method } = await train(files, flags, session, isOpen);
      if (isDefault && method === flags.method && !flags.json)
        session.notify(
          'This is the plain ELM. On a table, --method auto is usually more accurate.',
        );
    });
  for (const add of [addColumnFlags, addMethodFlags, addReadingFlags, addOutputFlags]) add(command);
}

export function defaultModelPath([file]: readonly string[]): string {
  const stem =
    file === STANDARD_INPUT ? 'model' : basename(file).replace(/(?<=.)\.\w+(?:\.gz)?$/i, '');
  return `${stem}.safetensors`;
}

/** Why the fit cannot go over the files again instead of keeping their rows. */
async function obstacleToRereading(
  files: readonly string[],
  choices: readonly Estimator[][],
  { text }: Flags,
): Promise<string | undefined> {
  if (text) return 'text needs all rows in memory';
  const sizes = await Promise.all(files.map(sizeOf));
  return sizes.includes(0)
    ? 'a pipe can be read only once'
    : choices.map(obstacleToStreaming).find(Boolean);
}

/**
 * @param isOpen whether the flags leave the method open
 * @returns the flags with which the model was fitted
 */
async function train(
  files: readonly string[],
  flags: Flags,
  session: Session,
  isOpen = false,
): Promise<Flags> {
  const start = performance.now();
  const { signal, progress: onProgress } = session;
  const out = (flags.out as string | undefined) ?? defaultModelPath(files);
  const choices = stepChoices(flags);
  const obstacle = await obstacleToRereading(files, viableSteps(choices), flags);
  if (flags.stream && obstacle)
    throw new UlmusError('UNSUPPORTED', `--stream cannot be used: ${obstacle}`);
  await checkOutput(out, [...files, ...(flags.labels ? [flags.labels as string] : [])]);

  // A fit in memory holds the rows up to three times: as read, as encoded, and on its thread.
  const room = availableMemory() / 3;
  const memory = obstacle ? room : flags.stream ? 0 : Math.min(room, MOST_BYTES_KEPT);
  const surveyed = await surveyFiles(files, flags, session, {
    needsTarget: !choices.has(undefined),
    memory,
    obstacle,
  });
  const task = chooseTask(surveyed.summary, flags, session, [...choices.keys()]);
  const better = isOpen ? betterMethod(surveyed, task) : undefined;
  const chosen = { ...flags, ...better?.flags };
  if (better) session.notify(better.notice);
  // That method needs the rows, which were not kept.
  if (better && !surveyed.batches) return train(files, { ...chosen, task }, session);
  const unfitted = (stepChoices(chosen).get(task) as () => Estimator[])();
  let encoding = encodingOf(surveyed, task, session, textUseOf(unfitted));
  const encodedBytes = encoding.rows * featureCount(encoding) * (encoding.bytes ? 1 : 8);
  const fitsInMemory = obstacle || encodesSparsely(encoding) || encodedBytes <= memory;
  const warmUp = startWarmUpOnFiles(unfitted, encoding, surveyed);
  let steps: Estimator[];
  if (surveyed.batches && fitsInMemory) {
    const examples = await examplesIn(surveyed.batches, encoding, task, signal);
    encoding = examples.encoding;
    steps = await fitStepsAsync(unfitted, examples.X, examples.y, { signal, onProgress });
  } else {
    surveyed.batches?.splice(0);
    const silent = { signal, notify() {}, progress() {} };
    const again = (): AsyncIterable<Table> =>
      readFiles(files, flags, silent, { expected: mentionedNames(flags) });
    steps = await fitStepsFromStream(unfitted, encoding, again, { signal, onProgress });
  }
  throwIfAborted(signal);
  const trainedLabels = task ? undefined : labelsIn(surveyed.summary);
  const recorded = { ...encoding, files: surveyed.files, trainedLabels };
  const model = pipelineOf({ encoding: recorded, steps, warmUp }, surveyed.settings);
  await saveTrained(model, out, start, session);
  return chosen;
}

/** The examples of all batches, which it empties, and the encoding with its texts fitted. */
async function examplesIn(
  batches: Table[],
  encoding: Encoding,
  task: Task | undefined,
  signal: AbortSignal,
): Promise<{ encoding: Encoding; X: AnyMatrix; y: unknown }> {
  if (unfittedTexts(encoding).length === 0)
    return { encoding, ...(await runYielding(encodeBatches(encoding, batches), signal)) };
  const table = stackTables(batches.splice(0));
  const rows = await runYielding(trainingRows(encoding, table, undefined, undefined), signal);
  return { y: rows.y, ...(await fitTextsAsync({ ...rows, encoding, table, task }, signal)) };
}

/** The labels in a target column that the method ignores; undefined if they are many. */
function labelsIn({ columns }: TableSummary): string[] | undefined {
  const { numberTally, textTally } = columns.find(({ role }) => role === 'target') ?? {};
  if (!numberTally || !textTally) return undefined;
  const labels = [...numberTally, ...textTally].map(([label]) => `${label}`);
  return labels.length <= MOST_LABELS_KEPT ? labels : undefined;
}

/** Adds to the files that `evaluate` knows the model to have learnt from. */
export function noteTrainingFiles(model: Pipeline, more: readonly Fingerprint[] = []): void {
  const chain = model[CHAIN];
  const files = [...(chain.encoding.files ?? []), ...more];
  model[CHAIN] = { ...chain, encoding: { ...chain.encoding, files } };
}

async function trainOnCluster(
  files: readonly string[],
  flags: Flags,
  session: Session,
): Promise<void> {
  const start = performance.now();
  const out = (flags.out as string | undefined) ?? defaultModelPath(files);
  await checkOutput(out, files);
  const { fitOnCluster } = await import('../cluster-training.js');
  await saveTrained(await fitOnCluster(files, flags, session), out, start, session);
}

/** Saves the model, and says what was fitted since `start` and how good it is. */
export async function saveTrained(
  model: Pipeline,
  out: string,
  start: number,
  session: Session,
): Promise<void> {
  await model.save(out);
  const { encoding, steps } = model[CHAIN];
  const task = taskOf(steps);
  const last = lastOf(steps);
  if (!last.report.converged)
    session.notify('The fit did not converge. --max-iterations allows it longer.');
  const result = {
    model: out,
    method: last[METHOD].name,
    task,
    targets: task && encoding.targets,
    classes: last instanceof Classifier ? last.classes : undefined,
    rows: encoding.rows,
    skipped: encoding.skipped,
    features: encoding.countsNgrams ? undefined : featureCount(encoding),
    seconds: Math.round(performance.now() - start) / 1000,
  };
  const { leftOut, line, warnings } = trainingScore(steps);
  const importance = columnImportance(model);
  await session.print(
    { ...result, leftOut, importance, warnings, notices: encoding.notices, report: last.report },
    [...factLines({ ...result, score: line }), ...importanceLines(importance)],
  );
  for (const warning of warnings) session.notify(warning);
}
