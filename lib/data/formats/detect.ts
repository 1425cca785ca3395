// Tells a file's format from its content, since a pipe has no name and names mislead.
import { UlmusError } from '../../errors.js';
import { isRemark, linesOf, type TextBlock } from '../input/text-blocks.js';
import type { Format } from '../read-options.js';
import { isIdx } from './idx.js';

/** Files that people may well try, by their first bytes, and what to do with each. */
const FOREIGN: readonly (readonly [magic: string, advice: string])[] = [
  ['\xd0\xcf\x11\xe0', 'an old or encrypted Excel workbook. Save it as .xlsx without a password'],
  ['BZh91AY', 'compressed with bzip2. Pipe it in through bzcat'],
  ['\xfd7zXZ', 'compressed with xz. Pipe it in through xzcat'],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard. Pipe it in through zstdcat'],
  ['ARROW1', 'an Arrow file. Save it as Parquet'],
  ['\xff\xfe\0\0', 'UTF-32 text. Save it as UTF-8'],
];

/** Undefined for text. */
export function binaryFormat(head: Buffer, name: string): Format | undefined {
  const start = head.toString('latin1', 0, 8);
  if (start.startsWith('\x93NUMPY')) return 'npy';
  // A header of text could begin with these letters, but not go on with a control character.
  if (start.startsWith('PAR1') && head[4] < 0x20 && !'\t\r\n'.includes(start[4])) return 'parquet';
  if (start.startsWith('PK\x03\x04')) return 'xlsx';
  if (isIdx(head)) return 'idx';
  const foreign = FOREIGN.find(([magic]) => start.startsWith(magic));
  if (foreign) throw new UlmusError('INVALID_INPUT', `${name} is ${foreign[1]}`);
  return undefined;
}

const SAMPLE_BYTES = 2 ** 17;
const SPARSE_LINE =
  /^(?:(?:[^\s:,;]+|\d+(?:,\d+)+)\s+)?(?:qid:\d+\s+)?\d+:[-+.\w]+(?:\s+\d+:\S*)*(?:\s+\d*)?\s*(?:#.*)?$/;

export function textFormat(block: TextBlock): Format {
  const lines = linesOf({ ...block, bytes: block.bytes.subarray(0, SAMPLE_BYTES) })
    .map(({ text }) => text)
    .filter((text) => !isRemark(text));
  const opening = lines.slice(0, 2).join('');
  if (/^\[\s*[[{\]]/.test(opening)) return 'json';
  if (
    /^\{\s*["}]|^\[\s*(?:[-\d"]|null|true|false).*\]/.test(opening) &&
    /[\]}]$|^\{/.test(lines[0])
  )
    return 'jsonl';
  if (/^@(?:relation|attribute)\b/i.test(lines.find((line) => line[0] !== '%') ?? ''))
    return 'arff';
  // A row of zeros is a label alone.
  const sparse = lines.filter((line) => !/^[-+.\de]+$/.test(line)).slice(0, 5);
  return sparse.length > 0 && sparse.every((line) => SPARSE_LINE.test(line.slice(0, 200)))
    ? 'libsvm'
    : 'csv';
}
