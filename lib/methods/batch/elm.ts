// Huang, Zhou, Ding and Zhang, "Extreme Learning Machine for Regression and Multiclass
// Classification": a random hidden layer H, and the B that minimises |H B - T|^2 + ridge |B|^2.

import type { Survey } from '../../estimator/additive.js';
import { type Additive, surveyRows } from '../../estimator/additive.js';
import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Regressor } from '../../estimator/regressor.js';
import type { Affine } from '../../features/affine.js';
import { buildLayer, projectionOf } from '../../features/layer.js';
import type { Hidden } from '../../features/network.js';
import {
  DIRECT_LINKS,
  evaluateNetwork,
  hiddenMap,
  linksFor,
  type Network,
} from '../../features/network.js';
import { gainOf, LAYER_RULES } from '../../features/random-layer.js';
import type { Precision } from '../../kernels/layer.js';
import { during } from '../../linalg/progress.js';
import type { ElmClassifierOptions, ElmRegressorOptions } from '../../option-types.js';
import type { Settings } from '../../options.js';
import { invalidOption } from '../../options.js';
import type { Rows } from '../../rows/rows.js';
import { isLabelled } from '../../rows/rows.js';
import type { RidgeRequest } from '../../solvers/ridge/ridge.js';
import {
  finishRidge,
  fitRidge,
  prepareRidge,
  RIDGE_RULES,
  type RidgeFit,
  type RidgeReport,
  requireRidgeMemory,
} from '../../solvers/ridge/ridge.js';
import type { TrainingSource } from '../../solvers/sums/training-source.js';
import { checkElmLayer, ELM_LAYER_RULES, elmDesign, elmSampleSize } from './elm-layer.js';
import { descend, tryDesign } from './fine-tuning.js';

export const ELM_RULES = { ...ELM_LAYER_RULES, directLinks: DIRECT_LINKS, ...RIDGE_RULES };

export type ElmSettings = Settings<typeof ELM_RULES>;

export interface ElmReport extends RidgeReport {
  readonly gain: number;
  /** The arithmetic of inputs times weights. In int8, it is float32 unless the inputs are bytes. */
  readonly projection: Precision;
  /** What `affine` did to the argument of every node; null without that option. */
  readonly affine: Affine | null;
  /** The rounds of `fineTune` that found a step downhill. */
  readonly fineTuned: number;
}

interface ElmDesign extends Hidden {
  readonly affine: Affine | null;
}

function outcome(
  { layer, links, affine }: ElmDesign,
  { readout, report, heldOut }: RidgeFit,
  settings: ElmSettings,
  fineTuned = 0,
): Learned<Network, ElmReport> {
  return {
    state: { layer, links, readout },
    report: {
      ...report,
      gain: gainOf(settings),
      projection: projectionOf(layer),
      affine,
      fineTuned,
    },
    heldOut,
  };
}

function designHidden(survey: Survey, settings: ElmSettings): ElmDesign {
  const { design, affine } = elmDesign(survey, settings);
  return {
    layer: buildLayer(design, settings, survey.sample.X),
    links: linksFor(survey.moments, settings),
    affine,
  };
}

/** A classifier calibrates its probabilities on left-out rows. */
function requestFor({ rows }: TrainingSource, settings: ElmSettings): RidgeRequest {
  return { ...settings, scoreLeftOut: isLabelled(rows) };
}

function solve(
  hidden: ElmDesign,
  source: TrainingSource,
  settings: ElmSettings,
): Learned<Network, ElmReport> {
  return outcome(
    hidden,
    fitRidge(hiddenMap(hidden), source, requestFor(source, settings)),
    settings,
  );
}

/** The same two halves, for streams, shards and folds. */
const ADDITIVE_ELM: Additive<typeof ELM_RULES, ElmDesign, Network, ElmReport> = {
  needsRows: ({ fineTune }) => (fineTune > 0 ? 'fineTune' : undefined),
  sampleSize: elmSampleSize,
  design: designHidden,
  featureMap: hiddenMap,
  isPlainRidge: ({ solver, directLinks }) => solver === 'cholesky' && !directLinks,
  solve,
  solveOrAsk(hidden, source, settings) {
    const prepared = prepareRidge(hiddenMap(hidden), source, requestFor(source, settings));
    const { wanted } = prepared;
    return wanted ? { wanted } : outcome(hidden, finishRidge(prepared), settings);
  },
};

function learnFineTuned(rows: Rows, settings: ElmSettings): Learned<Network, ElmReport> {
  const { design, affine } = during('preparing', 0, 0.02, () =>
    elmDesign(surveyRows(rows, elmSampleSize(settings)), settings),
  );
  const start = during('statistics', 0.02, 0.2, () => tryDesign(design, rows, settings));
  const { best, rounds } = during('iterating', 0.2, 1, () =>
    descend(start, rows, settings, settings.fineTune),
  );
  // The ridge was chosen before the steps, and after them no row is truly left out.
  const report = { ...best.report, selection: start.report.selection, leaveOneOutError: null };
  const fit = { readout: best.readout, report, heldOut: undefined };
  return outcome({ layer: best.layer, affine }, fit, settings, rounds);
}

export function learnElm(rows: Rows, settings: ElmSettings): Learned<Network, ElmReport> {
  requireRidgeMemory(rows, settings.nodes + (settings.directLinks ? rows.X.cols : 0));
  if (settings.fineTune > 0) return learnFineTuned(rows, settings);
  const hidden = during('preparing', 0, 0.02, () =>
    designHidden(surveyRows(rows, elmSampleSize(settings)), settings),
  );
  return during('statistics', 0.02, 1, () => solve(hidden, { rows }, settings));
}

const SHARED = {
  check(settings: ElmSettings): void {
    checkElmLayer(settings);
    if (settings.directLinks && settings.fineTune > 0)
      throw invalidOption('fineTune', '0 with directLinks', settings.fineTune);
  },
  takes: 'sparse rows' as const,
  learn: learnElm,
  additive: ADDITIVE_ELM,
  evaluate: evaluateNetwork,
};

const REGRESSOR = defineMethod({
  ...SHARED,
  name: 'ElmRegressor',
  summary: 'Random hidden layer and a ridge solve (ELM, regularised ELM, rank-aware ELM, AT-ELM)',
  // Shaped weights need classes.
  rules: { ...ELM_RULES, weights: LAYER_RULES.weights },
});

const CLASSIFIER = defineMethod({
  ...SHARED,
  name: 'ElmClassifier',
  summary:
    'Random or shaped hidden layer and a ridge solve (ELM, regularised ELM, rank-aware ELM, AT-ELM, RF-ELM, CIW-ELM, C-ELM)',
  rules: { ...ELM_RULES, ...CLASS_WEIGHT_RULES },
});

/**
 * The extreme learning machine for labels. Its time grows linearly with the rows.
 *
 * @example
 * const model = new ElmClassifier({ nodes: 2000, seed: 1 }).fit(X, y);
 * model.predict(newRows);
 */
export class ElmClassifier extends Classifier<typeof CLASSIFIER> {
  constructor(options?: ElmClassifierOptions) {
    super(CLASSIFIER, options);
  }
}

/**
 * The extreme learning machine for one or several numeric targets.
 *
 * @example
 * const model = new ElmRegressor({ nodes: 500 }).fit(X, prices);
 * model.predict(newRows);
 */
export class ElmRegressor extends Regressor<typeof REGRESSOR> {
  constructor(options?: ElmRegressorOptions) {
    super(REGRESSOR, options);
  }
}
