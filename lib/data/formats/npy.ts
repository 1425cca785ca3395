// NumPy's NPY: a magic string, a version, a header in Python's syntax, then the elements.
import { show, UlmusError } from '../../errors.js';
import { type Matrix, zerosLike } from '../../linalg/matrix.js';
import { ByteReader } from '../input/byte-reader.js';
import type { Chunks } from '../input/bytes.js';
import { requireColumns } from '../limits.js';
import type { Reading } from '../read-options.js';
import { positionalNames, type Table } from '../table.js';
import { TableBuilder, tableOfMatrix } from '../table-builder.js';
import { ELEMENTS, flatShape, rasterTables, wholeRaster } from './raster.js';

const MOST_HEADER_BYTES = 2 ** 20;

async function readHeader(
  reader: ByteReader,
  name: string,
): Promise<{ type: string; shape: number[]; fortran: boolean }> {
  const magic = await reader.take(8);
  const lengthBytes = magic[6] === 1 ? 2 : 4;
  const field = await reader.take(lengthBytes);
  const valid = magic.toString('latin1', 0, 6) === '\x93NUMPY' && field.length === lengthBytes;
  const length = valid ? Math.min(field.readUIntLE(0, lengthBytes), MOST_HEADER_BYTES) : 0;
  const header = (await reader.take(length)).toString();
  const [, type] = /'descr':\s*('[^']*'|\[)/.exec(header) ?? [];
  const [, sizes] = /'shape':\s*\(([\dL, ]*)\)/.exec(header) ?? [];
  if (type === undefined || sizes === undefined)
    throw new UlmusError('INVALID_INPUT', `${name} does not begin with an NPY header`);
  const shape = sizes.match(/\d+/g)?.map(Number) ?? [1];
  return {
    type: type === '[' ? 'records' : type.slice(1, -1),
    shape,
    fortran: /'fortran_order':\s*True/.test(header),
  };
}

export async function* readNpy(chunks: Chunks, { name }: Reading): AsyncGenerator<Table> {
  const reader = new ByteReader(chunks);
  const { type, shape, fortran } = await readHeader(reader, name);
  const [, order, code] = /^([<>|=])([uifU]\d+|b1)$/.exec(type) ?? [];
  const raster = {
    ...flatShape(shape),
    element: ELEMENTS[code === 'b1' ? 'u1' : code],
    littleEndian: order !== '>',
  };
  requireColumns(raster.cols, name);
  if (code?.[0] === 'U' && raster.cols === 1) {
    const letters = { ...raster, cols: Number(code.slice(1)), element: ELEMENTS.u4 };
    yield tableOfWords(await wholeRaster(reader, letters, name), name);
  } else if (!raster.element) {
    const advice = 'Save numbers, as with array.astype(float), or one column of strings';
    throw new UlmusError(
      'INVALID_INPUT',
      `${name} holds elements of the type ${show(type)}. ${advice}`,
    );
  } else if (fortran)
    yield tableOfMatrix(fromFortran(await wholeRaster(reader, raster, name), shape), { name });
  else yield* rasterTables(reader, raster, name);
}

/** Each row holds the code points of one word, padded with zeros. */
function tableOfWords(letters: Matrix, name: string): Table {
  const builder = new TableBuilder(positionalNames(1), letters.rows);
  for (const [i, codes] of letters.toArray().entries())
    builder.set(i, 0, codes.map((code) => String.fromCodePoint(code)).join(''));
  return builder.build({ name, positional: true });
}

/** In Fortran's order the first index runs fastest; in a table's, the last. */
function fromFortran(stored: Matrix, shape: readonly number[]): Matrix {
  const { rows, cols, data } = stored;
  let [starts, stride] = [[0], rows];
  for (const size of shape.slice(1)) {
    starts = starts.flatMap((start) =>
      Array.from({ length: size }, (_, index) => start + index * stride),
    );
    stride *= size;
  }
  const matrix = zerosLike(stored, rows, cols);
  for (let i = 0; i < rows; i++)
    for (let k = 0; k < cols; k++) matrix.data[i * cols + k] = data[starts[k] + i];
  return matrix;
}
