import {
  BOOLEAN,
  integer,
  type Kind,
  type Options,
  oneOf,
  optional,
  rule,
  type Settings,
} from '../../options.js';
import { parseNumber, tidy } from '../cells.js';
import { DATE_ORDERS } from '../dates.js';
import type { Cell, ColumnReference } from '../table.js';

function listOf(what: string): Kind<readonly ColumnReference[]> {
  const isItem = (item: unknown): boolean => typeof item === 'string' || Number.isFinite(item);
  return {
    expected: `an array of ${what}`,
    read: (value) =>
      Array.isArray(value) && value.every(isItem) ? Object.freeze([...value]) : undefined,
  };
}

export const COLUMNS = listOf('column names or positions');

export const ENCODER_RULES = {
  ignore: rule(COLUMNS, [], 'columns to leave out'),
  categorical: rule(COLUMNS, [], 'columns to take as categories, whatever they hold'),
  text: optional(COLUMNS, 'columns of free text to learn from'),
  missing: rule(listOf('words or numbers'), [], 'further values that stand for a missing one'),
  maxCategories: rule(integer(1), 100, 'the commonest categories of a column that get a feature'),
  notMissing: optional(listOf('words'), 'words such as NA to keep as classes and categories'),
  coerce: optional(BOOLEAN, 'read the stray cells of a column of numbers as missing'),
  dateOrder: optional(oneOf(DATE_ORDERS), 'the order of day, month and year in 01/02/03'),
};

export type EncoderOptions = Options<typeof ENCODER_RULES>;
export type EncoderSettings = Settings<typeof ENCODER_RULES>;

/** The cells that count as missing. */
export function missingCells({ missing }: Pick<EncoderSettings, 'missing'>): ReadonlySet<Cell> {
  const spelt = missing.map((value) => tidy(`${value}`));
  return new Set([null, ...spelt, ...spelt.map((text) => parseNumber(text, '.'))]);
}
