// A model with its data, read once and then cut into folds.

import { encodeExamples, encodeFeatures } from '../../data/encoder/encode.js';
import type { Encoding } from '../../data/encoder/encoding.js';
import { planEncoding } from '../../data/encoder/plan.js';
import { summarise, type TableSummary } from '../../data/encoder/summary.js';
import { toTable } from '../../data/in-memory.js';
import { type Table, takeTableRows } from '../../data/table.js';
import { invalidInput, UlmusError } from '../../errors.js';
import { Classifier } from '../../estimator/classifier.js';
import { type Estimator, METHOD } from '../../estimator/estimator.js';
import { Regressor } from '../../estimator/regressor.js';
import type { Transformer } from '../../estimator/transformer.js';
import { readMatrix, requireFinite } from '../../linalg/input.js';
import { zeros } from '../../linalg/matrix.js';
import { inseparableRows } from '../../rows/repeats.js';
import { type Rows, selectRows } from '../../rows/rows.js';
import {
  type Coding,
  type Encoded,
  encodeLabels,
  encodeValues,
  readWeights,
} from '../../rows/targets.js';
import { runBlocking } from '../../slices.js';
import { lastOf, tableCopy, taskOf } from '../chain.js';
import { Pipeline } from '../pipeline.js';
import { targetColumns } from '../pipeline-rows.js';
import type { Units } from './folds.js';
import { type Fold, foldOf, type Split } from './folds.js';

/** What can be cross-validated. A pipeline must end in a classifier or a regressor. */
export type Predictor = Classifier | Regressor | Pipeline;

export interface FoldSource {
  readonly coding: Coding;
  /** The rows that have a target. A pipeline's have no columns, as each fold makes its own. */
  readonly rows: Rows;
  /** The number of rows of the caller's X. */
  readonly given: number;
  /** Which of those a row of `rows` is. */
  placeOf(row: number): number;
  /** The rows that must stay on one side of a split. */
  units(): Units;
  /** @param transformers the steps between a pipeline's encoder and its last */
  fold(split: Split, transformers?: readonly Transformer[]): Fold;
}

export function stepsOf(model: Predictor): readonly Estimator[] {
  const steps = model instanceof Pipeline ? model.steps : [model];
  const last = lastOf(steps);
  if (last instanceof Classifier || last instanceof Regressor) return steps;
  const expected = 'a classifier, a regressor or a Pipeline that ends in one';
  throw invalidInput('model', expected, last?.[METHOD]?.name ?? last);
}

export function foldSourceOf(
  model: Predictor,
  X: unknown,
  y: unknown,
  sampleWeight?: unknown,
): FoldSource {
  const unweighted = stepsOf(model).find((step) => step[METHOD].unweighted);
  if (unweighted && sampleWeight !== undefined)
    throw new UlmusError('UNSUPPORTED', `${unweighted[METHOD].name} cannot honour sampleWeight`);
  if (model instanceof Pipeline)
    return tableFoldSource(model, runBlocking(toTable(X)), y, sampleWeight);
  const matrix = runBlocking(readMatrix('X', X));
  requireFinite('X', matrix);
  const { targets, coding } = encodeTargets(model, y, matrix.rows);
  const rows = { X: matrix, targets, weights: runBlocking(readWeights(sampleWeight, matrix.rows)) };
  return {
    coding,
    rows,
    given: matrix.rows,
    placeOf: (row) => row,
    units: () => inseparableRows(rows),
    fold: ({ train, test }) => foldOf(selectRows(rows, train), selectRows(rows, test), coding),
  };
}

function encodeTargets(last: Estimator, y: unknown, count: number): Encoded {
  return runBlocking((last instanceof Classifier ? encodeLabels : encodeValues)(y, count));
}

function tableFoldSource(
  pipeline: Pipeline,
  table: Table,
  y: unknown,
  sampleWeight: unknown,
): FoldSource {
  const { options, steps } = pipeline;
  const [columns, task] = [targetColumns(y), taskOf(steps)];
  const summary = runBlocking(summarise(table, columns, options));
  // Of the encoding of all rows, only the targets and the kinds of the columns are kept.
  const overall = planEncoding(summary, options, task);
  const settings = {
    ...options,
    categorical: [...options.categorical, ...mixedColumns(summary, overall)],
    // The rows of a fold may not show it.
    dateOrder: options.dateOrder ?? overall.inputs.find(({ time }) => time?.order)?.time?.order,
  };
  const narrowest = { ...overall, inputs: overall.inputs.slice(0, 1) };
  const examples = runBlocking(encodeExamples(narrowest, table, { training: true }));
  const kept = examples.rows;
  const { targets, coding } = encodeTargets(lastOf(steps), examples.y ?? y, kept.length);
  const given = runBlocking(readWeights(sampleWeight, table.rows));
  const weights = given && Float64Array.from(kept, (i) => given[i]);
  const rows = { X: zeros(kept.length, 0), targets, weights };

  function fold(split: Split, transformers: readonly Transformer[] = []): Fold {
    const [train, test] = [split.train, split.test].map((indices) => selectRows(rows, indices));
    const [seen, unseen] = [split.train, split.test].map((indices) =>
      takeTableRows(
        table,
        indices.map((i) => kept[i]),
      ),
    );
    const encoding = planEncoding(runBlocking(summarise(seen, columns, settings)), settings, task);
    let sides = [
      runBlocking(encodeFeatures(encoding, seen, { training: true })),
      runBlocking(encodeFeatures(encoding, unseen)),
    ];
    const { classes } = coding;
    for (const step of transformers.map((step) => tableCopy(step, lastOf(steps)))) {
      const labels = classes && Array.from(train.targets.data, (k) => classes[k]);
      step.fit(sides[0], labels, { sampleWeight: train.weights ?? undefined });
      sides = sides.map((side) => step.transform(side));
    }
    return foldOf({ ...train, X: sides[0] }, { ...test, X: sides[1] }, coding);
  }

  function units(): Units {
    const X = runBlocking(encodeFeatures(overall, takeTableRows(table, kept), { training: true }));
    return inseparableRows({ ...rows, X });
  }

  return { coding, rows, given: table.rows, placeOf: (row) => kept[row], units, fold };
}

/** Categories and labels that are partly numbers. The rows of a fold may show only those. */
function mixedColumns(
  { columns }: TableSummary,
  { inputs, targets, targetNumbers }: Encoding,
): string[] {
  const worded = inputs.filter(({ categories }) => categories).map(({ name }) => name);
  const used = new Set([...worded, ...(targetNumbers ? [] : targets)]);
  return columns
    .filter(({ name, numbers, words }) => used.has(name) && numbers > 0 && words > 0)
    .map(({ name }) => name);
}
