// What a caller asks of a fit over shards, checked before any long work.

import { stat } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { type Encoding, encodesSparsely } from '../../data/encoder/encoding.js';
import { planEncoding } from '../../data/encoder/plan.js';
import type { TableSummary } from '../../data/encoder/summary.js';
import { READ_RULES } from '../../data/read-options.js';
import { fileError, invalidInput, UlmusError } from '../../errors.js';
import { Estimator, METHOD } from '../../estimator/estimator.js';
import { requireAdditive } from '../../estimator/stream/steps.js';
import { invalidOption, kind, type Options, optional, type Settings } from '../../options.js';
import { tableCopy, taskOf } from '../chain.js';
import { Pipeline } from '../pipeline.js';
import { type TargetColumns, targetColumns } from '../pipeline-rows.js';
import type { Scan, Setup, Sources } from './passes.js';

export interface Recipe {
  readonly sources: Sources;
  /** Plain data that is equal for two recipes only if `choose` does the same in both. */
  readonly intent: unknown;
  /** The estimator may depend on the rows, as it does when the task is inferred. */
  choose(summary: TableSummary): { steps: readonly Estimator[]; encoding: Encoding };
}

const TARGET = kind<TargetColumns>(
  "a column's name or position, or { columns }",
  (value) => targetColumns(value).length > 0,
);

export const RECIPE_RULES = { ...READ_RULES, target: optional(TARGET, 'what to predict') };

/** The column to predict, and the options of `readTable`. */
export type RecipeOptions = Options<typeof READ_RULES> & { readonly target: TargetColumns };

export function requireShardable(steps: readonly Estimator[], sparse = false): Estimator {
  const [model] = steps;
  if (steps.length > 1)
    throw new UlmusError(
      'UNSUPPORTED',
      'A fit over shards takes one estimator, and no transformers',
    );
  requireAdditive(model[METHOD], model.options, 'be fitted over shards');
  return tableCopy(model, model, sparse);
}

/** The paths of distinct regular files, which can be read several times. */
export async function checkFiles(files: unknown): Promise<string[]> {
  const isPath = (file: unknown): boolean => typeof file === 'string' || file instanceof URL;
  if (!Array.isArray(files) || files.length === 0 || !files.every(isPath))
    throw invalidInput('The shards', 'an array of one or more paths', files);
  const paths = files.map((file) => (file instanceof URL ? fileURLToPath(file) : file));
  const seen = new Map<string, string>();
  for (const path of paths) {
    const found = await stat(path, { bigint: true }).catch((error: unknown) => {
      throw fileError('read', path, error);
    });
    if (!found.isFile()) throw fileError('read', path, 'a shard must be a regular file');
    const twin = seen.get(`${found.dev} ${found.ino}`);
    if (twin !== undefined)
      throw new UlmusError('INVALID_INPUT', `The shards ${twin} and ${path} are the same file`);
    seen.set(`${found.dev} ${found.ino}`, path);
  }
  return paths;
}

export async function recipeOf(
  model: unknown,
  files: unknown,
  settings: Settings<typeof RECIPE_RULES>,
): Promise<Recipe> {
  const pipeline = model instanceof Estimator ? new Pipeline([model]) : model;
  if (!(pipeline instanceof Pipeline))
    throw invalidInput('The model', 'an estimator or a Pipeline', model);
  if (settings.target === undefined) throw invalidOption('target', TARGET.expected, undefined);
  const { steps, options: encoder } = pipeline;
  const estimator = requireShardable(steps);
  const targets = targetColumns(settings.target);
  const reading = {
    ...Object.fromEntries(Object.entries(settings).filter(([name]) => name in READ_RULES)),
    expected: targets.filter((target) => typeof target === 'string'),
  };
  return {
    sources: { files: await checkFiles(files), reading, targets, encoder },
    intent: [estimator[METHOD].name, estimator.options],
    choose: (summary) => ({ steps, encoding: planEncoding(summary, encoder, taskOf(steps)) }),
  };
}

export function setupOf(
  { sources, choose }: Recipe,
  { summary, digests, fingerprints }: Scan,
): Setup {
  const { steps, encoding } = choose(summary);
  const model = requireShardable(steps, encodesSparsely(encoding));
  return {
    ...sources,
    digests,
    encoding: { ...encoding, files: fingerprints },
    estimator: model[METHOD].name,
    options: model.options,
  };
}
