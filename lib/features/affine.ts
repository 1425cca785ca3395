// Cao, Zhang, Yong, Lai, Chen and Lin, "Extreme Learning Machine with Affine Transformation Inputs
// in an Activation Function": one scale and shift for the arguments of all nodes, which make the
// outputs nearly uniform.

import type { Activation } from '../kernels/layer.js';
import { unitStream, WeightedSampler } from '../linalg/draws.js';
import { rowDots } from '../linalg/elementwise.js';
import { rowBlocks, takeRows } from '../linalg/matrix.js';
import { transpose } from '../linalg/products.js';
import { below } from '../linalg/sampling.js';
import { oneOf, optional } from '../options.js';
import { type Rows, weightsOf } from '../rows/rows.js';
import type { LayerDesign } from './layer.js';
import { applyScaler } from './scaler.js';

export const AFFINE = optional(
  oneOf(['median', 'uniform']),
  'sizes the arguments of the nodes: by their median (AT-ELM1), or for uniform outputs (AT-ELM2)',
);

/** A node's argument v becomes scale v + shift. */
export interface Affine {
  readonly scale: number;
  readonly shift: number;
}

export const AFFINE_SAMPLE_ROWS = 4096;
const SAMPLED_ARGUMENTS = 20_000;
/** The deviation of a Gaussian argument at which a sigmoid's output is nearest to uniform. */
const BEST_DEVIATION = 1.67;
/** The median of |v| for a standard Gaussian v. */
const MEDIAN_MAGNITUDE = 0.6745;
const [MOST_STEPS, LEAST_STEP] = [50, 1e-9];

/** The arguments of random nodes on random rows. */
export function sampleArguments(design: LayerDesign, sample: Rows, seed: number): Float64Array {
  const { scaler, slope, bias } = design;
  const [sampler, draw] = [new WeightedSampler(weightsOf(sample)), unitStream(seed)];
  const [weights, values] = [transpose(design.weights), new Float64Array(SAMPLED_ARGUMENTS)];
  for (const [begin, end] of rowBlocks(values.length, weights.cols)) {
    const rows = Array.from({ length: end - begin }, () => sampler.pick(draw()));
    const nodes = rows.map(() => below(weights.rows, draw()));
    const dots = rowDots(applyScaler(scaler, takeRows(sample.X, rows)), takeRows(weights, nodes));
    values.set(
      dots.map((dot, i) => slope[nodes[i]] * dot + bias[nodes[i]]),
      begin,
    );
  }
  return values;
}

/** The identity if most `values` coincide, so that they have no spread to measure. */
export function fitAffine(
  values: Float64Array,
  rule: 'median' | 'uniform',
  activation: Activation,
): Affine {
  const centre = rule === 'median' ? 0 : median(values);
  const deviation = median(values.map((value) => Math.abs(value - centre))) / MEDIAN_MAGNITUDE;
  if (!Number.isFinite(BEST_DEVIATION / deviation)) return { scale: 1, shift: 0 };
  const { scale, shift } =
    rule === 'median'
      ? { scale: BEST_DEVIATION, shift: 0 }
      : fitUniform(values.map((value) => (value - centre) / deviation).sort());
  // tanh(z) = 2 sigmoid(2 z) - 1
  const factor = activation === 'tanh' ? 0.5 : 1;
  return {
    scale: (factor * scale) / deviation,
    shift: factor * (shift - (scale * centre) / deviation),
  };
}

export function foldAffine(design: LayerDesign, { scale, shift }: Affine): LayerDesign {
  return {
    ...design,
    slope: design.slope.map((value) => scale * value),
    bias: design.bias.map((value) => scale * value + shift),
  };
}

function median(values: Float64Array): number {
  const sorted = values.toSorted();
  return sorted[(sorted.length - 1) >> 1] / 2 + sorted[sorted.length >> 1] / 2;
}

/** Gauss-Newton on the sum of (sigmoid(scale u[k] + shift) - (k + 1/2) / n)^2, for ascending u. */
function fitUniform(u: Float64Array): Affine {
  let at: Affine = { scale: BEST_DEVIATION, shift: 0 };
  let { error, step } = gaussNewton(u, at);
  for (
    let count = 0;
    count < MOST_STEPS && Math.hypot(step.scale, step.shift) > LEAST_STEP;
    count++
  ) {
    const next = { scale: at.scale + step.scale, shift: at.shift + step.shift };
    const there = gaussNewton(u, next);
    if (there.error < error) [at, { error, step }] = [next, there];
    else step = { scale: step.scale / 2, shift: step.shift / 2 };
  }
  return at;
}

function gaussNewton(u: Float64Array, { scale, shift }: Affine): { error: number; step: Affine } {
  // The normal equations are [a b; b c] step = [p q].
  let [error, a, b, c, p, q] = [0, 0, 0, 0, 0, 0];
  for (let k = 0; k < u.length; k++) {
    const output = 1 / (1 + Math.exp(-(scale * u[k] + shift)));
    const [residual, derivative] = [(k + 0.5) / u.length - output, output * (1 - output)];
    error += residual ** 2;
    a += (derivative * u[k]) ** 2;
    b += derivative ** 2 * u[k];
    c += derivative ** 2;
    p += residual * derivative * u[k];
    q += residual * derivative;
  }
  const determinant = a * c - b * b;
  return {
    error,
    step: { scale: (c * p - b * q) / determinant, shift: (a * q - b * p) / determinant },
  };
}
