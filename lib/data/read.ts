// Reads any supported file into tables.
import { fileError, invalidInput, throwIfAborted, UlmusError } from '../errors.js';
import { readOptions } from '../options.js';
import { isPath, openBytes, type Source } from './input/bytes.js';
import { textBlocks } from './input/text-blocks.js';
import { READ_CALL_RULES, type Reading, type ReadOptions } from './read-options.js';
import { stackTables, type Table, withOrigin } from './table.js';

/**
 * Reads a whole file: delimited text, JSON Lines, JSON, LIBSVM, ARFF, NPY, IDX or Parquet, gzipped
 * or not. The format, encoding, delimiter, decimal mark and header are detected unless they are set.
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
    for await (const batch of await openFormat(source, reading)) {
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

async function openFormat(source: Source, reading: Reading): Promise<AsyncIterable<Table>> {
  const opened = await openBytes(source, reading);
  return (await import('./formats/delimited.js')).readDelimited(
    textBlocks(opened, reading),
    reading,
  );
}
