// CRFS as a projection: the fitted class scores of a row are its coordinates.

import { UlmusError } from '../../errors.js';
import { FITTED } from '../../estimator/estimator.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Transformer } from '../../estimator/transformer.js';
import { evaluateLinear } from '../../features/optional-layer.js';
import { applyPca, fitPca } from '../../features/pca.js';
import { asRow, zeros } from '../../linalg/matrix.js';
import { product } from '../../linalg/products.js';
import type { SparseFisherfacesOptions } from '../../option-types.js';
import { integer, optional, type Settings } from '../../options.js';
import type { Rows } from '../../rows/rows.js';
import { CRFS_RULES, type CrfsFit, type CrfsReport, checkCrfs, fitCrfs } from './crfs.js';

const RULES = {
  components: optional(
    integer(1),
    'principal axes of the class scores to keep; unset, the scores themselves',
  ),
  ...CRFS_RULES,
};

function learn(rows: Rows, settings: Settings<typeof RULES>): Learned<CrfsFit, CrfsReport> {
  const { components } = settings;
  const most = Math.min(rows.targets.width - 1, rows.X.cols);
  if (components !== undefined && components > most) {
    const message = `${rows.targets.width} classes of ${rows.X.cols} features give at most ${most} components, not ${components}`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const { state, report } = fitCrfs(rows, settings);
  if (components === undefined) return { state, report };

  const pca = fitPca(evaluateLinear(state, rows.X), rows.weights, { most: components });
  // Where the scores span fewer directions, the last components are 0.
  const axes = zeros(components, rows.targets.width);
  axes.data.set(pca.axes.data);
  const intercept = applyPca({ mean: pca.mean, axes }, asRow(state.readout.intercept)).data;
  return {
    state: { ...state, readout: { weights: product(axes, state.readout.weights), intercept } },
    report,
  };
}

const METHOD = defineMethod({
  name: 'SparseFisherfaces',
  summary: 'Sparse discriminant projection that resists wrong labels (S-Fisherfaces)',
  rules: RULES,
  supervised: true,
  check: checkCrfs,
  learn,
  evaluate: evaluateLinear,
});

/**
 * A linear projection in which rows of one class lie close, for nearest-neighbour matching.
 * It also serves classes that the fit has not seen.
 *
 * @example
 * const faces = new SparseFisherfaces().fit(images, names);
 * const gallery = faces.transform(otherImages);
 */
export class SparseFisherfaces extends Transformer<typeof METHOD> {
  constructor(options?: SparseFisherfacesOptions) {
    super(METHOD, options);
  }

  /** The energy face: the sum of squared weights of each scaled feature. */
  get scores(): Float64Array {
    return this[FITTED].state.scores.slice();
  }

  /** The weight that the loss gives each training row. A small one marks a suspect. */
  get rowWeights(): Float64Array {
    return this[FITTED].state.rowWeights.slice();
  }
}
