import { basename } from 'node:path';
import { type Command, Option } from 'commander';
import { writeAtomically } from '../../atomic-file.js';
import { encodeExamples } from '../../data/encoder/encode.js';
import { stackTargets, type TargetValues } from '../../data/encoder/targets.js';
import { Fingerprints } from '../../data/fingerprints.js';
import { nameFinder } from '../../data/table.js';
import { UlmusError } from '../../errors.js';
import { AnomalyDetector } from '../../estimator/anomaly-detector.js';
import { Classifier } from '../../estimator/classifier.js';
import { METHOD } from '../../estimator/estimator.js';
import { Regressor } from '../../estimator/regressor.js';
import type { AnyMatrix } from '../../linalg/matrix.js';
import { decodeLabels, type Label } from '../../rows/targets.js';
import { runBlocking } from '../../slices.js';
import { lastOf, passThroughAsync } from '../../workflow/chain.js';
import { CHAIN, Pipeline } from '../../workflow/pipeline.js';
import { assessDetections } from '../anomalies.js';
import { type Assessment, assessLabels, assessValues, orDash } from '../assessment.js';
import { columnImportance } from '../importance.js';
import {
  addModelArguments,
  type Model,
  type ModelBatch,
  modelBatches,
  openModel,
  requireTargets,
  stepsOf,
} from '../model-rows.js';
import { addOutputFlags, checkOutput } from '../options/output.js';
import { type Flags, repeated } from '../options/rule-flags.js';
import { renderReport } from '../report/page.js';
import type { Session } from '../session.js';
import { aligned, brief } from '../text.js';

export function define(command: Command, session: Session): void {
  command
    .description('score a model on rows whose target is known')
    .option('--report <page>', 'also write one HTML page with plots')
    .option('--normal <labels>', 'for an anomaly detector, the labels of normal rows', repeated)
    .addOption(
      new Option('--anomalous <labels>', 'or those of anomalies (default: inferred)')
        .argParser(repeated)
        .conflicts('normal'),
    )
    .action((path: string, files: string[], flags: Flags) => evaluate(path, files, flags, session));
  addOutputFlags(addModelArguments(command));
}

/** The targets of all rows that have one, and the model's outputs for them. */
interface Answered {
  readonly targets: readonly string[];
  readonly truth: TargetValues;
  /** One entry for each that `answer` gives. */
  readonly answers: readonly TargetValues[];
}

/** What differs between the kinds of model. */
interface Judge {
  readonly task: string;
  prepare?(batch: ModelBatch): ModelBatch;
  answer(features: AnyMatrix): Promise<TargetValues[]>;
  assess(answered: Answered): Assessment;
}

function judgeOf(model: Model, flags: Flags, session: Session): Judge {
  const [last, { signal }] = [lastOf(stepsOf(model)), session];
  const { name } = last[METHOD];
  if (last instanceof AnomalyDetector) {
    const { trainedLabels = [] } = model instanceof Pipeline ? model[CHAIN].encoding : {};
    return {
      task: 'anomaly detection',
      prepare: withLabelColumn,
      answer: async (features) => [await last.anomalyScoreAsync(features, { signal })],
      assess({ targets, truth, answers }) {
        if (targets.length > 1)
          throw new UlmusError('INVALID_OPTION', 'A detector is scored on one column of labels');
        const rows = { labels: truth as string[], scores: answers[0] as Float64Array };
        const known = { column: targets[0], trainedLabels, threshold: last.threshold };
        return assessDetections({ ...rows, ...known }, flags, session);
      },
    };
  }
  if ((flags.normal ?? flags.anomalous) !== undefined)
    throw new UlmusError(
      'INVALID_OPTION',
      `--normal and --anomalous are for anomaly detectors, and ${name} is none`,
    );
  if (last instanceof Classifier)
    return {
      task: 'classification',
      answer: async (features) => [
        await bestLabels(last, features, signal),
        await last.predictProbaAsync(features, { signal }),
      ],
      assess: ({ truth, answers }) => assessLabels(last.classes, truth, answers, session),
    };
  if (last instanceof Regressor)
    return {
      task: 'regression',
      answer: async (features) => [await last.predictAsync(features, { signal })],
      assess: ({ targets, truth, answers }) => assessValues(targets, truth, answers[0]),
    };
  throw new UlmusError(
    'UNSUPPORTED',
    `${name} predicts no target to score. "ulmus predict" gives its outputs`,
  );
}

