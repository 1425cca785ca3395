import { invalidInput } from '../errors.js';
import type { InputRows } from '../linalg/input.js';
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
import type { Fitted } from './steps.js';
import type { StreamOptions } from './stream/fit-stream.js';
import type { BatchSource } from './stream/source.js';

/** What a fit tells the compiler: labels come out with the type that they went in with. */
export interface Labelled<L extends Label, In = InputRows, None = never> {
  /** The labels in ascending order, which is the order of score and probability columns. */
  readonly classes: L[];
  /** The label with the highest score, for each row. */
  predict(X: In): (L | None)[];
  /** As `predict`, on another thread. */
  predictAsync(X: In, options?: AsyncOptions): Promise<(L | None)[]>;
}

export interface CalibrationReport {
  /** The rows on which `predictProba` was calibrated. Training rows make it overconfident. */
  readonly calibration: 'held-out' | 'training';
}

/**
 * @typeParam In what the classifier takes as X
 * @typeParam None null for one that may answer "none of these"
 */
export abstract class Classifier<
  M extends Method = AnyMethod,
  In = InputRows,
  None = never,
> extends Estimator<M> {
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
  fit<L extends Label>(X: In, y: ArrayLike<L>, options?: FitOptions): Labelled<L, In, None> & this {
    return this.fitNow(X, y, options) as Labelled<L, In, None> & this;
  }

  /** As `fit`, on another thread. The model answers from its old state until the fit ends. */
  fitAsync<L extends Label>(
    X: In,
    y: ArrayLike<L>,
    options?: AsyncFitOptions,
  ): Promise<Labelled<L, In, None> & this> {
    return this.fitLater(X, y, options) as Promise<Labelled<L, In, None> & this>;
  }

  /**
   * Learns from scratch, from batches that are never held together. It computes on another thread.
   * @param source `{ X, y }` batches, of which the first fixes the scaler; or a function that
   *   returns them, which is called at least twice and gives the model of `fit`
   */
  fitStream<L extends Label>(
    source: BatchSource<ArrayLike<L>>,
    options?: StreamOptions,
  ): Promise<Labelled<L, In, None> & this> {
    return this.fitFromStream(source, options) as Promise<Labelled<L, In, None> & this>;
  }

  /** The label with the highest score, for each row. */
  predict(X: In): (Label | None)[] {
    const scores = this.evaluateOneRow(X);
    if (scores) return [this.#classes[bestColumn(scores, 0)]];
    return runBlocking(this.#decode(this.evaluateNow(X), this[FITTED]));
  }

  /** As `predict`, on another thread. */
  async predictAsync(X: In, options?: AsyncOptions): Promise<(Label | None)[]> {
    const { outputs, fitted } = await this.evaluateLater(X, options);
    return runYielding(this.#decode(outputs, fitted), options?.signal);
  }

  /** A score for each row and class. */
  decisionFunction(X: In): Matrix<Float64Array> {
    return this.evaluateNow(X);
  }

  /** A probability for each row and class. */
  predictProba(X: In): Matrix<Float64Array> {
    return this.evaluateNow(X, 'probabilities');
  }

  /** As `predictProba`, on another thread. */
  async predictProbaAsync(X: In, options?: AsyncOptions): Promise<Matrix<Float64Array>> {
    return (await this.evaluateLater(X, options, 'probabilities')).outputs;
  }

  /** The accuracy, from 0 to 1. */
  score(X: In, y: ArrayLike<Label>, options?: FitOptions): number {
    const { sampleWeight } = readOptions(FIT_RULES, options, 'score');
    const predicted = this.predict(X);
    runBlocking(encodeLabels(y, predicted.length));
    // 1 and '1' would count as a miss in silence.
    const type = typeof this.#classes[0];
    if (typeof y[0] !== type) throw invalidInput('y at row 0', `a ${type}, as in the fit`, y[0]);
    const weights = runBlocking(readWeights(sampleWeight, predicted.length));
    requireSomeWeight(weights);
    return accuracyOf(y, predicted as Label[], weights);
  }

  protected encodeTargets(y: unknown, rows: number): Sliced<Encoded> {
    return encodeLabels(y, rows);
  }

  #decode(scores: Matrix<Float64Array>, { coding, report }: Fitted): Sliced<(Label | None)[]> {
    const { refusalThreshold } = report as { refusalThreshold?: number | null };
    const labels = decodeLabels(scores, coding.classes ?? [], refusalThreshold ?? -Infinity);
    return labels as Sliced<(Label | None)[]>;
  }

  get #classes(): readonly Label[] {
    return this[FITTED].coding.classes ?? [];
  }
}
