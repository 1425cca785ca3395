import type { Command } from 'commander';
import { Transformer } from '../../estimator/transformer.js';
import type { Rules } from '../../options.js';
import { CATALOG, type CatalogEntry } from '../../workflow/catalog.js';
import { taskOf } from '../../workflow/chain.js';
import { familyOf, findMethods } from '../options/method.js';
import { addOutputFlags } from '../options/output.js';
import { describeRule } from '../options/rule-flags.js';
import type { Session } from '../session.js';
import { aligned, flagOf } from '../text.js';

export function define(command: Command, session: Session): void {
  command
    .description('list the methods with their acronyms, or the options of one')
    .argument('[name]', 'a method')
    .action(async (name: string | undefined) => {
      const entries = name === undefined ? [...CATALOG.values()] : findMethods(name);
      await session.print(
        entries.map(describe),
        name === undefined ? overview(entries) : details(entries),
      );
    });
  addOutputFlags(command);
}

function useOf({ create }: CatalogEntry): string {
  const model = create();
  return model instanceof Transformer ? 'transformation' : (taskOf([model]) ?? 'anomaly detection');
}

function describe(entry: CatalogEntry): object {
  const { name, summary, rules } = entry.method;
  const options = Object.entries(rules).map(([option, { help, expected, default: fallback }]) => ({
    name: option,
    flag: flagOf(option),
    help,
    expected,
    default: fallback,
  }));
  return { name: familyOf(name), class: name, task: useOf(entry), summary, options };
}

function overview(entries: readonly CatalogEntry[]): string[] {
  const families = [...new Set(entries.map(({ method }) => familyOf(method.name)))].sort();
  const width = Math.max(...families.map(({ length }) => length)) + 2;
  return families.flatMap((family) => {
    const members = findMethods(family);
    const summaries = new Set(members.map(({ method }) => ' '.repeat(width) + method.summary));
    return [family.padEnd(width) + members.map(useOf).join(', '), ...summaries];
  });
}

function details(entries: readonly CatalogEntry[]): string[] {
  const flags = (rules: Rules): string[][] =>
    Object.entries(rules).map(([name, rule]) => [`  ${flagOf(name)}`, describeRule(rule)]);
  return entries
    .flatMap(({ method }) => [
      '',
      `${method.name}: ${method.summary}`,
      ...aligned(flags(method.rules)),
    ])
    .slice(1);
}
