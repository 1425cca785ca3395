// Zhu, "Efficient Decremental Learning Algorithms for Broad Learning System": a ridge readout of
// feature and enhancement nodes, to which rows and nodes can be added and from which they can go.

import { invalidInput, UlmusError } from '../../errors.js';
import { type Additive, learnAdditive, surveyRows } from '../../estimator/additive.js';
import { CURRENT, type Estimator, LATEST, METHOD } from '../../estimator/estimator.js';
import { defineMethod } from '../../estimator/method.js';
import { readBatch } from '../../estimator/online/calls.js';
import { ExactClassifier, ExactRegressor } from '../../estimator/online/classes.js';
import { knownRows, modelOf, requireUpdatable } from '../../estimator/online/updates.js';
import { requireLearnt, withLearned } from '../../estimator/steps.js';
import { type BroadPart, broadMap, growParts, keepColumns } from '../../features/broad-map.js';
import { outputsOf } from '../../features/feature-map.js';
import { fitScaler, SCALE } from '../../features/scaler.js';
import { warpRows } from '../../features/warp.js';
import { type InputRows, isList } from '../../linalg/input.js';
import { deriveSeed } from '../../linalg/random.js';
import type {
  BroadLearningClassifierOptions,
  BroadLearningRegressorOptions,
} from '../../option-types.js';
import { either, integer, oneOf, POSITIVE, readOptions, rule, SEED } from '../../options.js';
import type { FitOptions } from '../../rows/fit-options.js';
import { FIT_RULES } from '../../rows/fit-options.js';
import type { Label, Values } from '../../rows/targets.js';
import { sumsOf, withSums } from '../../solvers/online/online-ridge.js';
import type { GramSums } from '../../solvers/sums/gram-sums.js';
import { addFeatures, keepFeatures, otherRows } from './resize.js';
import {
  type OnlineReport,
  type OnlineRidgeFit,
  onlineRidge,
  onlineRidgeMethod,
  requireOnlineMemory,
} from './ridge-method.js';

const RULES = {
  groups: rule(integer(1), 10, 'groups of feature nodes'),
  groupSize: rule(integer(1), 10, 'feature nodes in each group'),
  nodes: rule(integer(1), 1000, 'enhancement nodes'),
  ridge: rule(either(POSITIVE, oneOf(['auto'])), 1e-3, onlineRidge(0).help),
  scale: SCALE,
  seed: SEED,
};

const GROWTH_RULES = {
  ...FIT_RULES,
  groups: rule(integer(0), 0, 'new groups of feature nodes'),
  nodes: rule(integer(0), 0, 'new enhancement nodes, on all feature nodes'),
};

export interface GrowthOptions extends FitOptions {
  /** New groups of feature nodes. */
  readonly groups?: number | undefined;
  /** New enhancement nodes, which read all feature nodes. */
  readonly nodes?: number | undefined;
}

interface BroadDesign {
  readonly parts: readonly BroadPart[];
  /** How often nodes have been added. Each time has its own random numbers. */
  readonly growths: number;
}

/** The rows to which the autoencoders and the ranges of the feature nodes are fitted. */
const SAMPLE_ROWS = 4096;

const ONLINE_RIDGE = onlineRidgeMethod<BroadDesign>(({ parts }) => broadMap(parts));

const ADDITIVE: Additive<
  typeof RULES,
  BroadDesign,
  OnlineRidgeFit<BroadDesign>['state'],
  OnlineReport
> = {
  sampleSize: () => SAMPLE_ROWS,
  design({ moments, sample }, settings) {
    requireOnlineMemory(settings.groups * settings.groupSize + settings.nodes);
    return {
      parts: growParts([], fitScaler(moments, settings.scale), sample, settings),
      growths: 0,
    };
  },
  featureMap: ({ parts }) => broadMap(parts),
  solve: (design, source, settings) =>
    ONLINE_RIDGE.start(design, design.parts[0].layer.shift.length, source, settings),
};

const REGRESSOR = defineMethod({
  name: 'BroadLearningRegressor',
  summary: 'Feature and enhancement nodes; adds and removes rows and nodes exactly (BLS)',
  rules: RULES,
  learn: (rows, settings) => learnAdditive(ADDITIVE, rows, settings),
  additive: ADDITIVE,
  online: ONLINE_RIDGE.online,
  evaluate: ({ parts, readout }, X) => outputsOf(broadMap(parts), readout, X),
});

const CLASSIFIER = defineMethod({ ...REGRESSOR, name: 'BroadLearningClassifier' });

type Broad = Estimator<typeof REGRESSOR>;

