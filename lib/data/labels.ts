// Targets that lie in a file of their own, as MNIST's do.
import { UlmusError } from '../errors.js';
import { type AnyMatrix, asDense, type Matrix, row, zerosLike } from '../linalg/matrix.js';
import { afterDenseColumns } from '../linalg/sparse-columns.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import { CELLS, distinctNames, formerTable, Table, tableRows } from './table.js';

/** The batches with the columns of `labels` in front. One such column becomes the usual target. */
export async function* withLabels(
  batches: AsyncIterable<Table>,
  labels: Table,
): AsyncGenerator<Table> {
  const { name, positional } = labels[CELLS].origin;
  const own = positional ? labels.names.map(() => 'label') : labels.names;
  const mismatch = (rows: number | string): UlmusError =>
    new UlmusError('INVALID_INPUT', `${name} has ${labels.rows} rows, but the data has ${rows}`);
  let first = 0;
  for await (const batch of batches) {
    if (first + batch.rows > labels.rows) throw mismatch('more');
    const part = tableRows(labels, first, first + batch.rows);
    yield sideBySide(part, batch, distinctNames([...own, ...batch.names]));
    first += batch.rows;
  }
  if (first < labels.rows) throw mismatch(first);
}

function sideBySide(left: Table, right: Table, names: readonly string[]): Table {
  const [a, b] = [left[CELLS], right[CELLS]];
  const numbers = joinNumbers(asDense(a.numbers), b.numbers);
  const [texts, spellings] = (['texts', 'spellings'] as const).map((part) => [
    ...left.names.map((_, k) => a[part]?.[k]),
    ...(b[part] ?? []),
  ]);
  const former =
    (a.former ?? b.former) && (() => sideBySide(formerTable(left), formerTable(right), names));
  const target = left.names.length === 1 ? names[0] : undefined;
  return new Table(names, { numbers, texts, spellings, former, origin: { ...b.origin, target } });
}

function joinNumbers(a: Matrix, b: AnyMatrix): AnyMatrix {
  if (b instanceof SparseMatrix) return afterDenseColumns(a, b);
  const widest = a.data.BYTES_PER_ELEMENT > b.data.BYTES_PER_ELEMENT ? a : b;
  const numbers = zerosLike(widest, a.rows, a.cols + b.cols);
  for (let i = 0; i < a.rows; i++) {
    numbers.data.set(row(a, i), i * numbers.cols);
    numbers.data.set(row(b, i), i * numbers.cols + a.cols);
  }
  return numbers;
}
