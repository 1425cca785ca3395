// What image and series models share once their nodes are drawn: a readout of byte features, by
// ridge regression, with margin steps after it, or online.

import { type Additive, learnAdditive } from '../../estimator/additive.js';
import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import type { Learned } from '../../estimator/learned.js';
import type { Method } from '../../estimator/method.js';
import type { Exact, Online } from '../../estimator/online/online.js';
import { type ByteMap, heldLevels, outputsOf } from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import { requireMemory } from '../../linalg/memory.js';
import { during } from '../../linalg/progress.js';
import {
  BOOLEAN,
  either,
  integer,
  oneOf,
  optional,
  POSITIVE,
  type Rule,
  rule,
  type Settings,
} from '../../options.js';
import { distinctRows } from '../../rows/distinct.js';
import { leaveOneOutSize } from '../../rows/leave-one-out.js';
import { countPresent, isLabelled, presentRows, type Rows } from '../../rows/rows.js';
import { calibrate, scoreSample } from '../../solvers/calibration.js';
import { retarget } from '../../solvers/retargeting.js';
import { equationsOf } from '../../solvers/ridge/equations.js';
import type { Recovery } from '../../solvers/ridge/recovery.js';
import { refitOf } from '../../solvers/ridge/refit.js';
import { fitRidge, requireRidgeMemory } from '../../solvers/ridge/ridge.js';
import { chooseRidge } from '../../solvers/ridge/ridge-search.js';
import type { TrainingSource } from '../../solvers/sums/training-source.js';
import { draggingStep } from '../margin/dlsr.js';
import { LEAVE_ONE_OUT_ROWS, OUTPUT_COPIES } from '../margin/margin-model.js';
import { onlineRidgeMethod, requireOnlineMemory } from '../online/ridge-method.js';

export const READOUT_RULES = {
  ridge: optional(
    either(POSITIVE, oneOf(['auto'])),
    'the penalty on output weights; if unset it is auto, which chooses by leave-one-out, but 0.5 with margin steps and online',
  ),
  online: rule(
    BOOLEAN,
    false,
    'keeps the sums of a fit, so that it can learn and forget further rows; a first partialFit implies it',
  ),
};

export function labelRules(
  marginSteps: number,
): { marginSteps: Rule<number> } & typeof CLASS_WEIGHT_RULES {
  const help = 'steps of DLSR after the ridge solve; a long stream and an online model take none';
  return { marginSteps: rule(integer(0), marginSteps, help), ...CLASS_WEIGHT_RULES };
}

type ReadoutSettings = Settings<typeof READOUT_RULES> & { readonly marginSteps?: number };

/** Leave-one-out cannot judge margin steps, and an online model would search anew at every solve. */
function fixed({ ridge = 0.5 }: ReadoutSettings): { ridge: number | 'auto' } {
  return { ridge };
}

export interface ConvolutionReport extends Recovery {
  readonly nodes: number;
  /** The steps of DLSR that were taken. */
  readonly marginSteps: number;
}

/** One kind of convolutional nodes. */
export interface Convolution<R extends typeof READOUT_RULES, Design>
  extends Pick<Additive<R, Design>, 'sampleSize' | 'design'> {
  featureMap(design: Design): ByteMap;
  /** For rows of this width. It refuses a width that the settings do not describe. */
  nodeCount(columns: number, settings: Settings<R>): number;
}

type Model<Design> = Design & { readonly readout: Readout };
type Fit = { readonly readout: Readout } & Omit<Learned<unknown, ConvolutionReport>, 'state'>;

/** With this many rows for each node, leaving a row out hardly changes its outputs. */
const ROWS_PER_NODE = 8;

function ridgeReadout(map: ByteMap, source: TrainingSource, ridge: number | 'auto'): Fit {
  const fit = fitRidge(map, source, { ridge, scoreLeftOut: isLabelled(source.rows) });
  return { ...fit, report: { ...fit.report, nodes: map.width, marginSteps: 0 } };
}

