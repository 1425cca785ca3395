import { UlmusError } from '../errors.js';
import type { AnyMatrix, Matrix64 } from '../linalg/matrix.js';
import { readOptions } from '../options.js';
import type { FitOptions } from '../rows/fit-options.js';
import { FIT_RULES } from '../rows/fit-options.js';
import type { CodedRows } from '../rows/shape.js';
import { type Encoded, readWeights } from '../rows/targets.js';
import { runBlocking, runYielding, type Sliced, unlessAborted } from '../slices.js';
import { type Evaluation, evaluateInBackground } from './background/evaluation.js';
import { runInBackground } from './background/pool.js';
import { BackgroundSolve, shouldSolveInBackground } from './background/solving.js';
import { ASYNC_RULES, type AsyncFitOptions, type AsyncOptions } from './call-options.js';
import { CurrentFit } from './current-fit.js';
import { encodeModel, writeModel } from './files/model-file.js';
import { savedFit } from './files/saved-fit.js';
import { inputsFor, readInputs } from './inputs.js';
import type { AnyMethod, Method, OptionsOf, ReportOf, StateOf } from './method.js';
import { OneRow } from './one-row.js';
import type { SpeltOut } from './spelt-out.js';
import { type Fitted, learn, requireLearnt, STEPS, solveFit } from './steps.js';
import { learnFromStream, type StreamOptions } from './stream/fit-stream.js';
import type { BatchReader } from './stream/source.js';
import { flatten } from './tree.js';

/** Keys of members that only the library uses. */
export const METHOD: unique symbol = Symbol('method');
export const FITTED: unique symbol = Symbol('fitted');
/** The record as updates left it, whose state may be out of date. */
export const LATEST: unique symbol = Symbol('latest');
export const CURRENT: unique symbol = Symbol('current');
/** The names of the options that the caller gave. */
export const GIVEN: unique symbol = Symbol('given');
export const READ_BATCH: unique symbol = Symbol('read batch');

export type FittedOf<M extends Method> = Fitted<StateOf<M>, ReportOf<M>>;

/** What all estimators share: options, input checks, background threads and model files. */
export abstract class Estimator<M extends Method = AnyMethod> {
  /** The options, with defaults filled in. */
  readonly options: { readonly [Name in keyof M['rules']]: SpeltOut<M['rules'][Name]['default']> };
  readonly #method: M;
  readonly #given: readonly string[];
  readonly #current = new CurrentFit<Fitted>();
  #oneRow: OneRow | undefined;
  #solving: BackgroundSolve | undefined;

  protected constructor(method: M, options: OptionsOf<M> | undefined) {
    this.#method = method;
    this.options = readOptions(method.rules, options, method.name) as typeof this.options;
    method.check?.(this.options);
    this.#given = Object.keys(method.rules).filter((name) => Object(options)[name] !== undefined);
  }

  get [METHOD](): M {
    return this.#method;
  }

  get [GIVEN](): readonly string[] {
    return this.#given;
  }

  get [CURRENT](): CurrentFit<Fitted> {
    this.#solving?.finishCopy();
    return this.#current;
  }

  get [LATEST](): FittedOf<M> {
    if (this[CURRENT].value) return this.#current.value as FittedOf<M>;
    throw new UlmusError('NOT_FITTED', `This ${this.#method.name} is not fitted. Call fit first`);
  }

  get [FITTED](): FittedOf<M> {
    this.#current.value = solveFit(this.#method, this.options, this[LATEST]);
    return this[LATEST];
  }

  set [FITTED](fitted: FittedOf<M>) {
    this.#current.replace(fitted);
  }

  get isFitted(): boolean {
    return this.#current.value !== undefined;
  }

  /** What the last fit did. */
  get report(): SpeltOut<ReportOf<M>> {
    return structuredClone(this[FITTED].report) as SpeltOut<ReportOf<M>>;
  }

