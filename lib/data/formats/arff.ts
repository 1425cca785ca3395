// Weka's ARFF: declared attributes, then dense or sparse rows.

import { show, UlmusError } from '../../errors.js';
import { isMissing, parseNumber, tidy } from '../cells.js';
import { type Line, linesOf, type TextBlocks } from '../input/text-blocks.js';
import { MOST_COLUMNS, MOST_SPARSE_COLUMNS, requireColumns, rowsPerBatch } from '../limits.js';
import type { Reading } from '../read-options.js';
import { SparseTableBuilder, suitsSparse } from '../sparse-table.js';
import { distinctNames, type Table, withFormer } from '../table.js';
import { TableBuilder } from '../table-builder.js';
import { dateConverter } from './arff-dates.js';

interface Attribute {
  readonly name: string;
  /** The first value of a nominal attribute, which a sparse row omits as it does a 0. */
  readonly first?: Field;
  readonly declared?: ReadonlySet<string>;
  /** The declared values that would else be taken for missing ones, or for the same number. */
  readonly literal?: ReadonlySet<string>;
  readonly toIso?: (text: string) => string | undefined;
}

/** The words between two commas, with their quotes. */
type Field = readonly string[];

const QUOTED = String.raw`'[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"`;
const ATTRIBUTE = new RegExp(String.raw`^@attribute\s+(${QUOTED}|[^\s{]+)\s*(\S.*)$`, 'is');
/** A quote counts at the start of a value only; % begins a comment after a blank. */
const TOKEN = new RegExp(String.raw`(?<![^\s,{])(?:${QUOTED})|(?<!\S)%.*|,|[^\s,]+`, 'gs');
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

