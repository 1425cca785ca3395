// The best model of a table, with nothing to tune: product networks, a Laplace kernel with a learned
// metric, and their blend, each sized by the rows.

import { UlmusError } from '../../errors.js';
import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import { FITTED } from '../../estimator/estimator.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import type { Prediction } from '../../estimator/regressor.js';
import { Regressor } from '../../estimator/regressor.js';
import { columnMoments } from '../../features/moments.js';
import type { Network } from '../../features/network.js';
import { evaluateNetwork } from '../../features/network.js';
import type { Scale } from '../../features/scaler.js';
import { applyScaler, fitScaler } from '../../features/scaler.js';
import type { InputRows } from '../../linalg/input.js';
import type { Matrix, Matrix64 } from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import type { Scored } from '../../metrics/left-out.js';
import type { AutoElmClassifierOptions, AutoElmRegressorOptions } from '../../option-types.js';
import type { Settings } from '../../options.js';
import { oneOf, readOptions, rule, SEED } from '../../options.js';
import { distinctRows } from '../../rows/distinct.js';
import { drawSample } from '../../rows/leave-one-out.js';
import type { Rows } from '../../rows/rows.js';
import { isLabelled, targetMatrix, valueTargets } from '../../rows/rows.js';
import type { Interval, IntervalOptions } from '../ensemble/intervals.js';
import { levelOf, shapeInterval } from '../ensemble/intervals.js';
import type { Blend } from './blend.js';
import { blendOutputs, fitBlend } from './blend.js';
import { EFFORTS, planFor } from './effort.js';
import type { LaplaceFit, LaplaceSizes } from './laplace-network.js';
import { fitLaplace, learnLaplaceMetric } from './laplace-network.js';
import type { ProductElmReport } from './product-elm.js';
import type { ProductNetwork } from './product-network.js';
import {
  boostProducts,
  JUDGED_ROWS,
  productOutputs,
  requireProductMemory,
  scoreOutOfFold,
} from './product-network.js';
import { boostingFor, PRODUCT_RULES } from './product-settings.js';
import type { ResidualSpread } from './residual-intervals.js';
import { fitResidualSpread, intervalsFrom } from './residual-intervals.js';

const RULES = {
  effort: rule(
    oneOf(EFFORTS),
    'balanced',
    'trades time for accuracy; fast is a single network and no kernel',
  ),
  scale: PRODUCT_RULES.scale,
  seed: SEED,
};

type AutoSettings = Settings<typeof RULES>;

export interface AutoModel {
  readonly products: ProductNetwork;
  /** Absent if the blend has no use for it. */
  readonly kernel?: { readonly network: Network; readonly blend: Blend } | undefined;
  /** For values. */
  readonly spread?: ResidualSpread | null;
}

export interface AutoElmReport extends ProductElmReport {
  /** The share of each model in the outputs. */
  readonly blend: { readonly products: number; readonly kernel: number };
  /** The rows that the kernel keeps; 0 without a kernel. */
  readonly landmarks: number;
  readonly fallback: string | null;
}

interface Kernelled extends LaplaceFit {
  readonly blend: Blend;
  readonly shares: Float64Array;
}

/** A kernel with less than this share of the blend is not worth fitting, or keeping. */
const LEAST_SHARE = 0.05;
const LEAST_ROWS_FOR_KERNEL = 10;

/** The kernel and its blend, with the blend's held-out outputs. */
function addKernel(
  rows: Rows,
  products: Scored,
  scale: Scale,
  sizes: LaplaceSizes,
): Kernelled | undefined {
  // Every target counts alike in the metric, whatever its unit.
  const values = isLabelled(rows) || rows.targets.width < 2 ? undefined : targetMatrix(rows);
  const targets =
    values && applyScaler(fitScaler(columnMoments(values, rows.weights), 'standard'), values);
  const metric = during('selecting', 0, 0.5, () =>
    learnLaplaceMetric(targets ? { ...rows, targets: valueTargets(targets) } : rows, scale),
  );
  // The metric's own small fit tells whether a kernel has anything to add, if it is of the same targets.
  const isUseless =
    !targets && (fitBlend(products, metric.heldOut)?.blend.kernelShare ?? 0) < LEAST_SHARE;
  if (isUseless) return undefined;
  const fit = during('statistics', 0.5, 0.98, () => fitLaplace(rows, metric, sizes));
  const blended = fitBlend(products, fit.heldOut);
  if (!blended || blended.blend.kernelShare < LEAST_SHARE) return undefined;
  return { ...fit, ...blended, shares: metric.shares };
}

