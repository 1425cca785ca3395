// A small table as plain data, which a model file can hold.
import { type Matrix64, valueAt, zeros } from '../linalg/matrix.js';
import { CELLS, type Origin, Table, type Texts } from './table.js';

/** Empty for a column that has none. */
type PlainTexts = readonly (string | null)[];

export interface PlainTable {
  readonly names: readonly string[];
  readonly numbers: Matrix64;
  readonly texts: readonly PlainTexts[];
  readonly spellings: readonly PlainTexts[];
  readonly origin: Origin;
}

/**
 * A copy that may be stacked with tables of other columns.
 * @param names for each column, its new name, or undefined to leave it out
 * @param blank the columns whose cells are not copied
 */
export function plainTable(
  table: Table,
  names: readonly (string | undefined)[],
  blank: readonly string[],
): PlainTable {
  const { numbers: from, texts, spellings = [], origin } = table[CELLS];
  const kept = names.flatMap((name, k) => (name === undefined ? [] : { name, k }));
  const numbers = zeros(table.rows, kept.length);
  for (const [j, { name, k }] of kept.entries()) {
    const isBlank = blank.includes(name);
    for (let i = 0; i < table.rows; i++)
      numbers.data[i * kept.length + j] = isBlank ? Number.NaN : valueAt(from, i, k);
  }
  const copy = (columns: readonly (Texts | undefined)[]): PlainTexts[] =>
    kept.map(({ name, k }) =>
      blank.includes(name) ? [] : Array.from(columns[k] ?? [], (text) => text ?? null),
    );
  const { positional, absent = 'missing', categorical, decimal, unfolded } = origin;
  return {
    names: kept.map(({ name }) => name),
    numbers,
    texts: copy(texts),
    spellings: copy(spellings),
    origin: { name: 'X', positional, absent, categorical, decimal, unfolded },
  };
}

export function restoredTable({ names, numbers, texts, spellings, origin }: PlainTable): Table {
  const restored = (column: PlainTexts): Texts | undefined =>
    column.length > 0 ? column.map((text) => text ?? undefined) : undefined;
  return new Table(names, {
    numbers,
    texts: texts.map(restored),
    spellings: spellings.map(restored),
    origin,
  });
}
