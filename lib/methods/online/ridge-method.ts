// The fit and the updates of any method that is a ridge readout of a frozen feature map.

import { UlmusError } from '../../errors.js';
import type { Online, OnlineFit } from '../../estimator/online/online.js';
import type { FeatureMap } from '../../features/feature-map.js';
import type { Readout } from '../../kernels/layer.js';
import { zeros } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { either, NON_NEGATIVE, oneOf, type Rule, rule } from '../../options.js';
import { classIndices, isLabelled, type Rows } from '../../rows/rows.js';
import {
  addToOnlineRidge,
  clearOnlineRidge,
  createOnlineRidge,
  mergeOnlineRidges,
  type OnlineRidgeSettings,
  type OnlineRidgeState,
  renumberOnlineRidge,
  solveOnlineRidge,
} from '../../solvers/online/online-ridge.js';
import { removeFromOnlineRidge } from '../../solvers/online/removal.js';
import { calibrationOf, solutionReadout } from '../../solvers/online/solution.js';
import type { RidgeReport } from '../../solvers/ridge/ridge.js';
import type { TrainingSource } from '../../solvers/sums/training-source.js';
import { ridgeSumsOf } from '../../solvers/sums/training-source.js';

export interface OnlineReport extends Pick<RidgeReport, 'ridge' | 'solver' | 'fallback'> {
  /** The total weight of the rows held: their number, unless they are weighted or have faded. */
  readonly weight: number;
  /** Where the output weights last came from. */
  readonly update: 'gram' | 'covariance' | 'qr' | 'partitioned';
}

export function onlineRidge(fallback: number): Rule<number | 'auto'> {
  const help = 'the penalty on output weights; auto chooses it anew at each solve, which is slower';
  return rule(either(NON_NEGATIVE, oneOf(['auto'])), fallback, help);
}

/** The sums, a factor of them, and the copy that a solve makes. */
export function requireOnlineMemory(nodes: number): void {
  requireMemory(3 * 8 * nodes * nodes, `An online model of ${nodes} nodes`, 'Use fewer nodes.');
}

type OnlineRidgeRules = { ridge: Rule<number | 'auto'> };
type WithReadout<Design> = Design & { readonly readout: Readout };
export type OnlineRidgeFit<Design> = OnlineFit<WithReadout<Design>, OnlineReport, OnlineRidgeState>;

export interface OnlineRidgeMethod<Design> {
  /** The second half of a fit. */
  start(
    design: Design,
    inputs: number,
    source: TrainingSource,
    settings: OnlineRidgeSettings,
  ): OnlineRidgeFit<Design>;
  answer(
    design: Design,
    online: OnlineRidgeState,
    settings: OnlineRidgeSettings,
  ): OnlineRidgeFit<Design>;
  readonly online: Online<OnlineRidgeRules, WithReadout<Design>, OnlineReport, OnlineRidgeState>;
}

export function onlineRidgeMethod<Design extends object>(
  mapOf: (design: Design) => FeatureMap,
): OnlineRidgeMethod<Design> {
  function answer(
    design: Design,
    online: OnlineRidgeState,
    settings: OnlineRidgeSettings,
  ): OnlineRidgeFit<Design> {
    const memory = solveOnlineRidge(online, mapOf(design), settings);
    const { ridge, solver, fallback, means } = memory.solution;
    const update = memory.age > 0 ? 'covariance' : memory.sums.triangle ? 'qr' : 'gram';
    return {
      state: { ...design, readout: solutionReadout(memory.solution) },
      report: { ridge, solver, fallback, weight: means.weight, update },
      calibration: classIndices(memory.backlog.store.targets) && calibrationOf(memory.solution),
      memory,
    };
  }

  function remove(
    { state, memory }: OnlineRidgeFit<Design>,
    rows: Rows,
    settings: OnlineRidgeSettings,
  ): OnlineRidgeState {
    if ((settings.forgettingFactor ?? 1) === 1)
      return removeFromOnlineRidge(memory, mapOf(state), rows, settings);
    const message =
      'With a forgettingFactor the weight of each row has faded, so forget cannot remove it';
    throw new UlmusError('UNSUPPORTED', message);
  }

  function clear({ state, report, memory }: OnlineRidgeFit<Design>): OnlineRidgeFit<Design> {
    const { origin, targetOrigin } = memory.sums.statistics;
    const weights = zeros(targetOrigin.length, origin.length);
    return {
      state: { ...state, readout: { weights, intercept: targetOrigin.map(() => 0) } },
      report: { ...report, weight: 0 },
      memory: clearOnlineRidge(memory),
    };
  }

  return {
    answer,
    start(design, inputs, source, settings) {
      const sums = ridgeSumsOf(mapOf(design), source, {
        float64Gram: true,
        triangle: settings.ridge === 0,
      });
      return answer(design, createOnlineRidge(sums, inputs, isLabelled(source.rows)), settings);
    },
    online: {
      add: ({ state, memory }, rows, settings) =>
        addToOnlineRidge(memory, mapOf(state), rows, settings),
      renumber: renumberOnlineRidge,
      solve: ({ state, memory }, settings) => answer(state, memory, settings),
      isSolved: ({ solution }) => solution !== null,
      exact: {
        remove,
        merge: ({ state, memory }, other) => mergeOnlineRidges(memory, other, mapOf(state)),
        clear,
        held: ({ held }) => held,
      },
    },
  };
}
