// Delimited text whose quote is still open at the end of a block.
import { UlmusError } from '../../errors.js';
import { blockOf, type TextBlock } from '../input/text-blocks.js';
import { MOST_LINE_BYTES } from '../limits.js';
import type { Reading } from '../read-options.js';

const QUOTE = 0x22;
/** Longer text is split again only when it has doubled, so that the time stays linear. */
const SHORT_BYTES = 2 ** 20;

export function badQuote(line: number, { name }: Reading, fault: string): UlmusError {
  return new UlmusError(
    'INVALID_INPUT',
    `${name}, line ${line} ${fault}. A quote inside quotes is written twice`,
  );
}

/** Quotes that come in pairs stand for themselves, and close nothing. */
function hasLoneQuote(bytes: Buffer): boolean {
  for (let at = bytes.indexOf(QUOTE); at >= 0; at = bytes.indexOf(QUOTE, at + 2))
    if (bytes[at + 1] !== QUOTE) return true;
  return false;
}

/** Holds lines until a later block may have closed the quote. */
export class OpenQuote {
  readonly #held: TextBlock;
  readonly #later: Buffer[] = [];
  readonly #unclosed: () => UlmusError;
  #size: number;
  #mayBeClosed = false;

  /** @param line where the record with the open quote begins */
  constructor(held: TextBlock, line: number, reading: Reading) {
    this.#held = held;
    this.#size = held.bytes.length;
    this.#unclosed = () => badQuote(line, reading, 'opens a quote that is never closed');
    if (held.last || this.#size >= MOST_LINE_BYTES) throw this.#unclosed();
  }

  /** All the lines so far, once they are worth splitting again. */
  add({ bytes, last }: TextBlock): TextBlock | undefined {
    const held = this.#held.bytes;
    this.#later.push(bytes);
    this.#size += bytes.length;
    this.#mayBeClosed ||= hasLoneQuote(bytes);
    const isFinal = last || this.#size >= MOST_LINE_BYTES;
    if (isFinal && !this.#mayBeClosed) throw this.#unclosed();
    const isDue = isFinal || held.length < SHORT_BYTES || this.#size >= 2 * held.length;
    if (!this.#mayBeClosed || !isDue) return undefined;
    return blockOf(Buffer.concat([held, ...this.#later]), this.#held.line, last);
  }
}