function unquote(token: string): string {
  if (!/^(['"]).*\1$/s.test(token)) return token;
  return token.slice(1, -1).replace(/\\(.)/gs, (_, escaped) => ESCAPES[escaped] ?? escaped);
}

function textOf(field: Field): string {
  return field.length === 1 ? unquote(field[0]) : field.map(unquote).join(' ');
}

function splitFields(text: string): Field[] {
  const fields: string[][] = [[]];
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === ',') fields.push([]);
    else if (token[0] !== '%') fields[fields.length - 1].push(token);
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
  const named = { name: tidy(unquote(name)) };
  if (/^date/i.test(type))
    return { ...named, toIso: dateConverter(textOf(splitFields(type.slice(4))[0])) };
  if (type[0] !== '{') return named;
  const fields = splitFields(type.slice(1, type.lastIndexOf('}')));
  const declared = new Set(fields.map((field) => tidy(textOf(field))));
  return { ...named, first: fields[0], declared, literal: literalsOf(declared) };
}

function literalsOf(declared: ReadonlySet<string>): Set<string> {
  const numbers = [...declared].map((value) => parseNumber(value, '.'));
  const uses = new Map<number, number>();
  for (const number of numbers.filter(Number.isFinite))
    uses.set(number, (uses.get(number) ?? 0) + 1);
  return new Set(
    [...declared].filter(
      (value, j) => (uses.get(numbers[j]) ?? 0) > 1 || (value && isMissing(value)),
    ),
  );
}

export async function* readArff(blocks: TextBlocks, reading: Reading): AsyncGenerator<Table> {
  const attributes: Attribute[] = [];
  let inData = false;
  let header: Header | undefined;
  for await (const block of blocks) {
    const rows: Line[] = [];
    for (const line of linesOf(block)) {
      if (line.text[0] === '%') continue;
      if (inData) rows.push(line);
      else if (/^@data\b/i.test(line.text)) inData = true;
      else if (!/^@(?:relation|inputs?|outputs?)\b/i.test(line.text))
        attributes.push(parseAttribute(line, reading));
    }
    const isSparse = areSparse(rows, attributes.length);
    const most = isSparse || rows.length === 0 ? MOST_SPARSE_COLUMNS : MOST_COLUMNS;
    requireColumns(attributes.length, reading.name, most);
    const step = isSparse ? rows.length : rowsPerBatch(attributes.length);
    for (let first = 0; first < rows.length; first += step) {
      header ??= headerOf(attributes, isSparse);
      yield tableOfRows(rows.slice(first, first + step), header, reading, isSparse);
    }
  }
}

/** An entry such as `12 1,` takes about this many characters. */
const ENTRY_LENGTH = 6;

function areSparse(rows: readonly Line[], columns: number): boolean {
  const characters = rows.reduce((total, { text }) => total + text.length, 0);
  const entriesPerRow = characters / ENTRY_LENGTH / rows.length;
  return rows.every(({ text }) => text[0] === '{') && suitsSparse(columns, entriesPerRow);
}

/** What all batches of a file share. */
interface Header {
  readonly attributes: readonly Attribute[];
  readonly names: readonly string[];
  readonly categorical: readonly string[];
  /** What a sparse row means by omitting an attribute, where that is not 0. */
  readonly omitted: ReadonlyMap<number, Field>;
}

/** In a file that stays sparse, an input that is declared as {0,1} is a number. */
function headerOf(attributes: readonly Attribute[], isSparse: boolean): Header {
  const names = distinctNames(attributes.map(({ name }) => name));
  const isBit = (k: number): boolean =>
    isSparse && k < names.length - 1 && [...(attributes[k].declared ?? [])].join() === '0,1';
  const nominal = [...names.keys()].filter((k) => attributes[k].declared && !isBit(k));
  const omitted = new Map(nominal.map((k) => [k, attributes[k].first as Field]));
  return { attributes, names, categorical: nominal.map((k) => names[k]), omitted };
}

/** @param formerly reads as for models of format 1: without regard to what is declared */
function tableOfRows(
  rows: readonly Line[],
  header: Header,
  reading: Reading,
  isSparse: boolean,
  formerly = false,
): Table {
  const { attributes, names, categorical } = header;
  const builder = new (isSparse ? SparseTableBuilder : TableBuilder)(names, rows.length);
  let differs = false;
  for (const [i, given] of rows.entries()) {
    const row = formerly ? given : withoutWeight(withoutComment(given, attributes), reading);
    differs ||= row !== given;
    const fields = row.text[0] === '{' ? undefined : denseFields(row.text, names.length);
    if (fields && fields.length !== names.length)
      throw fault(
        reading,
        row,
        `has ${fields.length} values, but ${names.length} attributes are declared`,
      );
    for (const [k, field] of fields?.entries() ?? sparseFields(row, header, reading)) {
      const text = formerly ? undefined : declaredText(field, attributes[k]);
      if (text === undefined) builder.set(i, k, textOf(field));
      else builder.setText(i, k, text);
      differs ||= text !== undefined;
    }
  }
  const lines = Float64Array.from(rows, ({ line }) => line);
  const table = builder.build({ name: reading.name, lines, categorical, target: names.at(-1) });
  return differs
    ? withFormer(table, () => tableOfRows(rows, header, reading, isSparse, true))
    : table;
}

/** What the attribute makes of a value, if that is not what any other file would. */
function declaredText(field: Field, { literal, toIso }: Attribute): string | undefined {
  if (!toIso && !literal?.size) return undefined;
  const text = tidy(textOf(field));
  if (toIso) return toIso(text);
  // Only in quotes is a question mark a value.
  return literal?.has(text) && field[0] !== '?' ? text : undefined;
}

/** A comment may touch the last value, unless the % is part of that value, as in 10%. */
function withoutComment(row: Line, attributes: readonly Attribute[]): Line {
  const { text } = row;
  if (!text.includes('%') || text[0] === '{') return row;
  const { declared } = attributes[attributes.length - 1];
  const lastValue = (part: string): string | undefined => {
    const fields = denseFields(part, attributes.length);
    return fields.length === attributes.length ? textOf(fields[fields.length - 1]) : undefined;
  };
  const whole = lastValue(text);
  if (whole !== undefined && (declared ? declared.has(whole) : !/%./.test(whole))) return row;
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (/^['"]/.test(token) || !token.includes('%')) continue;
    const part = text.slice(0, index + token.indexOf('%'));
    const value = lastValue(part);
    if (value !== undefined && (!declared || declared.has(value) || value === '?'))
      return { ...row, text: part };
  }
  return row;
}

function withoutWeight(row: Line, reading: Reading): Line {
  if (!row.text.includes('}')) return row;
  const [end, weight] = /,\s*\{\s*([-+.\deE]+)\s*\}\s*(?:%.*)?$/s.exec(row.text) ?? [];
  if (end === undefined) return row;
  if (Number(weight) === 1) return { ...row, text: row.text.slice(0, -end.length) };
  const advice = 'Remove the weights, and give them to fit as sampleWeight';
  throw fault(reading, row, `has the row weight {${weight}}, which a table cannot hold. ${advice}`);
}

function denseFields(text: string, width: number): Field[] {
  const fields = splitFields(text);
  if (fields.length === width + 1 && fields[width].length === 0) fields.pop();
  // Weka also takes blanks for commas.
  return fields.length === 1 && width > 1 ? fields[0].map((word) => [word]) : fields;
}

/** The fields with their attributes, in order. An omitted 0 is not among them. */
function sparseFields(row: Line, { names, omitted }: Header, reading: Reading): [number, Field][] {
  const [, entries] = /^\{(.*)\}\s*(?:%[^}]*)?$/s.exec(row.text) ?? [];
  if (entries === undefined) throw fault(reading, row, 'does not close its brace');
  const fields = new Map(omitted);
  for (const [index, ...words] of entries.trim() ? splitFields(entries) : []) {
    if (!/^\d+$/.test(index) || Number(index) >= names.length || words.length === 0)
      throw fault(
        reading,
        row,
        `has ${show(index)} where an attribute's index and its value belong`,
      );
    fields.set(Number(index), words);
  }
  return [...fields].sort(([a], [b]) => a - b);
}
