// Fang, Xu, Li, Lai, Teng and Fei, "Orthogonal self-guided similarity preserving projection for
// classification and clustering". Over orthonormal P, with Y = X P, and Z >= 0 of zero diagonal, it
// minimises |Y - Z Y|^2 + varianceWeight |X - Y P'|^2 + localityWeight sum Z_ij |y_i - y_j|^2.

import { FITTED } from '../../estimator/estimator.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Transformer } from '../../estimator/transformer.js';
import { columnMoments } from '../../features/moments.js';
import { evaluateLinear, type LinearModel } from '../../features/optional-layer.js';
import { fixSigns, leadingAxes } from '../../features/pca.js';
import { applyScaler, fitScaler, SCALE } from '../../features/scaler.js';
import {
  graphResiduals,
  laplacianProduct,
  neighbourGraph,
  nonNegativeGraph,
  type SparseGraph,
} from '../../kernels/graph.js';
import { eigenInPlace } from '../../linalg/decompositions.js';
import { rowDots, sum } from '../../linalg/elementwise.js';
import { type Matrix, type Matrix64, rowRange } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { addProduct, gram, product } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { addToDiagonal } from '../../linalg/vectors.js';
import type { OssppOptions } from '../../option-types.js';
import { integer, NON_NEGATIVE, numberWhere, rule, type Settings } from '../../options.js';
import type { Rows } from '../../rows/rows.js';
import type { Label } from '../../rows/targets.js';
import {
  type IterationReport,
  iterate,
  iterationRules,
  relativeChange,
} from '../../solvers/iteration.js';
import { COMPONENTS, componentsWithin } from './components.js';
import { type Propagation, propagateLabels, similarityMatrix } from './label-propagation.js';
import { requireFiniteSquares } from './overflow.js';

const RULES = {
  components: COMPONENTS,
  varianceWeight: rule(NON_NEGATIVE, 1, 'favours the directions of large variance (alpha)'),
  localityWeight: rule(NON_NEGATIVE, 0.1, 'favours near rows, and thins the graph (beta)'),
  neighbours: rule(integer(1), 5, 'of each row in the graph that the fit starts from'),
  energy: rule(
    numberWhere('a number above 0 and at most 1', (share) => share > 0 && share <= 1),
    0.98,
    'the share of the variance that the principal components keep beforehand',
  ),
  scale: SCALE,
  ...iterationRules({ maxIterations: 30, tolerance: 1e-3 }, 'the relative fall of the objective'),
};

type OssppSettings = Settings<typeof RULES>;
type OssppModel = LinearModel & { readonly graph: SparseGraph };

interface OssppReport extends IterationReport {
  readonly components: number;
  /** The dimension in which the projection was sought. */
  readonly principalComponents: number;
  readonly objective: number;
}

/**
 * The rows of P' are the first of these: the eigenvectors, by ascending eigenvalue, of
 * E'E + localityWeight X' Lap X - varianceWeight X'X, for E = X - Z X.
 * On principal components, X'X is diag(squares).
 */
function rankedDirections(
  X: Matrix64,
  squares: Float64Array,
  graph: SparseGraph,
  settings: OssppSettings,
): Matrix64 {
  const form = gram(graphResiduals(graph, X));
  addProduct(form, X, laplacianProduct(graph, X), 'TN', settings.localityWeight);
  const rewards = squares.map((square) => -settings.varianceWeight * square);
  eigenInPlace(addToDiagonal(form, rewards));
  return form;
}

function learn(rows: Rows, settings: OssppSettings): Learned<OssppModel, OssppReport> {
  const { varianceWeight, localityWeight, energy } = settings;
  const [count, inputs] = [rows.X.rows, rows.X.cols];
  requireMemory(8 * 6 * count * inputs, `A projection of ${count} rows of ${inputs}`);
  const moments = columnMoments(rows.X, null);
  const scaler = { ...fitScaler(moments, settings.scale), shift: moments.mean };
  const centred = applyScaler(scaler, rows.X);
  requireFiniteSquares(centred);
  // Directions of no variance would cost nothing and be picked, so they go first.
  const { axes, squares } = during('preparing', 0, 0.05, () =>
    leadingAxes(centred, { energy, least: settings.components }),
  );
  const components = componentsWithin(axes.rows, settings.components);
  const X = product(centred, axes, 'NT');

  let graph = during('preparing', 0.05, 0.1, () =>
    neighbourGraph({ data: X, products: false }, settings.neighbours),
  );
  let [projection, objective] = [axes, Infinity];
  const progress = during('iterating', 0.1, 1, () =>
    iterate(settings, () => {
      projection = rowRange(rankedDirections(X, squares, graph, settings), 0, components);
      const Y = product(X, projection, 'NT');
      graph = nonNegativeGraph(Y, localityWeight);
      const previous = objective;
      objective =
        sum(rowDots(graphResiduals(graph, Y))) +
        varianceWeight * Math.max(sum(squares) - sum(rowDots(Y)), 0) +
        localityWeight * sum(rowDots(Y, laplacianProduct(graph, Y)));
      return relativeChange(previous, objective);
    }),
  );
  const weights = fixSigns(product(projection, axes));
  return {
    state: { scaler, readout: { weights, intercept: new Float64Array(components) }, graph },
    report: { ...progress, components, principalComponents: axes.rows, objective },
  };
}

const METHOD = defineMethod({
  name: 'Osspp',
  summary: 'Orthogonal projection with a learned graph, for label propagation too (OSSPP)',
  rules: RULES,
  unweighted: true,
  learn,
  evaluate: evaluateLinear,
});

/**
 * Learns, without labels, an orthonormal projection and a sparse graph of the training rows.
 * Its time grows with the square of the rows.
 *
 * @example
 * const model = new Osspp({ components: 20 }).fit(X);
 * model.transform(newRows);
 * model.propagate(['cat', null, null, 'dog', null]).labels;
 */
export class Osspp extends Transformer<typeof METHOD> {
  constructor(options?: OssppOptions) {
    super(METHOD, options);
  }

  /** The symmetric similarities (Z + Z') / 2 of the training rows, as a new square matrix. */
  get graph(): Matrix<Float64Array> {
    return similarityMatrix(this[FITTED].state.graph);
  }

  /**
   * Spreads a few labels over the graph to the other training rows. The model is not changed.
   * @param y for each training row, its label or null
   */
  propagate<L extends Label>(y: ArrayLike<L | null>): Propagation<L> {
    return propagateLabels(this[FITTED].state.graph, y) as Propagation<L>;
  }
}
