import { UlmusError } from '../errors.js';
import type { InputRows } from '../linalg/input.js';
import { Matrix, type Matrix64 } from '../linalg/matrix.js';
import { r2Of } from '../metrics/scores.js';
import { readOptions } from '../options.js';
import type { FitOptions } from '../rows/fit-options.js';
import { FIT_RULES } from '../rows/fit-options.js';
import type { Values } from '../rows/targets.js';
import {
  type Coding,
  type Encoded,
  encodeValues,
  readWeights,
  requireSomeWeight,
} from '../rows/targets.js';
import { runBlocking, type Sliced } from '../slices.js';
import type { AsyncFitOptions, AsyncOptions } from './call-options.js';
import { Estimator, FITTED } from './estimator.js';
import type { AnyMethod, Method } from './method.js';
import type { StreamOptions } from './stream/fit-stream.js';
import type { BatchSource } from './stream/source.js';

/** A Float64Array, or a Matrix if y was one. An index, as in `prediction[0]`, assumes the former. */
export type Prediction = Float64Array | Matrix<Float64Array & { readonly orVector?: true }>;

// A union can be indexed only if each member can. The mark above tells a prediction's Matrix from
// any other, and is optional so that each can still be assigned to the other.
declare module '../linalg/matrix.js' {
  interface Matrix<Data> {
    /** A Matrix has no elements by index: use `data` or `toArray()`. */
    readonly [index: number]: Data extends { readonly length: number; readonly orVector?: never }
      ? undefined
      : number;
  }
}

/** What a fit tells the compiler: predictions have the shape that y had. */
export interface Predicting<Y extends Values> {
  /** A Float64Array, or a Matrix if y was one. */
  predict(X: InputRows): PredictionFor<Y>;
  /** As `predict`, on another thread. */
  predictAsync(X: InputRows, options?: AsyncOptions): Promise<PredictionFor<Y>>;
}

type PredictionFor<Y> = Y extends ArrayLike<number> ? Float64Array : Matrix<Float64Array>;

export function shapeLikeY(outputs: Matrix64, { vector }: Coding): Prediction {
  return vector ? outputs.data : outputs;
}

export abstract class Regressor<M extends Method = AnyMethod> extends Estimator<M> {
  /**
   * Learns from scratch. If it fails, the model stays as it was.
   * @param y a number for each row of X, or a matrix for several targets
   */
  fit<Y extends Values>(X: InputRows, y: Y, options?: FitOptions): Predicting<Y> & this {
    return this.fitNow(X, y, options) as Predicting<Y> & this;
  }

  /** As `fit`, on another thread. The model answers from its old state until the fit ends. */
  fitAsync<Y extends Values>(
    X: InputRows,
    y: Y,
    options?: AsyncFitOptions,
  ): Promise<Predicting<Y> & this> {
    return this.fitLater(X, y, options) as Promise<Predicting<Y> & this>;
  }

  /**
   * Learns from scratch, from batches that are never held together. It computes on another thread.
   * @param source `{ X, y }` batches, of which the first fixes the scaler; or a function that
   *   returns them, which is called at least twice and gives the model of `fit`
   */
  fitStream<Y extends Values>(
    source: BatchSource<Y>,
    options?: StreamOptions,
  ): Promise<Predicting<Y> & this> {
    return this.fitFromStream(source, options) as Promise<Predicting<Y> & this>;
  }

  /** A Float64Array, or a Matrix if y was one. */
  predict(X: InputRows): Prediction {
    const { coding } = this[FITTED];
    const row = coding.vector && this.evaluateOneRow(X);
    if (!row) return shapeLikeY(this.evaluateNow(X), coding);
    // Several times faster than slice() or of().
    const result = new Float64Array(1);
    result[0] = row.data[0];
    return result;
  }

  /** As `predict`, on another thread. */
  async predictAsync(X: InputRows, options?: AsyncOptions): Promise<Prediction> {
    const { outputs, fitted } = await this.evaluateLater(X, options);
    return shapeLikeY(outputs, fitted.coding);
  }

  /** R2, averaged over the targets: 1 is perfect, and 0 is as good as their mean. */
  score(X: InputRows, y: Values, options?: FitOptions): number {
    const { sampleWeight } = readOptions(FIT_RULES, options, 'score');
    const predicted = this.evaluateNow(X);
    const { width, data } = runBlocking(encodeValues(y, predicted.rows)).targets;
    if (width !== predicted.cols) {
      const message = `y has ${width} columns, but the model predicts ${predicted.cols}`;
      throw new UlmusError('INVALID_INPUT', message);
    }
    const weights = runBlocking(readWeights(sampleWeight, predicted.rows));
    requireSomeWeight(weights);
    return r2Of(new Matrix(predicted.rows, width, data as Float64Array), predicted, weights);
  }

  protected encodeTargets(y: unknown, rows: number): Sliced<Encoded> {
    return encodeValues(y, rows);
  }
}
