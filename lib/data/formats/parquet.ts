// Parquet, a row group at a time.
import { getHeapStatistics } from 'node:v8';
import {
  type AsyncBuffer,
  asyncBufferFromFile,
  type ColumnData,
  parquetMetadataAsync,
  parquetRead,
  parquetReadObjects,
  parquetSchema,
  type RowGroup,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { messageOf, UlmusError } from '../../errors.js';
import { formatBytes } from '../../linalg/memory.js';
import { runBlocking } from '../../slices.js';
import { tableOfObjects } from '../in-memory.js';
import { ByteReader } from '../input/byte-reader.js';
import type { Chunks } from '../input/bytes.js';
import { requireColumns } from '../limits.js';
import type { Reading } from '../read-options.js';
import { nameFinder, PANDAS_INDEX, type Table } from '../table.js';
import { TableBuilder } from '../table-builder.js';

const CELLS_AT_ONCE = 2 ** 17;
/** The least that a value takes: one reference as it is decoded, and one in its list. */
const NESTED_VALUE_BYTES = 16;

/** @param path set if the file allows seeking. Its metadata comes last, so a stream is held whole. */
export async function* readParquet(
  chunks: Chunks,
  reading: Reading,
  path: string | undefined,
): AsyncGenerator<Table> {
  const file =
    path === undefined
      ? bufferOf(await new ByteReader(chunks).take(Infinity))
      : await asyncBufferFromFile(path);
  try {
    yield* rowGroups(file, reading);
  } catch (cause) {
    if (cause instanceof UlmusError) throw cause;
    throw new UlmusError(
      'INVALID_INPUT',
      `${reading.name} cannot be read as Parquet: ${messageOf(cause)}`,
      { cause },
    );
  }
}

function bufferOf(bytes: Buffer): AsyncBuffer {
  return {
    byteLength: bytes.length,
    slice: (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
}

async function* rowGroups(file: AsyncBuffer, { name }: Reading): AsyncGenerator<Table> {
  const metadata = await parquetMetadataAsync(file);
  const fields = parquetSchema(metadata).children.filter(
    ({ element }) => !PANDAS_INDEX.test(element.name),
  );
  const columns = fields.map(({ element }) => element.name);
  requireColumns(columns.length, name);
  // Lists and structs become several columns, as they do in JSON.
  const nested = fields.some(({ children }) => children.length > 0);
  const keys = new Set<string>();
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows);
    const request = { file, metadata, columns, compressors, rowStart, rowEnd };
    const origin = { name, firstRow: rowStart };
    if (nested) requireHeap(group, name);
    yield nested
      ? runBlocking(tableOfObjects(await parquetReadObjects(request), origin, keys))
      : (await readFlat(request)).build(origin);
    rowStart = rowEnd;
  }
}

interface Request {
  readonly file: AsyncBuffer;
  readonly columns: string[];
  readonly rowStart: number;
  readonly rowEnd: number;
}

/** A few columns at a time, since decoded values take several times their size on the heap. */
async function readFlat(request: Request): Promise<TableBuilder> {
  const { columns, rowStart, rowEnd } = request;
  const rows = rowEnd - rowStart;
  const builder = new TableBuilder(columns, rows);
  const find = nameFinder(columns);
  const step = Math.ceil(CELLS_AT_ONCE / Math.max(rows, 1));
  for (let begin = 0; begin < columns.length; begin += step) {
    const some = columns.slice(begin, begin + step);
    const parts: ColumnData[] = [];
    await parquetRead({ ...request, columns: some, onChunk: (part) => parts.push(part) });
    const cells = parts.reduce((total, { columnData }) => total + columnData.length, 0);
    if (cells !== rows * some.length)
      throw new Error(`the row group at row ${rowStart} does not have the rows that it declares`);
    for (const { columnName, columnData, rowStart: first } of parts) {
      const k = find(columnName);
      for (let i = 0; i < columnData.length; i++)
        builder.set(first - rowStart + i, k, columnData[i]);
    }
  }
  return builder;
}

/** Nested values are decoded a whole row group at a time, and a full heap aborts the process. */
function requireHeap({ columns }: RowGroup, name: string): void {
  const values = columns.reduce((total, { meta_data }) => total + Number(meta_data?.num_values), 0);
  const [bytes, free] = [NESTED_VALUE_BYTES * values, getHeapStatistics().total_available_size];
  if (!(bytes > free)) return;
  const need = `${name} has a row group of ${values} values with lists or structs, which needs ${formatBytes(bytes)} of heap`;
  const message = `${need}, but ${formatBytes(free)} is left. Save it with smaller row groups, or raise Node's --max-old-space-size`;
  throw new UlmusError('OUT_OF_MEMORY', message);
}
