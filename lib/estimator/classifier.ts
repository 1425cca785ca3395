import { invalidInput } from '../errors.js';
import type { MatrixLike } from '../linalg/input.js';
import type { Matrix } from '../linalg/matrix.js';
import { accuracyOf } from '../metrics/scores.js';
import { readOptions } from '../options.js';
import type { FitOptions } from '../rows/fit-options.js';
import { FIT_RULES } from '../rows/fit-options.js';
import {
  bestColumn,
  decodeLabels,
  type Encoded,
  encodeLabels,
  type Label,
  readWeights,
  requireSomeWeight,
} from '../rows/targets.js';
import { runBlocking, runYielding, type Sliced } from '../slices.js';
import type { AsyncFitOptions, AsyncOptions } from './call-options.js';
import { Estimator, FITTED } from './estimator.js';
import type { AnyMethod, Method, ReportOf } from './method.js';
import type { SpeltOut } from './spelt-out.js';
import type { StreamOptions } from './stream/fit-stream.js';
import type { BatchSource } from './stream/source.js';

/** What a fit tells the compiler: labels come out with the type that they went in with. */
export interface Labelled<L extends Label> {
  /** The labels in ascending order, which is the order of score and probability columns. */
  readonly classes: L[];
  /** The label with the highest score, for each row. */
  predict(X: MatrixLike): L[];
  /** As `predict`, on another thread. */
  predictAsync(X: MatrixLike, options?: AsyncOptions): Promise<L[]>;
}

export interface CalibrationReport {
  /** The rows on which `predictProba` was calibrated. Training rows make it overconfident. */
  readonly calibration: 'held-out' | 'training';
}

export abstract class Classifier<M extends Method = AnyMethod> extends Estimator<M> {
  /** The labels in ascending order, which is the order of score and probability columns. */
  get classes(): Label[] {
    return [...this.#classes];
  }

  /** What the last fit did. */
  override get report(): SpeltOut<ReportOf<M>> & SpeltOut<CalibrationReport> {
    return super.report as SpeltOut<ReportOf<M>> & CalibrationReport;
  }

  /**
   * Learns from scratch. If it fails, the model stays as it was.
   * @param y a label for each row of X: all strings, all numbers or all booleans
   */
  fit<L extends Label>(X: MatrixLike, y: ArrayLike<L>, options?: FitOptions): Labelled<L> & this {
    return this.fitNow(X, y, options) as Labelled<L> & this;
  }

  /** As `fit`, on another thread. The model answers from its old state until the fit ends. */
  fitAsync<L extends Label>(
    X: MatrixLike,
    y: ArrayLike<L>,
    options?: AsyncFitOptions,
  ): Promise<Labelled<L> & this> {
    return this.fitLater(X, y, options) as Promise<Labelled<L> & this>;
  }

  /**
   * Learns from scratch, from batches that are never held together. It computes on another thread.
   * @param source `{ X, y }` batches, of which the first fixes the scaler; or a function that
   *   returns them, which is called at least twice and gives the model of `fit`
   */
  fitStream<L extends Label>(
    source: BatchSource<ArrayLike<L>>,
    options?: StreamOptions,
  ): Promise<Labelled<L> & this> {
    return this.fitFromStream(source, options) as Promise<Labelled<L> & this>;
  }

  /** The label with the highest score, for each row. */
  predict(X: MatrixLike): Label[] {
    const scores = this.evaluateOneRow(X);
    if (scores) return [this.#classes[bestColumn(scores, 0)]];
    return runBlocking(decodeLabels(this.evaluateNow(X), this.#classes));
  }

  /** As `predict`, on another thread. */
  async predictAsync(X: MatrixLike, options?: AsyncOptions): Promise<Label[]> {
    const { outputs, coding } = await this.evaluateLater(X, options);
    return runYielding(decodeLabels(outputs, coding.classes ?? []), options?.signal);
  }

  /** A score for each row and class. */
  decisionFunction(X: MatrixLike): Matrix<Float64Array> {
    return this.evaluateNow(X);
  }

  /** A probability for each row and class. */
  predictProba(X: MatrixLike): Matrix<Float64Array> {
    return this.evaluateNow(X, 'probabilities');
  }

  /** As `predictProba`, on another thread. */
  async predictProbaAsync(X: MatrixLike, options?: AsyncOptions): Promise<Matrix<Float64Array>> {
    return (await this.evaluateLater(X, options, 'probabilities')).outputs;
  }

  /** The accuracy, from 0 to 1. */
  score(X: MatrixLike, y: ArrayLike<Label>, options?: FitOptions): number {
    const { sampleWeight } = readOptions(FIT_RULES, options, 'score');
    const predicted = this.predict(X);
    runBlocking(encodeLabels(y, predicted.length));
    // 1 and '1' would count as a miss in silence.
    const type = typeof predicted[0];
    if (typeof y[0] !== type) throw invalidInput('y at row 0', `a ${type}, as in the fit`, y[0]);
    const weights = runBlocking(readWeights(sampleWeight, predicted.length));
    requireSomeWeight(weights);
    return accuracyOf(y, predicted, weights);
  }

  protected encodeTargets(y: unknown, rows: number): Sliced<Encoded> {
    return encodeLabels(y, rows);
  }

  get #classes(): readonly Label[] {
    return this[FITTED].coding.classes ?? [];
  }
}
