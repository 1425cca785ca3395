// Parquet, a row group at a time.
import {
  type AsyncBuffer,
  asyncBufferFromFile,
  type ColumnData,
  parquetMetadataAsync,
  parquetRead,
  parquetReadObjects,
  parquetSchema,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { messageOf, UlmusError } from '../../errors.js';
import { runBlocking } from '../../slices.js';
import { tableOfObjects } from '../in-memory.js';
import { ByteReader } from '../input/byte-reader.js';
import type { Chunks } from '../input/bytes.js';
import { requireColumns } from '../limits.js';
import type { Reading } from '../read-options.js';
import { nameFinder, PANDAS_INDEX, type Table } from '../table.js';
import { TableBuilder } from '../table-builder.js';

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

/** Column by column, which makes no object for each row. */
async function readFlat(request: Request): Promise<TableBuilder> {
  const { columns, rowStart, rowEnd } = request;
  const parts: ColumnData[] = [];
  await parquetRead({ ...request, onChunk: (part) => parts.push(part) });
  const cells = parts.reduce((total, { columnData }) => total + columnData.length, 0);
  if (cells !== (rowEnd - rowStart) * columns.length)
    throw new Error(`the row group at row ${rowStart} does not have the rows that it declares`);
  const builder = new TableBuilder(columns, rowEnd - rowStart);
  const find = nameFinder(columns);
  for (const { columnName, columnData, rowStart: first } of parts) {
    const k = find(columnName);
    for (let i = 0; i < columnData.length; i++) builder.set(first - rowStart + i, k, columnData[i]);
  }
  return builder;
}
