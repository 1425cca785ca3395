// RF-CIW-C-ELM, of McDonnell, Tissera, Vladusich, van Schaik and Tapson: an ELM with computed and
// one with constrained input weights, and a small third one that learns from their class scores.

import { CLASS_WEIGHT_RULES } from '../../estimator/class-weight.js';
import { Classifier } from '../../estimator/classifier.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { type AnyMatrix, joinColumns, type Matrix64 } from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import { deriveSeed } from '../../linalg/random.js';
import type { TwoLayerElmClassifierOptions } from '../../option-types.js';
import { integer, readOptions, rule, type Settings } from '../../options.js';
import type { Rows } from '../../rows/rows.js';
import { requireRidgeMemory } from '../../solvers/ridge/ridge.js';
import { ELM_RULES, type ElmReport, type ElmSettings, learnElm } from './elm.js';
import { checkElmLayer } from './elm-layer.js';

const { nodes, activation, gain, scale, precision, receptiveField, fineTune, ridge, seed } =
  ELM_RULES;

const RULES = {
  nodes: { ...nodes, help: 'hidden nodes in each of the two branches' },
  topNodes: rule(integer(1), 500, 'hidden nodes of the network that joins the branches'),
  ...{ activation, gain, scale, precision, receptiveField, fineTune, ridge, seed },
  ...CLASS_WEIGHT_RULES,
};

type TwoLayerSettings = Settings<typeof RULES>;

interface State {
  readonly branches: readonly Network[];
  readonly top: Network;
}

export interface TwoLayerElmReport {
  readonly ciw: ElmReport;
  readonly constrained: ElmReport;
  readonly top: ElmReport;
}

const DEFAULTS = readOptions(ELM_RULES, {}, 'an ELM');

function branchSettings(settings: TwoLayerSettings, weights: 'ciw' | 'constrained'): ElmSettings {
  return { ...DEFAULTS, ...settings, weights, seed: deriveSeed(settings.seed, weights) };
}

function topSettings({ topNodes, seed }: TwoLayerSettings): ElmSettings {
  return { ...DEFAULTS, nodes: topNodes, scale: 'none', seed: deriveSeed(seed, 'top') };
}

function scoresOf(branches: readonly Network[], X: AnyMatrix): Matrix64 {
  const { length } = branches;
  return joinColumns(
    branches.map((branch, k) =>
      during('statistics', k / length, (k + 1) / length, () => evaluateNetwork(branch, X)),
    ),
  );
}

function learn(rows: Rows, settings: TwoLayerSettings): Learned<State, TwoLayerElmReport> {
  requireRidgeMemory(rows, settings.topNodes);
  // This branch refuses a single class, so it goes first.
  const constrained = during('statistics', 0, 0.42, () =>
    learnElm(rows, branchSettings(settings, 'constrained')),
  );
  const ciw = during('statistics', 0.42, 0.86, () =>
    learnElm(rows, branchSettings(settings, 'ciw')),
  );
  const branches = [ciw.state, constrained.state];
  const X = during('statistics', 0.86, 0.94, () => scoresOf(branches, rows.X));
  const top = during('statistics', 0.94, 1, () => learnElm({ ...rows, X }, topSettings(settings)));
  // The branches leave out the same rows, whose scores are then like those of new rows.
  const heldOut = during(
    'solving',
    1,
    1,
    () =>
      ciw.heldOut &&
      constrained.heldOut && {
        ...ciw.heldOut,
        scores: evaluateNetwork(
          top.state,
          joinColumns([ciw.heldOut.scores, constrained.heldOut.scores]),
        ),
      },
  );
  return {
    state: { branches, top: top.state },
    report: { ciw: ciw.report, constrained: constrained.report, top: top.report },
    heldOut,
  };
}

const METHOD = defineMethod({
  name: 'TwoLayerElmClassifier',
  summary: 'Two ELMs with shaped weights, joined by a third (RF-CIW-C-ELM)',
  rules: RULES,
  check: (settings) => checkElmLayer(branchSettings(settings, 'ciw')),
  learn,
  evaluate: ({ branches, top }: State, X) => {
    const scores = during('statistics', 0, 0.95, () => scoresOf(branches, X));
    return during('statistics', 0.95, 1, () => evaluateNetwork(top, scores));
  },
});

/**
 * The most accurate ELM for small images, at twice the cost of a plain one.
 *
 * @example
 * const receptiveField = { width: 28, height: 28 };
 * const model = new TwoLayerElmClassifier({ receptiveField, scale: 'max' }).fit(images, labels);
 * model.predict(newImages);
 */
export class TwoLayerElmClassifier extends Classifier<typeof METHOD> {
  constructor(options?: TwoLayerElmClassifierOptions) {
    super(METHOD, options);
  }
}
