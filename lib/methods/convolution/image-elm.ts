// McDonnell and Vladusich, "Enhanced Image Classification With a Fast-Learning Shallow
// Convolutional Neural Network": fixed filters, rectified and pooled, under a least-squares readout.

import { defineMethod } from '../../estimator/method.js';
import { ExactClassifier, ExactRegressor } from '../../estimator/online/classes.js';
import { byteMap } from '../../features/feature-map.js';
import { drawImageNodes, IMAGE_SAMPLE_ROWS } from '../../features/image-nodes.js';
import { IMAGE_RULES, imageShape } from '../../features/image-shape.js';
import { type ImageNodes, imageLevels } from '../../kernels/image.js';
import { asDense } from '../../linalg/matrix.js';
import type { ImageElmClassifierOptions, ImageElmRegressorOptions } from '../../option-types.js';
import { convolutionMethod, labelRules, READOUT_RULES } from './readout.js';

const RULES = { ...IMAGE_RULES, ...READOUT_RULES };

const SHARED = convolutionMethod<typeof RULES, { readonly image: ImageNodes }>({
  nodeCount(columns, settings) {
    const [down, across] = imageShape(columns, settings).windows;
    return down * across * 2 * settings.filters;
  },
  sampleSize: () => IMAGE_SAMPLE_ROWS,
  design: ({ moments, sample: { X } }, settings) => ({
    image: drawImageNodes(imageShape(X.cols, settings), moments, asDense(X), settings),
  }),
  featureMap: ({ image }) => byteMap(image.gain.length, (X) => imageLevels(image, X)),
});

const REGRESSOR = defineMethod({
  ...SHARED,
  name: 'ImageElmRegressor',
  summary: 'Convolutional nodes for images, and a ridge solve',
  rules: RULES,
});

const CLASSIFIER = defineMethod({
  ...SHARED,
  name: 'ImageElmClassifier',
  summary: 'Convolutional nodes for images, a ridge solve and a few steps of DLSR',
  rules: { ...RULES, ...labelRules(8) },
});

/**
 * Labels images. A row of X is an image: its lines from the top, with a pixel's channels together,
 * as sharp and canvas give them. Pixels may be bytes or floats, in any range.
 *
 * @example
 * const model = new ImageElmClassifier({ width: 28, height: 28 }).fit(images, labels);
 * model.predict(newImages);
 */
export class ImageElmClassifier extends ExactClassifier<typeof CLASSIFIER> {
  constructor(options?: ImageElmClassifierOptions) {
    super(CLASSIFIER, options);
  }
}

/**
 * Predicts one or several numbers from an image, which is laid out as for `ImageElmClassifier`.
 *
 * @example
 * const model = new ImageElmRegressor({ width: 64, height: 48, channels: 3 }).fit(images, angles);
 * model.predict(newImages);
 */
export class ImageElmRegressor extends ExactRegressor<typeof REGRESSOR> {
  constructor(options?: ImageElmRegressorOptions) {
    super(REGRESSOR, options);
  }
}
