import { type Command, Help } from 'commander';
import { Transformer } from '../../estimator/transformer.js';
import { CATALOG, type CatalogEntry } from '../../workflow/catalog.js';
import { taskOf } from '../../workflow/chain.js';
import { familyOf, findMethods } from '../options/method.js';
import { addOutputFlags } from '../options/output.js';
import { describeRule } from '../options/rule-flags.js';
import type { Session } from '../session.js';
import { flagOf } from '../text.js';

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

/** A term, and beside it a text that is wrapped between words to fit the terminal. */
function itemLines(term: string, termWidth: number, text: string): string[] {
  const help = Object.assign(new Help(), { helpWidth: process.stdout.columns ?? 80 });
  return help.formatItem(term, termWidth, text, help).split('\n');
}

function overview(entries: readonly CatalogEntry[]): string[] {
  const families = [...new Set(entries.map(({ method }) => familyOf(method.name)))].sort();
  const width = Math.max(...families.map(({ length }) => length));
  return families.flatMap((family) => {
    // A family's classifier comes first, and has every variant that its regressor has.
    const members = findMethods(family);
    const text = `${members.map(useOf).join(', ')}\n${members[0].method.summary}`;
    return itemLines(family, width, text);
  });
}

function details(entries: readonly CatalogEntry[]): string[] {
  return entries
    .flatMap(({ method: { name, summary, rules } }) => {
      const width = Math.max(...Object.keys(rules).map((option) => flagOf(option).length));
      const flags = Object.entries(rules).flatMap(([option, rule]) =>
        itemLines(flagOf(option), width, describeRule(rule)),
      );
      const heading = new Help().boxWrap(`${name}: ${summary}`, process.stdout.columns ?? 80);
      return ['', ...heading.split('\n'), ...flags];
    })
    .slice(1);
}
