// Zuo, Zhou and Wang, "Incremental online sequential extreme learning machine for imbalanced
// data": a class-weighted ELM that grows on its first rows to a G-mean, and then goes on learning.

import { surveyRows } from '../../estimator/additive.js';
import { defineMethod } from '../../estimator/method.js';
import { OnlineClassifier } from '../../estimator/online/classes.js';
import type { Online, OnlineFit } from '../../estimator/online/online.js';
import { float64LayerRules } from '../../features/float64-layer.js';
import { evaluateNetwork, type Network } from '../../features/network.js';
import { selectNodes } from '../../features/nodes.js';
import { type Layer, layerFeatures } from '../../kernels/layer.js';
import { solveTriangular } from '../../linalg/decompositions.js';
import { addToRows } from '../../linalg/elementwise.js';
import { columnRange, type Matrix64, rowBlocks, rowRange, zeros } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { addProduct } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { gMeanOf } from '../../metrics/scores.js';
import type { IosElmClassifierOptions } from '../../option-types.js';
import {
  integer,
  invalidOption,
  numberWhere,
  optional,
  POSITIVE,
  rule,
  type Settings,
} from '../../options.js';
import { presentRows, type Rows } from '../../rows/rows.js';
import { bestColumn } from '../../rows/targets.js';
import { calibrationOf, solutionReadout, solveSums } from '../../solvers/online/solution.js';
import { primalEquations } from '../../solvers/ridge/equations.js';
import { factorOrRaise } from '../../solvers/ridge/recovery.js';
import { fitRidge, type RidgeReport } from '../../solvers/ridge/ridge.js';
import { sumRows } from '../../solvers/sums/gram-sums.js';
import {
  addToClassSums,
  balancedSums,
  balanceRows,
  type ClassSums,
  heldWeight,
  renumberClassSums,
} from './class-sums.js';
import { onlineLayer } from './os-elm.js';

const RULES = {
  ...float64LayerRules(20),
  nodes: rule(integer(1), 20, 'hidden nodes to start with'),
  maxNodes: optional(
    integer(1),
    'the most hidden nodes; unset, up to 50 more than nodes for each class after the first',
  ),
  targetGMean: rule(
    numberWhere('a number from 0 to 1', (value) => value >= 0 && value <= 1),
    0.99,
    'growth stops when the G-mean of the first rows reaches this',
  ),
  ridge: rule(POSITIVE, 1, 'the penalty on output weights; each class has a total weight of 100'),
};

type IosSettings = Settings<typeof RULES>;

interface Growth {
  readonly nodes: number;
  /** Of the rows on which the layer grew. */
  readonly gMean: number;
  /** The sizes tried, and whether the last of them met the target. */
  readonly iterations: number;
  readonly converged: boolean;
}

export interface IosReport
  extends Growth,
    Pick<RidgeReport, 'ridge' | 'solver' | 'fallback' | 'form'> {
  /** The total weight of the rows learnt, before balancing. */
  readonly weight: number;
}

/**
 * The confusion matrix of the fit on the first l nodes, for each l from `fewest` up.
 * With C C' = H'WH + ridge I, Y = H inverse(C') and Z = T'WH inverse(C'), the scores of that fit
 * are Y[:, :l] Z[:, :l]'. So one factor serves all sizes, and each node adds a term of rank 1.
 */
function confusionsBySize(layer: Layer, rows: Rows, fewest: number, ridge: number): Matrix64[] {
  const [nodes, classes] = [layer.bias.length, rows.targets.width];
  const balanced = balanceRows(rows);
  const equations = primalEquations(layer, sumRows(layer, balanced));
  // The fit on the nodes that are kept recovers by itself, and reports it.
  factorOrRaise(equations, ridge);
  const {
    matrix: { lower },
    rightSides,
    means,
  } = equations;
  const z = solveTriangular(lower, rightSides);
  const confusions = Array.from({ length: nodes - fewest + 1 }, () => zeros(classes, classes));
  for (const [begin, end] of rowBlocks(rows.X.rows, nodes)) {
    const h = layerFeatures(layer, rowRange(rows.X, begin, end));
    const y = solveTriangular(lower, addToRows(h, means.features, -1));
    const scores = addToRows(zeros(y.rows, classes), means.targets);
    confusions.forEach(({ data }, added) => {
      const [from, to] = [added === 0 ? 0 : fewest + added - 1, fewest + added];
      addProduct(scores, columnRange(y, from, to), columnRange(z, from, to), 'NT');
      for (let i = begin; i < end; i++) {
        data[rows.targets.data[i] * classes + bestColumn(scores, i - begin)] +=
          rows.weights?.[i] ?? 1;
      }
    });
  }
  return confusions;
}

