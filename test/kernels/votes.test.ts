import { expect, test } from 'vitest';
import { addVotes } from '#lib/kernels/votes';
import { expectClose } from '../support/expect.js';
import { dense } from '../support/layers.js';

test('raw scores break a tied vote', () => {
  const votes = dense([[0, 0]]);
  for (const scores of [
    [0.6, 0.4],
    [0.1, 0.9],
  ])
    addVotes(votes, dense([scores]), 1e-9);
  expectClose(votes, [1, 1], 1e-8);
  expect(votes.data[1]).toBeGreaterThan(votes.data[0]);
});
