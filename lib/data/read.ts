// Reads any supported file into tables.
import { fileError, invalidInput, throwIfAborted, UlmusError } from '../errors.js';
import type { ReadOptions } from '../option-types.js';
import { readOptions } from '../options.js';
import { isPath, openBytes, prepend, seekablePath } from './input/bytes.js';
import type { TextBlock, TextBlocks } from './input/text-blocks.js';
import { READ_CALL_RULES, type Reading, type Source } from './read-options.js';
import { stackTables } from './stack.js';
import { type Table, withOrigin } from './table.js';

/**
 * Reads a whole file: delimited text, JSON Lines, JSON, LIBSVM, ARFF, NPY, IDX, Parquet or .xlsx,
 * gzipped or not. The format, encoding, delimiter, decimal mark and header are detected unless set.
 *
 * @param source a path, a file URL or a stream of bytes
 * @example const table = await readTable('sales.csv', { decimal: ',' });
 */
export async function readTable(source: Source, options?: ReadOptions): Promise<Table> {
  const batches: Table[] = [];
  for await (const batch of readBatches(source, options)) batches.push(batch);
  return stackTables(batches);
}

/**
 * As `readTable`, in batches of a few MB, so that the file may be larger than memory.
 *
 * @example for await (const batch of readBatches('huge.csv.gz')) model.predict(batch);
 */
export async function* readBatches(source: Source, options?: ReadOptions): AsyncGenerator<Table> {
  const settings = readOptions(READ_CALL_RULES, options, 'a table reader');
  if (!isPath(source) && typeof source?.[Symbol.asyncIterator] !== 'function')
    throw invalidInput('The source of a table', 'a path, a URL or a stream of bytes', source);
  const notices: string[] = [];
  const name = isPath(source) ? `${source}` : 'The stream';
  const reading = { ...settings, name, notify: (notice: string) => notices.push(notice) };
  for await (const batch of batchesOf(source, reading)) yield withOrigin(batch, { notices });
}

/** At least one batch, and none that is empty. */
export async function* batchesOf(source: Source, reading: Reading): AsyncGenerator<Table> {
  let rows = 0;
  try {
    for await (const batch of readFormat(source, reading)) {
      throwIfAborted(reading.signal);
      rows += batch.rows;
      if (batch.rows > 0) yield batch;
    }
  } catch (error) {
    throwIfAborted(reading.signal);
    throw fileError('read', reading.name, error);
  }
  if (rows === 0) throw new UlmusError('INVALID_INPUT', `${reading.name} has no rows of data`);
}

/** Each format's reader is loaded when a file needs it. */
async function* readFormat(source: Source, reading: Reading): AsyncGenerator<Table> {
  const opened = await openBytes(source, reading);
  const { head, chunks, compressed } = opened;
  try {
    const { binaryFormat } = await import('./formats/detect.js');
    const { textBlocks } = await import('./input/text-blocks.js');
    const format = reading.format ?? binaryFormat(head, reading.name);
    if (format === 'idx') yield* (await import('./formats/idx.js')).readIdxTables(chunks, reading);
    else if (format === 'npy') yield* (await import('./formats/npy.js')).readNpy(chunks, reading);
    else if (format === 'xlsx')
      yield* (await import('./formats/xlsx.js')).readXlsx(chunks, reading);
    else if (format === 'parquet') {
      const path = compressed ? undefined : await seekablePath(source);
      yield* (await import('./formats/parquet.js')).readParquet(chunks, reading, path);
    } else yield* readText(textBlocks(opened, reading), reading);
  } finally {
    // Not awaited: a pipe that has paused would keep a failure from being reported.
    chunks.return().catch(() => {});
  }
}

async function* readText(rest: TextBlocks, reading: Reading): AsyncGenerator<Table> {
  const first = (await rest.next()).value as TextBlock;
  const blocks = prepend(first, rest);
  const { textFormat } = await import('./formats/detect.js');
  const format = reading.format ?? (reading.delimiter === undefined ? textFormat(first) : 'csv');
  if (format === 'jsonl') yield* (await import('./formats/json.js')).readJsonLines(blocks, reading);
  else if (format === 'json') yield* (await import('./formats/json.js')).readJson(blocks, reading);
  else if (format === 'arff') yield* (await import('./formats/arff.js')).readArff(blocks, reading);
  else if (format === 'libsvm')
    yield* (await import('./formats/libsvm.js')).readLibsvm(blocks, reading);
  else yield* (await import('./formats/delimited.js')).readDelimited(blocks, reading);
}
