// He, Tan, Wang and Zheng, "l2,1 Regularized Correntropy for Robust Feature Selection": a linear
// fit of the labels that disregards outlying rows, and whose weights vanish for whole features.

import { UlmusError } from '../../errors.js';
import type { Learned } from '../../estimator/learned.js';
import { outputsOf } from '../../features/feature-map.js';
import { columnMoments } from '../../features/moments.js';
import { scalerMap } from '../../features/optional-layer.js';
import { fitScaler, SCALE, type Scaler } from '../../features/scaler.js';
import type { Readout } from '../../kernels/layer.js';
import { scaleRows } from '../../linalg/elementwise.js';
import { clone } from '../../linalg/matrix.js';
import { product } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { either, invalidOption, oneOf, POSITIVE, rule, type Settings } from '../../options.js';
import { type Rows, weightsOf } from '../../rows/rows.js';
import { iterationRules } from '../../solvers/iteration.js';
import { CONCAVE_RULES, LOSSES } from '../../solvers/reweighting/concave.js';
import {
  type CentredFeatures,
  centredFeaturesOf,
  energies,
  leastNormExactFit,
  type ReweightingReport,
  requireFeatureMemory,
  reweight,
} from '../../solvers/reweighting/reweighting.js';
import { rowWeightsAt } from './row-weights.js';

export const CRFS_RULES = {
  ...CONCAVE_RULES,
  loss: rule(
    oneOf([...LOSSES, 'exact']),
    'correntropy',
    "the loss of a row's error; exact allows no error",
  ),
  penaltyWeight: rule(
    either(POSITIVE, oneOf(['auto'])),
    'auto',
    'the weight of the penalty; auto is a small share of the one that leaves no feature',
  ),
  scale: SCALE,
  ...iterationRules({ maxIterations: 200, tolerance: 1e-5 }, 'the relative fall of the objective'),
};

export type CrfsSettings = Settings<typeof CRFS_RULES>;

export interface CrfsFit {
  readonly scaler: Scaler;
  readonly readout: Readout;
  /** The sum of squared weights of each scaled feature. */
  readonly scores: Float64Array;
  readonly rowWeights: Float64Array;
}

export interface CrfsReport extends ReweightingReport {
  /** Null for an exact fit, which has none. */
  readonly penaltyWeight: number | null;
}

const AUTO_SHARE = 0.03;

export function checkCrfs({ loss, penalty, penaltyWeight }: CrfsSettings): void {
  if (loss !== 'exact') return;
  if (penalty !== 'l21') throw invalidOption('penalty', "'l21' for loss 'exact'", penalty);
  if (penaltyWeight !== 'auto')
    throw invalidOption('penaltyWeight', "left unset for loss 'exact'", penaltyWeight);
}

/** Under the squared loss, B = 0 is the minimum from the weight 2 max |(X'T)[j]| on. */
function automaticWeight({ rows, h, t }: CentredFeatures): number {
  const pulls = energies(product(scaleRows(clone(t), rows.weights), h, 'TN'));
  return AUTO_SHARE * 2 * Math.sqrt(pulls.reduce((a, b) => Math.max(a, b))) || 1;
}

function solve(design: CentredFeatures, settings: CrfsSettings): Learned<Readout, CrfsReport> {
  const { loss } = settings;
  if (loss === 'exact') {
    const { readout, report } = leastNormExactFit(design, settings);
    return { state: readout, report: { ...report, penaltyWeight: null } };
  }
  // Weights shrink as the features grow, so a squared penalty needs one more factor of their size.
  const toRidge = settings.penalty === 'l21' ? design.spread : 1;
  const penaltyWeight =
    settings.penaltyWeight === 'auto'
      ? (automaticWeight(design) * design.spread) / toRidge
      : settings.penaltyWeight;
  const { readout, report } = reweight(design, {
    ...settings,
    loss,
    penaltyWeight,
    ridge: penaltyWeight * toRidge,
    unit: 1 / design.spread,
    graphWeight: 0,
  });
  return { state: readout, report: { ...report, penaltyWeight } };
}

export function fitCrfs(rows: Rows, settings: CrfsSettings): Learned<CrfsFit, CrfsReport> {
  const { loss, bandwidth } = settings;
  const weights = weightsOf(rows);
  const first = rows.targets.data[weights.findIndex((weight) => weight > 0)];
  if (weights.every((weight, i) => weight === 0 || rows.targets.data[i] === first)) {
    throw new UlmusError('INVALID_INPUT', 'y has one class, so no feature can tell classes apart');
  }
  requireFeatureMemory(rows, rows.X.cols, 'Use fewer rows.');
  const scaler = fitScaler(columnMoments(rows.X, rows.weights), settings.scale);
  const map = scalerMap(scaler);
  const { state: readout, report } = during('iterating', 0, 0.98, () =>
    solve(centredFeaturesOf(map, rows), settings),
  );
  const rowWeights = rowWeightsAt(
    outputsOf(map, readout, rows.X),
    rows,
    loss === 'exact' ? 'squared' : loss,
    bandwidth,
  );
  return { state: { scaler, readout, scores: energies(readout.weights), rowWeights }, report };
}
