// Lets a layer take sparse rows. Shifting them would fill them in, so the shift moves into the nodes.
import { types } from 'node:util';
import type { FloatData } from '../linalg/bindings.js';
import { clone, Matrix } from '../linalg/matrix.js';
import { addProduct } from '../linalg/products.js';
import { shiftedColumns } from '../linalg/sparse-columns.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';

/** The parts of a `Layer` that folding reads and changes. */
interface Nodes {
  readonly shift: Float64Array;
  readonly factor: Float64Array;
  readonly weights: FloatData | SparseMatrix;
  readonly slope: Float64Array;
  readonly bias: Float64Array;
  readonly curvature: Float64Array | null;
}

export interface Folded extends Nodes {
  /** The columns that the caller must still shift. */
  readonly shifted: number[];
}

/** A shift that alone moves the nodes' arguments further than this would cancel digits there. */
const MOST_FOLDED_MOVE = 4;

const foldings = new WeakMap<Nodes, Folded>();

/** The same nodes, which shift only the columns that lie far from 0, and so are mostly stored. */
export function foldShift(nodes: Nodes): Folded {
  const folded = foldings.get(nodes) ?? fold(nodes);
  foldings.set(nodes, folded);
  return folded;
}

/**
 * For s = u - o, where o is the scaled shift that goes:
 * slope s.w + curvature |s|^2 = slope u.(w - 2 o curvature / slope) + curvature |u|^2 + a constant,
 * and the constant is curvature |o|^2 - slope o.w.
 */
function fold(nodes: Nodes): Folded {
  const { factor, weights, slope, bias, curvature } = nodes;
  if (weights instanceof SparseMatrix) return { ...nodes, shifted: shiftedColumns(nodes.shift) };
  const reach = (curvature?.map(Math.sqrt) ?? slope).reduce((a, b) => Math.max(a, Math.abs(b)), 0);
  const shift = nodes.shift.map((value, k) =>
    Math.abs(value * factor[k]) * reach > MOST_FOLDED_MOVE ? value : 0,
  );
  const offsets = shift.map((kept, k) => (nodes.shift[k] - kept) * factor[k]);
  const shifted = shiftedColumns(shift);
  if (offsets.every((offset) => offset === 0)) return { ...nodes, shifted };

  const type = types.isFloat32Array(weights) ? Float32Array : Float64Array;
  const asRow = (values: Float64Array): Matrix<FloatData> =>
    new Matrix(1, values.length, new type(values));
  const matrix = new Matrix(shift.length, bias.length, weights);
  const products = addProduct(asRow(bias.map(() => 0)), asRow(offsets), matrix).data;
  const square = offsets.reduce((total, offset) => total + offset * offset, 0);
  const ratios = curvature?.map((value, j) => (-2 * value) / (slope[j] || 1));
  return {
    ...nodes,
    shift,
    shifted,
    weights: ratios ? addProduct(clone(matrix), asRow(offsets), asRow(ratios), 'TN').data : weights,
    bias: bias.map((value, j) => value - slope[j] * products[j] + (curvature?.[j] ?? 0) * square),
  };
}
