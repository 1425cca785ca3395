// An online pipeline that begins with a few rows keeps them, and is fitted anew as more come, so
// that its encoder waits for as many rows as the scaler does.

import { isDeepStrictEqual } from 'node:util';
import { columnFinder, type Encoding, featureNames } from '../data/encoder/encoding.js';
import type { EncoderSettings } from '../data/encoder/options.js';
import { planEncoding } from '../data/encoder/plan.js';
import { summarise } from '../data/encoder/summary.js';
import { type PlainTable, plainTable, restoredTable } from '../data/plain-table.js';
import { stackTables } from '../data/stack.js';
import { CELLS, findColumn, findColumns, type Table, takeTableRows } from '../data/table.js';
import { UlmusError } from '../errors.js';
import { rowsToFixMap } from '../estimator/additive.js';
import type { Estimator } from '../estimator/estimator.js';
import { isList } from '../linalg/input.js';
import { clone, Matrix } from '../linalg/matrix.js';
import { isRecord } from '../options.js';
import { readWeights } from '../rows/targets.js';
import { runBlocking } from '../slices.js';
import { type Chain, fitSteps, type HeldRows, lastOf, taskOf, updateChain } from './chain.js';
import { laterRows, targetColumns, trainingRows } from './pipeline-rows.js';
import { fitTexts } from './text-inputs.js';

/** A table with its y and weights, as the caller gave them. */
export interface Batch {
  readonly table: Table;
  readonly y: unknown;
  readonly sampleWeight: unknown;
}

export function copyBatch({ table, y, sampleWeight }: Batch): Batch {
  return {
    table: takeTableRows(table, Int32Array.from(Array(table.rows).keys())),
    y: y instanceof Matrix ? clone(y) : structuredClone(y),
    sampleWeight: structuredClone(sampleWeight),
  };
}

/** Rows without a target are held too, and must not pile up. */
const MOST_ROWS_HELD = 10 * rowsToFixMap(1);

function needsWarmUp(steps: readonly Estimator[], { rows, skipped }: Encoding): boolean {
  return rows < rowsToFixMap(0) && rows + skipped < MOST_ROWS_HELD && 'partialFit' in lastOf(steps);
}

/** The rows of a first fit, if they are too few to fix the encoder. */
export function startWarmUp(
  steps: readonly Estimator[],
  encoding: Encoding,
  settings: EncoderSettings,
  batch: Batch,
): HeldRows | undefined {
  const { table } = batch;
  if (!needsWarmUp(steps, encoding)) return undefined;
  const ignored = settings.ignore.flatMap((reference) => findColumns(table, reference));
  const unread = ignored.filter((name) => !encoding.targets.includes(name));
  return { ...rowsOf(batch, table.names, unread, encoding), unread, fittedRows: encoding.rows };
}

/** As `startWarmUp`, for the batches of files; undefined too if those were not kept. */
export function startWarmUpOnFiles(
  steps: readonly Estimator[],
  encoding: Encoding,
  { settings, batches }: { settings: EncoderSettings; batches: readonly Table[] | undefined },
): HeldRows | undefined {
  if (!batches || !needsWarmUp(steps, encoding)) return undefined;
  const batch = { table: stackTables(batches), y: undefined, sampleWeight: undefined };
  return startWarmUp(steps, encoding, settings, batch);
}

function updateWith(chain: Chain, { table, y, sampleWeight }: Batch): Chain {
  return updateChain(chain, runBlocking(laterRows(chain, table, y, sampleWeight)), table.rows);
}

/**
 * The chain after it has learnt the batch. If this throws, the given one is unchanged.
 * @param update learns the batch with the encoder as it is
 */
export function teach(
  chain: Chain,
  settings: EncoderSettings,
  batch: Batch,
  update = () => updateWith(chain, batch),
): Chain {
  const held = chain.warmUp && unlessRefused(() => withBatch(chain, batch));
  const refitted = held && unlessRefused(() => refit(chain, settings, held));
  const next = refitted ?? update();
  const { rows } = next.encoding;
  if (!held || rows >= rowsToFixMap(1) || held.weights.length >= MOST_ROWS_HELD) return next;
  return { ...next, warmUp: refitted ? { ...held, fittedRows: rows } : held };
}

/** Rows that a new fit would refuse are left to the present encoder, which takes them or says why not. */
function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof UlmusError && error.code.startsWith('INVALID_')) return undefined;
    throw error;
  }
}

