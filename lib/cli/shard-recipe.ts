// From the flags of a command that trains to the recipe of a fit over shards.
import { READ_RULES } from '../data/read-options.js';
import { UlmusError } from '../errors.js';
import type { Estimator } from '../estimator/estimator.js';
import { checkFiles, type Recipe, requireShardable } from '../workflow/shards/recipe.js';
import { stepChoices, viableSteps } from './options/method.js';
import { readFiles } from './options/reading.js';
import { type Flags, readRuleFlags } from './options/rule-flags.js';
import type { Session } from './session.js';
import {
  chooseTask,
  encoderSettings,
  encodingOf,
  mentionedNames,
  targetsOf,
} from './training-data.js';

export async function recipeOfFlags(
  given: readonly string[],
  flags: Flags,
  session: Session,
): Promise<Recipe> {
  if (flags.labels !== undefined)
    throw new UlmusError(
      'UNSUPPORTED',
      'Each shard must hold its own targets, so --labels cannot be used',
    );
  const choices = stepChoices(flags);
  const candidates = viableSteps(choices).map((steps) => requireShardable(steps));
  const files = await checkFiles(given);
  const expected = mentionedNames(flags);

  // The flags name columns, which the first rows show.
  const silent = { signal: session.signal, notify: session.notify, progress() {} };
  const tables = readFiles(files.slice(0, 1), flags, silent, { expected });
  const { value: first } = await tables.next();
  await tables.return(undefined);
  const settings = encoderSettings(flags, first);
  const reading = { ...readRuleFlags(READ_RULES, flags), expected };

  return {
    sources: { files, reading, targets: targetsOf(flags, first, true), encoder: settings },
    intent: [flags.task, candidates.map((model) => [model.constructor.name, model.options])],
    choose(summary) {
      const task = chooseTask(summary, flags, session, [...choices.keys()]);
      const steps = (choices.get(task) as () => Estimator[])();
      return {
        steps,
        encoding: encodingOf({ summary, settings, batches: undefined }, task, session),
      };
    },
  };
}
