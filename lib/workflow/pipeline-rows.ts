// Reads the y of a pipeline, which may be columns of X or values of its own.
import {
  type EncodeOptions,
  type Examples,
  encodeExamples,
  encodeFeatures,
} from '../data/encoder/encode.js';
import { type Encoding, tableFor } from '../data/encoder/encoding.js';
import { COLUMNS } from '../data/encoder/options.js';
import { RowNotices } from '../data/encoder/row-notices.js';
import type { TargetType } from '../data/encoder/targets.js';
import { toTable } from '../data/in-memory.js';
import { type ColumnReference, findColumn, type Table } from '../data/table.js';
import { invalidInput } from '../errors.js';
import { Classifier } from '../estimator/classifier.js';
import type { Estimator } from '../estimator/estimator.js';
import { type AnyMatrix, Matrix } from '../linalg/matrix.js';
import { isRecord, kind, optional } from '../options.js';
import type { Values } from '../rows/targets.js';
import { type Label, readWeights } from '../rows/targets.js';
import type { Sliced } from '../slices.js';
import { type Chain, detects, holdsTrends, lastOf } from './chain.js';

/** The column that holds y, or several for a regressor. */
export type TargetColumns = ColumnReference | { readonly columns: readonly ColumnReference[] };

/** Columns of X, or the values themselves. */
export type Target = TargetColumns | ArrayLike<Label> | Values;

export interface PredictOptions {
  /**
   * Told, in a sentence each, of values far outside the training range, of unseen categories, of
   * cells that cannot be read and of columns that the rows lack.
   */
  readonly onNotice?: ((notice: string) => void) | undefined;
}

export const PREDICT_RULES = {
  onNotice: optional(
    kind<(notice: string) => void>('a function', (value) => typeof value === 'function'),
    'receives notices about the rows',
  ),
};

/** The features of rows to predict. */
export function* featuresOf(
  { encoding, steps }: Chain,
  X: unknown,
  { onNotice }: PredictOptions,
): Sliced<AnyMatrix> {
  const notices = onNotice && new RowNotices();
  const features = yield* encodeFeatures(encoding, yield* toTable(X), {
    notices,
    holdTrends: holdsTrends(steps),
  });
  for (const notice of notices?.sentences(detects(steps)) ?? []) onNotice?.(notice);
  return features;
}

export interface Training {
  readonly X: AnyMatrix;
  /** The rows of the table that they come from. */
  readonly rows: Int32Array;
  readonly y: unknown;
  readonly sampleWeight: Float64Array | undefined;
}

/** None if y holds the values themselves. */
export function targetColumns(y: unknown): readonly ColumnReference[] {
  if (typeof y === 'string' || typeof y === 'number') return [y];
  if (!isRecord(y) || y instanceof Matrix) return [];
  const columns = COLUMNS.read(y.columns, 'columns');
  if (columns?.length) return columns;
  throw invalidInput('y.columns', COLUMNS.expected, y.columns);
}

/** The encoding, set to read targets as the fitted model knows them. */
export function withTargetsOf(model: Estimator, encoding: Encoding): Encoding {
  if (!(model instanceof Classifier)) return { ...encoding, targetType: 'value' };
  const { classes } = model;
  const words = classes.filter((label) => typeof label === 'string');
  const labels = [...(encoding.labels ?? []), ...words];
  return { ...encoding, targetType: typeof classes[0] as TargetType, labels };
}

/** The rows that an encoding was just fitted on. */
export function trainingRows(
  encoding: Encoding,
  table: Table,
  y: unknown,
  sampleWeight: unknown,
): Sliced<Training> {
  return weigh(encodeExamples(encoding, table, { training: true }), table, y, sampleWeight);
}

/** New rows for a fitted chain. Without `y`, the targets are those of the fit. */
export function laterRows(
  { encoding, steps }: Chain,
  given: Table,
  y: unknown,
  sampleWeight: unknown,
  options?: Pick<EncodeOptions, 'holdTrends'>,
): Sliced<Training> {
  const table = tableFor(encoding, given);
  const targets =
    y === undefined ? undefined : targetColumns(y).map((target) => findColumn(table, target));
  const typed = withTargetsOf(lastOf(steps), encoding);
  return weigh(encodeExamples(typed, table, { ...options, targets }), table, y, sampleWeight);
}

function* weigh(
  encoding: Sliced<Examples>,
  table: Table,
  y: unknown,
  sampleWeight: unknown,
): Sliced<Training> {
  const weights = yield* readWeights(sampleWeight, table.rows);
  const examples = yield* encoding;
  const kept = weights ? Float64Array.from(examples.rows, (i) => weights[i]) : undefined;
  return { ...examples, y: examples.y ?? y, sampleWeight: kept };
}
