// Weka's ARFF: declared attributes, then dense or sparse rows.
import { show, UlmusError } from '../../errors.js';
import { tidy } from '../cells.js';
import { type Line, linesOf, type TextBlocks } from '../input/text-blocks.js';
import { requireColumns, rowsPerBatch } from '../limits.js';
import type { Reading } from '../read-options.js';
import { distinctNames, type Table } from '../table.js';
import { TableBuilder } from '../table-builder.js';

interface Attribute {
  readonly name: string;
  /** The first value of a nominal attribute, which a sparse row omits as it does a 0. */
  readonly first: string | undefined;
}

const QUOTED = String.raw`'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"`;
const ATTRIBUTE = new RegExp(String.raw`^@attribute\s+(${QUOTED}|[^\s{]+)\s*(\S.*)$`, 'is');
/** A quote counts at the start of a value only; % begins a comment after a blank. */
const TOKEN = new RegExp(String.raw`(?<![^\s,{])(?:${QUOTED})|(?<!\S)%.*|,|[^\s,]+`, 'gs');
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function unquote(token: string): string {
  if (!/^(['"]).*\1$/s.test(token)) return token;
  return token.slice(1, -1).replace(/\\(.)/gs, (_, escaped) => ESCAPES[escaped] ?? escaped);
}

/** The words between each pair of commas. */
function splitFields(text: string): string[][] {
  const fields: string[][] = [[]];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === ',') fields.push([]);
    else if (token[0] !== '%') fields[fields.length - 1].push(unquote(token));
  }
  return fields;
}

function fault({ name }: Reading, { line }: Line, problem: string): UlmusError {
  return new UlmusError('INVALID_INPUT', `${name}, line ${line} ${problem}`);
}

function parseAttribute(line: Line, reading: Reading): Attribute {
  const [, name, type] = ATTRIBUTE.exec(line.text) ?? [];
  if (!/^(?:\{|numeric|real|integer|string|date)/i.test(type ?? ''))
    throw fault(
      reading,
      line,
      `must declare a numeric, nominal, string or date attribute, but is ${show(line.text)}`,
    );
  const first =
    type[0] === '{' ? splitFields(type.slice(1, type.lastIndexOf('}')))[0].join(' ') : undefined;
  return { name: tidy(unquote(name)), first };
}

export async function* readArff(blocks: TextBlocks, reading: Reading): AsyncGenerator<Table> {
  const attributes: Attribute[] = [];
  let inData = false;
  for await (const block of blocks) {
    const rows: Line[] = [];
    for (const line of linesOf(block)) {
      if (line.text[0] === '%') continue;
      if (inData) rows.push(line);
      else if (/^@data\b/i.test(line.text)) inData = true;
      else if (!/^@(?:relation|inputs?|outputs?)\b/i.test(line.text))
        attributes.push(parseAttribute(line, reading));
    }
    requireColumns(attributes.length, reading.name);
    const step = rowsPerBatch(attributes.length);
    for (let first = 0; first < rows.length; first += step)
      yield tableOfRows(rows.slice(first, first + step), attributes, reading);
  }
}

function tableOfRows(
  rows: readonly Line[],
  attributes: readonly Attribute[],
  reading: Reading,
): Table {
  const names = distinctNames(attributes.map(({ name }) => name));
  const builder = new TableBuilder(names, rows.length);
  for (const [i, row] of rows.entries()) {
    const cells =
      row.text[0] === '{' ? sparseCells(row, attributes, reading) : denseCells(row, names.length);
    if (cells.length !== names.length)
      throw fault(
        reading,
        row,
        `has ${cells.length} values, but ${names.length} attributes are declared`,
      );
    for (const [k, cell] of cells.entries()) builder.set(i, k, cell);
  }
  const categorical = names.filter((_, k) => attributes[k].first !== undefined);
  const lines = Float64Array.from(rows, ({ line }) => line);
  return builder.build({ name: reading.name, lines, categorical, target: names.at(-1) });
}

function denseCells({ text }: Line, width: number): string[] {
  const fields = splitFields(text);
  if (fields.length === width + 1 && fields[width].length === 0) fields.pop();
  // Weka also takes blanks for commas.
  return fields.length === 1 && width > 1 ? fields[0] : fields.map((words) => words.join(' '));
}

function sparseCells(
  row: Line,
  attributes: readonly Attribute[],
  reading: Reading,
): (string | number)[] {
  const [, entries] = /^\{(.*)\}\s*(?:%[^}]*)?$/s.exec(row.text) ?? [];
  if (entries === undefined) throw fault(reading, row, 'does not close its brace');
  const cells = attributes.map(({ first }) => first ?? 0);
  for (const [index, ...words] of entries.trim() ? splitFields(entries) : []) {
    if (!/^\d+$/.test(index) || Number(index) >= cells.length || words.length === 0)
      throw fault(
        reading,
        row,
        `has ${show(index)} where an attribute's index and its value belong`,
      );
    cells[Number(index)] = words.join(' ');
  }
  return cells;
}