/** The paper adds at most this many nodes. That suits two classes, and is too few for ten. */
const GROWTH = 50;
/** Growth beyond the paper's stops where the sums of all classes reach 32 MB. */
const MOST_SUMS = 2 ** 22;

function usualMaxNodes(fewest: number, classes: number): number {
  const affordable = Math.floor(Math.sqrt(MOST_SUMS / classes));
  return Math.max(fewest + GROWTH, Math.min(fewest + GROWTH * (classes - 1), affordable));
}

function learn(rows: Rows, settings: IosSettings): OnlineFit<Network, IosReport, ClassSums> {
  const classes = rows.targets.width;
  const { nodes: fewest, maxNodes = usualMaxNodes(fewest, classes), targetGMean, ridge } = settings;
  const purpose = `The sums of ${classes} classes on ${maxNodes} nodes`;
  requireMemory(8 * (classes + 3) * maxNodes ** 2, purpose, 'Use fewer nodes.');
  const widest = onlineLayer(surveyRows(rows), {
    ...settings,
    nodes: maxNodes,
    precision: 'float64',
  });
  const gMeans = during('iterating', 0, 0.7, () =>
    confusionsBySize(widest, rows, fewest, ridge).map(gMeanOf),
  );
  const met = gMeans.findIndex((gMean) => gMean >= targetGMean);
  const added = met < 0 ? maxNodes - fewest : met;
  const nodes = fewest + added;
  const layer = selectNodes(
    widest,
    Array.from({ length: nodes }, (_, j) => j),
  );
  const growth = { nodes, gMean: gMeans[added], iterations: added + 1, converged: met >= 0 };
  const memory = during('statistics', 0.7, 1, () => addToClassSums(null, layer, presentRows(rows)));
  return solve(layer, growth, memory, ridge);
}

function solve(
  layer: Layer,
  growth: Growth,
  memory: ClassSums,
  ridge: number,
): OnlineFit<Network, IosReport, ClassSums> {
  const common = { ...growth, ridge, weight: heldWeight(memory) };
  if ('rows' in memory) {
    const {
      readout,
      report: { solver, fallback, form },
      heldOut,
    } = fitRidge(layer, { rows: balanceRows(memory.rows) }, { ridge, scoreLeftOut: true });
    return {
      state: { layer, readout },
      report: { ...common, solver, fallback, form },
      heldOut,
      memory,
    };
  }
  const solution = solveSums(layer, () => balancedSums(memory.classes), ridge);
  return {
    state: { layer, readout: solutionReadout(solution) },
    report: { ...common, solver: solution.solver, fallback: solution.fallback, form: 'primal' },
    calibration: calibrationOf(solution),
    memory,
  };
}

const ONLINE: Online<typeof RULES, Network, IosReport, ClassSums> = {
  add: ({ state, memory }, rows) => addToClassSums(memory, state.layer, rows),
  renumber: renumberClassSums,
  solve: ({ state, report, memory }, { ridge }) => solve(state.layer, report, memory, ridge),
};

const METHOD = defineMethod({
  name: 'IosElmClassifier',
  summary: 'Balances rare classes, grows nodes to a G-mean target, then streams (IOS-ELM)',
  rules: RULES,
  takes: 'sparse rows',
  check({ nodes, maxNodes = nodes }) {
    if (maxNodes < nodes)
      throw invalidOption('maxNodes', `at least nodes, which is ${nodes}`, maxNodes);
  },
  learn,
  online: ONLINE,
  evaluate: evaluateNetwork,
});

/**
 * An online ELM for rare classes. It sizes its layer on the first batch, and every class keeps
 * the same total weight as further rows come.
 *
 * @example
 * const model = new IosElmClassifier({ maxNodes: 200, targetGMean: 0.95 }).fit(X, y);
 * model.partialFit(nextRows, nextLabels).report.nodes;
 */
export class IosElmClassifier extends OnlineClassifier<typeof METHOD> {
  constructor(options?: IosElmClassifierOptions) {
    super(METHOD, options);
  }
}
