// Turns counts of n-grams into features: (1 + log count) times the log of the n-gram's rarity.

import { sum } from '../linalg/elementwise.js';
import { placesAmong, usedColumns } from '../linalg/sparse-columns.js';
import type { SparseMatrix } from '../linalg/sparse-matrix.js';
import { SparseWriter } from '../linalg/sparse-rows.js';
import { FIRST_LETTER_COLUMN } from './ngrams.js';

export interface Vocabulary {
  /** The columns of the known n-grams, ascending. */
  readonly ngrams: Int32Array;
  /** The inverse document frequency of each. */
  readonly idf: Float32Array;
  /** That of an n-gram which no training text has. */
  readonly unknownIdf: number;
}

/** @param most if there are more n-grams, those in the most texts are kept */
export function fitVocabulary(
  counts: SparseMatrix,
  weights: Float64Array | null,
  most: number,
): Vocabulary {
  const { columns, totals } = usedColumns(counts, weights);
  const all = columns.map((_, k) => k);
  const kept =
    all.length > most
      ? all
          .sort((a, b) => totals[b] - totals[a])
          .subarray(0, most)
          .sort()
      : all;
  const texts = weights ? sum(weights) : counts.rows;
  const idfOf = (holders: number): number => 1 + Math.log((1 + texts) / (1 + holders));
  return {
    ngrams: kept.map((k) => columns[k]),
    idf: new Float32Array(kept.length).map((_, at) => idfOf(totals[kept[at]])),
    unknownIdf: idfOf(0),
  };
}

/**
 * A column for each known n-gram. The words of a text, and its letters, each get half of a squared
 * length of 1. Unknown n-grams take their part of that, so a text that is mostly new scores low.
 */
export function weighNgrams(vocabulary: Vocabulary, counts: SparseMatrix): SparseMatrix {
  const { ngrams, idf, unknownIdf } = vocabulary;
  const { starts, columns, values } = counts;
  const places = placesAmong(ngrams, counts);
  const weightAt = (p: number): number =>
    (values[p] > 1 ? 1 + Math.log(values[p]) : 1) * (places[p] < 0 ? unknownIdf : idf[places[p]]);
  const writer = new SparseWriter(counts.rows, ngrams.length, values.length);
  const writeGroup = (begin: number, end: number): void => {
    let square = 0;
    for (let p = begin; p < end; p++) square += weightAt(p) ** 2;
    const factor = 1 / Math.sqrt(2 * square);
    for (let p = begin; p < end; p++)
      if (places[p] >= 0) writer.add(places[p], factor * weightAt(p));
  };
  for (let i = 0; i < counts.rows; i++) {
    let letters = starts[i];
    while (letters < starts[i + 1] && columns[letters] < FIRST_LETTER_COLUMN) letters++;
    writeGroup(starts[i], letters);
    writeGroup(letters, starts[i + 1]);
    writer.endRow();
  }
  return writer.finish();
}
