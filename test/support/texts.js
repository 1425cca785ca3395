// Made-up requests to an assistant, of three intents, and sparse rows with classes.
import { SparseMatrix } from 'ulmus';
import { seededRandom } from '../../data/random.js';

const TOPICS = {
  music: 'play song album tune volume playlist band louder guitar radio',
  transfer: 'send money transfer account pay dollars bank savings wire deposit',
  weather: 'rain snow forecast sunny temperature wind umbrella storm cold cloudy',
};
const FILLERS = 'please can you the my now today will it a for me is what'.split(' ');

/** Each text has two words of its topic among others. */
export function requests(count, seed) {
  const random = seededRandom(seed);
  const pick = (words) => words[Math.floor(random() * words.length)];
  const y = Array.from({ length: count }, (_, i) => Object.keys(TOPICS)[i % 3]);
  const X = y.map((intent) => {
    const own = TOPICS[intent].split(' ');
    return [FILLERS, own, FILLERS, FILLERS, own].map(pick).join(' ');
  });
  return { X, y };
}

/** Rows of about `stored` values, of which the first four lie in columns that tell the class. */
export function sparseRows({ rows, cols, stored = 8, classes = 3, seed = 1 }) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const y = Array.from({ length: rows }, (_, i) => i % classes);
  const records = y.map((label) => {
    const columnOf = (_, k) => (k < 4 ? label + classes * below(4) : below(cols));
    return Object.fromEntries(
      Array.from({ length: stored }, columnOf).map((k) => [k, 0.5 + random()]),
    );
  });
  return { X: SparseMatrix.from(records, cols), y, records };
}
