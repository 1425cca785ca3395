// Text in any encoding, as UTF-8.
import { isAscii, isUtf8 } from 'node:buffer';
import { UlmusError } from '../../errors.js';
import type { Reading } from '../read-options.js';
import type { Chunks, Opened } from './bytes.js';

/** UTF-16 shows in a byte-order mark, or in the zero bytes of its first ASCII characters. */
function wideEncoding([a, b, c, d]: Buffer): string | undefined {
  if ((a === 0xff && b === 0xfe) || (a && c && b === 0 && d === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (b && d && a === 0 && c === 0)) return 'utf-16be';
  return undefined;
}

/** Decodes text whose encoding is marked or given, and drops a byte-order mark. */
export async function* decodeDeclared({ head, chunks }: Opened, reading: Reading): Chunks {
  const marked = head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf;
  const label = marked ? undefined : (wideEncoding(head) ?? reading.encoding);
  const decoder = label === undefined ? undefined : new TextDecoder(label);
  let skip = marked ? 3 : 0;
  for await (const chunk of chunks) {
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk.subarray(skip);
    skip = 0;
  }
  if (decoder) yield Buffer.from(decoder.decode());
}

/** Western text has accents singly or in pairs. Other scripts, and UTF-8, show otherwise. */
const NOT_WESTERN = /[\x80-\xff]{3}|[\xc2\xc3][\x80-\x9f\xa1-\xbf]|[\x81\x8d\x8f\x90\x9d]/;

/** Checks that blocks of whole lines are UTF-8. The first that is not ASCII may show Windows-1252. */
export function createRecoder(reading: Reading): (bytes: Buffer, firstLine: number) => Buffer {
  let found: 'utf-8' | 'windows-1252' | undefined;
  return (bytes, firstLine) => {
    if (isAscii(bytes)) return bytes;
    if (found !== 'windows-1252' && isUtf8(bytes)) {
      found = 'utf-8';
      return bytes;
    }
    const text = bytes.toString('latin1');
    const place = (): string => {
      const index = text.split('\n').findIndex((line) => !isUtf8(Buffer.from(line, 'latin1')));
      return `${reading.name}, line ${firstLine + Math.max(index, 0)}`;
    };
    if (found === 'utf-8' || NOT_WESTERN.test(text)) {
      const advice =
        'Name its code page with option encoding, such as windows-1251, gbk or shift_jis';
      throw new UlmusError('INVALID_INPUT', `${place()} is not UTF-8 text. ${advice}`);
    }
    if (!found)
      reading.notify(
        `${place()} is not UTF-8, so the file is read as windows-1252. Option encoding names another code page.`,
      );
    found = 'windows-1252';
    // Unless it streams, Node 20 decodes this code page as Latin-1, and loses the euro sign.
    return Buffer.from(new TextDecoder(found).decode(bytes, { stream: true }));
  };
}
