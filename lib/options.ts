// Options are data: one table of rules gives their checks, types, defaults and command-line flags.
import { show, suggestion, UlmusError } from './errors.js';

/** A set of allowed values. */
export interface Kind<T> {
  /** Completes "must be ...". */
  readonly expected: string;
  /** The value, copied if the caller could change it later; undefined if it is not allowed. */
  read(value: unknown, name: string): T | undefined;
}

export interface Rule<T> extends Kind<T> {
  readonly default: T;
  readonly help: string;
}

export type Rules = Readonly<Record<string, Rule<unknown>>>;

/** Checked options, with every default filled in. */
export type Settings<R extends Rules> = { readonly [Name in keyof R]: R[Name]['default'] };

/** The settings of a method that is known only at run time. */
export type AnySettings = Settings<Rules>;

/** Options as a caller gives them. */
export type Options<R extends Rules> = { [Name in keyof R]?: R[Name]['default'] | undefined };

export function rule<T>(kind: Kind<T>, fallback: NoInfer<T>, help: string): Rule<T> {
  return { ...kind, default: fallback, help };
}

/** A rule for an option that may stay unset. */
export function optional<T>(kind: Kind<T>, help: string): Rule<T | undefined> {
  return rule<T | undefined>(kind, undefined, help);
}

export function kind<T>(expected: string, accepts: (value: unknown) => boolean): Kind<T> {
  return { expected, read: (value) => (accepts(value) ? (value as T) : undefined) };
}

export function numberWhere(expected: string, accepts: (value: number) => boolean): Kind<number> {
  return kind(expected, (value) => Number.isFinite(value) && accepts(value as number));
}

export function integer(least: number, most = Infinity): Kind<number> {
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  const accepts = (value: number): boolean =>
    Number.isSafeInteger(value) && value >= least && value <= most;
  return numberWhere(`a whole number ${range}`, accepts);
}

export const POSITIVE = numberWhere('a number above 0', (value) => value > 0);
export const NON_NEGATIVE = numberWhere('a number of at least 0', (value) => value >= 0);
export const FRACTION = numberWhere('a number between 0 and 1', (value) => value > 0 && value < 1);
export const BOOLEAN = kind<boolean>('true or false', (value) => typeof value === 'boolean');

export function oneOf<const T>(choices: readonly T[]): Kind<T> {
  const list = choices.map(show).join(', ');
  return kind(choices.length > 1 ? `one of ${list}` : list, (value) =>
    choices.includes(value as T),
  );
}

export function either<A, B>(first: Kind<A>, second: Kind<B>): Kind<A | B> {
  return {
    expected: `${first.expected} or ${second.expected}`,
    read: (value, name) => first.read(value, name) ?? second.read(value, name),
  };
}

export const SEED = rule(integer(0), 0, 'the same seed gives the same model');

/** Whether `value` is an object literal, as opposed to an array, a Map or the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function invalidOption(name: string, expected: string, received: unknown): UlmusError {
  const message = `Option ${name} must be ${expected}, but got ${show(received)}`;
  return new UlmusError('INVALID_OPTION', message);
}

/** Checks `options` against `rules` and fills in defaults. `owner` is named in errors. */
export function readOptions<R extends Rules>(
  rules: R,
  options: unknown = {},
  owner: string,
): Settings<R> {
  if (!isRecord(options)) {
    const message = `The options of ${owner} must be an object, but got ${show(options)}`;
    throw new UlmusError('INVALID_OPTION', message);
  }
  for (const name of Object.keys(options)) {
    if (Object.hasOwn(rules, name)) continue;
    const advice = suggestion(name, Object.keys(rules));
    throw new UlmusError('INVALID_OPTION', `${owner} has no option ${show(name)}.${advice}`);
  }
  const settings: Record<string, unknown> = {};
  for (const [name, { read, expected, default: fallback }] of Object.entries(rules)) {
    const given = options[name];
    const value = given === undefined ? fallback : read(given, name);
    if (value !== undefined) settings[name] = value;
    else if (given !== undefined) throw invalidOption(name, expected, given);
  }
  return Object.freeze(settings) as Settings<R>;
}
