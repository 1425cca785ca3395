// Checks the kernels that this machine runs against plain loops.

import { type Layer, layerFeatures } from '../kernels/layer.js';
import { addon } from '../linalg/addon.js';
import type { FloatData } from '../linalg/bindings.js';
import { Matrix } from '../linalg/matrix.js';
import { product } from '../linalg/products.js';
import { NO_TARGETS } from '../rows/rows.js';
import { addRows, createGramSums } from '../solvers/sums/gram-sums.js';

export interface Check {
  readonly name: string;
  /** The largest difference from the plain loop. */
  readonly error: number;
  readonly ok: boolean;
  readonly remedy: string;
}

/** The instruction set on which large float products bypass OpenBLAS. */
const OWN_FLOAT_PRODUCTS = 'avx512-vnni';

/** Odd sizes, and large enough to leave the paths that BLAS keeps for small matrices. */
const [ROWS, DEPTH, COLS] = [211, 307, 149];

/** Whole numbers from -127 to 127 without a pattern, whose products sum exactly even in float32. */
function levels(count: number, salt: number): number[] {
  return Array.from({ length: count }, (_, i) => Math.round(127 * Math.sin(salt + i * i)));
}

function plainProduct(
  rows: number,
  depth: number,
  cols: number,
  a: (i: number, k: number) => number,
  b: (k: number, j: number) => number,
): Float64Array {
  return new Float64Array(rows * cols).map((_, at) => {
    let sum = 0;
    for (let k = 0; k < depth; k++) sum += a(Math.floor(at / cols), k) * b(k, at % cols);
    return sum;
  });
}

/** NaN if either has one. */
function largestDifference(actual: ArrayLike<number>, expected: Float64Array): number {
  return expected.reduce((most, value, at) => Math.max(most, Math.abs(actual[at] - value)), 0);
}

export function checkKernels(): Check[] {
  const [left, right] = [levels(ROWS * DEPTH, 1), levels(DEPTH * COLS, 2)];
  const expected = plainProduct(
    ROWS,
    DEPTH,
    COLS,
    (i, k) => left[i * DEPTH + k],
    (k, j) => right[k * COLS + j],
  );
  const native = addon();
  const [inUse, sets] = [native.instructionSet(), native.supportedInstructionSets().split(' ')];
  try {
    // The portable set leaves every float product to OpenBLAS.
    const floatSets = sets.filter((name) => name === 'portable' || name === OWN_FLOAT_PRODUCTS);
    return [
      ...floatSets.flatMap((name) => checkFloats(name, left, right, expected)),
      ...sets.flatMap((name) => checkBytes(name, left, right, expected)),
    ];
  } finally {
    native.selectInstructionSet(inUse);
  }
}

function ownRemedy(instructionSet: string): string {
  return `The ${instructionSet} kernels of Ulmus miscompute here. Rebuild with "npm rebuild ulmus", and report it if that does not help.`;
}

function checkFloats(
  instructionSet: string,
  left: number[],
  right: number[],
  expected: Float64Array,
): Check[] {
  addon().selectInstructionSet(instructionSet);
  const core = addon().blasCore();
  const blasRemedy = `The ${core} kernels of OpenBLAS miscompute here. Upgrade OpenBLAS, or choose others by setting OPENBLAS_CORETYPE (Haswell on x86-64, ARMV8 on ARM).`;
  const [kernels, remedy] =
    instructionSet === OWN_FLOAT_PRODUCTS
      ? [instructionSet, ownRemedy(instructionSet)]
      : [`OpenBLAS ${core}`, blasRemedy];
  return [Float64Array, Float32Array].map((Type) => {
    const a = new Matrix<FloatData>(ROWS, DEPTH, new Type(left));
    const error = largestDifference(
      product(a, new Matrix(DEPTH, COLS, new Type(right))).data,
      expected,
    );
    return {
      name: `float${8 * Type.BYTES_PER_ELEMENT} product, ${kernels}`,
      error,
      ok: error === 0,
      remedy,
    };
  });
}

/** The int8 projection and Gram matrix of one instruction set. */
function checkBytes(
  instructionSet: string,
  left: number[],
  right: number[],
  products: Float64Array,
): Check[] {
  addon().selectInstructionSet(instructionSet);
  const filled = (length: number, value: number): Float64Array =>
    new Float64Array(length).fill(value);
  const slope = 2 ** -16;
  const layer: Layer = {
    activation: 'tanh',
    precision: 'int8',
    shift: filled(DEPTH, 128),
    factor: filled(DEPTH, 1),
    weights: Int8Array.from(right),
    slope: filled(COLS, slope),
    bias: filled(COLS, 0),
    curvature: null,
  };
  const X = new Matrix(
    ROWS,
    DEPTH,
    Uint8Array.from(left, (level) => level + 128),
  );
  const H = layerFeatures(layer, X).data;
  const rows = { X, targets: NO_TARGETS, weights: null };
  const { gram } = addRows(createGramSums(layer, rows), layer, rows);
  const lower = (value: number, at: number): number => (at % COLS <= at / COLS ? value : 0);
  const expectedGram = plainProduct(
    COLS,
    ROWS,
    COLS,
    (i, k) => H[k * COLS + i],
    (k, j) => H[k * COLS + j],
  );
  const remedy = ownRemedy(instructionSet);
  const check = (part: string, error: number, tolerance: number): Check => ({
    name: `int8 ${part}, ${instructionSet}`,
    error,
    ok: error <= tolerance,
    remedy,
  });
  return [
    // Rounding to 255 levels moves a feature by up to half a level.
    check(
      'projection',
      largestDifference(
        H,
        products.map((sum) => Math.max(-127, Math.min(128 * Math.tanh(slope * sum), 127)) / 128),
      ),
      0.501 / 128,
    ),
    check('Gram matrix', largestDifference(gram.data.map(lower), expectedGram.map(lower)), 1e-10),
  ];
}

export const SERIAL_BLAS_ADVICE =
  'This serial build of OpenBLAS is not safe for concurrent callers, so threads take turns in it. Float fits are faster with a threaded build, such as libopenblas0-pthread on Debian.';

/** OpenBLAS falls back on its oldest kernels when it does not know the processor. */
const CORES_WITHOUT_AVX2 =
  /^(?:Prescott|Core2|Penryn|Dunnington|Nehalem|Atom|Sandybridge|Barcelona|Opteron|Katmai)/i;

/** What to do if OpenBLAS runs slower kernels than the processor could. */
export function blasAdvice(
  core: string,
  instructionSets: readonly string[],
  forced: string | undefined,
): string[] {
  if (!instructionSets.includes('avx2') || !CORES_WITHOUT_AVX2.test(core)) return [];
  const fact = `OpenBLAS runs its ${core} kernels, which do not use this processor's AVX2.`;
  const remedy = forced
    ? `OPENBLAS_CORETYPE=${forced} chooses them. If "ulmus doctor" also passes without that variable, float fits may be faster without it.`
    : `Upgrade OpenBLAS, or set OPENBLAS_CORETYPE=Haswell and run "ulmus doctor" again.`;
  return [`${fact} ${remedy}`];
}
