// The n-grams of a text: its words and pairs of words, and runs of letters within each word.
// An n-gram's column is a hash of it, so texts become rows without a vocabulary.

import { invalidInput, UlmusError } from '../errors.js';
import type { SparseMatrix } from '../linalg/sparse-matrix.js';
import { SparseWriter } from '../linalg/sparse-rows.js';
import type { Sliced } from '../slices.js';

/** Words and pairs have the columns below this, and runs of letters as many above. */
export const FIRST_LETTER_COLUMN = 2 ** 29;
export const NGRAM_COLUMNS = 2 * FIRST_LETTER_COLUMN;

const [SHORTEST_RUN, LONGEST_RUN] = [2, 5];
/** The rest of a longer text is not read. */
const MOST_CHARACTERS = 100_000;
const CHARACTERS_PER_SLICE = 4096;
const SPACE = 32;

/** Punctuation, symbols and the characters of Chinese and Japanese each count as a word. */
const STANDS_ALONE = /[^\p{L}\p{N}\p{M}\s]|[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/gu;

/** The words in one spelling, with a single space before and after each. */
export function spacedWords(text: string): string {
  const words = text
    .slice(0, MOST_CHARACTERS)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replace(/[‘’ʼ]/g, "'")
    .replace(STANDS_ALONE, ' $& ');
  return ` ${words} `.replace(/\s+/g, ' ');
}

/** A step of FNV-1a. */
function hashOn(hash: number, code: number): number {
  return Math.imul(hash ^ code, 0x01000193);
}

const EMPTY_HASH = 0x811c9dc5 | 0;

/** The top 29 bits, after they have been stirred. */
function columnOf(hash: number): number {
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) >>> 3;
}

/** Tells `visit` the column of each n-gram of `spacedWords`, and where in them it stands. */
export function forEachNgram(
  words: string,
  visit: (column: number, begin: number, end: number) => void,
): void {
  let [lastBegin, lastHash] = [0, 0];
  for (let begin = 1; begin < words.length; ) {
    const end = words.indexOf(' ', begin);
    let word = EMPTY_HASH;
    let pair = hashOn(lastHash, SPACE);
    for (let at = begin; at < end; at++) {
      word = hashOn(word, words.charCodeAt(at));
      pair = hashOn(pair, words.charCodeAt(at));
    }
    visit(columnOf(word), begin, end);
    if (begin > 1) visit(columnOf(pair), lastBegin, end);
    // Runs take in the spaces around the word, which mark its ends.
    for (let first = begin - 1; first < end; first += unitsAt(words, first)) {
      let run = EMPTY_HASH;
      for (let at = first, length = 1; at <= end && length <= LONGEST_RUN; length++) {
        run = hashOn(run, words.codePointAt(at) as number);
        at += unitsAt(words, at);
        if (length >= SHORTEST_RUN) visit(FIRST_LETTER_COLUMN + columnOf(run), first, at);
      }
    }
    lastBegin = begin;
    lastHash = word;
    begin = end + 1;
  }
}

/** The UTF-16 units of the character at `at`. */
function unitsAt(text: string, at: number): number {
  return (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
}

/** The n-grams of one text, before they are counted. */
let found = new Int32Array(0);

const BUCKETS = 256;
const [bucketEnds, bucketed] = [new Int32Array(BUCKETS + 1), new Int32Array(4 * BUCKETS)];

/**
 * Hashes spread evenly, so a few are nearly sorted once they are dealt into buckets by their top
 * bits. The next call may overwrite the result.
 */
function sortColumns(columns: Int32Array): Int32Array {
  const size = columns.length;
  if (size > bucketed.length) return columns.sort();
  const shift = Math.log2(NGRAM_COLUMNS / BUCKETS);
  bucketEnds.fill(0);
  for (let at = 0; at < size; at++) bucketEnds[(columns[at] >> shift) + 1]++;
  for (let b = 0; b < BUCKETS; b++) bucketEnds[b + 1] += bucketEnds[b];
  for (let at = 0; at < size; at++) bucketed[bucketEnds[columns[at] >> shift]++] = columns[at];
  for (let next = 1; next < size; next++) {
    const column = bucketed[next];
    let at = next;
    for (; at > 0 && bucketed[at - 1] > column; at--) bucketed[at] = bucketed[at - 1];
    bucketed[at] = column;
  }
  return bucketed;
}

function writeCounts(text: string, writer: SparseWriter): void {
  const words = spacedWords(text);
  if (found.length < LONGEST_RUN * words.length) found = new Int32Array(LONGEST_RUN * words.length);
  let size = 0;
  forEachNgram(words, (column) => {
    found[size++] = column;
  });
  const sorted = sortColumns(found.subarray(0, size));
  for (let first = 0, end = 1; first < size; first = end++) {
    while (end < size && sorted[end] === sorted[first]) end++;
    writer.add(sorted[first], end - first);
  }
  writer.endRow();
}

/** How often each text has each n-gram. */
export function* countNgrams(texts: unknown): Sliced<SparseMatrix> {
  if (!Array.isArray(texts))
    throw invalidInput('X', "an array of strings, such as ['hello'] for one text", texts);
  if (texts.length === 0) throw new UlmusError('INVALID_INPUT', 'X is empty: it has no texts');
  const count = texts.length;
  const writer = new SparseWriter(count, NGRAM_COLUMNS, 256 * Math.min(count, 4096));
  for (let i = 0, read = 0; i < count; i++) {
    const text: unknown = texts[i];
    if (typeof text !== 'string') throw invalidInput(`X at row ${i}`, 'a string', text);
    writeCounts(text, writer);
    read += text.length + 1;
    if (read < CHARACTERS_PER_SLICE) continue;
    read = 0;
    yield;
  }
  return writer.finish();
}
