import { fileError, invalidInput } from '../errors.js';
import type { Matrix } from '../linalg/matrix.js';
import { type Chunks, isPath, openBytes } from './input/bytes.js';

/**
 * Reads an IDX file, gzipped or not, with one row for each item. Unsigned bytes stay bytes.
 * @example const labels = (await readIdx('train-labels-idx1-ubyte.gz')).data;
 */
export async function readIdx(path: string | URL): Promise<Matrix> {
  if (!isPath(path)) throw invalidInput('path', 'a string or URL', path);
  let chunks: Chunks | undefined;
  try {
    ({ chunks } = await openBytes(path));
    const { readIdxMatrix } = await import('./formats/idx.js');
    return await readIdxMatrix(chunks, `${path}`);
  } catch (error) {
    throw fileError('read', path, error);
  } finally {
    await chunks?.return();
  }
}
