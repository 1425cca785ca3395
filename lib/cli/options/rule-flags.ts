// Turns the library's option rules into flags, and the flags' text back into values.
import { type Command, Option } from 'commander';
import { invalidOption, type Kind, type Rule, type Rules } from '../../options.js';
import { brief, flagOf } from '../text.js';

/** The flags of a command, by the names of their options. */
export type Flags = Readonly<Record<string, unknown>>;

function parseValue(text: string): unknown {
  if (text.trim() !== '' && !Number.isNaN(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The first reading of `text` that the kind allows: a number or JSON, the text, a list with commas. */
export function readFlag(name: string, kind: Kind<unknown>, text: unknown): unknown {
  if (typeof text !== 'string') return text;
  const readings = [parseValue(text), text, text.split(',').map(parseValue)];
  const index = readings.findIndex((value) => kind.read(value, name) !== undefined);
  if (index < 0) throw invalidOption(name, kind.expected, readings[0]);
  return readings[index];
}

function isSwitch(kind: Kind<unknown>): boolean {
  return kind.expected === 'true or false';
}

export function describeRule({ help, expected, default: fallback }: Rule<unknown>): string {
  return `${help}: ${expected}${fallback === undefined ? '' : ` (default: ${brief(fallback)})`}`;
}

/** The flags for one name, which may have a rule in each of several methods. */
export function flagsFor(name: string, rules: readonly Rule<unknown>[]): Option[] {
  const [flag, [first]] = [flagOf(name), rules];
  if (!rules.some(isSwitch)) return [new Option(`${flag} <value>`, describeRule(first))];
  const on = new Option(rules.every(isSwitch) ? flag : `${flag} [value]`, first.help);
  return [on, new Option(flag.replace('--', '--no-'), `the opposite of ${flag}`)];
}

export function addRuleFlags(command: Command, rules: Rules): Command {
  for (const [name, rule] of Object.entries(rules))
    for (const flag of flagsFor(name, [rule])) command.addOption(flag);
  return command;
}

/** The options that the flags of `rules` set. */
export function readRuleFlags(rules: Rules, flags: Flags): Record<string, unknown> {
  const given = Object.keys(rules).filter((name) => flags[name] !== undefined);
  return Object.fromEntries(given.map((name) => [name, readFlag(name, rules[name], flags[name])]));
}

/** The parser of a flag that may be repeated. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
