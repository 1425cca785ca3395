// Kernels against chosen rows, the landmarks, as native layers: node j gives k(x, landmark j).

import type { Layer, Precision } from '../kernels/layer.js';
import { squaredNorm } from '../linalg/elementwise.js';
import type { AnyMatrix } from '../linalg/matrix.js';
import { transpose } from '../linalg/products.js';
import { scaleSparse, shiftedColumns } from '../linalg/sparse-columns.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import {
  integer,
  invalidOption,
  oneOf,
  optional,
  POSITIVE,
  rule,
  type Settings,
} from '../options.js';
import { buildLayer, distanceDesign } from './layer.js';
import type { Moments } from './moments.js';
import { applyScaler, fitScaler, keepingZeros, SCALE, type Scaler } from './scaler.js';

export const KERNEL_RULES = {
  kernel: rule(
    oneOf(['rbf', 'linear', 'polynomial', 'laplace']),
    'rbf',
    'exp(-gamma |x - z|^2), x . z, (gamma x . z + 1)^degree, or exp(-gamma |x - z|)',
  ),
  gamma: optional(POSITIVE, 'the factor in the kernel; unset, it suits the spread of the rows'),
  degree: rule(integer(1, 100), 3, 'the power of the polynomial kernel'),
  scale: SCALE,
};

export type KernelSettings = Settings<typeof KERNEL_RULES>;

/** A kernel on scaled rows, with nothing left to choose. */
export interface Kernel {
  readonly kind: KernelSettings['kernel'];
  /** 1 for the linear kernel. */
  readonly gamma: number;
  readonly degree: number;
  readonly scaler: Scaler;
}

export function isRadial(kind: Kernel['kind']): kind is 'rbf' | 'laplace' {
  return kind === 'rbf' || kind === 'laplace';
}

/** For methods that have a `precision` option too. */
export function checkKernelPrecision(settings: KernelSettings & { precision: Precision }): void {
  if (settings.precision !== 'int8' || isRadial(settings.kernel)) return;
  throw invalidOption(
    'kernel',
    "bounded ('rbf' or 'laplace') for precision 'int8'",
    settings.kernel,
  );
}

/**
 * Fits the scaler. An unset gamma is 1 over the mean squared length of a scaled row, which for
 * 'rbf' is taken from the mean row. For 'laplace' it is 1 over twice the typical distance of two rows.
 */
export function fitKernel(
  moments: Moments,
  settings: KernelSettings,
  withIntercept = false,
): Kernel {
  const { kernel: kind, degree } = settings;
  const fitted = fitScaler(moments, settings.scale);
  // From the mean nothing is lost to cancellation. The shift changes no distance, and an intercept
  // absorbs it for the linear kernel.
  const centred = isRadial(kind) || (kind === 'linear' && withIntercept);
  const scaler = centred ? { ...fitted, shift: moments.mean } : fitted;
  const lengths = scaler.factor.map(
    (factor, k) => factor * Math.hypot(moments.deviation[k], moments.mean[k] - scaler.shift[k]),
  );
  const square = squaredNorm(lengths) || 1;
  const usual = kind === 'laplace' ? 1 / (2 * Math.sqrt(2 * square)) : 1 / square;
  const gamma = kind === 'linear' ? 1 : (settings.gamma ?? usual);
  return { kind, gamma, degree, scaler };
}

/** The layer of a node for each row of `landmarks`, which are unscaled. */
export function kernelLayer(
  { kind, gamma, degree, scaler }: Kernel,
  landmarks: AnyMatrix,
  precision: Precision = 'float64',
): Layer {
  if (landmarks instanceof SparseMatrix && staysSparse(scaler))
    return sparseKernelLayer({ kind, gamma, degree, scaler }, landmarks, precision);
  const centres = applyScaler(scaler, landmarks);
  const gammas = new Float64Array(centres.rows).fill(gamma);
  if (isRadial(kind)) {
    const design = distanceDesign(
      scaler,
      centres,
      gammas.fill(kind === 'rbf' ? gamma : gamma ** 2),
    );
    return { ...buildLayer(design, { activation: 'rbf', precision }, landmarks), activation: kind };
  }
  const bias = new Float64Array(centres.rows).fill(kind === 'linear' ? 0 : 1);
  const design = { scaler, weights: transpose(centres), slope: gammas, bias, curvature: null };
  const layer = buildLayer(design, { activation: 'linear', precision }, landmarks);
  return kind === 'linear' ? layer : { ...layer, activation: 'power', degree };
}

/**
 * If X is sparse and no shift affects the model, the kernel under a scaler that does not fill X in.
 * @param absorbs whether an intercept absorbs the shift of a linear kernel
 */
export function kernelFor(X: AnyMatrix, kernel: Kernel, moments: Moments, absorbs = false): Kernel {
  const isUnaffected = isRadial(kernel.kind) || (kernel.kind === 'linear' && absorbs);
  if (!(X instanceof SparseMatrix && isUnaffected)) return kernel;
  return { ...kernel, scaler: keepingZeros(kernel.scaler, moments) };
}

function staysSparse({ shift }: Scaler): boolean {
  return shiftedColumns(shift).length <= shift.length / 4;
}

function sparseKernelLayer(kernel: Kernel, landmarks: SparseMatrix, precision: Precision): Layer {
  const { kind, gamma, degree, scaler } = kernel;
  const weights = scaleSparse(landmarks, scaler);
  const each = (value: number): Float64Array => new Float64Array(weights.rows).fill(value);
  const common = { precision, ...scaler, weights, slope: each(gamma), curvature: null };
  if (kind === 'linear') return { ...common, activation: kind, bias: each(0) };
  if (kind === 'polynomial') return { ...common, activation: 'power', degree, bias: each(1) };
  const width = kind === 'rbf' ? gamma : gamma ** 2;
  const { starts, values } = weights;
  const bias = each(0).map(
    (_, j) => width * squaredNorm(values.subarray(starts[j], starts[j + 1])),
  );
  return { ...common, activation: kind, slope: each(-2 * width), bias, curvature: each(width) };
}
