import { featureNames } from '../data/encoder/encoding.js';
import { ENCODER_RULES, type EncoderSettings } from '../data/encoder/options.js';
import { planEncoding } from '../data/encoder/plan.js';
import { mergeSummaries, summarise, type TableSummary } from '../data/encoder/summary.js';
import { type TableLike, toTable } from '../data/in-memory.js';
import { invalidInput, UlmusError } from '../errors.js';
import type { AnomalyDetector } from '../estimator/anomaly-detector.js';
import { ASYNC_RULES, type AsyncFitOptions, type AsyncOptions } from '../estimator/call-options.js';
import { Classifier } from '../estimator/classifier.js';
import { CurrentFit } from '../estimator/current-fit.js';
import { type Estimator, FITTED, METHOD } from '../estimator/estimator.js';
import { encodeModel, type SavedModel, writeModel } from '../estimator/files/model-file.js';
import { savedFit } from '../estimator/files/saved-fit.js';
import type { AnyMethod, CommonReport } from '../estimator/method.js';
import type { Prediction, Regressor } from '../estimator/regressor.js';
import type { SpeltOut } from '../estimator/spelt-out.js';
import type { StreamOptions } from '../estimator/stream/fit-stream.js';
import type { Transformer } from '../estimator/transformer.js';
import type { Matrix } from '../linalg/matrix.js';
import type { Interval, IntervalOptions } from '../methods/ensemble/intervals.js';
import type { PipelineOptions } from '../option-types.js';
import { isRecord, readOptions } from '../options.js';
import type { FitOptions } from '../rows/fit-options.js';
import { FIT_RULES } from '../rows/fit-options.js';
import type { Label, Values } from '../rows/targets.js';
import { runBlocking, runYielding, type Sliced } from '../slices.js';
import {
  type Chain,
  callStep,
  checkSteps,
  fitSteps,
  fitStepsAsync,
  holdsTrends,
  lastOf,
  passThrough,
  passThroughAsync,
  taskOf,
  textUseOf,
} from './chain.js';
import {
  featuresOf,
  laterRows,
  PREDICT_RULES,
  type PredictOptions,
  type Target,
  type TargetColumns,
  targetColumns,
  trainingRows,
} from './pipeline-rows.js';
import {
  fitStepsFromStream,
  requireStreaming,
  type TableSource,
  tablesOf,
} from './stream-chain.js';
import { type EncodedTable, fitTexts, fitTextsAsync } from './text-inputs.js';
import { copyBatch, startWarmUp, teach } from './warm-up.js';

/** The key of a member that only the library uses. */
export const CHAIN: unique symbol = Symbol('chain');

export interface PipelineReport {
  /** The rows that were learnt from. */
  readonly rows: number;
  /** The rows that had no target. */
  readonly skipped: number;
  /** What the encoder gives to the first step. */
  readonly features: string[];
  /** What the encoder left out or assumed, in sentences. */
  readonly notices: string[];
  readonly steps: CommonReport[];
}

/** The labels in a y. Those of a column that it names may be of any type. */
export type LabelOf<Y> = Y extends TargetColumns
  ? Label
  : Y extends ArrayLike<infer L extends Label>
    ? L
    : Label;

/** Labels are nothing to a regressor, so its pipeline has the same type after any fit. */
export type AnyIfValues<Last> = [Last] extends [Regressor] ? Label : never;

/** As in the last step's own `fit`. Only then can `fit` be called on a union of step and pipeline. */
type Bound<Last> = [Last] extends [Regressor] ? Values : Label;

type PredictionOf<Last, Y> = Last extends Classifier
  ? LabelOf<Y>[]
  : Last extends Classifier<AnyMethod, readonly string[], infer None>
    ? (LabelOf<Y> | Extract<None, null>)[]
    : Last extends Regressor
      ? Prediction
      : Last extends AnomalyDetector
        ? boolean[]
        : Label[] | Prediction;

/** As the callback of `map`, a prediction is given an index, which it ignores. */
type OptionsOrIndex = PredictOptions | number;

/** An array or a typed array. Unlike `ArrayLike`, it does not take a column's name for labels. */
type List<L> = { readonly [row: number]: L; join(): string };

