// LIBSVM's sparse text: a label, then index:value for each feature that is not 0.

import { show, UlmusError } from '../../errors.js';
import { isRemark, type Line, linesOf, type TextBlocks } from '../input/text-blocks.js';
import { MOST_COLUMNS, MOST_SPARSE_COLUMNS, requireColumns, rowsPerBatch } from '../limits.js';
import type { Reading } from '../read-options.js';
import { SparseTableBuilder, suitsSparse } from '../sparse-table.js';
import { featureName, type Table } from '../table.js';
import { TableBuilder } from '../table-builder.js';

const LABEL = 'label';

interface Row {
  readonly line: number;
  /** Null in a file without labels. */
  readonly label: string | null;
  readonly entries: readonly (readonly [index: number, value: string])[];
}

function parseRow({ text, line }: Line, name: string): Row {
  const tokens = text.split('#', 1)[0].trim().split(/\s+/);
  const label = tokens[0].includes(':') ? null : (tokens.shift() as string);
  if (label !== null && /^[-+]?\d+,/.test(label)) {
    const advice = 'Multi-label files are not supported: give each row one label';
    const message = `${name}, line ${line} has several labels, ${show(label)}. ${advice}`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const entries = tokens
    .filter((token) => !token.startsWith('qid:'))
    .map((token): [number, string] => {
      const [, index, value] = /^(\d+):([^:]+)$/.exec(token) ?? [];
      if (value === undefined)
        throw new UlmusError(
          'INVALID_INPUT',
          `${name}, line ${line}: ${show(token)} is not index:value`,
        );
      if (Number(index) > MOST_SPARSE_COLUMNS)
        requireColumns(Number(index), `${name}, line ${line}`, MOST_SPARSE_COLUMNS);
      return [Number(index), value];
    });
  if (new Set(entries.map(([index]) => index)).size < entries.length)
    throw new UlmusError('INVALID_INPUT', `${name}, line ${line} gives one index twice`);
  return { line, label, entries };
}

/** The names of a batch's columns, and the place of each index among them. */
interface Layout {
  readonly names: readonly string[];
  readonly places: ReadonlyMap<number, number>;
  /** The greatest index so far. */
  readonly greatest: number;
}

function layoutOf(indices: readonly number[], greatest: number): Layout {
  const places = new Map(indices.map((index, k) => [index, k + 1]));
  return { names: [LABEL, ...indices.map(featureName)], places, greatest };
}

/** Gives the layout of each block of rows in turn. */
function createLayouts(): (rows: readonly Row[]) => Layout {
  // Columns are only ever added, so that earlier batches keep their meaning.
  const all: number[] = [];
  let [layout, greatest, hasZero] = [layoutOf(all, 0), 0, false];
  return (rows) => {
    const mentioned = new Set<number>();
    for (const { entries } of rows) for (const [index] of entries) mentioned.add(index);
    const indices = Array.from(Int32Array.from(mentioned).sort());
    if (!hasZero && mentioned.has(0)) all.push(0);
    hasZero ||= mentioned.has(0);
    const last = Math.max(greatest, indices.at(-1) ?? 0);
    if (last >= MOST_COLUMNS) {
      // A name for every index would outweigh the rows.
      greatest = last;
      return layoutOf(hasZero && !mentioned.has(0) ? [0, ...indices] : indices, last);
    }
    while (greatest < last) all.push(++greatest);
    if (layout.places.size < all.length) layout = layoutOf(all, last);
    return layout;
  };
}

export async function* readLibsvm(blocks: TextBlocks, { name }: Reading): AsyncGenerator<Table> {
  const layoutFor = createLayouts();
  for await (const block of blocks) {
    const rows = linesOf(block)
      .filter(({ text }) => !isRemark(text))
      .map((line) => parseRow(line, name));
    const { names, places, greatest } = layoutFor(rows);
    const stored = rows.reduce((total, { entries }) => total + entries.length, 0);
    const isSparse = suitsSparse(greatest, stored / rows.length);
    const step = isSparse ? rows.length : rowsPerBatch(names.length);
    for (let first = 0; first < rows.length; first += step) {
      const batch = rows.slice(first, first + step);
      const builder = new (isSparse ? SparseTableBuilder : TableBuilder)(names, batch.length);
      for (const [i, { label, entries }] of batch.entries()) {
        builder.set(i, 0, label);
        const cells = entries.map(
          ([index, value]) => [places.get(index) as number, value] as const,
        );
        for (const [k, value] of cells.sort(([a], [b]) => a - b)) builder.set(i, k, value);
      }
      yield builder.build({
        name,
        lines: Float64Array.from(batch, ({ line }) => line),
        absent: 'zero',
        target: LABEL,
      });
    }
  }
}
