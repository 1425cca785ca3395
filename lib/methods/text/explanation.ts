// Which n-grams of a text make up its score for a class.

import {
  countNgrams,
  FIRST_LETTER_COLUMN,
  forEachNgram,
  spacedWords,
} from '../../features/ngrams.js';
import { weighNgrams } from '../../features/tf-idf.js';
import { runBlocking } from '../../slices.js';
import type { TextModel } from './text-model.js';

export interface NgramContribution {
  /** In lower case. A space at the end of a run of letters is the end of the word. */
  readonly ngram: string;
  readonly kind: 'words' | 'letters';
  /** What it adds to the score of the class. */
  readonly contribution: number;
}

/** The greatest first. */
export function contributionsTo(
  output: number,
  model: TextModel,
  text: string,
): NgramContribution[] {
  const { vocabulary, weights, intercept } = model;
  const [words, spellings] = [spacedWords(text), new Map<number, string>()];
  forEachNgram(words, (column, begin, end) => spellings.set(column, words.slice(begin, end)));
  const { columns, values } = weighNgrams(vocabulary, runBlocking(countNgrams([text])));
  return Array.from(columns, (k, p): NgramContribution => {
    const column = vocabulary.ngrams[k];
    return {
      ngram: spellings.get(column) as string,
      kind: column < FIRST_LETTER_COLUMN ? 'words' : 'letters',
      contribution: values[p] * weights.steps[k] * weights.bytes[k * intercept.length + output],
    };
  }).sort((a, b) => b.contribution - a.contribution);
}
