// Cuts the text of one JSON array into shorter arrays, so that it is never parsed whole.
import { UlmusError } from '../../errors.js';
import type { TextBlocks } from '../input/text-blocks.js';
import { MOST_LINE_BYTES } from '../limits.js';

const PART_BYTES = 2 ** 24;
const [LF, QUOTE, BACKSLASH, COMMA] = Buffer.from('\n"\\,');
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('[]{}');
const [HASH, SLASH, BACKTICK] = Buffer.from('#/`');

/** Follows brackets, strings and remarks from block to block. It leaves judging to the parser. */
class Nesting {
  #depth = 0;
  #inside: 'values' | 'string' | 'escape' | 'remark' = 'values';
  #isArray = false;

  /** The place of the last comma between two items of the outermost array, or -1. */
  lastSeparator(bytes: Buffer): number {
    let found = -1;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (this.#inside === 'values') {
        if (byte !== COMMA) this.#follow(byte);
        else if (this.#depth === 1 && this.#isArray) found = at;
      } else if (this.#inside === 'escape') this.#inside = 'string';
      else if (byte === (this.#inside === 'string' ? QUOTE : LF)) this.#inside = 'values';
      else if (byte === BACKSLASH && this.#inside === 'string') this.#inside = 'escape';
    }
    return found;
  }

  #follow(byte: number): void {
    if (byte === QUOTE) this.#inside = 'string';
    else if (byte === HASH || byte === SLASH || byte === BACKTICK) this.#inside = 'remark';
    else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) this.#depth--;
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (this.#depth++ === 0) this.#isArray = byte === OPEN_LIST;
    }
  }
}

/** Texts that each hold some of the array's items, in brackets. Other text comes whole. */
export async function* arrayParts(blocks: TextBlocks, name: string): AsyncGenerator<string> {
  const nesting = new Nesting();
  let text = '';
  for await (const { bytes, last } of blocks) {
    const cut = nesting.lastSeparator(bytes);
    if (cut >= 0 && !last && text.length + cut >= PART_BYTES) {
      yield `${text}${bytes.toString('utf8', 0, cut)}]`;
      text = `[${bytes.toString('utf8', cut + 1)}`;
    } else text += bytes.toString();
    if (!last && text.length > PART_BYTES + MOST_LINE_BYTES) {
      const message = `${name} has a value that is longer than the limit of ${MOST_LINE_BYTES / 1e6} MB`;
      throw new UlmusError('INVALID_INPUT', message);
    }
  }
  yield text;
}
