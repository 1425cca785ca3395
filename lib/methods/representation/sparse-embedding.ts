// The linear and kernel forms of Lai, Wong, Xu, Yang and Zhang's sparse embedding. With W the
// weights by which its neighbours rebuild each row, the residuals are X - W X, or K - W K.

import { FITTED } from '../../estimator/estimator.js';
import type { Learned } from '../../estimator/learned.js';
import { defineMethod } from '../../estimator/method.js';
import { Transformer } from '../../estimator/transformer.js';
import { fitKernel, KERNEL_RULES, kernelLayer } from '../../features/kernel.js';
import { columnMoments } from '../../features/moments.js';
import { evaluateLinear, type LinearModel } from '../../features/optional-layer.js';
import { applyScaler, fitScaler, SCALE } from '../../features/scaler.js';
import { graphResiduals, type Points, reconstructionGraph } from '../../kernels/graph.js';
import { layerFeatures, type Readout } from '../../kernels/layer.js';
import { rowDots } from '../../linalg/elementwise.js';
import { clone, type Matrix, type Matrix64, takeRows } from '../../linalg/matrix.js';
import { requireMemory } from '../../linalg/memory.js';
import { transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import type {
  SparseKernelEmbeddingOptions,
  SparseLinearEmbeddingOptions,
} from '../../option-types.js';
import type { Settings } from '../../options.js';
import type { Rows } from '../../rows/rows.js';
import { requireFiniteSquares } from './overflow.js';
import { LOADING_RULES, type LoadingReport, sparseLoadings } from './sparse-loadings.js';

const LINEAR_RULES = { ...LOADING_RULES, scale: SCALE };
const KERNEL_FORM_RULES = {
  ...LOADING_RULES,
  ...KERNEL_RULES,
  // Its objective falls slowly, and further iterations gain no accuracy.
  tolerance: { ...LOADING_RULES.tolerance, default: 1e-2 },
};

interface KernelReport extends LoadingReport {
  readonly gamma: number;
  /** The training rows that have a loading. The model keeps only these. */
  readonly keptRows: number;
}

function embed(
  points: Points,
  settings: Settings<typeof LOADING_RULES>,
): ReturnType<typeof sparseLoadings> {
  requireFiniteSquares(points.data);
  const residuals = during('preparing', 0, 0.3, () =>
    graphResiduals(reconstructionGraph(points, settings.neighbours), points.data),
  );
  return during('solving', 0.3, 1, () => sparseLoadings(residuals, settings));
}

function readoutOf(weights: Matrix64): Readout {
  return { weights, intercept: new Float64Array(weights.rows) };
}

function learnLinear(
  { X }: Rows,
  settings: Settings<typeof LINEAR_RULES>,
): Learned<LinearModel, LoadingReport> {
  const elements = 4 * X.rows * X.cols + 4 * Math.min(X.rows, X.cols) ** 2;
  requireMemory(8 * elements, `An embedding of ${X.rows} rows of ${X.cols}`);
  const moments = columnMoments(X, null);
  const scaler = fitScaler(moments, settings.scale);
  // A shift changes no residual, and from the mean no distance is lost to cancellation.
  const data = applyScaler({ ...scaler, shift: moments.mean }, X);
  const { loadings, report } = embed({ data, products: false }, settings);
  return { state: { scaler, readout: readoutOf(loadings) }, report };
}

/** K, E, E'E, its eigenvectors, and twice that for their workspace. */
const SQUARE_MATRICES = 6;

function learnKernel(
  { X }: Rows,
  settings: Settings<typeof KERNEL_FORM_RULES>,
): Learned<LinearModel, KernelReport> {
  const remedy = 'Use fewer rows, or SparseLinearEmbedding.';
  requireMemory(8 * SQUARE_MATRICES * X.rows ** 2, `A kernel embedding of ${X.rows} rows`, remedy);
  const usual = fitKernel(columnMoments(X, null), settings);
  // Few rows leave new ones far from all, so the width is the mean squared distance between rows.
  const widened = usual.kind === 'rbf' && settings.gamma === undefined;
  const kernel = widened ? { ...usual, gamma: usual.gamma / 2 } : usual;
  const data = during('preparing', 0, 0.05, () => layerFeatures(kernelLayer(kernel, X), X));
  const { loadings, report } = during('solving', 0.05, 1, () =>
    embed({ data, products: true }, settings),
  );
  const byRow = transpose(loadings);
  const kept = [...rowDots(byRow).entries()].filter(([, square]) => square > 0).map(([i]) => i);
  const layer = kernelLayer(kernel, takeRows(X, kept));
  return {
    state: { layer, readout: readoutOf(transpose(takeRows(byRow, kept))) },
    report: { ...report, gamma: kernel.gamma, keptRows: kept.length },
  };
}

const LINEAR = defineMethod({
  name: 'SparseLinearEmbedding',
  summary: 'Nearly orthogonal components that each read few inputs (SLE)',
  rules: LINEAR_RULES,
  unweighted: true,
  learn: learnLinear,
  evaluate: evaluateLinear,
});

const KERNEL = defineMethod({
  name: 'SparseKernelEmbedding',
  summary: 'Kernel components that each read few training rows (SKE)',
  rules: KERNEL_FORM_RULES,
  unweighted: true,
  learn: learnKernel,
  evaluate: evaluateLinear,
});

/**
 * Reduces rows, without labels, to components that each read only a few inputs.
 *
 * @example
 * const model = new SparseLinearEmbedding({ components: 10, sparsity: 0.3 }).fit(X);
 * model.transform(newRows);
 */
export class SparseLinearEmbedding extends Transformer<typeof LINEAR> {
  constructor(options?: SparseLinearEmbeddingOptions) {
    super(LINEAR, options);
  }

  /** A copy of the weights on the scaled inputs, with a row for each component. */
  get loadings(): Matrix<Float64Array> {
    return clone(this[FITTED].state.readout.weights);
  }
}

/**
 * As `SparseLinearEmbedding`, on the kernel against the training rows. Its memory grows with the
 * square of the rows, and its time with their cube.
 *
 * @example
 * const model = new SparseKernelEmbedding({ components: 20 }).fit(X);
 * model.transform(newRows);
 */
export class SparseKernelEmbedding extends Transformer<typeof KERNEL> {
  constructor(options?: SparseKernelEmbeddingOptions) {
    super(KERNEL, options);
  }
}