/**
 * Encodes a table as numbers, passes it through any transformers, and ends in an estimator.
 * It saves as one model file. At prediction, columns match by name in any order.
 *
 * @typeParam Y the y of the fit, which gives a classifier's labels their type
 * @example
 * const model = new Pipeline([new ElmClassifier()], { ignore: ['name'] });
 * model.fit(await readTable('titanic.csv'), 'survived');
 * model.predict([{ pclass: 1, sex: 'female', age: 30 }]);
 */
export class Pipeline<Last extends Estimator = Estimator, Y = Label[]> {
  /** The options of the table encoder, with defaults filled in. */
  readonly options: SpeltOut<EncoderSettings>;
  readonly #given: readonly Estimator[];
  readonly #current = new CurrentFit<Chain>();

  /** @param steps transformers, then any estimator. A fit works on copies of them. */
  constructor(steps: readonly [...Transformer[], Last], options?: PipelineOptions);
  constructor(
    steps: readonly [...Transformer[], Last] | readonly Last[],
    options?: PipelineOptions,
  );
  constructor(steps: readonly Estimator[], options?: PipelineOptions) {
    checkSteps(steps);
    this.#given = [...steps];
    this.options = readOptions(ENCODER_RULES, options, 'Pipeline');
  }

  get [CHAIN](): Chain {
    if (this.#current.value) return this.#current.value;
    throw new UlmusError('NOT_FITTED', 'This Pipeline is not fitted. Call fit first');
  }

  set [CHAIN](chain: Chain) {
    this.#current.replace(chain);
  }

  get isFitted(): boolean {
    return this.#current.value !== undefined;
  }

  /** The estimators: after a fit, the fitted copies. */
  get steps(): [...Transformer[], Last] {
    return [...(this.#current.value?.steps ?? this.#given)] as [...Transformer[], Last];
  }

  /** A classifier's labels, in the order of its score and probability columns. */
  get classes(): LabelOf<Y>[] {
    const last = lastOf(this[CHAIN].steps);
    if (last instanceof Classifier) return last.classes as LabelOf<Y>[];
    throw new UlmusError('UNSUPPORTED', `${last[METHOD].name} has no classes`);
  }

  get report(): PipelineReport {
    const { encoding, steps } = this[CHAIN];
    const { rows, skipped, notices } = encoding;
    return {
      rows,
      skipped,
      features: featureNames(encoding),
      notices: [...notices],
      steps: steps.map((step) => step.report),
    };
  }

  /**
   * Learns the encoding and every step from scratch. If it fails, the pipeline stays as it was.
   * @param y a column's name or position, `{ columns }` for several, or a value for each row.
   * Rows whose target column is empty are skipped and counted.
   */
  fit<L extends Bound<Last>>(
    X: TableLike,
    y?: Target | List<L>,
    options?: FitOptions,
  ): Pipeline<Last, (Extract<L, Label> | AnyIfValues<Last>)[]> & this;
  // Each fit also has a signature without labels, so that a subclass may override it with that.
  fit(X: TableLike, y?: Target, options?: FitOptions): this;
  fit(X: TableLike, y?: Target, options?: FitOptions): this {
    this[CHAIN] = this.#learn(X, y, readOptions(FIT_RULES, options, 'fit').sampleWeight);
    return this;
  }

  /** As `fit`, without blocking. The pipeline answers from its old state until the fit ends. */
  fitAsync<L extends Bound<Last>>(
    X: TableLike,
    y?: Target | List<L>,
    options?: AsyncFitOptions,
  ): Promise<Pipeline<Last, (Extract<L, Label> | AnyIfValues<Last>)[]> & this>;
  fitAsync(X: TableLike, y?: Target, options?: AsyncFitOptions): Promise<this>;
  async fitAsync(X: TableLike, y?: Target, options?: AsyncFitOptions): Promise<this> {
    const call = readOptions({ ...FIT_RULES, ...ASYNC_RULES }, options, 'fitAsync');
    await this.#current.replaceLater(async () => {
      const { warmUp, ...rows } = await runYielding(
        this.#prepare(X, y, call.sampleWeight),
        call.signal,
      );
      const { encoding, X: features } = await fitTextsAsync(rows, call.signal);
      const steps = await fitStepsAsync(this.#given, features, rows.y, {
        ...call,
        sampleWeight: rows.sampleWeight,
      });
      return { encoding, steps, warmUp };
    });
    return this;
  }

