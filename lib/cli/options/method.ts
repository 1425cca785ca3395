// The flags that choose an estimator and set its options. All of them come from the catalog.
import type { Command } from 'commander';
import type { Task } from '../../data/encoder/task.js';
import { show, suggestion, UlmusError } from '../../errors.js';
import type { Estimator } from '../../estimator/estimator.js';
import type { Rule } from '../../options.js';
import { CATALOG, type CatalogEntry } from '../../workflow/catalog.js';
import { taskOf } from '../../workflow/chain.js';
import { Pipeline } from '../../workflow/pipeline.js';
import { flagOf, kebab } from '../text.js';
import { variantOf } from './acronyms.js';
import { type Flags, flagsFor, readFlag, readRuleFlags, repeated } from './rule-flags.js';

const DEFAULT_METHOD = 'elm';

function stemOf(className: string): string {
  return className.replace(/(?:Classifier|Regressor)$/, '');
}

/** KernelElmClassifier and KernelElmRegressor are both kernel-elm. AutoElm is just auto. */
export function familyOf(className: string): string {
  return kebab(stemOf(className).replace(/^AutoElm$/, 'Auto'));
}

/** The estimators of a family or an acronym, or the one of a class name, however it is capitalised. */
export function findMethods(name: string): CatalogEntry[] {
  const bare = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, '');
  const wanted = bare(variantOf(name).family);
  const found = [...CATALOG.values()].filter(({ method }) =>
    [method.name, stemOf(method.name), familyOf(method.name)].map(bare).includes(wanted),
  );
  if (found.length > 0) return found;
  const advice = suggestion(name, [...CATALOG.keys()].map(familyOf));
  throw new UlmusError(
    'INVALID_OPTION',
    `There is no method ${show(name)}.${advice} "ulmus methods" lists them.`,
  );
}

function rulesByName(): Map<string, Rule<unknown>[]> {
  const rules = new Map<string, Rule<unknown>[]>();
  for (const { method } of [...findMethods(DEFAULT_METHOD), ...CATALOG.values()]) {
    for (const [name, rule] of Object.entries(method.rules))
      rules.set(name, [...(rules.get(name) ?? []), rule]);
  }
  return rules;
}

/** The help page shows the options of the default method only. */
export function addMethodFlags(command: Command): Command {
  command
    .optionsGroup('Method ("ulmus methods NAME" lists the options of any other):')
    .option(
      '-m, --method <name>',
      'the estimator; auto is the most accurate on most tables',
      DEFAULT_METHOD,
    )
    .option(
      '--step <transformer>',
      'a transformer to apply first, as "NAME option=value ..."; may be repeated',
      repeated,
    );
  const shown = findMethods(DEFAULT_METHOD).flatMap(({ method }) => Object.keys(method.rules));
  for (const [name, rules] of rulesByName())
    for (const flag of flagsFor(name, rules))
      command.addOption(flag.hideHelp(!shown.includes(name)));
  return command;
}

/** The options of any method that the flags set. */
export function givenOptions(flags: Flags): string[] {
  return [...rulesByName().keys()].filter((name) => flags[name] !== undefined);
}

/** The pipeline's steps for each task that the method serves. The key is undefined if it takes no target. */
export function stepChoices(typed: Flags): Map<Task | undefined, () => Estimator[]> {
  const { flags: implied, needs } = variantOf(typed.method as string);
  const flags = { ...implied, ...typed };
  if (needs && flags[needs] === undefined)
    throw new UlmusError('INVALID_OPTION', `The method ${flags.method} needs ${flagOf(needs)}`);
  const transformers = ((flags.step ?? []) as string[]).map(createStep);
  const entries = findMethods(flags.method as string);
  const given = givenOptions(flags);
  const choices = new Map<Task | undefined, () => Estimator[]>();
  for (const { method, create } of entries) {
    choices.set(taskOf([...transformers, create()]), () => {
      const foreign = given.find((name) => !Object.hasOwn(method.rules, name));
      if (foreign) {
        const advice = `"ulmus methods ${familyOf(method.name)}" lists what it takes`;
        throw new UlmusError(
          'INVALID_OPTION',
          `${method.name} does not take ${flagOf(foreign)}. ${advice}`,
        );
      }
      return new Pipeline([...transformers, create(readRuleFlags(method.rules, flags))]).steps;
    });
  }
  return choices;
}

/** The choices that the flags allow. If there is none, this fails before any file is read. */
export function viableSteps(choices: ReturnType<typeof stepChoices>): Estimator[][] {
  const failures: unknown[] = [];
  const viable = [...choices.values()].flatMap((create) => {
    try {
      return [create()];
    } catch (error) {
      failures.push(error);
      return [];
    }
  });
  if (viable.length === 0) throw failures[0];
  return viable;
}

function createStep(text: string): Estimator {
  const [name, ...assignments] = text.trim().split(/\s+/);
  const [{ method, create }] = findMethods(name);
  const options = assignments.map((assignment) => {
    const [, key, value = 'true'] = /^(?:--)?([^=]*)(?:=(.*))?$/.exec(assignment) as string[];
    const option = Object.keys(method.rules).find((other) => kebab(other) === kebab(key));
    return option ? [option, readFlag(option, method.rules[option], value)] : [key, value];
  });
  return create({ ...variantOf(name).flags, ...Object.fromEntries(options) });
}