/** A text that the model refuses is scored by the class that it would have got. */
async function bestLabels(model: Classifier, X: AnyMatrix, signal: AbortSignal): Promise<Label[]> {
  const labels: (Label | null)[] = await model.predictAsync(X, { signal });
  const refuses = labels.includes(null);
  return (
    refuses ? runBlocking(decodeLabels(model.decisionFunction(X), model.classes)) : labels
  ) as Label[];
}

/** A detector's labels are words. If it knows no target, they are the one column that is new to it. */
function withLabelColumn({ table, encoding, options }: ModelBatch): ModelBatch {
  const known = nameFinder(encoding.columns);
  const added = [...table.names.keys()].filter((k) => known(table.names[k]) < 0);
  const evident = encoding.targets.length === 0 && added.length === 1 ? added : undefined;
  return {
    table,
    encoding: { ...encoding, targetType: 'string', targetNumbers: undefined },
    options: { ...options, targets: options.targets ?? evident },
  };
}

async function answerRows(
  model: Model,
  batches: AsyncIterable<ModelBatch>,
  judge: Judge,
  signal: AbortSignal,
) {
  const actual: TargetValues[] = [];
  const outputs: TargetValues[][] = [];
  const fingerprints = new Fingerprints();
  const trainedOn = model instanceof Pipeline ? model[CHAIN].encoding.files : undefined;
  let [rows, skipped] = [0, 0];
  let targets: readonly string[] = [];
  for await (const batch of batches) {
    const { table, encoding, options } = judge.prepare?.(batch) ?? batch;
    const { X, y } = runBlocking(encodeExamples(encoding, table, options));
    if (trainedOn) fingerprints.add(table);
    targets = options.targets?.map((k) => table.names[k]) ?? encoding.targets;
    rows += X.rows;
    skipped += table.rows - X.rows;
    if (X.rows === 0) continue;
    actual.push(requireTargets(y));
    outputs.push(await judge.answer(await passThroughAsync(stepsOf(model), X, signal)));
  }
  if (rows === 0) throw new UlmusError('INVALID_INPUT', 'No row has a value in the target column');
  const answers = outputs[0].map((_, k) => stackTargets(outputs.map((batch) => batch[k])));
  const answered = { targets, truth: stackTargets(actual), answers };
  return { ...answered, rows, skipped, trainingFiles: fingerprints.among(trainedOn ?? []) };
}

async function evaluate(
  path: string,
  files: readonly string[],
  flags: Flags,
  session: Session,
): Promise<void> {
  const page = flags.report as string | undefined;
  const model = await openModel(path);
  const judge = judgeOf(model, flags, session);
  if (page !== undefined) await checkOutput(page, [path, ...files]);

  const batches = modelBatches(model, files, flags, session);
  const answered = await answerRows(model, batches, judge, session.signal);
  const { targets, rows, skipped, trainingFiles } = answered;
  const { details, lines, ...shown } = judge.assess(answered);
  const warningFor = (names: readonly string[]): string[] =>
    names.length === 0
      ? []
      : [
          `Warning: the model was trained on the rows of ${brief(names)}. Scores on training data are too good: evaluate on rows that it has not seen.`,
        ];
  if (page !== undefined) {
    const facts = {
      method: lastOf(stepsOf(model))[METHOD].name,
      data: files.map((file) => basename(file)).join(', ') || 'standard input',
      target: targets.join(', '),
      ...shown.facts,
      rows,
      skipped,
    };
    const warnings = warningFor(trainingFiles.map((file) => basename(file)));
    const about = { title: basename(path), facts, warnings, importance: columnImportance(model) };
    await writeAtomically(page, renderReport({ ...shown, ...about }));
  }
  const summary = { task: judge.task, rows, skipped, ...shown.scores };
  const warnings = warningFor(trainingFiles);
  await session.print({ ...summary, ...details, trainingFiles, warnings }, [
    ...aligned(Object.entries(summary).map((entry) => entry.map(orDash))),
    ...lines,
  ]);
  for (const warning of warnings) session.notify(warning);
}
