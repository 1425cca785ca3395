import type { Command } from 'commander';
import { encodeExamples } from '../../data/encoder/encode.js';
import { Fingerprints } from '../../data/fingerprints.js';
import { throwIfAborted, UlmusError } from '../../errors.js';
import { Classifier } from '../../estimator/classifier.js';
import { METHOD } from '../../estimator/estimator.js';
import { runBlocking } from '../../slices.js';
import { type Chain, lastOf, updateChain } from '../../workflow/chain.js';
import { CHAIN, Pipeline } from '../../workflow/pipeline.js';
import { teach } from '../../workflow/warm-up.js';
import {
  addModelArguments,
  modelBatches,
  openModel,
  requireTargets,
  stepsOf,
} from '../model-rows.js';
import { addOutputFlags, checkOutput } from '../options/output.js';
import type { Flags } from '../options/rule-flags.js';
import type { Session } from '../session.js';
import { factLines } from '../text.js';
import { noteTrainingFiles } from './train.js';

export function define(command: Command, session: Session): void {
  command
    .description('teach an online model further rows')
    .option('-o, --out <model>', 'save it here, and leave MODEL as it is')
    .action((path: string, files: string[], flags: Flags) => update(path, files, flags, session));
  addOutputFlags(addModelArguments(command));
}

/** The model file changes only after the last row is learnt. */
async function update(
  path: string,
  files: readonly string[],
  flags: Flags,
  session: Session,
): Promise<void> {
  const out = (flags.out as string | undefined) ?? path;
  const model = await openModel(path);
  const last = lastOf(stepsOf(model));
  if (!('partialFit' in last)) {
    const advice = 'Train an online one, as with --method os-elm';
    throw new UlmusError(
      'UNSUPPORTED',
      `${last[METHOD].name} cannot learn further rows. ${advice}`,
    );
  }
  await checkOutput(out, files);

  let [rows, skipped] = [0, 0];
  const fingerprints = new Fingerprints();
  for await (const { table, encoding, options } of modelBatches(model, files, flags, session)) {
    const chain = model instanceof Pipeline ? model[CHAIN] : { encoding, steps: [model] };
    const learn = (): Chain => {
      const { X, y } = runBlocking(
        encodeExamples(encoding, table, { ...options, holdTrends: false }),
      );
      return updateChain(chain, { X, y: requireTargets(y) }, table.rows);
    };
    const y = options.targets && { columns: options.targets.map((k) => table.names[k]) };
    const batch = { table, y, sampleWeight: undefined };
    const next = model instanceof Pipeline ? teach(chain, model.options, batch, learn) : learn();
    if (model instanceof Pipeline) model[CHAIN] = next;
    fingerprints.add(table);
    rows += next.encoding.rows - chain.encoding.rows;
    skipped += next.encoding.skipped - chain.encoding.skipped;
  }
  if (rows === 0) throw new UlmusError('INVALID_INPUT', 'No row has a value in the target column');
  throwIfAborted(session.signal);
  if (model instanceof Pipeline) noteTrainingFiles(model, fingerprints.files);
  await model.save(out);
  const taught = lastOf(stepsOf(model));
  const classes = taught instanceof Classifier ? taught.classes : undefined;
  const result = { model: out, method: last[METHOD].name, classes, rows, skipped };
  await session.print(result, factLines(result));
}
