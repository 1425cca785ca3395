// The fit and the updates of any method that is a ridge readout of a frozen feature map.
import { UlmusError } from '../../errors.js';
import type { Online, Remembering } from '../../estimator/online/online.js';
import type { FeatureMap } from '../../features/feature-map.js';
import { classIndices, type Rows } from '../../features/rows.js';
import type { Readout } from '../../linalg/layer-kernels.js';
import { zeros } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { either, NON_NEGATIVE, oneOf, type Rule, rule } from '../../options.js';
import {
  addToLedger,
  clearLedger,
  type Ledger,
  type LedgerSettings,
  mergeLedgers,
  openLedger,
  renumberLedger,
  solveLedger,
} from '../../solvers/online/ledger.js';
import { removeFromLedger } from '../../solvers/online/removal.js';
import { readoutOf, sharpnessOf } from '../../solvers/online/solution.js';
import type { RidgeReport } from '../../solvers/ridge/ridge.js';
import type { Evidence } from '../../solvers/sums/evidence.js';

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
export function requireLedgerMemory(nodes: number): void {
  requireMemory(3 * 8 * nodes * nodes, `An online model of ${nodes} nodes`, 'Use fewer nodes.');
}

type LedgerRules = { ridge: Rule<number | 'auto'> };
type WithReadout<Design> = Design & { readonly readout: Readout };
export type LedgerModel<Design> = Remembering<WithReadout<Design>, OnlineReport, Ledger>;

export interface LedgerMethod<Design> {
  /** The second half of a fit. */
  start(
    design: Design,
    inputs: number,
    evidence: Evidence,
    settings: LedgerSettings,
  ): LedgerModel<Design>;
  answer(design: Design, ledger: Ledger, settings: LedgerSettings): LedgerModel<Design>;
  readonly online: Online<LedgerRules, WithReadout<Design>, OnlineReport, Ledger>;
}

export function ledgerMethod<Design extends object>(
  mapOf: (design: Design) => FeatureMap,
): LedgerMethod<Design> {
  function answer(design: Design, ledger: Ledger, settings: LedgerSettings): LedgerModel<Design> {
    const memory = solveLedger(ledger, mapOf(design), settings);
    const { ridge, solver, fallback, means } = memory.solution;
    const update = memory.age > 0 ? 'covariance' : memory.sums.triangle ? 'qr' : 'gram';
    return {
      state: { ...design, readout: readoutOf(memory.solution) },
      report: { ridge, solver, fallback, weight: means.weight, update },
      sharpness: classIndices(memory.backlog.store.targets) && sharpnessOf(memory.solution),
      memory,
    };
  }

  function remove(
    { state, memory }: LedgerModel<Design>,
    rows: Rows,
    settings: LedgerSettings,
  ): Ledger {
    if ((settings.forgettingFactor ?? 1) === 1)
      return removeFromLedger(memory, mapOf(state), rows, settings);
    const message =
      'With a forgettingFactor the weight of each row has faded, so forget cannot remove it';
    throw new UlmusError('UNSUPPORTED', message);
  }

  function clear({ state, report, memory }: LedgerModel<Design>): LedgerModel<Design> {
    const { origin, targetOrigin } = memory.sums.statistics;
    const weights = zeros(targetOrigin.length, origin.length);
    return {
      state: { ...state, readout: { weights, intercept: targetOrigin.map(() => 0) } },
      report: { ...report, weight: 0 },
      memory: clearLedger(memory),
    };
  }

  return {
    answer,
    start(design, inputs, evidence, settings) {
      const sums = evidence.sums({ float64Gram: true, triangle: settings.ridge === 0 });
      return answer(design, openLedger(sums, inputs, evidence.labelled), settings);
    },
    online: {
      add: ({ state, memory }, rows, settings) => addToLedger(memory, mapOf(state), rows, settings),
      renumber: renumberLedger,
      solve: ({ state, memory }, settings) => answer(state, memory, settings),
      exact: {
        remove,
        merge: ({ state, memory }, other) => mergeLedgers(memory, other, mapOf(state)),
        clear,
        held: ({ held }) => held,
      },
    },
  };
}
