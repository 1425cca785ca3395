// Wang, He, Shang, Zhuang and Shi, "Extreme Learning Machine Ensemble Classifier for Large-Scale
// Data": a bag of little bootstraps. A member sees N^exponent rows, weighted by how often each
// comes up in N draws, and the members vote.

import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { checkArithmetic } from '../../features/layer.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { LAYER_RULES } from '../../features/random-layer.js';
import type { Layer } from '../../kernels/layer.js';
import { addVotes } from '../../kernels/votes.js';
import { addScaled, multiplyBy, scaleRows, sum } from '../../linalg/elementwise.js';
import { type AnyMatrix, asRow, type Matrix64, zeros } from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import { deriveSeed } from '../../linalg/random.js';
import { resampleCounts } from '../../linalg/sampling.js';
import type { Scored } from '../../metrics/left-out.js';
import type { BlbElmClassifierOptions } from '../../option-types.js';
import { integer, optional, rule, type Settings } from '../../options.js';
import { withoutOversampling } from '../../rows/repeats.js';
import { type Rows, selectRows, sliceRows, weightsOf } from '../../rows/rows.js';
import { scoreSample } from '../../solvers/calibration.js';
import { fitRidge, RIDGE_RULES, requireRidgeMemory } from '../../solvers/ridge/ridge.js';
import { memberLayers, requireMemberMemory, SHARE } from './members.js';
import { drawUnits, populationOf } from './population.js';

const RULES = {
  ...LAYER_RULES,
  nodes: rule(integer(1), 500, 'hidden nodes of each member'),
  ridge: {
    ...RIDGE_RULES.ridge,
    help: 'the penalty on each member; auto suits it to the first and to the size of the vote',
  },
  exponent: optional(
    SHARE,
    'a subset has N^exponent rows, and 1 is bagging; unset, N^0.7 or 4 for each node if more',
  ),
  subsets: rule(integer(1), 20, 'subsets of the rows'),
  resamples: rule(integer(1), 1, 'members for each subset'),
  ...CLASS_WEIGHT_RULES,
};

interface Committee {
  readonly members: readonly Network[];
}

export interface BlbReport {
  /** The number of members. */
  readonly iterations: number;
  readonly ridge: number;
  readonly subsetSize: number;
  /** The first fallback that the solve of a member took; null if none did. */
  readonly fallback: string | null;
}

/** The share of a vote that follows the raw scores. It is too small to do more than break ties. */
const TIE_SHARE = 1e-9;
const MOST_RIDGE_DIVISOR = 16;
const [PAPER_EXPONENT, LEAST_ROWS_PER_NODE] = [0.7, 4];

function subsetSizeOf(size: number, { exponent, nodes }: Settings<typeof RULES>): number {
  if (exponent !== undefined) return Math.round(size ** exponent);
  return Math.min(Math.max(Math.round(size ** PAPER_EXPONENT), LEAST_ROWS_PER_NODE * nodes), size);
}

function learn(rows: Rows, settings: Settings<typeof RULES>): Learned<Committee, BlbReport> {
  const { resamples, nodes, seed } = settings;
  const count = settings.subsets * resamples;
  requireRidgeMemory(sliceRows(rows, 0, subsetSizeOf(rows.X.rows, settings)), nodes);
  requireMemberMemory(rows, count, nodes);
  // Were each copy a unit, every member would see nearly every row, and none would be out of bag.
  const population = populationOf(withoutOversampling(rows));
  const unitWeight = sum(weightsOf(rows)) / population.size;
  const drawLayer = memberLayers(rows, settings);
  const subsetSize = subsetSizeOf(population.size, settings);

  function drawMember(member: number): { layer: Layer; resample: Rows; seen: Int32Array } {
    const subsetSeed = deriveSeed(seed, `subset ${Math.floor(member / resamples)}`);
    const indices = drawUnits(population, subsetSize, subsetSeed);
    const counts = resampleCounts(
      subsetSize,
      population.size,
      deriveSeed(seed, `counts ${member}`),
    );
    const weights = multiplyBy(asRow(counts), unitWeight).data;
    const resample = { ...selectRows({ ...rows, weights: null }, indices), weights };
    return { layer: drawLayer(member), resample, seen: indices.filter((_, i) => weights[i] > 0) };
  }

  // The vote averages away the variance that a lone member needs its ridge against.
  function chooseRidge(): number {
    const { layer, resample } = drawMember(0);
    const { report } = fitRidge(layer, { rows: resample }, { ridge: 'auto' });
    return report.ridge / Math.min(settings.subsets, MOST_RIDGE_DIVISOR);
  }

  const ridge =
    settings.ridge === 'auto' ? during('selecting', 0, 0.1, chooseRidge) : settings.ridge;
  const fits = during('iterating', 0.1, 0.9, () =>
    Array.from({ length: count }, (_, member) =>
      during('iterating', member / count, (member + 1) / count, () => {
        const { layer, resample, seen } = drawMember(member);
        return { layer, seen, ...fitRidge(layer, { rows: resample }, { ridge }) };
      }),
    ),
  );
  const fallback = fits.find(({ report }) => report.fallback)?.report.fallback ?? null;
  return {
    state: { members: fits.map(({ layer, readout }) => ({ layer, readout })) },
    report: { iterations: count, ridge, subsetSize, fallback },
    heldOut: during('solving', 0.9, 1, () => outOfBag(rows, fits)),
  };
}

/** The votes of those members that did not see a row. With none, its scores are NaN and unused. */
function outOfBag(rows: Rows, members: (Network & { seen: Int32Array })[]): Scored {
  return scoreSample(rows, (X, { indices }) => {
    const [votes, voters] = [zeros(X.rows, rows.targets.width), new Float64Array(X.rows)];
    members.forEach((member, k) => {
      const seen = new Set(member.seen);
      const unseen = new Float64Array(indices).map((i) => Number(!seen.has(i)));
      const shares = during('solving', k / members.length, (k + 1) / members.length, () =>
        evaluate({ members: [member] }, X),
      );
      addScaled(votes, scaleRows(shares, unseen));
      addScaled(asRow(voters), asRow(unseen));
    });
    return scaleRows(
      votes,
      voters.map((count) => 1 / count),
    );
  });
}

/** Each class's share of the votes. */
function evaluate({ members }: Committee, X: AnyMatrix): Matrix64 {
  const votes = zeros(X.rows, members[0].readout.intercept.length);
  members.forEach((member, k) => {
    during('iterating', k / members.length, (k + 1) / members.length, () =>
      addVotes(votes, evaluateNetwork(member, X), TIE_SHARE),
    );
  });
  return multiplyBy(votes, 1 / members.length);
}

const METHOD = defineMethod({
  name: 'BlbElmClassifier',
  summary: 'Voting ELMs on a bag of little bootstraps (b-ELM, Bagging-ELM)',
  rules: RULES,
  check: checkArithmetic,
  learn,
  evaluate,
});

/**
 * Voting ELMs that each see a small part of the rows. `decisionFunction` gives shares of the vote.
 *
 * @example
 * const model = new BlbElmClassifier({ subsets: 40 }).fit(X, y);
 * const bagging = new BlbElmClassifier({ exponent: 1 }).fit(X, y);
 */
export class BlbElmClassifier extends Classifier<typeof METHOD> {
  constructor(options?: BlbElmClassifierOptions) {
    super(METHOD, options);
  }
}
