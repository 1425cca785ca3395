// Writes protocol buffers. ONNX needs only two of their wire types: whole numbers and byte strings.
import { allocate } from '../../linalg/memory.js';

/** Pieces of bytes, which are copied once, when the outermost message is joined. */
export type Message = readonly Uint8Array[];

type Value = number | string | Uint8Array | Message;

const [VARINT, LENGTH_DELIMITED] = [0, 2];

/** Seven bits at a time, lowest first; the eighth says that more follow. */
function varint(value: number): number[] {
  return value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))];
}

export function sizeOf(message: Message): number {
  return message.reduce((total, piece) => total + piece.length, 0);
}

/** The field of this number, once for each value. Numbers must be whole and not negative. */
export function field(number: number, ...values: Value[]): Message {
  return values.flatMap((value) => {
    if (typeof value === 'number')
      return Uint8Array.of(...varint(8 * number + VARINT), ...varint(value));
    const content = typeof value === 'string' ? [Buffer.from(value)] : [value].flat();
    const head = [...varint(8 * number + LENGTH_DELIMITED), ...varint(sizeOf(content))];
    return [Uint8Array.from(head), ...content];
  });
}

export function join(message: Message): Uint8Array {
  const bytes = allocate(Uint8Array, sizeOf(message));
  let offset = 0;
  for (const piece of message) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}
