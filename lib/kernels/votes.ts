import { addon } from '../linalg/addon.js';
import { shaped } from '../linalg/bindings.js';
import type { Matrix64 } from '../linalg/matrix.js';
/** Adds one vote to each row: `tieShare` of it as the scores, and the rest for the highest. */
export function addVotes(votes: Matrix64, scores: Matrix64, tieShare: number): Matrix64 {
  addon().addVotes(...shaped(scores), tieShare, ...shaped(votes));
  return votes;
}
