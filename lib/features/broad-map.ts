// The features of a broad learning system: linear feature nodes Z, and sigmoid nodes on top of Z.

import { type Layer, layerFeatures } from '../kernels/layer.js';
import { choleskyInPlace, solveCholesky } from '../linalg/decompositions.js';
import { addScaled, multiplyBy, scaleRows } from '../linalg/elementwise.js';
import {
  clone,
  columnRange,
  identity,
  joinColumns,
  Matrix,
  type Matrix64,
  row,
  rowRange,
  zeros,
} from '../linalg/matrix.js';
import { addGram, product, takeColumns, transpose } from '../linalg/products.js';
import { deriveSeed, randomMatrix } from '../linalg/random.js';
import { type Rows, rootWeights } from '../rows/rows.js';
import type { BlockMap } from './feature-map.js';
import { buildLayer } from './layer.js';
import { columnMoments } from './moments.js';
import { selectNodes } from './nodes.js';
import { applyScaler, fitScaler, type Scaler } from './scaler.js';

/** Nodes that were added together. */
export interface BroadPart {
  /** On the inputs for feature nodes; otherwise on all feature nodes of the parts before. */
  readonly layer: Layer;
  /** The feature nodes that have an output weight: the others still feed enhancement nodes. */
  readonly features: Int32Array | null;
}

export interface BroadSizes {
  readonly groups: number;
  readonly groupSize: number;
  /** Enhancement nodes. */
  readonly nodes: number;
  readonly seed: number;
}

const [CONSTANT_INPUT, SPARSITY, ADMM_STEPS] = [0.1, 1e-3, 50];

function widthOfPart({ layer, features }: BroadPart): number {
  return (features ?? layer.bias).length;
}

export function broadMap(parts: readonly BroadPart[]): BlockMap {
  return {
    width: parts.reduce((width, part) => width + widthOfPart(part), 0),
    apply(X) {
      const z: Matrix64[] = [];
      const outputs = parts.map(({ layer, features }) => {
        if (!features) return layerFeatures(layer, joinColumns(z));
        z.push(layerFeatures(layer, X));
        return takeColumns(z[z.length - 1], features);
      });
      return joinColumns(outputs);
    },
  };
}

/** Uniform from -1 to 1. */
function drawWeights(rows: number, cols: number, seed: number, purpose: string): Matrix64 {
  return multiplyBy(
    randomMatrix(rows, cols, 'uniform', deriveSeed(seed, purpose)),
    Math.sqrt(1 / 3),
  );
}

/** `parts`, followed by new feature groups that are fitted to `sample`, and new enhancement nodes. */
export function growParts(
  parts: readonly BroadPart[],
  scaler: Scaler,
  sample: Rows,
  sizes: BroadSizes,
): BroadPart[] {
  const grown = sizes.groups > 0 ? [...parts, featurePart(scaler, sample, sizes)] : [...parts];
  if (sizes.nodes === 0) return grown;
  const inputs = grown.reduce(
    (sum, { layer, features }) => sum + (features ? layer.bias.length : 0),
    0,
  );
  const design = {
    scaler: { shift: new Float64Array(inputs), factor: new Float64Array(inputs).fill(1) },
    weights: drawWeights(inputs, sizes.nodes, sizes.seed, 'weights'),
    slope: new Float64Array(sizes.nodes).fill(1),
    bias: drawWeights(1, sizes.nodes, sizes.seed, 'biases').data,
    curvature: null,
  };
  const layer = buildLayer(design, { activation: 'sigmoid', precision: 'float64' }, sample.X);
  return [...grown, { layer, features: null }];
}

/** Each group is the decoder of a sparse autoencoder, and each node spans 0..1 on the sample. */
function featurePart(
  scaler: Scaler,
  sample: Rows,
  { groups, groupSize, seed }: BroadSizes,
): BroadPart {
  const { rows, cols } = sample.X;
  const constant = new Matrix(rows, 1, new Float64Array(rows).fill(CONSTANT_INPUT));
  const inputs = joinColumns([applyScaler(scaler, sample.X), constant]);
  const codes = product(inputs, drawWeights(cols + 1, groups * groupSize, seed, 'codes'));
  const weighted = scaleRows(clone(inputs), rootWeights(sample));
  const decoders = joinColumns(
    Array.from({ length: groups }, (_, g) => {
      const code = spanRows(columnRange(codes, g * groupSize, (g + 1) * groupSize));
      return sparseDecoder(scaleRows(code, rootWeights(sample)), weighted);
    }),
  );
  const { shift, factor } = fitScaler(columnMoments(product(inputs, decoders), null), 'minmax');
  const design = {
    scaler,
    weights: clone(rowRange(decoders, 0, cols)),
    slope: factor.map((value) => value / 2),
    bias: row(decoders, cols).map(
      (weight, j) => (1 + (CONSTANT_INPUT * weight - shift[j]) * factor[j]) / 2,
    ),
    curvature: null,
  };
  const layer = buildLayer(design, { activation: 'linear', precision: 'float64' }, sample.X);
  return { layer, features: Int32Array.from(shift.keys()) };
}

/** Stretches each row to span -1..1. A single column has no span, and stays as it is. */
function spanRows(code: Matrix64): Matrix64 {
  if (code.cols === 1) return code;
  const columns = transpose(code);
  return transpose(applyScaler(fitScaler(columnMoments(columns, null), 'minmax'), columns));
}

/** O' for the O that minimises |A O - X|^2 / 2 + SPARSITY |O|_1, by ADMM. */
function sparseDecoder(code: Matrix64, inputs: Matrix64): Matrix64 {
  const factor = addGram(identity(code.cols), code);
  choleskyInPlace(factor);
  const cross = product(inputs, code, 'TN');
  const [decoder, dual] = [0, 0].map(() => zeros(cross.rows, cross.cols));
  for (let step = 0; step < ADMM_STEPS; step++) {
    const free = addScaled(addScaled(clone(cross), decoder), dual, -1);
    addScaled(solveCholesky(factor, free), dual);
    // A soft threshold splits each entry into its clipped part and the rest.
    dual.data.set(free.data.map((value) => Math.min(Math.max(value, -SPARSITY), SPARSITY)));
    decoder.data.set(addScaled(free, dual, -1).data);
  }
  return decoder;
}

/** The parts with only the listed columns of their map, which must be ascending. */
export function keepColumns(parts: readonly BroadPart[], columns: readonly number[]): BroadPart[] {
  let first = 0;
  return parts.flatMap((part): BroadPart[] => {
    const { layer, features } = part;
    const own = columns.map((j) => j - first).filter((j) => j >= 0 && j < widthOfPart(part));
    first += widthOfPart(part);
    if (features) return [{ layer, features: Int32Array.from(own, (j) => features[j]) }];
    return own.length > 0 ? [{ layer: selectNodes(layer, own), features }] : [];
  });
}
