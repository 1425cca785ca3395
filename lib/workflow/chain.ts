// A fitted pipeline: an encoding, then estimators of which all but the last are transformers.

import { type Encoding, widenRanges } from '../data/encoder/encoding.js';
import type { Task } from '../data/encoder/task.js';
import type { TextUse } from '../data/encoder/texts.js';
import type { PlainTable } from '../data/plain-table.js';
import { invalidInput, UlmusError } from '../errors.js';
import { AnomalyDetector } from '../estimator/anomaly-detector.js';
import type { AsyncFitOptions, AsyncOptions } from '../estimator/call-options.js';
import { Classifier } from '../estimator/classifier.js';
import { Estimator, GIVEN, METHOD } from '../estimator/estimator.js';
import { Regressor } from '../estimator/regressor.js';
import { Transformer } from '../estimator/transformer.js';
import { followsLines } from '../features/warp.js';
import type { AnyMatrix } from '../linalg/matrix.js';
import { SparseMatrix } from '../linalg/sparse-matrix.js';
import type { FitOptions } from '../rows/fit-options.js';

export interface Chain {
  readonly encoding: Encoding;
  readonly steps: readonly Estimator[];
  readonly warmUp?: HeldRows | undefined;
}

/** All the rows of an online pipeline, while they are too few to fix its encoder. */
export interface HeldRows {
  readonly table: PlainTable;
  /** Empty if y is a column. */
  readonly y: readonly unknown[];
  readonly weights: readonly number[];
  /** The ignored columns, whose cells are not held. */
  readonly unread: readonly string[];
  /** How many rows the encoder was last fitted to. */
  readonly fittedRows: number;
}

export function lastOf(steps: readonly Estimator[]): Estimator {
  return steps[steps.length - 1];
}

export function detects(steps: readonly Estimator[]): boolean {
  return lastOf(steps) instanceof AnomalyDetector;
}

function isPredictor(step: Estimator): boolean {
  return step instanceof Classifier || step instanceof Regressor;
}

/** Far along a trend, nodes that cannot follow a line saturate and lose the other columns too. */
export function holdsTrends(steps: readonly Estimator[]): boolean {
  const last = lastOf(steps);
  return isPredictor(last) && !followsLines(last.options);
}

/** An unfitted estimator that was given the same options, apart from `changes`. */
export function freshCopy<E extends Estimator>(step: E, changes?: object): E {
  const given = Object.fromEntries(step[GIVEN].map((name) => [name, step.options[name]]));
  return new (step.constructor as new (options: unknown) => E)({ ...given, ...changes });
}

/**
 * A fresh copy for the columns of a table, which may have heavy tails and categories. Where the
 * caller left the scale at 'standard' or 'minmax', and the pipeline ends in a predictor, it is 'auto'.
 * For sparse features it is 'max', as a rare one would weigh far too much once it is standardised.
 */
export function tableCopy<E extends Estimator>(step: E, last: Estimator = step, sparse = false): E {
  const { scale } = step.options;
  const isOpen = (scale === 'standard' || scale === 'minmax') && !step[GIVEN].includes('scale');
  return freshCopy(step, isPredictor(last) && isOpen ? { scale: sparse ? 'max' : 'auto' } : {});
}

export function checkSteps(steps: unknown): void {
  if (!Array.isArray(steps) || steps.length === 0)
    throw invalidInput('The steps of a Pipeline', 'an array of estimators', steps);
  for (const [index, step] of steps.entries()) {
    const isLast = index === steps.length - 1;
    if (!(step instanceof (isLast ? Estimator : Transformer)))
      throw invalidInput(
        `Step ${index} of a Pipeline`,
        isLast ? 'an estimator' : 'a transformer',
        step?.constructor?.name ?? step,
      );
  }
  const { name, takes } = lastOf(steps)[METHOD];
  if (takes === 'texts' && steps.length > 1)
    throw new UlmusError(
      'UNSUPPORTED',
      `${name} reads texts, so no transformer can come before it`,
    );
  const supervised = (steps as Estimator[]).find(
    (step) => step instanceof Transformer && step[METHOD].supervised === true,
  );
  if (supervised && lastOf(steps) instanceof Regressor)
    throw new UlmusError(
      'UNSUPPORTED',
      `${supervised[METHOD].name} learns from labels, so it cannot come before a regressor`,
    );
}

