// The settings that a search tries.
import { invalidInput, UlmusError } from '../../errors.js';
import { isList } from '../../linalg/input.js';
import { deriveSeed, randomUnits } from '../../linalg/random.js';
import { isRecord, type Kind } from '../../options.js';

/** Drawn evenly on a logarithmic scale or, if `from` is 0 or less, on a linear one. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

/** Options that replace those of the model. */
export type Choice = Record<string, unknown>;

/** A larger search is a slip, and would fill the memory before it began. */
export const MOST_TRIALS = 100_000;

function axesOf(name: string, space: unknown): [string, unknown][] {
  if (isRecord(space)) return Object.entries(space);
  throw invalidInput(name, 'an object such as { nodes: [100, 1000] }', space);
}

function valuesOf(name: string, axis: unknown, expected: string): unknown[] {
  if (isList(axis) && axis.length > 0) return Array.from(axis);
  throw invalidInput(name, expected, axis);
}

/** Every combination. The last option changes fastest. */
export function gridChoices(grid: unknown): Choice[] {
  const axes = axesOf('grid', grid).map(
    ([name, axis]) => [name, valuesOf(`${name} in grid`, axis, 'an array of values')] as const,
  );
  const count = axes.reduce((product, [, values]) => product * values.length, 1);
  if (count > MOST_TRIALS) {
    const message = `The grid has ${count} points, but the limit is ${MOST_TRIALS}. Use randomSearch`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  return axes.reduce<Choice[]>(
    (choices, [name, values]) =>
      choices.flatMap((choice) => values.map((value) => ({ ...choice, [name]: value }))),
    [{}],
  );
}

/** `count` independent draws, less those that repeat an earlier one. */
export function randomChoices(
  space: unknown,
  kindOf: (name: string) => Kind<unknown> | undefined,
  count: number,
  seed: number,
): Choice[] {
  const axes = axesOf('space', space).map(([name, axis]) => ({
    name,
    draw: drawer(name, axis, kindOf(name)),
    units: randomUnits(count, deriveSeed(seed, `search ${name}`)),
  }));
  const choices = new Map<string, Choice>();
  for (let k = 0; k < count; k++) {
    const draws = axes.map(({ name, draw, units }) => ({ name, ...draw(units[k]) }));
    const choice = Object.fromEntries(draws.map(({ name, value }) => [name, value]));
    choices.set(draws.map(({ key }) => key).join(), choice);
  }
  return [...choices.values()];
}

/** Maps a number from 0 to 1 to a value, with a key that tells it from the others. */
function drawer(
  name: string,
  axis: unknown,
  kind: Kind<unknown> | undefined,
): (unit: number) => { key: number; value: unknown } {
  if (!isRange(axis)) {
    const expected = 'an array of values, or { from, to } with from below to';
    const values = valuesOf(`${name} in space`, axis, expected);
    return (unit) => {
      const key = Math.min(Math.floor(unit * values.length), values.length - 1);
      return { key, value: values[key] };
    };
  }
  const { from, to } = axis;
  const isWhole = kind?.expected.includes('whole number');
  return (unit) => {
    const drawn = from > 0 ? from * (to / from) ** unit : from + (to - from) * unit;
    const value = isWhole ? Math.round(drawn) : drawn;
    return { key: value, value };
  };
}

function isRange(axis: unknown): axis is Range {
  const { from, to } = isRecord(axis) ? axis : { from: undefined, to: undefined };
  return Number.isFinite(from) && Number.isFinite(to) && Number(from) < Number(to);
}
