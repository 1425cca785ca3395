// Cuts text into blocks of whole lines, in UTF-8 and with one kind of line end.
import { setTimeout } from 'node:timers/promises';
import { UlmusError } from '../../errors.js';
import { MOST_LINE_BYTES } from '../limits.js';
import type { Reading } from '../read-options.js';
import type { Chunks, Opened } from './bytes.js';
import { createRecoder, decodeDeclared } from './encoding.js';

export interface TextBlock {
  /** Every line ends in a line feed, but a long one of a JSON array may go on in the next block. */
  readonly bytes: Buffer;
  /** The number of its first line, from 1. */
  readonly line: number;
  readonly lineCount: number;
  readonly last: boolean;
}

export type TextBlocks = AsyncGenerator<TextBlock, void, void>;

const [LF, CR, COMMA] = [0x0a, 0x0d, 0x2c];
const BLOCK_BYTES = 2 ** 21;
/** Held back from each cut, so that the file's last lines are in the block that is marked last. */
const TAIL_BYTES = 2 ** 12;
/** How long an eager reader holds the lines of a slow pipe. */
const WAIT_MILLISECONDS = 200;

export function blockOf(bytes: Buffer, line: number, last: boolean): TextBlock {
  let lineCount = 0;
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) lineCount++;
  return { bytes, line, lineCount, last };
}

/** The block without its first `count` lines. */
export function dropLines(block: TextBlock, count: number): TextBlock {
  const dropped = Math.min(Math.max(count, 0), block.lineCount);
  let start = 0;
  for (let i = 0; i < dropped; i++) start = block.bytes.indexOf(LF, start) + 1;
  const [line, lineCount] = [block.line + dropped, block.lineCount - dropped];
  return { ...block, bytes: block.bytes.subarray(start), line, lineCount };
}

/** Enough of the first lines to tell how they are written: 32 KB, or 20 lines, or 5 very long ones. */
export function sampleOf(block: TextBlock): TextBlock {
  const bytesOf = (lines: number): number =>
    block.bytes.length - dropLines(block, lines).bytes.length;
  const size = Math.max(2 ** 15, Math.min(bytesOf(20), 2 ** 17), bytesOf(5));
  const end = block.bytes.indexOf(LF, size - 1);
  return end < 0 ? block : blockOf(block.bytes.subarray(0, end + 1), block.line, false);
}

/** A comment, or the fence around text that was copied from Markdown. */
export function isRemark(text: string): boolean {
  return /^(?:#|\/\/|```)/.test(text);
}

export interface Line {
  /** Trimmed, and not empty. */
  readonly text: string;
  readonly line: number;
}

export function linesOf({ bytes, line }: TextBlock): Line[] {
  const lines = bytes.toString().split('\n');
  return lines.map((text, i) => ({ text: text.trim(), line: line + i })).filter(({ text }) => text);
}

export async function* textBlocks(opened: Opened, reading: Reading): TextBlocks {
  const recode = createRecoder(reading);
  let line = 1;
  const overlong = (): UlmusError => {
    const limit = `is longer than the limit of ${MOST_LINE_BYTES / 1e6} MB`;
    return new UlmusError('INVALID_INPUT', `${reading.name}, line ${line} ${limit}`);
  };
  for await (const { bytes, last } of cutAtLineEnds(
    decodeDeclared(opened, reading),
    reading,
    overlong,
  )) {
    const block = blockOf(recode(withLineFeeds(bytes), line), line, last);
    const kept = dropLines(block, (reading.skip ?? 0) + 1 - line);
    line += block.lineCount;
    if (kept.bytes.length > 0 || last) yield kept;
  }
}

async function* cutAtLineEnds(
  chunks: Chunks,
  reading: Reading,
  overlong: () => UlmusError,
): AsyncGenerator<{ bytes: Buffer; last: boolean }> {
  let parts: Buffer[] = [];
  let [size, wanted, started] = [0, BLOCK_BYTES, false];
  let isJsonArray: boolean | undefined;
  /** The lines that end before the last `margin` bytes. */
  const take = (margin: number): Buffer => {
    const all = Buffer.concat(parts);
    if (!started) isJsonArray = opensJsonArray(all, reading);
    const ready = all.subarray(0, size - margin);
    const end = Math.max(afterLastLine(ready), isJsonArray ? ready.lastIndexOf(COMMA) + 1 : 0);
    // Other formats, and their headers, cannot be told from one line.
    const isTold =
      started || isJsonArray || afterLastLine(all.subarray(0, Math.max(end - 2, 0))) > 0;
    const cut = isTold ? end : 0;
    if (size - end > MOST_LINE_BYTES) throw overlong();
    [parts, size, started] = [[all.subarray(cut)], size - cut, started || cut > 0];
    wanted = Math.max(BLOCK_BYTES, Math.min(2 * size, size + MOST_LINE_BYTES / 4));
    return all.subarray(0, cut);
  };
  let deadline = Infinity;
  for (;;) {
    const next = chunks.next();
    if (size > 0 && reading.eager && !(await endsBefore(next, deadline))) {
      yield { bytes: take(0), last: false };
      deadline = Infinity;
    }
    const { done, value } = await next;
    if (done) break;
    deadline = Math.min(deadline, performance.now() + WAIT_MILLISECONDS);
    parts.push(value);
    size += value.length;
    if (size < wanted) continue;
    yield { bytes: take(TAIL_BYTES), last: false };
    deadline = performance.now() + WAIT_MILLISECONDS;
  }
  const rest = Buffer.concat(parts);
  const ended = size === 0 || rest.at(-1) === LF;
  yield { bytes: ended ? rest : Buffer.concat([rest, Buffer.of(LF)]), last: true };
}

/** Whether the text will be read as one array of rows, which `JSON.stringify` puts on one line. */
function opensJsonArray(start: Buffer, { format, delimiter, skip }: Reading): boolean {
  const mayBeJson = format === undefined ? delimiter === undefined : format === 'json';
  return mayBeJson && !skip && /^\s*\[\s*[[{]/.test(start.toString('latin1', 0, TAIL_BYTES));
}

function endsBefore(work: Promise<unknown>, deadline: number): Promise<boolean> {
  const ended = (): boolean => true;
  const wait = Math.min(Math.max(deadline - performance.now(), 1), WAIT_MILLISECONDS);
  return Promise.race([work.then(ended, ended), setTimeout(wait, false, { ref: false })]);
}

/** A carriage return at the very end may be half of a line end, so it does not count. */
function afterLastLine(bytes: Buffer): number {
  const feed = bytes.lastIndexOf(LF) + 1;
  return feed + bytes.subarray(feed, -1).lastIndexOf(CR) + 1;
}

/** Turns CR LF and CR into LF, in place. */
function withLineFeeds(bytes: Buffer): Buffer {
  let [read, written] = [0, 0];
  for (let at = bytes.indexOf(CR); at >= 0; at = bytes.indexOf(CR, read)) {
    bytes.copyWithin(written, read, at);
    written += at - read;
    read = at + 1;
    if (bytes[read] !== LF) bytes[written++] = LF;
  }
  if (read === written) return bytes;
  return bytes.copyWithin(written, read).subarray(0, written + bytes.length - read);
}
