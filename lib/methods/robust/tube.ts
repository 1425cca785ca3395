// Newton's method with Armijo steps on J = ridge |B|^2 / 2 + sum of max(|r| - epsilon, 0)^2 / 2.
// A Newton step is a weighted ridge fit: unsmoothed, of the rows outside the tube to its wall.

import { overflowError } from '../../errors.js';
import { type Layer, layerOutputs, type Readout } from '../../kernels/layer.js';
import { tubeLoss } from '../../kernels/losses.js';
import { addScaled, sum } from '../../linalg/elementwise.js';
import { asRow, zeros } from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import { dot, times } from '../../linalg/vectors.js';
import { countPresent, type Rows, weightsOf } from '../../rows/rows.js';
import { type IterationLimits, type IterationReport, iterate } from '../../solvers/iteration.js';
import type { Ridge } from '../../solvers/ridge/ridge.js';
import { fitRidge } from '../../solvers/ridge/ridge.js';
import { differing, successiveSources } from '../../solvers/sums/successive.js';

export interface TubeSettings extends IterationLimits {
  readonly ridge: Ridge;
  /** If absent, half the root mean squared error of the ridge solution. */
  readonly epsilon: number | undefined;
  /** Of the softplus that smooths the maximum. */
  readonly sharpness: number | undefined;
}

/** A model of one target, or a change of one. */
interface Point {
  readonly weights: Float64Array;
  readonly intercept: number;
  /** Outputs less targets. */
  readonly residuals: Float64Array;
}

interface Expansion {
  readonly objective: number;
  readonly working: Rows;
  /** The derivative of J by each residual. */
  readonly slopes: Float64Array;
}

export interface TubeFit extends IterationReport {
  readonly point: Point;
  readonly ridge: number;
  readonly epsilon: number;
  readonly fallback: string | null;
}

/** Armijo's share of the promised fall, and the step below which J changes by rounding alone. */
const [SUFFICIENT_FALL, SHORTEST_STEP] = [1e-4, 2 ** -50];

/** a + factor b */
function plus(a: Float64Array, b: Float64Array, factor: number): Float64Array {
  return addScaled(asRow(a.slice()), asRow(b), factor).data;
}

function moved(from: Point, direction: Point, step: number): Point {
  return {
    weights: plus(from.weights, direction.weights, step),
    intercept: from.intercept + step * direction.intercept,
    residuals: plus(from.residuals, direction.residuals, step),
  };
}

/** Fits the one target `y`, from the ridge solution. */
export function fitTube(
  layer: Layer,
  rows: Rows,
  y: Float64Array,
  settings: TubeSettings,
): TubeFit {
  const [{ X }, rowWeights, pose] = [rows, weightsOf(rows), successiveSources(layer)];
  let { ridge } = settings;
  let fallback: string | null = null;

  function pointOf(readout: Readout): Point {
    const outputs = during('iterating', 0.8, 1, () => layerOutputs(layer, readout, X));
    return {
      weights: readout.weights.data,
      intercept: readout.intercept[0],
      residuals: plus(outputs.data, y, -1),
    };
  }

  function solve(working: Rows): Point {
    const { readout, report } = during('iterating', 0, 0.8, () => {
      const source = during('iterating', 0, 0.8, () => pose(working));
      return during('iterating', 0.8, 1, () => fitRidge(layer, source, { ridge }));
    });
    [ridge, fallback] = [report.ridge, report.fallback ?? fallback];
    return pointOf(readout);
  }

  let point = during('statistics', 0, 0.5, () =>
    solve({ ...rows, targets: { width: 1, data: y } }),
  );
  const meanSquare = dot(times(point.residuals, rowWeights), point.residuals) / sum(rowWeights);
  if (!Number.isFinite(meanSquare)) throw overflowError();
  const [epsilon, penalty] = [settings.epsilon ?? Math.sqrt(meanSquare) / 2, ridge as number];

  /** J, and the rows whose ridge fit minimises its quadratic model. */
  function expand({ weights, residuals }: Point): Expansion {
    const { losses, curvatures, centres } = tubeLoss(
      residuals,
      epsilon,
      settings.sharpness ?? Infinity,
    );
    const working = {
      X,
      targets: { width: 1, data: plus(y, centres, 1) },
      weights: times(rowWeights, curvatures),
    };
    const objective = dot(losses, rowWeights) + (penalty / 2) * dot(weights, weights);
    return { objective, working, slopes: times(working.weights, plus(residuals, centres, -1)) };
  }

  let here = expand(point);
  const newtonStep = (): number => {
    const { objective, working, slopes } = here;
    if (objective === 0) return 0;
    // With every row inside the tube only the penalty is left, and the intercept may stay.
    const aim =
      countPresent(working) > 0
        ? solve(working)
        : pointOf({
            weights: zeros(1, point.weights.length),
            intercept: Float64Array.of(point.intercept),
          });
    const direction = moved(aim, point, -1);
    const promise =
      -dot(slopes, direction.residuals) - penalty * dot(point.weights, direction.weights);
    for (let step = 1; step >= SHORTEST_STEP && promise > 0; step /= 2) {
      const trial = step === 1 ? aim : moved(point, direction, step);
      const there = expand(trial);
      if (there.objective > objective - SUFFICIENT_FALL * step * promise) continue;
      [point, here] = [trial, there];
      // After a full step that took no row across a wall, the quadratic model was J itself.
      const changed =
        countPresent(differing(working, there.working)) +
        countPresent(differing(there.working, working));
      return step === 1 && changed === 0 ? 0 : promise / objective;
    }
    // No step lowers J by more than its rounding.
    return 0;
  };
  const report = during('iterating', 0.5, 1, () => iterate(settings, newtonStep));
  return { ...report, point, ridge: penalty, epsilon, fallback };
}
