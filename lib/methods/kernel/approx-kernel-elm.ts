// Iosifidis, Tefas and Pitas, "Approximate Kernel Extreme Learning Machine for Large Scale Data
// Classification": a kernel model that is expanded on a few rows, but fitted to all of them.

import type { AnotherPass } from '../../estimator/additive.js';
import { type Additive, learnAdditive, type Survey } from '../../estimator/additive.js';
import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Regressor } from '../../estimator/regressor.js';
import {
  checkKernelPrecision,
  fitKernel,
  KERNEL_RULES,
  type Kernel,
  kernelFor,
  kernelLayer,
} from '../../features/kernel.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { LAYER_RULES } from '../../features/random-layer.js';
import { fillLowerFeatures } from '../../kernels/kernel-matrix.js';
import type { Layer } from '../../kernels/layer.js';
import { squaredNorm, sum } from '../../linalg/elementwise.js';
import { type AnyMatrix, type Matrix64, storedPerRow, takeRows } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { during } from '../../linalg/progress.js';
import { deriveSeed, randomUnits } from '../../linalg/random.js';
import { dot, traceOf } from '../../linalg/vectors.js';
import type {
  ApproxKernelElmClassifierOptions,
  ApproxKernelElmRegressorOptions,
} from '../../option-types.js';
import {
  integer,
  invalidOption,
  numberWhere,
  oneOf,
  rule,
  SEED,
  type Settings,
} from '../../options.js';
import { distinctRows, groupRows, lastRows } from '../../rows/distinct.js';
import { countPresent, isLabelled, NO_TARGETS, type Rows } from '../../rows/rows.js';
import {
  hasIntercept,
  KERNEL_RIDGE_RULES,
  landmarkEquations,
  precisionFloor,
  solveKernelRidge,
} from '../../solvers/ridge/kernel-ridge.js';
import { sampleFor } from '../../solvers/ridge/ridge.js';
import { meansOf, targetSquares } from '../../solvers/sums/centring.js';
import { totalWeight } from '../../solvers/sums/gram-sums.js';
import type { TrainingSource } from '../../solvers/sums/training-source.js';
import { gramSumsOf } from '../../solvers/sums/training-source.js';
import type { KernelElmReport } from './kernel-elm.js';
import { checkLearnMetric, LEARN_METRIC, learnMetric, METRIC_ROWS } from './learned-metric.js';
import { penaliseVariance } from './variance-penalty.js';

const PENALTIES = ['norm', 'none', 'variance'] as const;
const PENALTY_HELP = 'norm is RAKELM and none AKELM; variance adds that of the outputs (MVAKELM)';

const RULES = {
  nodes: rule(integer(1), 1000, 'landmarks; fewer if there are fewer distinct rows'),
  ...KERNEL_RULES,
  learnMetric: LEARN_METRIC,
  penalty: rule(
    oneOf([...PENALTIES, 'class-variance']),
    'norm',
    `${PENALTY_HELP}, and class-variance that within classes (MCVAKELM)`,
  ),
  ...KERNEL_RIDGE_RULES,
  varianceWeight: rule(
    numberWhere('a number from 0 to 1000000', (value) => value >= 0 && value <= 1e6),
    1,
    'the weight of a variance penalty',
  ),
  precision: LAYER_RULES.precision,
  seed: SEED,
};

type ApproxSettings = Settings<typeof RULES>;

interface LandmarkDesign {
  readonly kernel: Kernel;
  readonly landmarks: AnyMatrix;
  readonly layer: Layer;
  readonly importance?: number[] | undefined;
}

/** The seed picks the landmarks from a sample of at least this many rows. */
const LEAST_SAMPLE = 8192;

function check(settings: ApproxSettings): void {
  checkKernelPrecision(settings);
  checkLearnMetric(settings);
  if (settings.penalty === 'none' && settings.ridge !== 'auto' && settings.ridge !== 0)
    throw invalidOption('ridge', "0 or unset for penalty 'none'", settings.ridge);
}

function requireLandmarkMemory(landmarks: number, inputs: number): void {
  const purpose = `A fit on ${landmarks} landmarks`;
  requireMemory(8 * landmarks * (2 * landmarks + 4 * inputs), purpose, 'Use fewer nodes.');
}

function design({ moments, sample }: Survey, settings: ApproxSettings): LandmarkDesign {
  // Rows that differ only in their targets would be the same landmark.
  const { indices } = groupRows({ ...sample, targets: NO_TARGETS });
  const keys = randomUnits(sample.X.rows, deriveSeed(settings.seed, 'landmarks'));
  const chosen = indices.sort((a, b) => keys[a] - keys[b]).subarray(0, settings.nodes);
  requireLandmarkMemory(chosen.length, storedPerRow(sample.X));
  const intercept = hasIntercept(settings, isLabelled(sample));
  const plain = kernelFor(sample.X, fitKernel(moments, settings, intercept), moments);
  const metric = settings.learnMetric
    ? learnMetric(plain, lastRows(distinctRows(sample), METRIC_ROWS), { intercept })
    : undefined;
  const [kernel, landmarks] = [metric?.kernel ?? plain, takeRows(sample.X, chosen)];
  const layer = kernelLayer(kernel, landmarks, settings.precision);
  return { kernel, landmarks, layer, importance: metric && [...metric.shares] };
}

const [TOO_COARSE, MOVED_TO_FLOAT64] = [
  'is too coarse for these landmarks, and float64 would fit better',
  'is too coarse for these landmarks, so float64 was used',
];
/** The floor of a precision is too high if its penalty is more than this share of the squared errors. */
const MOST_FLOOR_SHARE = 0.02;