function rowsOf(
  { table, y, sampleWeight }: Batch,
  names: readonly (string | undefined)[],
  unread: readonly string[],
  { targets }: Encoding,
): Pick<HeldRows, 'table' | 'y' | 'weights'> {
  const weights = runBlocking(readWeights(sampleWeight, table.rows));
  const list = y instanceof Matrix ? y.toArray() : isList(y) ? Array.from(y) : [];
  return {
    table: plainTable(table, names, unread),
    y: targets.length > 0 ? [] : list.map((item) => (isList(item) ? Array.from(item) : item)),
    weights: weights ? Array.from(weights) : new Array(table.rows).fill(1),
  };
}

/** Undefined if the batch does not have the columns and the target of the held rows. */
function withBatch({ encoding, warmUp }: Chain, batch: Batch): HeldRows | undefined {
  const { table, y } = batch;
  const held = warmUp as HeldRows;
  const targets =
    y === undefined ? undefined : targetColumns(y).map((one) => findColumn(table, one));
  const find = columnFinder(encoding, table, targets);
  const known = new Map(encoding.columns.map((name) => [find(name), name]));
  const { absent } = table[CELLS].origin;
  const lacks = encoding.inputs.some(({ name, optional }) => !optional && find(name) < 0);
  const own = encoding.targets.map(find);
  if ((lacks && absent !== 'zero') || own.includes(-1) || !isDeepStrictEqual(targets ?? own, own))
    return undefined;

  // Only where rows may omit a column is a new one learnt.
  const names = table.names.map((name, k) => known.get(k) ?? (absent ? name : undefined));
  const more = rowsOf(batch, names, held.unread, encoding);
  if (more.y.length !== (held.y.length > 0 ? table.rows : 0)) return undefined;
  const stacked = stackTables([held.table, more.table].map(restoredTable));
  return {
    ...held,
    table: plainTable(stacked, stacked.names, []),
    y: [...held.y, ...more.y],
    weights: [...held.weights, ...more.weights],
  };
}

/** A new fit if the rows have doubled, are enough, or show something new, such as a category. */
function refit(chain: Chain, settings: EncoderSettings, held: HeldRows): Chain | undefined {
  const { steps, encoding: earlier } = chain;
  const table = restoredTable(held.table);
  const summary = runBlocking(summarise(table, earlier.targets, settings));
  const planned = planEncoding(summary, settings, taskOf(steps));
  const isDue = planned.rows >= Math.min(2 * held.fittedRows, rowsToFixMap(1));
  if (!isDue && isDeepStrictEqual(outlineOf(planned), outlineOf(earlier))) return undefined;
  // The program may have been written to what the first rows needed.
  const required = new Set(earlier.inputs.flatMap(({ name, optional }) => (optional ? [] : name)));
  const inputs = planned.inputs.map((input) =>
    required.has(input.name) ? input : { ...input, optional: true },
  );
  const unfitted = { ...planned, inputs, decimal: earlier.decimal, files: earlier.files };
  const weights = held.weights.every((weight) => weight === 1) ? undefined : held.weights;
  const rows = runBlocking(trainingRows(unfitted, table, held.y, weights));
  const { encoding, X } = fitTexts({ ...rows, encoding: unfitted, table, task: taskOf(steps) });
  return { encoding, steps: fitSteps(steps, X, rows.y, { sampleWeight: rows.sampleWeight }) };
}

function outlineOf(encoding: Encoding): unknown[] {
  const readings = encoding.inputs.map(({ time, decimal, constant }) => [
    time?.order,
    decimal,
    constant,
  ]);
  return [featureNames(encoding), encoding.targetType, readings];
}

/** Whether what a model file holds can be used as the rows of a warm-up. */
export function isHeldRows(value: unknown): value is HeldRows {
  if (!isRecord(value) || !isRecord(value.table) || !isRecord(value.table.origin)) return false;
  const { names, numbers, texts, spellings } = value.table as Partial<PlainTable>;
  const isTexts = (columns: unknown): boolean =>
    Array.isArray(columns) &&
    columns.every(
      (column) =>
        Array.isArray(column) && column.every((text) => text === null || typeof text === 'string'),
    );
  return (
    [value.y, value.weights, value.unread].every(Array.isArray) &&
    Array.isArray(names) &&
    names.every((name) => typeof name === 'string') &&
    numbers instanceof Matrix &&
    numbers.cols === names.length &&
    [texts, spellings].every(isTexts)
  );
}
