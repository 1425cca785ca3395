// Tells files by their rows. A fingerprint is the count of the rows and the sum of their hashes, so
// it does not depend on the file's name or compression, or on the order of its rows and columns.
import { storedValues } from '../linalg/matrix.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import { CELLS, type Table } from './table.js';

export interface Fingerprint {
  readonly rows: number;
  /** 32 bits. */
  readonly hash: number;
}

/** MurmurHash3's finaliser. */
function mix(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

/** FNV-1a. */
function hashText(text: string, seed: number): number {
  let hash = seed;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return mix(hash);
}

/** Zeros and missing cells add nothing, since a batch of a sparse file may lack their column. */
function fingerprintOf({ names, rows, [CELLS]: { numbers, texts } }: Table): Fingerprint {
  const seeds = Int32Array.from(names, (name) => hashText(name, 1));
  const value = new Float64Array(1);
  const halves = new Int32Array(value.buffer);
  const [data, { cols }] = [storedValues(numbers), numbers];
  const { starts, columns } = numbers instanceof SparseMatrix ? numbers : {};
  let hash = 0;
  for (let i = 0; i < rows; i++) {
    let ofRow = 0;
    const first = starts ? starts[i] : i * cols;
    const end = starts ? starts[i + 1] : first + cols;
    for (let at = first; at < end; at++) {
      const k = columns ? columns[at] : at - first;
      const text = texts[k]?.[i];
      value[0] = data[at];
      if (text !== undefined) ofRow = (ofRow + hashText(text, seeds[k])) | 0;
      else if (value[0]) ofRow = (ofRow + mix(mix(seeds[k] ^ halves[0]) ^ halves[1])) | 0;
    }
    hash = (hash + mix(ofRow)) | 0;
  }
  return { rows, hash };
}

/** That of all the rows of the parts. */
function joined(parts: readonly Fingerprint[]): Fingerprint {
  const add = (a: Fingerprint, b: Fingerprint) => ({
    rows: a.rows + b.rows,
    hash: (a.hash + b.hash) | 0,
  });
  return parts.reduce(add, { rows: 0, hash: 0 });
}

/** The fingerprint of each file whose batches it is shown. */
export class Fingerprints {
  readonly #byName = new Map<string, Fingerprint>();

  add(batch: Table): void {
    const { name } = batch[CELLS].origin;
    const [earlier, own] = [this.#byName.get(name), fingerprintOf(batch)];
    this.#byName.set(name, earlier ? joined([earlier, own]) : own);
  }

  get files(): Fingerprint[] {
    return [...this.#byName.values()];
  }

  /** The names of the files that hold the rows of a known one. Either side may also be joined. */
  among(known: readonly Fingerprint[]): string[] {
    const keyOf = ({ rows, hash }: Fingerprint): string => `${rows} ${hash}`;
    const keys = new Set([...known, joined(known)].map(keyOf));
    const together = keys.has(keyOf(joined(this.files)));
    return [...this.#byName]
      .filter(([, file]) => together || keys.has(keyOf(file)))
      .map(([name]) => name);
  }
}
