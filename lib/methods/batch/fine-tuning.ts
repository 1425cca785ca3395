// Backpropagation into the input weights, with the output weights solved again after each step.
// As they are optimal, the gradient of |H B - T|^2 + ridge |B|^2 can treat them as constant.
import { applyReadout } from '../../features/feature-map.js';
import { type Arithmetic, buildLayer, type LayerDesign } from '../../features/layer.js';
import { applyScaler } from '../../features/scaler.js';
import { type Layer, layerFeatures, multiplyByDerivative } from '../../kernels/layer.js';
import { addScaled, rowDots, scaleColumns, scaleRows, sum } from '../../linalg/elementwise.js';
import { clone, type Matrix64, rowBlocks, zeros } from '../../linalg/matrix.js';
import { addProduct, product } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import { dot } from '../../linalg/vectors.js';
import { type Rows, sliceRows, targetMatrix, weightsOf } from '../../rows/rows.js';
import { iterate } from '../../solvers/iteration.js';
import { fitRidge, type RidgeFit, type RidgeSettings } from '../../solvers/ridge/ridge.js';

/** Input weights with their best output weights. */
export interface TunedLayer extends RidgeFit {
  readonly design: LayerDesign;
  readonly layer: Layer;
  readonly objective: number;
  /** Minus half the gradient of the objective in `design.weights`. */
  readonly descent: Matrix64;
}

/** The length of the first step, over that of the weights. */
const FIRST_STEP = 0.1;
const [GROWTH, MOST_HALVINGS] = [1.5, 10];

export function tryDesign(
  design: LayerDesign,
  rows: Rows,
  settings: Arithmetic & RidgeSettings,
): TunedLayer {
  const layer = buildLayer({ ...design, weights: clone(design.weights) }, settings, rows.X);
  const fit = during('statistics', 0, 0.6, () => fitRidge(layer, { rows }, settings));
  const [count, { readout }] = [rows.X.rows, fit];
  const descent = zeros(design.weights.rows, design.weights.cols);
  let objective = fit.report.ridge * sum(rowDots(readout.weights));
  for (const [begin, end] of rowBlocks(count, descent.rows + descent.cols)) {
    during('iterating', 0.6 + (0.4 * begin) / count, 0.6 + (0.4 * end) / count, () => {
      const block = sliceRows(rows, begin, end);
      const h = layerFeatures(layer, block.X);
      const errors = addScaled(targetMatrix(block), applyReadout(readout, h), -1);
      objective += dot(rowDots(errors), weightsOf(block));
      const back = product(scaleRows(errors, block.weights), readout.weights);
      addProduct(
        descent,
        applyScaler(design.scaler, block.X),
        multiplyByDerivative(layer, h, back),
        'TN',
      );
    });
  }
  return { ...fit, design, layer, objective, descent: scaleColumns(descent, design.slope) };
}

/**
 * Takes up to `rounds` steps downhill at the ridge of `start`. A step that would raise the
 * objective is halved, and one that lowers it makes the next one longer.
 */
export function descend(
  start: TunedLayer,
  rows: Rows,
  settings: Arithmetic & RidgeSettings,
  rounds: number,
): { best: TunedLayer; rounds: number } {
  const fixed = { ...settings, ridge: start.report.ridge };
  const lengthOf = (a: Matrix64): number => Math.sqrt(sum(rowDots(a)));
  let [best, step] = [start, FIRST_STEP * lengthOf(start.design.weights)];
  const { iterations, converged: stuck } = iterate({ maxIterations: rounds, tolerance: 0 }, () => {
    const { design, descent, objective } = best;
    const steepness = lengthOf(descent);
    for (let halvings = 0; halvings <= MOST_HALVINGS && steepness > 0; halvings++, step /= 2) {
      const weights = addScaled(clone(design.weights), descent, step / steepness);
      const trial = during('iterating', Number(halvings > 0), 1, () =>
        tryDesign({ ...design, weights }, rows, fixed),
      );
      if (!(trial.objective < objective)) continue;
      [best, step] = [trial, GROWTH * step];
      break;
    }
    return objective - best.objective;
  });
  return { best, rounds: iterations - Number(stuck) };
}
