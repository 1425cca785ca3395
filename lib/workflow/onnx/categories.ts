// A column of categories as a graph. ONNX cannot parse a string, so the graph looks it up among the
// usual spellings, each of which the table encoder has placed beforehand.

import { MISSING_WORDS } from '../../data/cells.js';
import { categoryPlaces } from '../../data/encoder/encode.js';
import { type Encoding, type Input, widthOfInput } from '../../data/encoder/encoding.js';
import { toTable } from '../../data/in-memory.js';
import { runBlocking } from '../../slices.js';
import type { Graph, Value } from './graph.js';

/** Programs write 2 as 2.0 or 2.00, up to the six decimals of printf. */
const DECIMALS = [0, 1, 2, 3, 4, 5, 6];

function spellingsOf(word: string): string[] {
  if (word === 'true' || word === 'false')
    return [word, word.toUpperCase(), word[0].toUpperCase() + word.slice(1)];
  const number = Number(word);
  if (!Number.isFinite(number)) return [word, word.normalize('NFD')];
  const fixed = DECIMALS.map((decimals) => number.toFixed(decimals));
  return [word, `${number}`, ...fixed.filter((text) => Number(text) === number)];
}

/** The features of `input`, from one column of strings. */
export function oneHot(graph: Graph, encoding: Encoding, input: Input, column: Value): Value {
  const words = [...(input.categories ?? []), ...encoding.missing.map(String)];
  const spellings = [...new Set([...MISSING_WORDS, ...words.flatMap(spellingsOf)])];
  const table = runBlocking(toTable(spellings.map((spelling) => [spelling])));
  // Places count from 1 here, which leaves 0 for every other string.
  const codes = categoryPlaces(encoding, input, table).map((place) => place + 1);
  const features = Array.from({ length: widthOfInput(input) }, (_, j) => j + 1);
  return graph.cast(
    graph.apply('Equal', [graph.lookUp(column, spellings, codes), graph.integers(features)]),
  );
}
