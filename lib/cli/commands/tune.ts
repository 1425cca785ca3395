import type { Command } from 'commander';
import type { Task } from '../../data/encoder/task.js';
import { stackTables } from '../../data/stack.js';
import type { Table } from '../../data/table.js';
import { throwIfAborted } from '../../errors.js';
import { invalidOption, readOptions, SEED } from '../../options.js';
import { lastOf } from '../../workflow/chain.js';
import { METRIC } from '../../workflow/selection/metric.js';
import { tune } from '../../workflow/tuning/tune.js';
import type { TuningTrial } from '../../workflow/tuning/validation.js';
import { columnImportance, importanceLines } from '../importance.js';
import { familyOf } from '../options/method.js';
import { addOutputFlags, checkOutput } from '../options/output.js';
import { addReadingFlags, STANDARD_INPUT } from '../options/reading.js';
import { addRuleFlags, type Flags, readRuleFlags } from '../options/rule-flags.js';
import type { Session } from '../session.js';
import { aligned, brief, flagOf } from '../text.js';
import { addColumnFlags, chooseTask, encodingOf, surveyFiles } from '../training-data.js';
import { defaultModelPath, noteTrainingFiles } from './train.js';

const RULES = { metric: METRIC, seed: { ...SEED, help: 'the same seed holds out the same rows' } };
const SECONDS_IN: Record<string, number> = { '': 1, ms: 0.001, s: 1, m: 60, min: 60, h: 3600 };

export function define(command: Command, session: Session): void {
  command
    .description('search for a good model within a time, score it on unseen rows, and save it')
    .argument('[files...]', 'tables with the same columns; - or none is standard input')
    .option('-o, --out <model>', 'the model file (default: FILE.safetensors, in this folder)')
    .option('--budget <time>', 'for the whole command, such as 30s, 5m or 1h', '30s')
    .action((files: string[], flags: Flags) =>
      tuneFiles(files.length > 0 ? files : [STANDARD_INPUT], flags, session),
    );
  addRuleFlags(command, RULES);
  for (const add of [addColumnFlags, addReadingFlags, addOutputFlags]) add(command);
}

function readBudget(text: string): number {
  const [, amount, unit] = /^([\d.]+) ?(ms|s|m|min|h|)$/.exec(text) ?? [];
  const seconds = Number(amount) * SECONDS_IN[unit];
  if (seconds > 0) return seconds;
  throw invalidOption('budget', 'a time above 0, such as 30s, 5m or 1h', text);
}

/** The flags with which `train` fits the same model. */
function flagsOf({ method, recipe }: TuningTrial): string {
  const options = Object.entries(recipe.options).map(([name, value]) => `${flagOf(name)} ${value}`);
  return [`--method ${familyOf(method)}`, ...options].join(' ');
}

/** Since the process began. */
function elapsedSeconds(): number {
  return Math.round(performance.now()) / 1000;
}

async function tuneFiles(files: readonly string[], flags: Flags, session: Session): Promise<void> {
  const { signal } = session;
  const budget = readBudget(flags.budget as string);
  const settings = readOptions(RULES, readRuleFlags(RULES, flags), 'tune');
  const out = (flags.out as string | undefined) ?? defaultModelPath(files);
  await checkOutput(out, files);

  const surveyed = await surveyFiles(files, flags, session, {
    needsTarget: true,
    memory: Infinity,
  });
  const task = chooseTask(surveyed.summary, flags, session) as Task;
  const { inputs, targets, rows, skipped, notices } = encodingOf(surveyed, task, session, 'always');
  // Every model of the search gets the columns that AutoElm would take.
  const texts = inputs.flatMap(({ name, text }) => (text ? name : []));
  const { model, metric, best, trials, testRows, scores } = await tune(
    stackTables(surveyed.batches as Table[]),
    { columns: targets },
    {
      ...settings,
      task,
      seconds: budget - elapsedSeconds(),
      encoder: { ...surveyed.settings, text: texts.length > 0 ? texts : undefined },
      signal,
      onTrial(trial, isBest) {
        if (isBest) session.notify(`Best so far: ${brief(trial.score)} with ${flagsOf(trial)}`);
        session.progress({ stage: 'searching', fraction: Math.min(elapsedSeconds() / budget, 1) });
      },
    },
  );
  throwIfAborted(signal);
  noteTrainingFiles(model, surveyed.files);
  await model.save(out);
  if (!trials.some(({ recipe }) => recipe.options.effort === 'balanced'))
    session.notify(
      `The budget ${trials.length === 1 ? 'allowed one small model only' : 'was too short for the default effort of --method auto'}. A larger --budget may do much better.`,
    );

  const facts = { model: out, method: best.method, task, targets, rows, skipped };
  const seconds = elapsedSeconds();
  const importance = columnImportance(model);
  const result = {
    ...facts,
    options: best.recipe.options,
    metric,
    validation: best.score,
    test: { rows: testRows, ...scores },
    importance,
    seconds,
    notices,
    report: lastOf(model.steps).report,
    trials: trials.map(({ method, recipe, score, folds }) => ({
      method,
      options: recipe.options,
      score,
      folds: folds.length,
    })),
  };
  await session.print(result, [
    ...aligned(Object.entries({ ...facts, flags: flagsOf(best), trials: trials.length, seconds })),
    '',
    `On ${testRows} rows that the search never saw:`,
    ...aligned(Object.entries(scores)),
    ...importanceLines(importance),
  ]);
}
