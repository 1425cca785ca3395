// Joins batches into one table.
import { show, UlmusError } from '../errors.js';
import { type Matrix, zeros, zerosLike } from '../linalg/matrix.js';
import { CELLS, formerTable, nameFinder, Table, type Texts } from './table.js';

/** The batches one below another. Columns match by name, and a later batch may have gained some. */
export function stackTables(batches: readonly Table[]): Table {
  if (batches.length === 1) return batches[0];
  const names = [...new Set([...new Set(batches.map((batch) => batch.names))].flat())];
  const rows = batches.reduce((total, batch) => total + batch.rows, 0);
  const parts = batches.map((batch) => batch[CELLS]);
  const allBytes = parts.every((part) => part.numbers.data.BYTES_PER_ELEMENT === 1);
  const numbers = allBytes
    ? zerosLike(parts[0].numbers, rows, names.length)
    : zeros(rows, names.length);
  const [texts, spellings]: (Texts | undefined)[][] = [[], []];
  const oneFile = parts.every(({ origin }) => origin.lines && origin.name === parts[0].origin.name);
  const lines = oneFile ? new Float64Array(rows) : undefined;
  const find = nameFinder(names);
  let first = 0;
  for (const batch of batches) {
    const places = batch.names.map(find);
    requireEveryColumn(batch, names);
    copyNumbers(batch, places, numbers, first);
    for (const [from, to] of [
      [batch[CELLS].texts, texts],
      [batch[CELLS].spellings ?? [], spellings],
    ] as const) {
      for (const [k, column] of from.entries()) {
        if (!column) continue;
        const stacked = to[places[k]] ?? new Array(rows);
        to[places[k]] = stacked;
        for (let i = 0; i < batch.rows; i++) stacked[first + i] = column[i];
      }
    }
    lines?.set(batch[CELLS].origin.lines ?? [], first);
    first += batch.rows;
  }
  const name = [...new Set(parts.map(({ origin }) => origin.name))].join(' + ');
  // A file may show its decimal mark only after its first batch.
  const { decimal } = parts[parts.length - 1].origin;
  const doubts = parts.find(({ origin }) => origin.doubts?.length)?.origin.doubts;
  const formers = parts.some(({ former }) => former) ? [...batches] : undefined;
  return new Table(names, {
    numbers,
    texts,
    spellings,
    origin: { ...parts[0].origin, name, lines, firstRow: 0, decimal, doubts },
    former: formers && (() => stackTables(formers.map(formerTable))),
  });
}

function requireEveryColumn(batch: Table, names: readonly string[]): void {
  const { name, absent } = batch[CELLS].origin;
  if (absent || batch.names.length === names.length) return;
  const own = new Set(batch.names);
  throw new UlmusError(
    'INVALID_INPUT',
    `${name} lacks the column ${show(names.find((other) => !own.has(other)))}`,
  );
}

function copyNumbers(batch: Table, places: readonly number[], to: Matrix, first: number): void {
  const { numbers: from, origin } = batch[CELLS];
  const block = to.data.subarray(first * to.cols, (first + from.rows) * to.cols);
  if (from.cols === to.cols && places.every((place, k) => place === k)) {
    block.set(from.data);
    return;
  }
  if (origin.absent === 'missing') block.fill(Number.NaN);
  for (let i = 0; i < from.rows; i++) {
    for (let k = 0; k < from.cols; k++)
      block[i * to.cols + places[k]] = from.data[i * from.cols + k];
  }
}
