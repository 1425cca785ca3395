// McDonnell, Tissera, Vladusich, van Schaik and Tapson, "Fast, Simple and Accurate Handwritten
// Digit Classification by Training Shallow Neural Network Classifiers with the 'Extreme Learning
// Machine' Algorithm": input weights that follow the classes, and see a part of the image.
import { zeros } from '../linalg/matrix.js';
import { deriveSeed } from '../linalg/random.js';
import { oneOf, rule } from '../options.js';
import type { Rows } from '../rows/rows.js';
import {
  computedDirections,
  constrainedDirections,
  type DirectionSource,
  givenDirections,
} from './directions.js';
import type { LayerDesign } from './layer.js';
import type { Moments } from './moments.js';
import { additiveNodes, type LayerSettings, RANDOM_WEIGHTS, randomDesign } from './random-layer.js';
import { type FieldSource, fieldSource, type ReceptiveField } from './receptive-field.js';

export const SHAPED_WEIGHTS = rule(
  oneOf([...RANDOM_WEIGHTS, 'ciw', 'constrained']),
  'gaussian',
  'how input weights are drawn; ciw sums rows of one class, constrained subtracts rows of two',
);

export interface ShapedSettings extends Omit<LayerSettings, 'weights'> {
  readonly weights: typeof SHAPED_WEIGHTS.default;
  readonly receptiveField?: ReceptiveField | undefined;
}

/** A node that finds only blank pixels this often stays constant. */
const MOST_TRIES = 32;

export function followsClasses(
  weights: ShapedSettings['weights'],
): weights is 'ciw' | 'constrained' {
  return weights === 'ciw' || weights === 'constrained';
}

/** The distinct rows that `shapedDesign` wants to see. */
export function shapingSampleSize({ weights, nodes }: ShapedSettings): number {
  return followsClasses(weights) ? Math.max(4 * nodes, 16_384) : 0;
}

export function shapedDesign(
  moments: Moments,
  sample: Rows,
  settings: ShapedSettings,
): LayerDesign {
  const { weights, nodes, receptiveField, seed } = settings;
  const fields = fieldSource(receptiveField, moments.mean.length, deriveSeed(seed, 'fields'));
  if (!followsClasses(weights)) {
    const design = randomDesign(moments, { ...settings, weights });
    return receptiveField ? shape(design, givenDirections(design.weights), fields) : design;
  }
  const design = additiveNodes(moments, settings);
  const key = deriveSeed(seed, 'weights');
  const directions =
    weights === 'ciw'
      ? computedDirections(sample, design.scaler, nodes, key)
      : constrainedDirections(sample, design.scaler, key);
  return shape(design, directions, fields);
}

/** Masks each direction with a field, and brings it back to its length. */
function shape(
  design: Omit<LayerDesign, 'weights'>,
  directions: DirectionSource,
  fields: FieldSource,
): LayerDesign {
  const [inputs, nodes] = [design.scaler.shift.length, design.bias.length];
  const [weights, bias] = [zeros(inputs, nodes), design.bias.slice()];
  for (let node = 0; node < nodes; node++) {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const [{ weight, length, anchor }, seen] = [directions(node), fields()];
      const square = seen.reduce((total, k) => total + weight(k) ** 2, 0);
      if (square === 0) continue;
      // The slope is gain / sqrt(inputs).
      const factor = length * Math.sqrt(inputs / square);
      for (const k of seen) weights.data[k * nodes + node] = factor * weight(k);
      if (anchor) {
        const offset = seen.reduce((total, k) => total + weight(k) * anchor(k), 0);
        bias[node] = design.slope[node] * factor * offset;
      }
      break;
    }
  }
  return { ...design, weights, bias };
}
