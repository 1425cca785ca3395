import { SparseFisherfaces } from 'ulmus';
import { withFlippedLabels, withNoiseColumns } from '../../data/problems.js';
import { dataSet } from '../harness/data.js';
import { nearestNeighbourAccuracy, randomSplit } from '../harness/protocol.js';

export const paper =
  'He, Tan, Wang and Zheng, "l2,1 Regularized Correntropy for Robust Feature Selection".';

export const finding =
  'Its face data need a licence, and it gives no settings. On digits, wrong labels cost it little, as the paper claims.';

export const protocol =
  "Digits with 64 columns of noise stand in for the paper's faces, and 1000 rows train. The projection is learnt from labels of which some are wrong, and is judged by the nearest neighbour among rows whose labels are right.";

/** The accuracy in percent of the nearest neighbour in a gallery whose labels are right. */
function matchingAccuracy(options, share, seed) {
  const { train, test } = randomSplit(
    withNoiseColumns(dataSet('digits'), 64, 16, 2000 + seed),
    1000,
    seed,
  );
  const { X, y } = withFlippedLabels(train, share, 1000 + seed);
  const model = new SparseFisherfaces({ scale: 'max', ...options }).fit(X, y);
  return nearestNeighbourAccuracy((rows) => model.transform(rows), { train, test });
}

const ridge = (penaltyWeight) => ({ loss: 'squared', penalty: 'squared', penaltyWeight });

export const cases = [
  ['CRFS', {}, 0],
  ['CRFS', {}, 0.2],
  ['CRFS', {}, 0.4],
  ['ridge 1', ridge(1), 0.4],
  ['ridge 100', ridge(100), 0.4],
].map(([method, options, share]) => ({
  name: `digits, ${method}`,
  measure: 'accuracy',
  settings: `${100 * share}% of labels wrong`,
  runs: 5,
  uncounted: 'other data',
  run: (seed) => matchingAccuracy(options, share, seed),
}));
