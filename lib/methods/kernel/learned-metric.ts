// The diagonal form of Radhakrishnan, Beaglehole, Pandit and Belkin, "Mechanism for feature learning in
// neural networks and backpropagation-free machine learning models": fit a kernel model, stretch each
// input by the root mean square of the model's slope along it, and repeat.

import type { Kernel } from '../../features/kernel.js';
import { isRadial, kernelLayer } from '../../features/kernel.js';
import { columnMoments } from '../../features/moments.js';
import { applyScaler } from '../../features/scaler.js';
import { laplaceSlopes } from '../../kernels/kernel-matrix.js';
import type { Layer, Readout } from '../../kernels/layer.js';
import { layerFeatures } from '../../kernels/layer.js';
import { addScaled, rowDots, scaleRows, squaredNorm } from '../../linalg/elementwise.js';
import { asRow, clone, row, zeros } from '../../linalg/matrix.js';
import { addProduct, product, transpose } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { dot, times } from '../../linalg/vectors.js';
import type { Scored } from '../../metrics/left-out.js';
import { BOOLEAN, invalidOption, rule } from '../../options.js';
import { drawSample } from '../../rows/leave-one-out.js';
import { withUnitWeights } from '../../rows/repeats.js';
import type { Rows } from '../../rows/rows.js';
import { targetMatrix } from '../../rows/rows.js';
import type { KernelRidgeReport } from '../../solvers/ridge/kernel-ridge.js';
import { fullKernelEquations, solveKernelRidge } from '../../solvers/ridge/kernel-ridge.js';
import type { RidgeFit } from '../../solvers/ridge/ridge.js';

export const LEARN_METRIC = rule(
  BOOLEAN,
  false,
  "weighs each input by how much the targets depend on it; for 'rbf' and 'laplace'",
);

export function checkLearnMetric({
  learnMetric,
  kernel,
}: {
  learnMetric: boolean;
  kernel: Kernel['kind'];
}): void {
  if (learnMetric && !isRadial(kernel))
    throw invalidOption('kernel', "'rbf' or 'laplace' for learnMetric", kernel);
}

/** The distinct rows on which a metric is learnt. */
export const METRIC_ROWS = 2000;
const ROUNDS = 3;
/** The ridge moves by this factor, as far as that lowers the leave-one-out error. */
const [FIRST_RIDGE, RIDGE_STEP, MOST_RIDGE_STEPS] = [0.03, 6, 2];

export interface Metric {
  readonly kernel: Kernel;
  /** Each input's share of the squared distance. */
  readonly shares: Float64Array;
  /** The best ridge that was tried, for weights of mean 1, and the left-out outputs of the sample at it. */
  readonly ridge: number;
  readonly heldOut: Scored;
}

interface Round {
  readonly ridge: number;
  readonly error: number;
  readonly fit: RidgeFit<KernelRidgeReport>;
}

/** The root mean square slope along each scaled input, over rows and outputs, but for a common factor. */
function slopesOf(
  kernel: Kernel,
  layer: Layer,
  { X, weights }: Rows,
  { weights: coefficients }: Readout,
): Float64Array {
  const values = layerFeatures(layer, X);
  const pulls = kernel.kind === 'laplace' ? laplaceSlopes(values) : values;
  const scaled = applyScaler(kernel.scaler, X);
  const totals = product(coefficients, pulls, 'NT');
  const squares = zeros(1, X.cols);
  for (let k = 0; k < coefficients.rows; k++) {
    // The sum over landmarks j of a[j] pull[i, j] (s[i] - s[j])
    const own = scaleRows(clone(scaled), row(totals, k));
    const slopes = addProduct(own, pulls, scaleRows(clone(scaled), row(coefficients, k)), 'NN', -1);
    addScaled(
      squares,
      asRow(rowDots(transpose(scaleRows(slopes, weights?.map(Math.sqrt) ?? null)))),
    );
  }
  return squares.data.map(Math.sqrt);
}

/**
 * The kernel with the metric whose leave-one-out error is least, the unchanged one included. Rows are as
 * far apart on average as before, so gamma keeps its meaning.
 * @param given distinct rows
 */
export function learnMetric(start: Kernel, given: Rows, { intercept = true } = {}): Metric {
  const rows = withUnitWeights(given);
  const sample = drawSample(rows, Infinity);
  const { deviation } = columnMoments(rows.X, rows.weights);
  const spreadsOf = (factor: Float64Array): Float64Array => times(factor, deviation);
  const total = squaredNorm(spreadsOf(start.scaler.factor));
  let [kernel, ridge] = [start, FIRST_RIDGE];
  let best: (Round & { kernel: Kernel }) | undefined;

  for (let round = 0; round <= ROUNDS; round++) {
    const layer = kernelLayer(kernel, rows.X);
    const found = during('selecting', round / (ROUNDS + 1), (round + 1) / (ROUNDS + 1), () => {
      const equations = fullKernelEquations(layer, rows, intercept, true);
      const attempt = (value: number): Round => {
        const fit = during('selecting', 0, 0, () => solveKernelRidge(equations, value, sample));
        return { ridge: value, fit, error: squaredError(fit.heldOut as Scored) };
      };
      // The metric moves the best ridge most in its first round.
      return round === 1 ? walkRidge(attempt, ridge) : attempt(ridge);
    });
    if (!best || found.error < best.error) best = { ...found, kernel };
    else if (round > 1) break;
    if (round === ROUNDS) break;
    const slopes = during('selecting', 1, 1, () =>
      slopesOf(kernel, layer, rows, found.fit.readout),
    );
    // In the units of the first scaler, where every input began alike.
    const factor = times(slopes, kernel.scaler.factor);
    const stretch = Math.sqrt(total / squaredNorm(spreadsOf(factor)));
    if (!(stretch > 0 && stretch < Infinity)) break;
    kernel = {
      ...kernel,
      scaler: { ...kernel.scaler, factor: factor.map((value) => stretch * value) },
    };
    ridge = found.ridge;
  }
  const chosen = best as Round & { kernel: Kernel };
  const shares = spreadsOf(chosen.kernel.scaler.factor).map((spread) => spread ** 2 / (total || 1));
  return {
    kernel: chosen.kernel,
    shares,
    ridge: chosen.ridge,
    heldOut: chosen.fit.heldOut as Scored,
  };
}

function squaredError(scored: Scored): number {
  const rows = { X: scored.scores, targets: scored.targets, weights: null };
  return dot(rowDots(addScaled(targetMatrix(rows), scored.scores, -1)), scored.weights);
}

function walkRidge(attempt: (ridge: number) => Round, from: number): Round {
  let best = attempt(from);
  for (const step of [RIDGE_STEP, 1 / RIDGE_STEP]) {
    for (let count = 0; count < MOST_RIDGE_STEPS; count++) {
      const next = attempt(best.ridge * step);
      if (!(next.error < best.error)) break;
      best = next;
    }
    if (best.ridge !== from) break;
  }
  return best;
}