/** Solves for the same rows on other nodes. From then on the map is fixed, so a warm-up ends. */
function reshape(
  model: Broad,
  change: (design: BroadDesign, sums: GramSums) => [BroadDesign, GramSums],
): void {
  const fitted = requireUpdatable(model[METHOD], requireLearnt(model[METHOD], model[LATEST]));
  const { state, memory } = modelOf(fitted) as OnlineRidgeFit<BroadDesign>;
  const sums = sumsOf(memory, broadMap(state.parts));
  const [design, statistics] = change(state, sums.statistics);
  const learned = ONLINE_RIDGE.answer(
    design,
    withSums(memory, { ...sums, statistics }),
    model.options,
  );
  const fixed = { ...fitted, online: { ...fitted.online, warmUp: undefined } };
  model[CURRENT].update(withLearned(fixed, learned));
}

function addNodes(model: Broad, X: unknown, y: unknown, options: unknown): void {
  const { groups, nodes, sampleWeight } = readOptions(GROWTH_RULES, options, 'addNodes');
  if (groups + nodes === 0)
    throw new UlmusError('INVALID_OPTION', 'addNodes needs the option nodes or groups');
  reshape(model, ({ parts, growths }, statistics) => {
    const { groupSize, seed } = model.options;
    requireOnlineMemory(statistics.origin.length + groups * groupSize + nodes);
    const batch = readBatch(model, 'addNodes', [X, y, { sampleWeight }]);
    const rows =
      batch &&
      warpRows(
        model[LATEST].warp,
        knownRows(requireUpdatable(model[METHOD], model[LATEST]), batch),
      );
    if (!rows?.X.rows) throw otherRows();
    const { shift, factor } = parts[0].layer;
    const sizes = { groups, groupSize, nodes, seed: deriveSeed(seed, `growth ${growths}`) };
    const grown = growParts(parts, { shift, factor }, surveyRows(rows, SAMPLE_ROWS).sample, sizes);
    return [{ parts: grown, growths: growths + 1 }, addFeatures(statistics, broadMap(grown), rows)];
  });
}

function removeNodes(model: Broad, indices: unknown): void {
  reshape(model, ({ parts, growths }, statistics) => {
    const all = Array.from(statistics.origin.keys());
    const leaving = new Set(isList(indices) ? Array.from(indices) : [undefined]);
    const kept = all.filter((j) => !leaving.has(j));
    if (kept.length + leaving.size > all.length || kept.length === 0) {
      const expected = `an array of whole numbers from 0 to ${all.length - 1} that leaves some node`;
      throw invalidInput('The nodes to remove', expected, indices);
    }
    return [{ parts: keepColumns(parts, kept), growths }, keepFeatures(statistics, kept)];
  });
}

function nodeCount(model: Broad): number {
  return broadMap(model[LATEST].state.parts).width;
}

/**
 * A broad learning system for labels. After any change it is the fit on its rows and nodes.
 *
 * @example
 * const model = new BroadLearningClassifier({ nodes: 500 }).fit(X, y);
 * model.addNodes(X, y, { nodes: 500 }).partialFit(moreX, moreY).forget(X, y);
 */
export class BroadLearningClassifier extends ExactClassifier<typeof CLASSIFIER> {
  constructor(options?: BroadLearningClassifierOptions) {
    super(CLASSIFIER, options);
  }

  /** The nodes with an output weight. They are numbered as added, feature nodes first. */
  get nodeCount(): number {
    return nodeCount(this);
  }

  /** Adds nodes, whose outputs it needs on all the rows that the model holds: X and y. */
  addNodes(X: InputRows, y: ArrayLike<Label>, options: GrowthOptions): this {
    addNodes(this, X, y, options);
    return this;
  }

  /** Removes the nodes with these numbers. It needs no rows. Later nodes move down. */
  removeNodes(indices: ArrayLike<number>): this {
    removeNodes(this, indices);
    return this;
  }
}

/**
 * A broad learning system for numeric targets. After any change it is the fit on its rows and nodes.
 *
 * @example
 * const model = new BroadLearningRegressor({ nodes: 500 }).fit(X, y);
 * model.addNodes(X, y, { nodes: 500 }).partialFit(moreX, moreY).forget(X, y);
 */
export class BroadLearningRegressor extends ExactRegressor<typeof REGRESSOR> {
  constructor(options?: BroadLearningRegressorOptions) {
    super(REGRESSOR, options);
  }

  /** The nodes with an output weight. They are numbered as added, feature nodes first. */
  get nodeCount(): number {
    return nodeCount(this);
  }

  /** Adds nodes, whose outputs it needs on all the rows that the model holds: X and y. */
  addNodes(X: InputRows, y: Values, options: GrowthOptions): this {
    addNodes(this, X, y, options);
    return this;
  }

  /** Removes the nodes with these numbers. It needs no rows. Later nodes move down. */
  removeNodes(indices: ArrayLike<number>): this {
    removeNodes(this, indices);
    return this;
  }
}
