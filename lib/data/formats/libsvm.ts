// LIBSVM's sparse text: a label, then index:value for each feature that is not 0.
import { show, UlmusError } from '../../errors.js';
import { isRemark, type Line, linesOf, type TextBlocks } from '../input/text-blocks.js';
import { requireColumns, rowsPerBatch } from '../limits.js';
import type { Reading } from '../read-options.js';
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
      requireColumns(Number(index) + 1, `${name}, line ${line}`);
      return [Number(index), value];
    });
  if (new Set(entries.map(([index]) => index)).size < entries.length)
    throw new UlmusError('INVALID_INPUT', `${name}, line ${line} gives one index twice`);
  return { line, label, entries };
}

export async function* readLibsvm(blocks: TextBlocks, { name }: Reading): AsyncGenerator<Table> {
  // Columns are only ever added, so that earlier batches keep their meaning.
  const columns = new Map<number, number>();
  let greatest = 0;
  for await (const block of blocks) {
    const rows = linesOf(block)
      .filter(({ text }) => !isRemark(text))
      .map((line) => parseRow(line, name));
    if (!columns.has(0) && rows.some(({ entries }) => entries.some(([index]) => index === 0)))
      columns.set(0, columns.size + 1);
    for (const { entries } of rows) {
      for (const [index] of entries)
        while (greatest < index) columns.set(++greatest, columns.size + 1);
    }
    const names = [LABEL, ...[...columns.keys()].map(featureName)];
    for (let first = 0; first < rows.length; first += rowsPerBatch(names.length)) {
      const batch = rows.slice(first, first + rowsPerBatch(names.length));
      const builder = new TableBuilder(names, batch.length);
      for (const [i, { label, entries }] of batch.entries()) {
        builder.set(i, 0, label);
        for (const [index, value] of entries) builder.set(i, columns.get(index) as number, value);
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
