// What the benchmarks on MNIST share.
import { images } from './data.js';
import { measure } from './measure.js';

/** Where Debian's package dataset-fashion-mnist puts its files. */
export const FASHION = '/usr/share/datasets/fashion-mnist';

/** Times the fit of a model to MNIST, or to a folder like it, and scores it on the test images. */
export async function fitAndScore(model, folder) {
  const { train, test } = await images(folder);
  const before = process.memoryUsage.rss() / 1e6;
  const { seconds, megabytes } = await measure(() => model.fit(train.X, train.y));
  return {
    seconds,
    peakMegabytes: before + megabytes,
    accuracy: 100 * model.score(test.X, test.y),
  };
}
