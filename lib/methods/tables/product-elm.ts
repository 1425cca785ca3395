// Boosted members of product nodes. A node is a product of random ramps, as in Friedman,
// "Multivariate Adaptive Regression Splines", and is the best of many random candidates, as in Huang
// and Chen, "Enhanced random search based incremental extreme learning machine".

import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Regressor } from '../../estimator/regressor.js';
import { during } from '../../linalg/progress.js';
import type {
  ProductElmClassifierOptions,
  ProductElmRegressorOptions,
} from '../../option-types.js';
import { distinctRows } from '../../rows/distinct.js';
import { drawSample } from '../../rows/leave-one-out.js';
import type { Rows } from '../../rows/rows.js';
import type { IterationReport } from '../../solvers/iteration.js';
import type { ProductNetwork } from './product-network.js';
import {
  boostProducts,
  JUDGED_ROWS,
  productOutputs,
  requireProductMemory,
  scoreOutOfFold,
} from './product-network.js';
import type { ProductSettings } from './product-settings.js';
import { boostingFor, checkProductSettings, PRODUCT_RULES } from './product-settings.js';

export interface ProductElmReport extends IterationReport {
  readonly networks: number;
  /** Those that were kept in each network. */
  readonly members: number;
  /** Each input's share of what the model has learnt. They add up to 1. */
  readonly importance: number[];
}

function learn(given: Rows, settings: ProductSettings): Learned<ProductNetwork, ProductElmReport> {
  requireProductMemory(given, settings.networks);
  const rows = during('preparing', 0, 0.01, () => distinctRows(given));
  const { network, outOfFold, importance, ...report } = during('iterating', 0.01, 1, () =>
    boostProducts(rows, boostingFor(rows, settings)),
  );
  return {
    state: network,
    report: { ...report, importance: [...importance] },
    heldOut: scoreOutOfFold(drawSample(rows, JUDGED_ROWS), outOfFold),
  };
}

const REGRESSOR = defineMethod({
  name: 'ProductElmRegressor',
  summary: 'Boosted product nodes for tables: thresholds, interactions and irrelevant columns',
  rules: PRODUCT_RULES,
  check: checkProductSettings,
  learn,
  evaluate: productOutputs,
});

const CLASSIFIER = defineMethod({
  ...REGRESSOR,
  name: 'ProductElmClassifier',
  rules: { ...PRODUCT_RULES, ...CLASS_WEIGHT_RULES },
});

/**
 * Boosted product nodes for labels. They follow thresholds and ignore irrelevant columns, as trees do,
 * and slopes too. Time and memory grow linearly with the rows.
 *
 * @example
 * const model = new ProductElmClassifier().fit(X, y);
 * model.report.importance;
 */
export class ProductElmClassifier extends Classifier<typeof CLASSIFIER> {
  constructor(options?: ProductElmClassifierOptions) {
    super(CLASSIFIER, options);
  }
}

/**
 * Boosted product nodes for one or several numeric targets.
 *
 * @example
 * const model = new ProductElmRegressor({ networks: 1 }).fit(X, prices);
 * model.predict(newRows);
 */
export class ProductElmRegressor extends Regressor<typeof REGRESSOR> {
  constructor(options?: ProductElmRegressorOptions) {
    super(REGRESSOR, options);
  }
}