  /** The model as the bytes of a safetensors file, for `loadModel`. */
  toBytes(): Uint8Array {
    return runBlocking(this.#encode());
  }

  /** Writes the model as a safetensors file. A failed write leaves an existing file as it was. */
  async save(path: string | URL): Promise<void> {
    await writeModel(path, this.#encode());
  }

  *[READ_BATCH]({ X, y, sampleWeight }: Parameters<BatchReader>[0]): Sliced<CodedRows> {
    const { rows, coding } = yield* this.readRows(readInputs(this.#method, X), y, sampleWeight);
    return { rows: { ...rows, X: inputsFor(this.#method, rows.X) }, coding };
  }

  protected abstract encodeTargets(y: unknown, rows: number): Sliced<Encoded>;

  protected fitNow(X: unknown, y: unknown, options: FitOptions | undefined): this {
    const { sampleWeight } = readOptions(FIT_RULES, options, 'fit');
    const { rows, coding } = runBlocking(
      this.readRows(readInputs(this.#method, X), y, sampleWeight),
    );
    this[FITTED] = learn(this.#method, this.options, rows, coding) as FittedOf<M>;
    return this;
  }

  protected async fitLater(
    X: unknown,
    y: unknown,
    options: AsyncFitOptions | undefined,
  ): Promise<this> {
    const call = readOptions({ ...FIT_RULES, ...ASYNC_RULES }, options, 'fitAsync');
    await this.#current.replaceLater(async () => {
      const reading = this.readRows(readInputs(this.#method, X, true), y, call.sampleWeight);
      const { rows, coding } = await runYielding(reading, call.signal);
      const args = [this.options, rows, coding].map(flatten);
      return (await runInBackground(
        'fits',
        { estimator: this.#method.name, step: 'learn', args },
        call,
      )) as Fitted;
    });
    return this;
  }

  protected async fitFromStream(
    source: unknown,
    options: StreamOptions | undefined,
  ): Promise<this> {
    const { signal, onProgress } = readOptions(ASYNC_RULES, options, 'fitStream');
    const fit = { method: this.#method, settings: this.options, signal };
    await this.#current.replaceLater(() =>
      learnFromStream(fit, source, (batch) => this[READ_BATCH](batch), onProgress),
    );
    return this;
  }

  protected evaluateNow(X: unknown, step: Evaluation = 'evaluate'): Matrix64 {
    const fitted = this[FITTED];
    return STEPS[step](
      this.#method,
      fitted,
      this.requireWidth(fitted, runBlocking(readInputs(this.#method, X))),
    );
  }

  /** The fast path for one row. Its outputs are overwritten by the next call. */
  protected evaluateOneRow(X: unknown): Matrix64 | undefined {
    const fitted = this[FITTED];
    if (!Array.isArray(X) || fitted.columns || this.#method.takes === 'texts') return undefined;
    if (this.#oneRow?.fitted !== fitted)
      this.#oneRow = new OneRow(this.#method, requireLearnt(this.#method, fitted));
    return this.#oneRow.evaluate(X);
  }

  /** The outputs, with the fit that gave them: a refit may end in the meantime. */
  protected async evaluateLater(
    X: unknown,
    options: AsyncOptions | undefined,
    step: Evaluation = 'evaluate',
  ): Promise<{ outputs: Matrix64; fitted: Fitted }> {
    const call = readOptions(ASYNC_RULES, options, 'an asynchronous prediction');
    const [fitted, copy] = await Promise.all([
      unlessAborted(this.#fittedSoon(), call.signal),
      runYielding(readInputs(this.#method, X, true), call.signal),
    ]);
    const matrix = this.requireWidth(fitted, copy);
    const outputs = await evaluateInBackground(step, this.#method, fitted, matrix, call);
    return { outputs, fitted };
  }

  protected *readRows(
    readingX: Sliced<AnyMatrix>,
    y: unknown,
    sampleWeight: unknown,
  ): Sliced<CodedRows> {
    if (sampleWeight !== undefined && this.#method.unweighted) {
      throw new UlmusError('UNSUPPORTED', `${this.#method.name} cannot honour sampleWeight`);
    }
    const X = yield* readingX;
    const { targets, coding } = yield* this.encodeTargets(y, X.rows);
    return { rows: { X, targets, weights: yield* readWeights(sampleWeight, X.rows) }, coding };
  }

  protected requireWidth({ inputs }: Pick<Fitted, 'inputs'>, X: AnyMatrix): AnyMatrix {
    if (X.cols === inputs) return X;
    const message = `X has ${X.cols} columns, but this ${this.#method.name} was fitted on ${inputs}`;
    throw new UlmusError('INVALID_INPUT', message);
  }

  /** The record as it is now, solved on a worker if that would hold up this thread. */
  #fittedSoon(): Fitted | Promise<Fitted> {
    const latest = this.#current.value;
    if (!latest || !shouldSolveInBackground(this.#method, latest)) return this[FITTED];
    if (this.#solving?.unsolved === latest) return this.#solving.solved;
    const solving = new BackgroundSolve(this.#method, this.options, this[LATEST]);
    this.#solving = solving;
    const settle = (solved: Fitted): void => {
      if (this.#solving === solving) this.#solving = undefined;
      if (this.#current.value === latest) this.#current.value = solved;
    };
    // The callers get the failure.
    solving.solved.then(settle, () => settle(latest));
    return solving.solved;
  }

  #encode(): Sliced<Uint8Array> {
    return encodeModel({
      estimator: this.#method.name,
      options: this.options,
      fitted: savedFit(this[FITTED]),
    });
  }
}