/** What the steps take y to be; undefined if they need none. */
export function taskOf(steps: readonly Estimator[]): Task | undefined {
  if (lastOf(steps) instanceof Regressor) return 'regression';
  return steps.some((step) => step instanceof Classifier || step[METHOD].supervised === true)
    ? 'classification'
    : undefined;
}

export function textUseOf(steps: readonly Estimator[]): TextUse {
  const { takes, wantsFreeText } = lastOf(steps)[METHOD];
  return takes === 'texts' ? 'alone' : wantsFreeText ? 'always' : 'last resort';
}

/** Calls a method that only some kinds of estimator have. */
export function callStep<Result>(step: Estimator, member: string, ...args: unknown[]): Result {
  const method = Reflect.get(step, member);
  if (typeof method === 'function') return method.apply(step, args);
  throw new UlmusError('UNSUPPORTED', `${step[METHOD].name} has no ${member}`);
}

/** What the last step takes. */
export function passThrough(steps: readonly Estimator[], X: AnyMatrix): AnyMatrix {
  return steps.slice(0, -1).reduce((rows, step) => (step as Transformer).transform(rows), X);
}

export async function passThroughAsync(
  steps: readonly Estimator[],
  X: AnyMatrix,
  signal?: AbortSignal,
): Promise<AnyMatrix> {
  let rows = X;
  for (const step of steps.slice(0, -1))
    rows = await (step as Transformer).transformAsync(rows, { signal });
  return rows;
}

/** A transformer that can use labels must not take a regressor's values for them. */
function targetsFor(step: Estimator, steps: readonly Estimator[], y: unknown): unknown {
  return step instanceof Transformer && lastOf(steps) instanceof Regressor ? undefined : y;
}

/** Fitted copies of the steps, each fitted on what the one before it gives. */
export function fitSteps(
  steps: readonly Estimator[],
  X: AnyMatrix,
  y: unknown,
  options: FitOptions,
): Estimator[] {
  let rows = X;
  return steps
    .map((step) => tableCopy(step, lastOf(steps), X instanceof SparseMatrix))
    .map((step, index) => {
      callStep(step, 'fit', rows, targetsFor(step, steps, y), options);
      if (index < steps.length - 1) rows = (step as Transformer).transform(rows);
      return step;
    });
}

export async function fitStepsAsync(
  steps: readonly Estimator[],
  X: AnyMatrix,
  y: unknown,
  options: AsyncFitOptions,
): Promise<Estimator[]> {
  const fitted = steps.map((step) => tableCopy(step, lastOf(steps), X instanceof SparseMatrix));
  let rows = X;
  for (const [index, step] of fitted.entries()) {
    const onProgress = shareOfProgress(options.onProgress, index, steps.length);
    await callStep(step, 'fitAsync', rows, targetsFor(step, steps, y), { ...options, onProgress });
    if (index < steps.length - 1)
      rows = await (step as Transformer).transformAsync(rows, { signal: options.signal });
  }
  return fitted;
}

/** Teaches the last step further examples, which came from `tableRows` rows. The others stay as they are. */
export function updateChain(
  { encoding, steps }: Chain,
  { X, y, sampleWeight }: { X: AnyMatrix; y: unknown } & FitOptions,
  tableRows: number,
): Chain {
  if (X.rows > 0) callStep(lastOf(steps), 'partialFit', passThrough(steps, X), y, { sampleWeight });
  const counts = { rows: encoding.rows + X.rows, skipped: encoding.skipped + tableRows - X.rows };
  return { encoding: { ...widenRanges(encoding, X), ...counts }, steps };
}

/** Reports one step's progress as its share of the whole. Only the last step is ever done. */
function shareOfProgress(
  onProgress: AsyncOptions['onProgress'],
  index: number,
  count: number,
): AsyncOptions['onProgress'] {
  if (!onProgress) return undefined;
  return ({ stage, fraction }) => {
    if (stage !== 'done' || index === count - 1)
      onProgress({ stage, fraction: (index + fraction) / count });
  };
}
