// CRFS as a feature selector: it keeps the columns with the largest weights.

import { UlmusError } from '../../errors.js';
import { FITTED } from '../../estimator/estimator.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Transformer } from '../../estimator/transformer.js';
import { sum } from '../../linalg/elementwise.js';
import {
  type Matrix,
  type Matrix64,
  rowBlocks,
  rowRange,
  takeRows,
  toMatrix64,
  zeros,
} from '../../linalg/matrix.js';
import { transpose } from '../../linalg/products.js';
import type { CrfsSelectorOptions } from '../../option-types.js';
import { integer, optional, type Settings } from '../../options.js';
import type { Rows } from '../../rows/rows.js';
import { CRFS_RULES, type CrfsFit, type CrfsReport, checkCrfs, fitCrfs } from './crfs.js';

const RULES = {
  components: optional(
    integer(1),
    'features to keep; unset, the fewest with 99% of the total score',
  ),
  ...CRFS_RULES,
};

interface Selection extends Pick<CrfsFit, 'scores' | 'rowWeights'> {
  readonly selected: Int32Array;
}

const SCORE_TO_KEEP = 0.99;

function learn(rows: Rows, settings: Settings<typeof RULES>): Learned<Selection, CrfsReport> {
  const { components } = settings;
  if (components !== undefined && components > rows.X.cols) {
    const message = `X has ${rows.X.cols} columns, which is fewer than the ${components} components to keep`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const { state, report } = fitCrfs(rows, settings);
  const { scores, rowWeights } = state;
  const ranking = Int32Array.from(scores.keys()).sort((a, b) => scores[b] - scores[a]);
  let missing = SCORE_TO_KEEP * sum(scores);
  const isEnough = (feature: number): boolean => {
    missing -= scores[feature];
    return missing <= 0;
  };
  const selected = ranking.slice(0, components ?? ranking.findIndex(isEnough) + 1);
  return { state: { scores, rowWeights, selected }, report };
}

function evaluate({ selected }: Selection, X: Matrix): Matrix64 {
  const kept = zeros(X.rows, selected.length);
  for (const [begin, end] of rowBlocks(X.rows, X.cols)) {
    const columns = transpose(toMatrix64(rowRange(X, begin, end)));
    kept.data.set(transpose(takeRows(columns, selected)).data, begin * kept.cols);
  }
  return kept;
}

const METHOD = defineMethod({
  name: 'CrfsSelector',
  summary: 'Feature selection that resists wrong labels (CRFS, RFS)',
  rules: RULES,
  supervised: true,
  selectsColumns: true,
  check: checkCrfs,
  learn,
  evaluate,
});

/**
 * Ranks features by how much they tell of the labels, even if some labels are wrong.
 * `transform` gives the selected columns, unscaled and best first.
 *
 * @example
 * const selector = new CrfsSelector({ components: 20 }).fit(X, y);
 * const narrow = selector.transform(X);
 */
export class CrfsSelector extends Transformer<typeof METHOD> {
  constructor(options?: CrfsSelectorOptions) {
    super(METHOD, options);
  }

  /** The sum of squared weights of each scaled feature, in the order of the columns. */
  get scores(): Float64Array {
    return this[FITTED].state.scores.slice();
  }

  /** The indices of the kept columns, best first. */
  get selected(): number[] {
    return [...this[FITTED].state.selected];
  }

  /** The weight that the loss gives each training row. A small one marks a suspect. */
  get rowWeights(): Float64Array {
    return this[FITTED].state.rowWeights.slice();
  }
}
