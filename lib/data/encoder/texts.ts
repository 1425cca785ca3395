// Columns of free text. Their features are the scores that a linear model of their n-grams gives.
import { countNgrams } from '../../features/ngrams.js';
import type { SparseMatrix } from '../../linalg/sparse-matrix.js';
import type { TextModel } from '../../methods/text/text-model.js';
import { isRecord } from '../../options.js';
import type { Sliced } from '../../slices.js';
import { type Cell, cellAt, spellingAt, type Table } from '../table.js';

/**
 * Which columns are read as text, besides those that option `text` names: any free text, free text
 * only if no other column is left, or for a method that takes texts, free text and no other column.
 */
export type TextUse = 'always' | 'last resort' | 'alone';

export interface TextReading {
  /** Absent until it is fitted, and for a method that takes texts. */
  readonly model?: TextModel;
}

/** Three words, or four letters of a script that has no spaces. */
const PHRASE =
  /\p{L}\S{0,40}\s+\S{1,40}\s+\S|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]{4}/u;

/** Whether a cell reads as language, unlike a code, a hash or an address of the web. */
export function isPhrase(text: string): boolean {
  return PHRASE.test(text);
}

/** A cell as it was written. A missing one, or one of a column that the table lacks, is empty. */
export function textAt(table: Table, i: number, k: number, missing: ReadonlySet<Cell>): string {
  if (k < 0) return '';
  const cell = cellAt(table, i, k);
  return missing.has(cell) ? '' : (spellingAt(table, i, k) ?? `${cell}`);
}

/** The n-grams of the listed rows, with the texts of several columns taken as one. */
export function countCells(
  table: Table,
  rows: Int32Array,
  columns: readonly number[],
  missing: ReadonlySet<Cell>,
): Sliced<SparseMatrix> {
  const textOf = (i: number): string => columns.map((k) => textAt(table, i, k, missing)).join(' ');
  return countNgrams(Array.from(rows, textOf));
}

export function isTextReading(value: unknown): boolean {
  if (!isRecord(value)) return false;
  const { vocabulary, weights, intercept } = Object(value.model);
  const size = vocabulary?.ngrams?.length;
  return (
    value.model === undefined ||
    (vocabulary?.idf?.length === size && weights?.bytes?.length === size * intercept?.length)
  );
}
