// Blends the outputs of product networks and of a kernel, by how they do on rows that neither has seen.

import { labelsOf } from '../../features/classes.js';
import { softmaxInPlace } from '../../kernels/losses.js';
import { addScaled } from '../../linalg/elementwise.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { clone, columnRange, joinColumns, Matrix, rowRange } from '../../linalg/matrix.js';
import type { Scored } from '../../metrics/left-out.js';
import { finiteRows } from '../../metrics/left-out.js';
import { logLossOf, r2Of } from '../../metrics/scores.js';
import type { Rows } from '../../rows/rows.js';
import { isLabelled, sliceRows, targetMatrix, weightsOf } from '../../rows/rows.js';
import type { SoftmaxModel } from '../../solvers/softmax-regression.js';
import { fitSoftmax, logitsOf, softmaxProblem } from '../../solvers/softmax-regression.js';

/** For classes: what turns each model's scores into probabilities. */
export interface Links {
  readonly products: SoftmaxModel;
  readonly kernel: SoftmaxModel;
}

export interface Blend {
  /** From 0 to 1. The product networks have the rest. */
  readonly kernelShare: number;
  readonly links: Links | null;
}

/** Least squares gives scores near probabilities, but some below 0. This keeps their log finite. */
export const SOFTNESS = 0.01;
/** Keeps the log of a blended probability finite. */
export const LEAST_PROBABILITY = 1e-300;
/** The pull of the shares towards a half, as that of so many rows' loss. */
const PULL = 4;
const STEPS = 40;
/**
 * Held-out rows flatter the kernel: its metric has seen them, and each meets one product network, not
 * their average. So the odds of its best share are divided by this.
 */
const HANDICAP = 2.5;

/** The scores s, and log((s + sqrt(s^2 + SOFTNESS)) / 2). */
function kernelParts(scores: Matrix64): Matrix64[] {
  const root = Math.sqrt(SOFTNESS);
  const logs = scores.data.map((s) => Math.asinh(s / root) + Math.log(root / 2));
  return [scores, new Matrix(scores.rows, scores.cols, logs)];
}

function probabilitiesOf(
  { products, kernel }: Links,
  ofProducts: Matrix64,
  ofKernel: Matrix64,
): Matrix64[] {
  return [logitsOf([ofProducts], products), logitsOf(kernelParts(ofKernel), kernel)].map((logits) =>
    softmaxInPlace(logits),
  );
}

/** Values, or the logs of the probabilities. */
export function blendOutputs(
  { kernelShare, links }: Blend,
  ofProducts: Matrix64,
  ofKernel: Matrix64,
): Matrix64 {
  const [first, second] = links
    ? probabilitiesOf(links, ofProducts, ofKernel)
    : [clone(ofProducts), ofKernel];
  const mixed = addScaled(first, second, kernelShare, 1 - kernelShare);
  if (!links) return mixed;
  return new Matrix(
    mixed.rows,
    mixed.cols,
    mixed.data.map((p) => Math.log(Math.max(p, LEAST_PROBABILITY))),
  );
}

function fitLinks(products: Rows, kernel: Matrix64, count: number | undefined): Links {
  const classes = products.targets.width;
  const [own, parts] = [[products.X as Matrix64], kernelParts(kernel)];
  return {
    products: fitSoftmax(softmaxProblem(own, products, count), { slopes: [1] }),
    kernel: fitSoftmax(softmaxProblem(parts, products, count), {
      slopes: [0, 1],
      bias: new Float64Array(classes),
    }),
  };
}

/**
 * @param products the out-of-fold outputs of a sample, which begins with the rows of `kernel`
 * @returns the blend, and its outputs for the rows that have both
 */
export function fitBlend(
  products: Scored,
  kernel: Scored,
): { blend: Blend; heldOut: Scored } | undefined {
  const [count, width] = [Math.min(products.scores.rows, kernel.scores.rows), kernel.scores.cols];
  const { targets, weights } = sliceRows({ ...products, X: products.scores }, 0, count);
  const pairs = joinColumns([products, kernel].map(({ scores }) => rowRange(scores, 0, count)));
  const both = finiteRows({ scores: pairs, targets, weights: weights as Float64Array });
  if (both.X.rows < 2) return undefined;
  const [ofProducts, ofKernel] = [0, width].map((at) => columnRange(both.X, at, at + width));
  const observations = ((kernel.count ?? count) * both.X.rows) / kernel.scores.rows;
  const links = isLabelled(both)
    ? fitLinks({ ...both, X: ofProducts }, ofKernel, observations)
    : null;
  const [first, second] = links
    ? probabilitiesOf(links, ofProducts, ofKernel)
    : [ofProducts, ofKernel];
  const costOf = (share: number): number => {
    const mixed = addScaled(clone(first), second, share, 1 - share);
    const loss = links
      ? logLossOf(labelsOf(both), mixed, both.weights)
      : 1 - r2Of(targetMatrix(both), mixed, both.weights);
    return loss * (1 + (PULL * (2 * share - 1) ** 2) / observations);
  };
  const costs = Array.from({ length: STEPS + 1 }, (_, step) => costOf(step / STEPS));
  const best = Math.max(costs.indexOf(Math.min(...costs)), 0) / STEPS;
  const blend = { kernelShare: best / (best + HANDICAP * (1 - best)), links };
  const heldOut = {
    scores: blendOutputs(blend, ofProducts, ofKernel),
    targets: both.targets,
    weights: weightsOf(both),
    count: observations,
  };
  return { blend, heldOut };
}
