// An exact fit in three steps, which any scheduler can run: plan, fit each shard, merge.
import { basename, resolve } from 'node:path';
import { invalidInput, throwIfAborted, UlmusError } from '../../errors.js';
import { ASYNC_RULES, type AsyncOptions } from '../../estimator/call-options.js';
import type { Estimator } from '../../estimator/estimator.js';
import type { PartialSums } from '../../estimator/stream/steps.js';
import { readOptions } from '../../options.js';
import type { ModelSource } from '../load-model.js';
import type { Pipeline } from '../pipeline.js';
import { encodeDocument, fingerprintOf, nameOf, openDocument } from './documents.js';
import {
  digestOf,
  modelOf,
  type Pass,
  SCAN,
  type ShardPlan,
  type Sources,
  SUM,
  SURVEY,
} from './passes.js';
import {
  checkFiles,
  RECIPE_RULES,
  type Recipe,
  type RecipeOptions,
  recipeOf,
  setupOf,
} from './recipe.js';
import { mergeTree } from './tree.js';

type Stoppable = Pick<AsyncOptions, 'signal'>;

const SIGNAL_RULES = { signal: ASYNC_RULES.signal };

/** The sums of one shard. */
interface ShardPartial {
  readonly fingerprint: string;
  readonly shard: number;
  /** Partials of format 1 have this key. */
  readonly tally: PartialSums | null;
}

/**
 * Reads all the files twice, and fixes the table encoder, the scaler, the labels and the layer.
 *
 * @param model an unfitted estimator that has `fitStream`, or a Pipeline of one
 * @returns the plan, as the bytes of a file
 * @example const plan = await planShards(new ElmClassifier(), files, { target: 'label' });
 */
export async function planShards(
  model: Estimator | Pipeline,
  files: readonly (string | URL)[],
  options: RecipeOptions & AsyncOptions,
): Promise<Uint8Array> {
  const call = readOptions({ ...RECIPE_RULES, ...ASYNC_RULES }, options, 'planShards');
  return encodeDocument('plan', await planRecipe(await recipeOf(model, files, call), call));
}

export async function planRecipe(
  recipe: Recipe,
  { signal, onProgress }: AsyncOptions,
): Promise<ShardPlan> {
  const { files } = recipe.sources;
  let done = 0;
  async function run<Context extends Sources, Part, Result>(
    pass: Pass<Context, Part, Result>,
    context: Context,
  ): Promise<Result> {
    const leaf = (index: number): Promise<Part> => {
      onProgress?.({ stage: 'preparing', fraction: done++ / (2 * files.length) });
      return pass.part(context, files[index], signal);
    };
    const total = await mergeTree(files.length, leaf, (a, b) => pass.merge(context, a, b, signal));
    return pass.finish(context, total, signal);
  }
  const plan = await run(SURVEY, setupOf(recipe, await run(SCAN, recipe.sources)));
  onProgress?.({ stage: 'done', fraction: 1 });
  return plan;
}

/**
 * Sums one of a plan's files. The file is known by its content, so it may have moved.
 *
 * @param plan a path or the bytes
 * @returns the partial, as the bytes of a file with a checksum
 * @example const partial = await fitShard(plan, 'part-007.csv');
 */
export async function fitShard(
  plan: ModelSource,
  file: string | URL,
  options?: Stoppable,
): Promise<Uint8Array> {
  const { signal } = readOptions(SIGNAL_RULES, options, 'fitShard');
  const { content, bytes } = await openDocument<ShardPlan>('plan', plan);
  const [path] = await checkFiles([file]);
  const partial: ShardPartial = {
    fingerprint: await fingerprintOf(bytes),
    shard: findShard(content, path, await digestOf(path, signal)),
    tally: await SUM.part(content, path, signal),
  };
  return encodeDocument('partial', partial);
}

/** Only files with equal content are told apart by name. */
function findShard({ files, digests }: ShardPlan, path: string, digest: string): number {
  const equal = [...files.keys()].filter((index) => digests[index] === digest);
  const named = (form: (name: string) => string): number[] =>
    equal.filter((index) => form(files[index]) === form(path));
  const found = [equal, named(resolve), named(basename)].find(({ length }) => length === 1);
  if (found) return found[0];
  const fault =
    equal.length > 0
      ? 'has the content of several shards of the plan, and the name of none'
      : 'is not a shard of the plan, or has changed since the plan was made';
  throw new UlmusError('INVALID_INPUT', `${path} ${fault}`);
}

/**
 * Adds up one partial for each shard of the plan, given in any order, and solves.
 *
 * @param partials paths or bytes
 * @example const model = await mergeShards(plan, partials);
 */
export async function mergeShards(
  plan: ModelSource,
  partials: readonly ModelSource[],
  options?: Stoppable,
): Promise<Pipeline> {
  const { signal } = readOptions(SIGNAL_RULES, options, 'mergeShards');
  if (!Array.isArray(partials))
    throw invalidInput('partials', 'an array of paths or bytes', partials);
  const { content, bytes } = await openDocument<ShardPlan>('plan', plan);
  const names = partials.map((source, at) => nameOf(source, `Partial ${at}`));
  const open = async (at: number): Promise<ShardPartial> => {
    throwIfAborted(signal);
    return (await openDocument<ShardPartial>('partial', partials[at], names[at])).content;
  };
  const places = await placePartials(content, await fingerprintOf(bytes), names, open);
  const total = await mergeTree(
    places.length,
    async (shard) => (await open(places[shard])).tally,
    (first, second) => SUM.merge(content, first, second, signal),
  );
  return modelOf(content, await SUM.finish(content, total, signal));
}

/** Where each shard's partial is in the list. They are read one at a time, and not kept. */
async function placePartials(
  { files }: ShardPlan,
  fingerprint: string,
  names: readonly string[],
  open: (at: number) => Promise<ShardPartial>,
): Promise<number[]> {
  const places: number[] = files.map(() => -1);
  const refuse = (message: string): UlmusError => new UlmusError('INVALID_INPUT', message);
  for (const [at, name] of names.entries()) {
    const { shard, fingerprint: own } = await open(at);
    if (own !== fingerprint)
      throw refuse(
        `${name} belongs to another plan: its fingerprint is ${own}, not ${fingerprint}`,
      );
    if (places[shard] >= 0)
      throw refuse(`${name} repeats ${names[places[shard]]}: both hold the shard ${files[shard]}`);
    places[shard] = at;
  }
  const missing = files.filter((_, shard) => places[shard] < 0);
  if (missing.length === 0) return places;
  const listed = missing.slice(0, 5).join(', ') + (missing.length > 5 ? ' and others' : '');
  throw refuse(
    `The partials of ${missing.length} of ${files.length} shards are missing: ${listed}`,
  );
}
