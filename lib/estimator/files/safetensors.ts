// The safetensors container: a 64-bit header length, a JSON header, then the tensors' bytes.
import { show, UlmusError } from '../../errors.js';
import { allocate, formatBytes } from '../../linalg/memory.js';
import { isRecord } from '../../options.js';
import { inSlices, type Sliced } from '../../slices.js';
import { bytesOf, classOf, type Tensor, type TensorData } from '../tree.js';

const TYPES = {
  F64: Float64Array,
  F32: Float32Array,
  I32: Int32Array,
  I8: Int8Array,
  U8: Uint8Array,
};
type TypeName = keyof typeof TYPES;

export const LENGTH_BYTES = 8;
/** The limit of the format's reference reader. */
const MOST_HEADER_BYTES = 100_000_000;

function typeName(name: string, data: TensorData): string {
  const [found] = Object.entries(TYPES).find(([, type]) => type === classOf(data)) ?? [];
  if (found) return found;
  throw new UlmusError('INTERNAL', `A file cannot hold ${name}, which is ${show(data)}`);
}

function requireReadable(header: Uint8Array): void {
  if (header.length <= MOST_HEADER_BYTES) return;
  const sizes = `${formatBytes(header.length)}, and a safetensors file allows ${formatBytes(MOST_HEADER_BYTES)}`;
  const message = `The model cannot be saved: its labels, categories and column names take ${sizes}. Shorten them, or ignore the columns of long texts`;
  throw new UlmusError('UNSUPPORTED', message);
}

export function encodeSafetensors(
  metadata: Record<string, string>,
  tensors: ReadonlyMap<string, Tensor>,
): Uint8Array {
  // Wider elements first, so that each tensor is aligned without gaps.
  const ordered = [...tensors].sort(
    ([, a], [, b]) => b.data.BYTES_PER_ELEMENT - a.data.BYTES_PER_ELEMENT,
  );
  const header: Record<string, unknown> = { __metadata__: metadata };
  let size = 0;
  for (const [name, { shape, data }] of ordered) {
    header[name] = {
      dtype: typeName(name, data),
      shape,
      data_offsets: [size, size + data.byteLength],
    };
    size += data.byteLength;
  }
  const json = new TextEncoder().encode(JSON.stringify(header));
  requireReadable(json);
  let offset = LENGTH_BYTES + 8 * Math.ceil(json.length / 8);
  const bytes = allocate(Uint8Array, offset + size);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(offset - LENGTH_BYTES), true);
  bytes.fill(' '.charCodeAt(0), LENGTH_BYTES, offset).set(json, LENGTH_BYTES);
  for (const [, { data }] of ordered) {
    bytes.set(bytesOf(data), offset);
    offset += data.byteLength;
  }
  return bytes;
}

export interface Container {
  readonly metadata: Record<string, unknown>;
  /** Not yet checked. */
  readonly entries: Record<string, unknown>;
  readonly body: Uint8Array;
}

/** Errors complete the sentence "The model cannot be read: ...". */
export function openSafetensors(bytes: Uint8Array): Container {
  if (bytes.length <= LENGTH_BYTES) throw new Error(`it is cut short at ${bytes.length} bytes`);
  const length = Number(new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(0, true));
  if (bytes[LENGTH_BYTES] !== '{'.charCodeAt(0) || length > MOST_HEADER_BYTES) {
    throw new Error('it is not a safetensors file');
  }
  const end = LENGTH_BYTES + length;
  if (end > bytes.length)
    throw new Error(`it is cut short at ${bytes.length} bytes, in its header`);
  const { __metadata__: metadata, ...entries } = parseHeader(bytes.subarray(LENGTH_BYTES, end));
  return { metadata: isRecord(metadata) ? metadata : {}, entries, body: bytes.subarray(end) };
}

function parseHeader(bytes: Uint8Array): Record<string, unknown> {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new Error('its header is damaged');
  }
}

interface Entry {
  readonly name: string;
  readonly type: (typeof TYPES)[TypeName];
  readonly shape: number[];
  readonly begin: number;
  readonly end: number;
}

function isSizes(value: unknown): value is number[] {
  return Array.isArray(value) && value.every((size) => Number.isSafeInteger(size) && size >= 0);
}

function readEntry([name, entry]: [string, unknown]): Entry {
  const {
    dtype,
    shape,
    data_offsets: offsets,
  } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
  if (
    typeof dtype === 'string' &&
    Object.hasOwn(TYPES, dtype) &&
    isSizes(shape) &&
    isSizes(offsets)
  ) {
    const [type, [begin, end]] = [TYPES[dtype as TypeName], offsets];
    const size = shape.reduce((total, length) => total * length, type.BYTES_PER_ELEMENT);
    if ([1, 2].includes(shape.length) && end - begin === size)
      return { name, type, shape, begin, end };
  }
  throw new Error(`its header describes the tensor ${show(name)} wrongly`);
}

/** The tensors must tile the body exactly, so a header cannot ask for more than the file holds. */
export function* readTensors({ entries, body }: Container): Sliced<Map<string, Tensor>> {
  const ordered = Object.entries(entries).map(readEntry);
  ordered.sort((a, b) => a.begin - b.begin || a.end - b.end);
  const size = ordered.reduce((offset, { name, begin, end }) => {
    if (begin !== offset)
      throw new Error(`its tensor ${show(name)} overlaps another or follows a gap`);
    return end;
  }, 0);
  if (size > body.length) throw new Error(`it is cut short by ${size - body.length} bytes`);
  if (size < body.length) throw new Error(`it has ${body.length - size} stray bytes at its end`);

  const tensors = new Map<string, Tensor>();
  for (const { name, type, shape, begin, end } of ordered) {
    const data = allocate<TensorData>(type, (end - begin) / type.BYTES_PER_ELEMENT);
    yield* inSlices(end - begin, 1, (from, to) => {
      bytesOf(data).set(body.subarray(begin + from, begin + to), from);
    });
    tensors.set(name, { shape, data });
  }
  return tensors;
}