function learn(
  given: Rows,
  { effort, scale, seed }: AutoSettings,
): Learned<AutoModel, AutoElmReport> {
  requireProductMemory(given);
  const rows = during('preparing', 0, 0.01, () => distinctRows(given));
  const { boosting, kernel: sizes } = planFor(effort, rows.X.rows);
  const settings = boostingFor(
    rows,
    readOptions(PRODUCT_RULES, { ...boosting, scale, seed }, 'AutoElm'),
  );
  const split = sizes ? 0.7 : 1;
  const {
    network: products,
    outOfFold,
    importance,
    ...report
  } = during('iterating', 0.01, split, () => boostProducts(rows, settings));
  const scored = scoreOutOfFold(drawSample(rows, JUDGED_ROWS), outOfFold);
  const learnable =
    rows.X.rows >= LEAST_ROWS_FOR_KERNEL && !(isLabelled(rows) && rows.targets.width < 2);
  const kernel =
    sizes && learnable
      ? during('statistics', split, 1, () => addKernel(rows, scored, scale, sizes))
      : undefined;
  const [heldOut, share] = [kernel?.heldOut ?? scored, kernel?.blend.kernelShare ?? 0];
  return {
    state: {
      products,
      kernel: kernel && { network: kernel.network, blend: kernel.blend },
      ...(!isLabelled(rows) && { spread: fitResidualSpread(heldOut) }),
    },
    report: {
      ...report,
      importance: Array.from(
        importance,
        (own, k) => (1 - share) * own + share * (kernel?.shares[k] ?? 0),
      ),
      blend: { products: 1 - share, kernel: share },
      landmarks: kernel?.network.layer.bias.length ?? 0,
      fallback: kernel?.fallback ?? null,
    },
    heldOut,
    calibration: kernel && { inverseTemperature: 1 },
  };
}

function evaluate({ products, kernel }: AutoModel, X: Matrix): Matrix64 {
  if (!kernel) return productOutputs(products, X);
  const first = during('statistics', 0, 0.7, () => productOutputs(products, X));
  return blendOutputs(
    kernel.blend,
    first,
    during('statistics', 0.7, 1, () => evaluateNetwork(kernel.network, X)),
  );
}

const REGRESSOR = defineMethod({
  name: 'AutoElmRegressor',
  summary: 'The best model of a table, with nothing to tune: product nodes blended with a kernel',
  rules: RULES,
  wantsFreeText: true,
  learn,
  evaluate,
});

const CLASSIFIER = defineMethod({
  ...REGRESSOR,
  name: 'AutoElmClassifier',
  rules: { ...RULES, ...CLASS_WEIGHT_RULES },
});

/**
 * The classifier to try first on a table. It has nothing to tune, and suits 20 rows to a million.
 *
 * @example
 * const model = new Pipeline([new AutoElmClassifier()]).fit(await readTable('churn.csv'), 'left');
 * model.steps[0].report.leftOut; // its accuracy on rows that it had not seen
 */
export class AutoElmClassifier extends Classifier<typeof CLASSIFIER> {
  constructor(options?: AutoElmClassifierOptions) {
    super(CLASSIFIER, options);
  }
}

/**
 * The regressor to try first on a table. It has nothing to tune, and gives prediction intervals.
 *
 * @example
 * const model = new AutoElmRegressor().fit(X, prices);
 * const { mean, lower, upper } = model.predictInterval(newRows, { level: 0.9 });
 */
export class AutoElmRegressor extends Regressor<typeof REGRESSOR> {
  constructor(options?: AutoElmRegressorOptions) {
    super(REGRESSOR, options);
  }

  /**
   * The predictions, each with bounds that hold the true value of a new row with probability `level`,
   * on average over rows like the training rows. All have the shape of `predict`.
   */
  predictInterval(X: InputRows, options?: IntervalOptions): Interval<Prediction> {
    const [level, { state, coding }] = [levelOf(options), this[FITTED]];
    if (!state.spread)
      throw new UlmusError('UNSUPPORTED', 'Intervals need a fit on several distinct rows');
    return shapeInterval(intervalsFrom(state.spread, this.evaluateNow(X), level), coding);
  }
}
