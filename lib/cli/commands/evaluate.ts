import { basename } from 'node:path';
import type { Command } from 'commander';
import { writeAtomically } from '../../atomic-file.js';
import { encodeExamples } from '../../data/encoder/encode.js';
import { stackTargets, type TargetValues } from '../../data/encoder/targets.js';
import { UlmusError } from '../../errors.js';
import { Classifier } from '../../estimator/classifier.js';
import { METHOD } from '../../estimator/estimator.js';
import { Regressor } from '../../estimator/regressor.js';
import { runBlocking } from '../../slices.js';
import { lastOf, passThroughAsync } from '../../workflow/chain.js';
import { assessLabels, assessValues } from '../assessment.js';
import {
  addModelArguments,
  modelBatches,
  openModel,
  requireTargets,
  stepsOf,
} from '../model-rows.js';
import { addOutputFlags, checkOutput } from '../options/output.js';
import type { Flags } from '../options/rule-flags.js';
import { renderReport } from '../report/page.js';
import type { Session } from '../session.js';
import { aligned } from '../text.js';

export function define(command: Command, session: Session): void {
  command
    .description('score a model on rows whose target is known')
    .option('--report <page>', 'also write one HTML page with plots')
    .action((path: string, files: string[], flags: Flags) => evaluate(path, files, flags, session));
  addOutputFlags(addModelArguments(command));
}

async function evaluate(
  path: string,
  files: readonly string[],
  flags: Flags,
  session: Session,
): Promise<void> {
  const { signal } = session;
  const page = flags.report as string | undefined;
  const model = await openModel(path);
  const last = lastOf(stepsOf(model));
  const method = last[METHOD].name;
  if (!(last instanceof Classifier || last instanceof Regressor))
    throw new UlmusError(
      'UNSUPPORTED',
      `${method} predicts no target to score. "ulmus predict" gives its outputs`,
    );
  if (page !== undefined) await checkOutput(page, [path, ...files]);

  const [actual, outputs]: TargetValues[][] = [[], []];
  let [rows, skipped] = [0, 0];
  let targets: readonly string[] = [];
  for await (const { table, encoding, options } of modelBatches(model, files, flags, session)) {
    const { X, y } = runBlocking(encodeExamples(encoding, table, options));
    targets = options.targets?.map((k) => table.names[k]) ?? encoding.targets;
    rows += X.rows;
    skipped += table.rows - X.rows;
    if (X.rows === 0) continue;
    const features = await passThroughAsync(stepsOf(model), X, signal);
    actual.push(requireTargets(y));
    outputs.push(
      await (last instanceof Classifier
        ? last.predictProbaAsync(features, { signal })
        : last.predictAsync(features, { signal })),
    );
  }
  if (rows === 0) throw new UlmusError('INVALID_INPUT', 'No row has a value in the target column');

  const [truth, answers] = [stackTargets(actual), stackTargets(outputs)];
  const { scores, details, lines, results } =
    last instanceof Classifier
      ? assessLabels(last.classes, truth, answers, session)
      : assessValues(targets, truth, answers);
  const task = last instanceof Classifier ? 'classification' : 'regression';
  if (page !== undefined) {
    const facts = {
      method,
      data: files.map((file) => basename(file)).join(', ') || 'standard input',
      target: targets.join(', '),
      rows,
      skipped,
    };
    await writeAtomically(page, renderReport({ title: basename(path), facts, scores, results }));
  }
  const summary = { task, rows, skipped, ...scores };
  await session.print({ ...summary, ...details }, [...aligned(Object.entries(summary)), ...lines]);
}
