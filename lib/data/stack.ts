// Joins batches into one table.

import { show, UlmusError } from '../errors.js';
import {
  type AnyMatrix,
  asDense,
  asSparse,
  type Matrix,
  zeros,
  zerosLike,
} from '../linalg/matrix.js';
import { moveValues } from '../linalg/sparse-columns.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import { stackSparseRows } from '../linalg/sparse-rows.js';
import {
  CELLS,
  type Cells,
  formerTable,
  nameFinder,
  type Origin,
  Table,
  type Texts,
} from './table.js';

/** The batches one below another. Columns match by name, and a later batch may have gained some. */
export function stackTables(batches: readonly Table[]): Table {
  if (batches.length === 1) return batches[0];
  const names = [...new Set([...new Set(batches.map((batch) => batch.names))].flat())];
  const rows = batches.reduce((total, batch) => total + batch.rows, 0);
  const parts = batches.map((batch) => batch[CELLS]);
  const [texts, spellings]: (Texts | undefined)[][] = [[], []];
  const oneFile = parts.every(({ origin }) => origin.lines && origin.name === parts[0].origin.name);
  const lines = oneFile ? new Float64Array(rows) : undefined;
  const find = nameFinder(names);
  const allPlaces = batches.map((batch) => batch.names.map(find));
  let first = 0;
  for (const [b, batch] of batches.entries()) {
    const places = allPlaces[b];
    requireEveryColumn(batch, names);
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
    numbers: stackNumbers(parts, allPlaces, rows, names.length),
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

/** @param places for each part, where its columns go */
function stackNumbers(
  parts: readonly Cells[],
  places: readonly number[][],
  rows: number,
  cols: number,
): AnyMatrix {
  if (parts.some(({ numbers }) => numbers instanceof SparseMatrix)) {
    const moved = parts.map(({ numbers }, b) => {
      const X = asSparse(numbers);
      return moveValues(
        X,
        X.columns.map((k) => places[b][k]),
        cols,
      );
    });
    return stackSparseRows(moved);
  }
  const dense = parts.map(({ numbers }) => asDense(numbers));
  const allBytes = dense.every(({ data }) => data.BYTES_PER_ELEMENT === 1);
  const stacked = allBytes ? zerosLike(dense[0], rows, cols) : zeros(rows, cols);
  let first = 0;
  for (const [b, from] of dense.entries()) {
    copyNumbers(from, parts[b].origin, places[b], stacked, first);
    first += from.rows;
  }
  return stacked;
}

function copyNumbers(
  from: Matrix,
  origin: Origin,
  places: readonly number[],
  to: Matrix,
  first: number,
): void {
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