  /**
   * As `fitAsync`, on batches that are never held together. The one step must have `fitStream`.
   * @example await model.fitStream(() => readBatches('huge.csv.gz'), 'label');
   */
  async fitStream(source: TableSource, y: TargetColumns, options?: StreamOptions): Promise<this> {
    const call = readOptions(ASYNC_RULES, options, 'fitStream');
    const targets = targetColumns(y);
    if (targets.length === 0) throw invalidInput('y', "a column's name or position", y);
    requireStreaming(this.#given);
    await this.#current.replaceLater(async () => {
      let summary: TableSummary | undefined;
      for await (const table of tablesOf(source, call.signal))
        summary = mergeSummaries(
          summary,
          await runYielding(summarise(table, targets, this.options), call.signal),
        );
      if (!summary) throw new UlmusError('INVALID_INPUT', 'The source gave no rows');
      const encoding = planEncoding(summary, this.options, taskOf(this.#given));
      return { encoding, steps: await fitStepsFromStream(this.#given, encoding, source, call) };
    });
    return this;
  }

  /**
   * Teaches an online last step further rows. The first rows fix the encoding and the transformers:
   * those of the first call, or the first 200 if that had fewer than 20.
   * @param y as for `fit`; without it, the column that was the target then
   */
  partialFit<L extends Bound<Last>>(
    X: TableLike,
    y?: Target | List<L>,
    options?: FitOptions,
  ): Pipeline<Last, (Extract<L, Label> | LabelOf<Y> | AnyIfValues<Last>)[]> & this;
  partialFit(X: TableLike, y?: Target, options?: FitOptions): this;
  partialFit(X: TableLike, y?: Target, options?: FitOptions): this {
    const last = lastOf(this.#given);
    if (!('partialFit' in last))
      throw new UlmusError('UNSUPPORTED', `${last[METHOD].name} has no partialFit`);
    const { sampleWeight } = readOptions(FIT_RULES, options, 'partialFit');
    const batch = { table: runBlocking(toTable(X)), y, sampleWeight };
    const earlier = this.#current.value;
    const chain = earlier
      ? teach(earlier, this.options, batch)
      : this.#learn(batch.table, y, sampleWeight);
    // The caller may reuse the memory of the rows before a running fit ends.
    const kept = this.#current.isRefitting ? copyBatch(batch) : batch;
    this.#current.update(chain, (refitted) => teach(refitted, this.options, kept));
    return this;
  }

  /** The last step's prediction for each row. */
  predict(X: TableLike, options?: OptionsOrIndex): PredictionOf<Last, Y> {
    return this.#answer('predict', X, options);
  }

  predictAsync(
    X: TableLike,
    options?: AsyncOptions & PredictOptions,
  ): Promise<PredictionOf<Last, Y>> {
    return this.#answerLater('predictAsync', X, options);
  }

  predictProba(X: TableLike, options?: OptionsOrIndex): Matrix<Float64Array> {
    return this.#answer('predictProba', X, options);
  }

  predictProbaAsync(
    X: TableLike,
    options?: AsyncOptions & PredictOptions,
  ): Promise<Matrix<Float64Array>> {
    return this.#answerLater('predictProbaAsync', X, options);
  }

  decisionFunction(X: TableLike, options?: OptionsOrIndex): Matrix<Float64Array> {
    return this.#answer('decisionFunction', X, options);
  }

  /** For a pipeline whose last step gives prediction intervals. */
  predictInterval(X: TableLike, options?: IntervalOptions & PredictOptions): Interval<Prediction> {
    const { onNotice, ...own } = isRecord(options) ? options : { onNotice: undefined };
    return this.#answer('predictInterval', X, { onNotice }, isRecord(options) ? own : options);
  }

  /** For a pipeline that ends in an anomaly detector. */
  anomalyScore(X: TableLike, options?: OptionsOrIndex): Float64Array {
    return this.#answer('anomalyScore', X, options);
  }

  anomalyScoreAsync(X: TableLike, options?: AsyncOptions & PredictOptions): Promise<Float64Array> {
    return this.#answerLater('anomalyScoreAsync', X, options);
  }

  /** For a pipeline that ends in a transformer. */
  transform(X: TableLike, options?: OptionsOrIndex): Matrix<Float64Array> {
    return this.#answer('transform', X, options);
  }

  transformAsync(
    X: TableLike,
    options?: AsyncOptions & PredictOptions,
  ): Promise<Matrix<Float64Array>> {
    return this.#answerLater('transformAsync', X, options);
  }

  /**
   * The last step's score: accuracy or R2.
   * @param y as for `fit`; without it, the column that was the target then
   */
  score(X: TableLike, y?: Target, options?: FitOptions): number {
    const { sampleWeight } = readOptions(FIT_RULES, options, 'score');
    const { steps } = this[CHAIN];
    const [table, holdTrends] = [runBlocking(toTable(X)), holdsTrends(steps)];
    const rows = runBlocking(laterRows(this[CHAIN], table, y, sampleWeight, { holdTrends }));
    return callStep(lastOf(steps), 'score', passThrough(steps, rows.X), rows.y, {
      sampleWeight: rows.sampleWeight,
    });
  }

  /** The pipeline as the bytes of one safetensors file, for `loadModel`. */
  toBytes(): Uint8Array {
    return runBlocking(this.#encode());
  }

  /** Writes the pipeline as one safetensors file. A failed write leaves an existing file as it was. */
  async save(path: string | URL): Promise<void> {
    await writeModel(path, this.#encode());
  }

  #learn(X: TableLike, y: Target | undefined, given: unknown): Chain {
    const { warmUp, ...rows } = runBlocking(this.#prepare(X, y, given));
    const [{ encoding, X: features }, { sampleWeight }] = [fitTexts(rows), rows];
    return { encoding, warmUp, steps: fitSteps(this.#given, features, rows.y, { sampleWeight }) };
  }

  *#prepare(
    X: TableLike,
    y: Target | undefined,
    sampleWeight: unknown,
  ): Sliced<EncodedTable & Pick<Chain, 'warmUp'>> {
    const task = taskOf(this.#given);
    if (task && y === undefined)
      throw invalidInput('y', "a column's name, or a value for each row", y);
    const table = yield* toTable(X);
    const summary = yield* summarise(table, targetColumns(y), this.options);
    const encoding = planEncoding(summary, this.options, task, textUseOf(this.#given));
    const rows = yield* trainingRows(encoding, table, y, sampleWeight);
    const warmUp = startWarmUp(this.#given, encoding, this.options, { table, y, sampleWeight });
    return { encoding, table, task, warmUp, ...rows };
  }

  #answer<Result>(member: string, X: TableLike, options: unknown, ...rest: unknown[]): Result {
    const call = readOptions(PREDICT_RULES, isRecord(options) ? options : {}, member);
    const { steps } = this[CHAIN];
    const features = runBlocking(featuresOf(this[CHAIN], X, call));
    return callStep(lastOf(steps), member, passThrough(steps, features), ...rest);
  }

  async #answerLater<Result>(
    member: string,
    X: TableLike,
    options: AsyncOptions | undefined,
  ): Promise<Result> {
    const rules = { ...ASYNC_RULES, ...PREDICT_RULES };
    const { onNotice, ...call } = readOptions(rules, options, 'an asynchronous prediction');
    const { signal } = call;
    const { steps } = this[CHAIN];
    const features = await runYielding(featuresOf(this[CHAIN], X, { onNotice }), signal);
    return callStep(lastOf(steps), member, await passThroughAsync(steps, features, signal), call);
  }

  #encode(): Sliced<Uint8Array> {
    const { encoding, steps, warmUp } = this[CHAIN];
    const saved = steps.map(
      (step): SavedModel => ({
        estimator: step[METHOD].name,
        options: step.options,
        fitted: savedFit(step[FITTED]),
      }),
    );
    return encodeModel({
      estimator: 'Pipeline',
      options: this.options,
      fitted: { encoding, steps: saved, warmUp },
    });
  }
}

export function pipelineOf(chain: Chain, options?: PipelineOptions): Pipeline {
  const pipeline = new Pipeline(chain.steps, options);
  pipeline[CHAIN] = chain;
  return pipeline;
}
