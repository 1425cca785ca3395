import type { InputRows } from '../linalg/input.js';
import type { Matrix } from '../linalg/matrix.js';
import type { FitOptions } from '../rows/fit-options.js';
import { NO_TARGETS } from '../rows/rows.js';
import { type Encoded, encodeLabels, type Label } from '../rows/targets.js';
import type { Sliced } from '../slices.js';
import type { AsyncFitOptions, AsyncOptions } from './call-options.js';
import { Estimator, METHOD } from './estimator.js';
import type { AnyMethod, Method } from './method.js';

export abstract class Transformer<M extends Method = AnyMethod> extends Estimator<M> {
  /**
   * Learns from scratch. If it fails, the model stays as it was.
   * @param y a label for each row of X; a method without labels ignores it
   */
  fit(X: InputRows, y?: ArrayLike<Label>, options?: FitOptions): this {
    return this.fitNow(X, y, options);
  }

  /** As `fit`, on another thread. The model answers from its old state until the fit ends. */
  fitAsync(X: InputRows, y?: ArrayLike<Label>, options?: AsyncFitOptions): Promise<this> {
    return this.fitLater(X, y, options);
  }

  /** New features for each row. */
  transform(X: InputRows): Matrix<Float64Array> {
    return this.evaluateNow(X);
  }

  /** As `transform`, on another thread. */
  async transformAsync(X: InputRows, options?: AsyncOptions): Promise<Matrix<Float64Array>> {
    return (await this.evaluateLater(X, options)).outputs;
  }

  protected *encodeTargets(y: unknown, rows: number): Sliced<Encoded> {
    const { supervised } = this[METHOD];
    if (!supervised || (supervised === 'optional' && y === undefined))
      return { targets: NO_TARGETS, coding: {} };
    // No class comes out again, so the coding keeps none.
    return { targets: (yield* encodeLabels(y, rows)).targets, coding: {} };
  }
}