/** The features of all rows are computed once, and held as bytes for every step. */
function marginReadout(map: ByteMap, given: Rows, asked: number | 'auto', steps: number): Fit {
  const nodes = map.width;
  // The steps round in float32, so they depend on the order of the rows. A short stream loses that
  // order, so both it and a fit of as few rows get the order of their hashes.
  const isShort = countPresent(given) <= Math.max(nodes, leaveOneOutSize(nodes, true));
  const { X, ...rest } = isShort ? distinctRows(given) : presentRows(given);
  requireMemory(
    X.rows * (nodes + 8 * OUTPUT_COPIES * rest.targets.width) + 8 * Math.min(X.rows, nodes) ** 2,
    `A margin fit of ${nodes} nodes on ${X.rows} rows`,
    'It holds the features of every row: set marginSteps to 0.',
  );
  const rows = { ...rest, X: during('statistics', 0, 0.3, () => map.levels(X)) };
  const equations = during('statistics', 0.3, 0.65, () => equationsOf(heldLevels(nodes), rows));
  const wanted = during('selecting', 0.65, 0.7, () =>
    chooseRidge(equations, rows, asked, LEAVE_ONE_OUT_ROWS),
  );
  const refit = during('solving', 0.7, 0.75, () => refitOf(equations, rows, wanted));
  // The first iteration is the plain ridge regression.
  const limits = { maxIterations: steps + 1, tolerance: 0, momentum: true };
  const { readout, report, leftOut } = during('iterating', 0.75, 1, () =>
    retarget(rows, refit, draggingStep(rows), limits),
  );
  const { ridge, fallback } = refit;
  return {
    readout,
    report: { ridge, fallback, nodes, marginSteps: report.iterations - 1 },
    // A row has had a say in the other rows' targets, so it is not reported as held out.
    calibration:
      X.rows < ROWS_PER_NODE * nodes
        ? calibrate(scoreSample(rows, (_, sample) => leftOut(sample)))
        : undefined,
  };
}

/** All of a method but its name and its rules. */
export function convolutionMethod<R extends typeof READOUT_RULES, Design extends object>(
  convolution: Convolution<R, Design>,
): Omit<Method<R, Model<Design>, ConvolutionReport>, 'name' | 'summary' | 'rules'> {
  const { featureMap, nodeCount } = convolution;
  const { start, online } = onlineRidgeMethod<Design>(featureMap);
  const exact = online.exact as Exact;

  function solve(
    design: Design,
    source: TrainingSource,
    settings: ReadoutSettings,
  ): Learned<Model<Design>, ConvolutionReport> {
    const [map, { ridge = 'auto', marginSteps = 0 }] = [featureMap(design), settings];
    if (settings.online) {
      requireOnlineMemory(map.width);
      const fit = start(design, source.rows.X.cols, source, fixed(settings));
      return { ...fit, report: { ...fit.report, nodes: map.width, marginSteps: 0 } };
    }
    const { readout, ...fit } =
      marginSteps > 0 && !source.sampled
        ? marginReadout(map, source.rows, fixed(settings).ridge, marginSteps)
        : ridgeReadout(map, source, ridge);
    return { ...fit, state: { ...design, readout } };
  }

  const additive: Additive<R, Design, Model<Design>, ConvolutionReport> = { ...convolution, solve };
  return {
    sharesWeights: true,
    learn(rows, settings) {
      requireRidgeMemory(rows, nodeCount(rows.X.cols, settings));
      return learnAdditive(additive, rows, settings);
    },
    additive,
    online: {
      onRequest: true,
      renumber: online.renumber,
      add: (model, rows, settings) => (online as Online).add(model, rows, fixed(settings)),
      solve: (model, settings) => (online as Online).solve(model, fixed(settings)),
      exact: {
        ...exact,
        remove: (model, rows, settings) => exact.remove(model, rows, fixed(settings)),
      },
    } as Online<R, Model<Design>, ConvolutionReport>,
    evaluate: (model, X) => outputsOf(featureMap(model), model.readout, X),
  };
}
