// The fast path of delimited text, for blocks in which every line is one regular record.
import { addon } from '../../linalg/addon.js';
import { shaped } from '../../linalg/bindings.js';
import type { TextBlock } from '../input/text-blocks.js';
import { type Table, takeTableRows } from '../table.js';
import { TableBuilder } from '../table-builder.js';
import type { Dialect } from './layout.js';

// LineKind in native/kernels/delimited_text.h.
const [MIXED, EMPTY, IRREGULAR] = [1, 2, 3];

/** What the general reader would give; undefined if the block needs that reader. */
export function readPlainLines(
  block: TextBlock,
  dialect: Dialect,
  name: string,
): Table | undefined {
  const { bytes, line, lineCount } = block;
  const { names, delimiter, decimal, offset, positional } = dialect;
  if (delimiter === decimal || /[\w.+-]/.test(delimiter)) return undefined;
  // Mostly short lines would ask for far more memory than their text.
  if (lineCount * names.length > 2 * bytes.length) return undefined;
  const builder = new TableBuilder(names, lineCount, decimal);
  const { data, cols } = builder.numbers;
  const [bounds, kinds] = [new Int32Array(2 * data.length), new Uint8Array(lineCount)];
  addon().scanLines(bytes, delimiter, decimal, offset, ...shaped(builder.numbers), bounds, kinds);
  if (kinds.includes(IRREGULAR)) return undefined;

  const lines = new Float64Array(lineCount);
  for (let i = 0; i < lineCount; i++) {
    lines[i] = line + i;
    if (kinds[i] !== MIXED) continue;
    let blank = offset === 0;
    for (let k = 0, at = i * cols; k < cols; k++, at++) {
      const cell = Number.isNaN(data[at])
        ? bytes.toString('utf8', bounds[2 * at], bounds[2 * at + 1])
        : undefined;
      if (cell !== undefined) builder.set(i, k, cell);
      blank &&= cell?.trim() === '';
    }
    if (blank) kinds[i] = EMPTY;
  }
  const table = builder.build({ name, positional, lines });
  if (!kinds.includes(EMPTY)) return table;
  return takeTableRows(
    table,
    [...kinds.keys()].filter((i) => kinds[i] !== EMPTY),
  );
}
