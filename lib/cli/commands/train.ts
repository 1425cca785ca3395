import { basename } from 'node:path';
import type { Command } from 'commander';
import { encodeBatches } from '../../data/encoder/encode.js';
import { featureCount } from '../../data/encoder/encoding.js';
import type { Table } from '../../data/table.js';
import { throwIfAborted } from '../../errors.js';
import { Classifier } from '../../estimator/classifier.js';
import { type Estimator, METHOD } from '../../estimator/estimator.js';
import { finishGently } from '../../slices.js';
import { fitStepsAsync, lastOf } from '../../workflow/chain.js';
import { pipelineOf } from '../../workflow/pipeline.js';
import { addMethodFlags, stepChoices } from '../options/method.js';
import { addOutputFlags, checkOutput } from '../options/output.js';
import { addReadingFlags, STANDARD_INPUT } from '../options/reading.js';
import type { Flags } from '../options/rule-flags.js';
import type { Session } from '../session.js';
import { aligned } from '../text.js';
import { addColumnFlags, chooseTask, encodingOf, surveyFiles } from '../training-data.js';

export function define(command: Command, session: Session): void {
  command
    .description('fit a model to data files, and save it')
    .argument('[files...]', 'tables with the same columns; - or none is standard input')
    .option('-o, --out <model>', 'the model file (default: FILE.safetensors, in this folder)')
    .action((files: string[], flags: Flags) =>
      train(files.length > 0 ? files : [STANDARD_INPUT], flags, session),
    );
  for (const add of [addColumnFlags, addMethodFlags, addReadingFlags, addOutputFlags]) add(command);
}

export function defaultModelPath([file]: readonly string[]): string {
  const stem =
    file === STANDARD_INPUT ? 'model' : basename(file).replace(/(?<=.)\.\w+(?:\.gz)?$/i, '');
  return `${stem}.safetensors`;
}

async function train(files: readonly string[], flags: Flags, session: Session): Promise<void> {
  const start = performance.now();
  const { signal, progress: onProgress } = session;
  const out = (flags.out as string | undefined) ?? defaultModelPath(files);
  const choices = stepChoices(flags);
  await checkOutput(out, files);

  const surveyed = await surveyFiles(files, flags, session, {
    needsTarget: !choices.has(undefined),
    memory: Infinity,
  });
  const task = chooseTask(surveyed.summary, flags, session, [...choices.keys()]);
  const unfitted = (choices.get(task) as () => Estimator[])();
  const encoding = encodingOf(surveyed, task, session);
  const { X, y } = await finishGently(encodeBatches(encoding, surveyed.batches as Table[]), signal);
  const steps = await fitStepsAsync(unfitted, X, y, { signal, onProgress });
  throwIfAborted(signal);
  await pipelineOf({ encoding, steps }, surveyed.settings).save(out);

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
    features: featureCount(encoding),
    seconds: Math.round(performance.now() - start) / 1000,
  };
  const facts = Object.entries(result).filter(([, value]) => value !== undefined);
  await session.print(
    { ...result, notices: encoding.notices, report: last.report },
    aligned(facts),
  );
}
