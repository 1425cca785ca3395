// JSON Lines, and JSON that is one array. A row is an object or an array.
import { invalidInput, messageOf, UlmusError } from '../../errors.js';
import { runBlocking } from '../../slices.js';
import { tableOfArrays, tableOfObjects } from '../in-memory.js';
import { isRemark, linesOf, type TextBlocks } from '../input/text-blocks.js';
import type { Reading } from '../read-options.js';
import type { Origin, Table } from '../table.js';
import { arrayParts } from './json-array.js';

function parseJson(text: string, place: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // Python writes these words where JSON has no number.
    const mended = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g, (token) =>
      token[0] === '"' ? token : `"${token}"`,
    );
    if (mended !== text) return parseJson(mended, place);
    throw new UlmusError('INVALID_INPUT', `${place} is not valid JSON: ${messageOf(error)}`);
  }
}

/** The first row decides whether all are objects or arrays. */
function createTabulator({ decimal }: Reading): (rows: unknown[], origin: Origin) => Table {
  const keys = new Set<string>();
  let first: unknown;
  return (rows, origin) => {
    first ??= rows[0];
    return runBlocking(
      Array.isArray(first)
        ? tableOfArrays(rows, first.length, origin, decimal)
        : tableOfObjects(rows, origin, keys, decimal),
    );
  };
}

/** pandas' default JSON is one object of whole columns, which would pass for one wide row. */
function refuseColumns(value: unknown, name: string): void {
  const sizes = Object.values(value ?? {}).map((part) =>
    typeof part === 'object' ? Object.keys(part ?? {}).length : 0,
  );
  if (sizes.length < 2 || !sizes.every((size) => size > 1 && size === sizes[0])) return;
  throw new UlmusError(
    'INVALID_INPUT',
    `${name} holds whole columns. Save it with an object for each row`,
  );
}

export async function* readJsonLines(blocks: TextBlocks, reading: Reading): AsyncGenerator<Table> {
  const { name } = reading;
  const tabulate = createTabulator(reading);
  for await (const block of blocks) {
    const lines = linesOf(block).filter(({ text }) => !isRemark(text));
    const rows = lines.map(({ text, line }) => parseJson(text, `${name}, line ${line}`));
    if (block.last && block.line === 1 && rows.length === 1) refuseColumns(rows[0], name);
    yield tabulate(rows, { name, lines: Float64Array.from(lines, ({ line }) => line) });
  }
}

export async function* readJson(blocks: TextBlocks, reading: Reading): AsyncGenerator<Table> {
  const { name } = reading;
  const tabulate = createTabulator(reading);
  let firstRow = 0;
  for await (const text of arrayParts(blocks, name)) {
    const place = firstRow === 0 ? name : `${name}, from row ${firstRow} on,`;
    // A string of JSON has no line break, so no line of data begins as a remark does.
    const rows = parseJson(text.replace(/(?<=^|\n)[ \t]*(?:#|\/\/|```)[^\n]*/g, ''), place);
    if (!Array.isArray(rows)) throw invalidInput(name, 'an array of rows', rows);
    yield tabulate(rows, { name, firstRow });
    firstRow += rows.length;
  }
}
