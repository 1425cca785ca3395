import { SparseFisherfaces } from 'ulmus';
import { withFlippedLabels, withNoiseColumns } from '../../data/problems.js';
import { dataSet } from '../harness/data.js';
import { nearestNeighbourAccuracy, randomSplit } from '../harness/protocol.js';

export const paper =
  'He, Tan, Wang and Zheng, "l2,1 Regularized Correntropy for Robust Feature Selection". Its face sets need a licence and it gives no settings, so its figures cannot be reproduced. These rows test its claim on digits with 64 columns of noise.';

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
const COMMON = { settings: "1000 training rows, scale 'max', nearest neighbour", trials: 5 };

export const cases = [
  {
    ...COMMON,
    name: 'points of accuracy that 20% wrong labels cost',
    published: 2.1,
    target: { atMost: 2.1 },
    note: 'The published figure is for CAS-PEAL',
    run: (seed) => matchingAccuracy({}, 0, seed) - matchingAccuracy({}, 0.2, seed),
  },
  ...[1, 100].map((weight) => ({
    ...COMMON,
    name: `40% of labels flipped: points of accuracy over ridge ${weight}`,
    target: { atLeast: weight === 1 ? 5 : 0 },
    run: (seed) => matchingAccuracy({}, 0.4, seed) - matchingAccuracy(ridge(weight), 0.4, seed),
  })),
];
