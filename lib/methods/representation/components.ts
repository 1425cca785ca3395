// The output width of the embeddings, which the rank of the rows bounds.
import { UlmusError } from '../../errors.js';
import { integer, optional } from '../../options.js';

export const USUAL_COMPONENTS = 30;

export const COMPONENTS = optional(
  integer(1),
  `the output width; unset, ${USUAL_COMPONENTS} or as many as the rows allow`,
);

/** The width that was asked for, or the usual one, within `rank` independent directions. */
export function componentsWithin(rank: number, asked: number | undefined): number {
  if (rank === 0) throw new UlmusError('INVALID_INPUT', 'The rows of X leave nothing to embed');
  if (asked === undefined || asked <= rank) return asked ?? Math.min(USUAL_COMPONENTS, rank);
  const message = `Option components is ${asked}, but the rows of X allow at most ${rank}`;
  throw new UlmusError('INVALID_INPUT', message);
}
