// A fitted encoder, as plain data, and the columns of a new table that it reads.
import { show, suggestion, UlmusError } from '../../errors.js';
import { isRecord } from '../../options.js';
import { CELLS, nameFinder, type Table } from '../table.js';
import type { TargetType } from './targets.js';

/** A column that gives features: its number, or a 0 or 1 for each category. */
export interface Input {
  readonly name: string;
  /** Whether one more feature marks the missing values, because the training rows had some. */
  readonly flagged: boolean;
  /** What a missing number becomes. Without it, a missing number is an error. */
  readonly mean?: number;
  /** Any other category gives all zeros. */
  readonly categories?: readonly string[];
}

export interface Encoding {
  /** Every column of the training table, in order. */
  readonly columns: readonly string[];
  /** Whether that table had no header. */
  readonly positional: boolean;
  readonly inputs: readonly Input[];
  /** Whether every training feature was a whole number from 0 to 255. */
  readonly bytes: boolean;
  /** Empty if y was not a column. */
  readonly targets: readonly string[];
  readonly targetType: TargetType;
  readonly missing: readonly (string | number)[];
  readonly rows: number;
  readonly skipped: number;
  readonly notices: readonly string[];
}

/** Programs spell booleans in their own ways. */
export function categoryOf(cell: string | number): string {
  return /^(?:True|TRUE|False|FALSE)$/.test(`${cell}`) ? `${cell}`.toLowerCase() : `${cell}`;
}

export function widthOfInput({ categories, flagged }: Input): number {
  return (categories?.length ?? 1) + Number(flagged);
}

export function featureCount({ inputs }: Encoding): number {
  return inputs.reduce((count, input) => count + widthOfInput(input), 0);
}

export function featureNames({ inputs }: Encoding): string[] {
  return inputs.flatMap(({ name, categories, flagged }) => [
    ...(categories?.map((category) => `${name}=${category}`) ?? [name]),
    ...(flagged ? [`${name} is missing`] : []),
  ]);
}

/**
 * Finds the training columns in `table`: by name, or by position if either side has no names.
 * @param extra columns of the table that are targets, though the fit had no such columns
 */
export function columnFinder(
  encoding: Encoding,
  table: Table,
  extra: readonly number[] = [],
): (name: string) => number {
  const { positional, absent, name } = table[CELLS].origin;
  const { columns, targets, inputs } = encoding;
  const byName = nameFinder(table.names);
  const unnamed = positional || (encoding.positional && byName(inputs[0].name) < 0);
  if (!unnamed || absent === 'zero') return byName;
  const places = [...table.names.keys()].filter((k) => targets.length > 0 || !extra.includes(k));
  const layouts = [
    columns,
    columns.filter((column) => !targets.includes(column)),
    inputs.map((input) => input.name),
  ];
  const layout = layouts.find(({ length }) => length === places.length);
  if (layout) {
    const inLayout = nameFinder(layout);
    return (column) => places[inLayout(column)] ?? -1;
  }
  const widths = [...new Set(layouts.map(({ length }) => length))].reverse().join(' or ');
  const message = `${name} has ${places.length} columns, which match by position, but the model takes ${widths}`;
  throw new UlmusError('INVALID_INPUT', message);
}

export function lacksColumns(
  encoding: Encoding,
  table: Table,
  names: readonly string[],
): UlmusError {
  const listed =
    names.slice(0, 10).map(show).join(', ') +
    (names.length > 10 ? ` and ${names.length - 10} more` : '');
  const known = new Set(encoding.columns);
  const unknown = table[CELLS].origin.positional
    ? []
    : table.names.filter((name) => !known.has(name));
  const lack = `${table[CELLS].origin.name} lacks the column${names.length > 1 ? 's' : ''} ${listed}.`;
  const hint =
    table[CELLS].origin.absent === 'missing' ? ' A missing value is written as null.' : '';
  return new UlmusError('INVALID_INPUT', lack + (suggestion(names[0], unknown) || hint));
}

/** Whether what a model file holds can be used as an encoding. */
export function isEncoding(value: unknown): value is Encoding {
  const isNames = (list: unknown): boolean =>
    Array.isArray(list) && list.every((name) => typeof name === 'string');
  const isInput = (input: unknown): boolean =>
    isRecord(input) &&
    typeof input.name === 'string' &&
    typeof input.flagged === 'boolean' &&
    (input.categories === undefined ? Number.isFinite(input.mean ?? 0) : isNames(input.categories));
  if (!isRecord(value)) return false;
  const { columns, targets, notices, missing, inputs } = value;
  return (
    [columns, targets, notices].every(isNames) &&
    Array.isArray(missing) &&
    Array.isArray(inputs) &&
    inputs.every(isInput)
  );
}