type Fit = Learned<Network, KernelElmReport>;

/** The fit in the design's precision, and a design in float64 if that precision held it back. */
function attempt(
  design: LandmarkDesign,
  source: TrainingSource,
  settings: ApproxSettings,
): { fit: Fit; finer?: LandmarkDesign } {
  const { kernel, landmarks, layer, importance } = design;
  const { penalty, ridge, precision, varianceWeight: weight } = settings;
  const intercept = hasIntercept(settings, isLabelled(source.rows));
  const exact = layer.precision === 'float64' ? layer : kernelLayer(kernel, landmarks);
  const fillPenalty = (square: Matrix64): Matrix64 => fillLowerFeatures(exact, landmarks, square);
  const sums = during('statistics', 0, 0.7, () => gramSumsOf(layer, source));
  return during('solving', 0.7, 1, () => {
    const [means, floor] = [
      meansOf(sums),
      precisionFloor(layer, traceOf(sums.gram), totalWeight(sums)),
    ];
    const equations = landmarkEquations(layer, sums, fillPenalty, intercept);
    const request = {
      ridge: penalty === 'none' ? 0 : ridge,
      scoreLeftOut: isLabelled(source.rows),
    };
    const plain = solveKernelRidge(
      equations,
      request.ridge,
      sampleFor(source, request, landmarks.rows),
    );
    const { weights } = plain.readout;
    const squares =
      sum(targetSquares(sums)) + (intercept ? 0 : means.weight * squaredNorm(means.targets));
    const objective = squares - dot(weights.data, equations.rightSides.data);
    const coarse = floor > 0 && floor * squaredNorm(weights.data) > MOST_FLOOR_SHARE * objective;
    const { readout, report, heldOut } =
      penalty === 'none' || penalty === 'norm'
        ? plain
        : penaliseVariance(
            plain,
            { means, cross: equations.rightSides },
            { penalty, weight, intercept },
          );
    const note = coarse ? TOO_COARSE : layer.precision !== precision && MOVED_TO_FLOAT64;
    const fallback =
      [note && `${precision} ${note}`, report.fallback].filter(Boolean).join('; ') || null;
    const fit = {
      state: { layer, readout },
      report: {
        ...report,
        fallback,
        gamma: kernel.gamma,
        nodes: landmarks.rows,
        ...(importance && { importance }),
      },
      heldOut,
    };
    return coarse ? { fit, finer: { ...design, layer: exact } } : { fit };
  });
}

function solve(design: LandmarkDesign, source: TrainingSource, settings: ApproxSettings): Fit {
  const share = design.layer.precision === 'float64' ? 1 : 0.8;
  const { fit, finer } = during('statistics', 0, share, () => attempt(design, source, settings));
  if (!finer || source.sampled) return fit;
  return during('statistics', share, 1, () => attempt(finer, { rows: source.rows }, settings).fit);
}

function solveOrAsk(
  design: LandmarkDesign,
  source: TrainingSource,
  settings: ApproxSettings,
): Fit | AnotherPass<LandmarkDesign> {
  const { fit, finer } = attempt(design, source, settings);
  return finer ? { wanted: {}, design: finer } : fit;
}

const ADDITIVE: Additive<typeof RULES, LandmarkDesign, Network, KernelElmReport> = {
  sampleSize: ({ nodes }) => Math.max(2 * nodes, LEAST_SAMPLE),
  design,
  featureMap: ({ layer }) => layer,
  solve,
  solveOrAsk,
};

function learn(rows: Rows, settings: ApproxSettings): Learned<Network, KernelElmReport> {
  requireLandmarkMemory(Math.min(settings.nodes, countPresent(rows)), storedPerRow(rows.X));
  return learnAdditive(ADDITIVE, rows, settings);
}

const SHARED = {
  takes: 'sparse rows' as const,
  learn,
  additive: ADDITIVE,
  evaluate: evaluateNetwork,
};

const REGRESSOR = defineMethod({
  ...SHARED,
  name: 'ApproxKernelElmRegressor',
  summary: 'Kernel fit on random landmarks (AKELM, RAKELM, MVAKELM)',
  rules: { ...RULES, penalty: rule(oneOf(PENALTIES), 'norm', PENALTY_HELP) },
  check(settings) {
    check(settings);
    if (settings.penalty === 'variance' && settings.intercept === false)
      throw invalidOption('intercept', "true or unset for penalty 'variance'", false);
  },
});

const CLASSIFIER = defineMethod({
  ...SHARED,
  name: 'ApproxKernelElmClassifier',
  summary: 'Kernel fit on random landmarks (AKELM, RAKELM, MVAKELM, MCVAKELM)',
  rules: { ...RULES, ...CLASS_WEIGHT_RULES },
  check,
});

/**
 * A kernel ELM for labels at the cost of a plain one: its time grows linearly with the rows.
 *
 * @example
 * const model = new ApproxKernelElmClassifier({ nodes: 2000, gamma: 0.2 }).fit(X, y);
 * model.predict(newRows);
 */
export class ApproxKernelElmClassifier extends Classifier<typeof CLASSIFIER> {
  constructor(options?: ApproxKernelElmClassifierOptions) {
    super(CLASSIFIER, options);
  }
}

/**
 * A kernel ELM on random landmarks, for one or several numeric targets.
 *
 * @example
 * const model = new ApproxKernelElmRegressor({ nodes: 500 }).fit(X, prices);
 * model.predict(newRows);
 */
export class ApproxKernelElmRegressor extends Regressor<typeof REGRESSOR> {
  constructor(options?: ApproxKernelElmRegressorOptions) {
    super(REGRESSOR, options);
  }
}
