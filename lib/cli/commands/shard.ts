import { basename } from 'node:path';
import type { Command } from 'commander';
import { writeAtomically } from '../../atomic-file.js';
import { featureCount } from '../../data/encoder/encoding.js';
import { encodeDocument, fingerprintOf } from '../../workflow/shards/documents.js';
import { fitShard, mergeShards, planRecipe } from '../../workflow/shards/shards.js';
import { addMethodFlags } from '../options/method.js';
import { addOutputFlags, checkOutput } from '../options/output.js';
import { addReadingFlags } from '../options/reading.js';
import type { Flags } from '../options/rule-flags.js';
import type { Session } from '../session.js';
import { recipeOfFlags } from '../shard-recipe.js';
import { factLines } from '../text.js';
import { addColumnFlags } from '../training-data.js';
import { saveTrained } from './train.js';

export function define(command: Command, session: Session): void {
  command.description('fit one model to many files, in steps that any scheduler can run');
  const planning = command
    .command('plan')
    .description('read all files, and fix the encoder, the scaler, the labels and the layer')
    .argument('<files...>', 'the shards: tables with the same columns')
    .option('-o, --out <plan>', 'the plan file', 'ulmus.plan')
    .action((files: string[], flags: Flags) => plan(files, flags, session));
  for (const add of [addColumnFlags, addMethodFlags, addReadingFlags, addOutputFlags])
    add(planning);

  const fitting = command
    .command('fit')
    .description('sum one file into a partial')
    .argument('<plan>', 'the plan file')
    .argument('<file>', 'one of its shards')
    .option('-o, --out <partial>', 'the partial file (default: FILE.partial, in this folder)')
    .action((planFile: string, file: string, flags: Flags) => fit(planFile, file, flags, session));
  const merging = command
    .command('merge')
    .description('add up the partials, solve, and save the model')
    .argument('<plan>', 'the plan file')
    .argument('<partials...>', 'one for each shard, in any order')
    .option('-o, --out <model>', 'the model file', 'model.safetensors')
    .action((planFile: string, partials: string[], flags: Flags) =>
      merge(planFile, partials, flags, session),
    );
  for (const step of [fitting, merging]) addOutputFlags(step);
}

async function plan(files: readonly string[], flags: Flags, session: Session): Promise<void> {
  const { signal, progress: onProgress } = session;
  const out = flags.out as string;
  await checkOutput(out, files);
  const made = await planRecipe(await recipeOfFlags(files, flags, session), { signal, onProgress });
  const bytes = await encodeDocument('plan', made);
  await writeAtomically(out, bytes);
  const result = {
    plan: out,
    fingerprint: await fingerprintOf(bytes),
    method: made.estimator,
    classes: made.classes,
    shards: files.length,
    rows: made.encoding.rows,
    features: featureCount(made.encoding),
  };
  await session.print(result, factLines(result));
}

async function fit(planFile: string, file: string, flags: Flags, session: Session): Promise<void> {
  const out = (flags.out as string | undefined) ?? `${basename(file)}.partial`;
  await checkOutput(out, [planFile, file]);
  const bytes = await fitShard(planFile, file, { signal: session.signal });
  await writeAtomically(out, bytes);
  const result = { partial: out, shard: file, bytes: bytes.length };
  await session.print(result, factLines(result));
}

async function merge(
  planFile: string,
  partials: readonly string[],
  flags: Flags,
  session: Session,
): Promise<void> {
  const [start, out] = [performance.now(), flags.out as string];
  await checkOutput(out, [planFile, ...partials]);
  const model = await mergeShards(planFile, partials, { signal: session.signal });
  await saveTrained(model, out, start, session);
}
