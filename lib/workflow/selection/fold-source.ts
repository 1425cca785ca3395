// A model with its data, read once and then cut into folds.

import { encodeExamples, encodeFeatures } from '../../data/encoder/encode.js';
import { type Encoding, encodesSparsely } from '../../data/encoder/encoding.js';
import { planEncoding } from '../../data/encoder/plan.js';
import { summarise, type TableSummary } from '../../data/encoder/summary.js';
import { toTable } from '../../data/in-memory.js';
import { type Table, takeTableRows } from '../../data/table.js';
import { invalidInput, UlmusError } from '../../errors.js';
import { Classifier } from '../../estimator/classifier.js';
import { type Estimator, METHOD } from '../../estimator/estimator.js';
import { columnsToKeep, inputsFor, keepColumns, readInputs } from '../../estimator/inputs.js';
import type { AnyMethod } from '../../estimator/method.js';
import { Regressor } from '../../estimator/regressor.js';
import type { Transformer } from '../../estimator/transformer.js';
import { requireFinite } from '../../linalg/input.js';
import { zeros } from '../../linalg/matrix.js';
import { inseparableRows } from '../../rows/repeats.js';
import { type Rows, selectRows, targetMatrix } from '../../rows/rows.js';
import {
  type Coding,
  type Encoded,
  encodeLabels,
  encodeValues,
  readWeights,
} from '../../rows/targets.js';
import { runBlocking } from '../../slices.js';
import { lastOf, tableCopy, taskOf, textUseOf } from '../chain.js';
import { Pipeline } from '../pipeline.js';
import { targetColumns } from '../pipeline-rows.js';
import { fitTexts } from '../text-inputs.js';
import type { Units } from './folds.js';
import { type Fold, foldOf, type Split } from './folds.js';

/** What can be cross-validated. A pipeline must end in a classifier or a regressor. */
export type Predictor = Classifier | Regressor | Pipeline | TextPredictor;

type TextPredictor = Classifier<AnyMethod, readonly string[], null>;

export interface FoldSource {
  readonly coding: Coding;
  /** The rows that have a target. A pipeline's have no columns, as each fold makes its own. */
  readonly rows: Rows;
  /** Whether a pipeline's features are sparse. */
  readonly sparse?: boolean;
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
  const matrix = runBlocking(readInputs(model[METHOD], X));
  requireFinite('X', matrix);
  const { targets, coding } = encodeTargets(model, y, matrix.rows);
  const all = { X: matrix, targets, weights: runBlocking(readWeights(sampleWeight, matrix.rows)) };
  const kept = keepColumns(matrix, columnsToKeep(model[METHOD], all));
  const rows = { ...all, X: inputsFor(model[METHOD], kept) };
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
  const textUse = textUseOf(steps);
  const overall = planEncoding(summary, options, task, textUse);
  const sparse = encodesSparsely(overall);
  const settings = {
    ...options,
    categorical: [...options.categorical, ...mixedColumns(summary, overall)],
    // The rows of a fold may not show these.
    text: overall.inputs.flatMap(({ name, text }) => (text ? name : [])),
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
    const planned = planEncoding(
      runBlocking(summarise(seen, columns, settings)),
      settings,
      task,
      textUse,
    );
    const { classes } = coding;
    const labels = classes && Array.from(train.targets.data, (k) => classes[k]);
    const { encoding, X } = fitTexts({
      ...runBlocking(encodeExamples(planned, seen, { training: true })),
      y: labels ?? targetMatrix(train),
      sampleWeight: train.weights ?? undefined,
      encoding: planned,
      table: seen,
      task,
    });
    let sides = [X, runBlocking(encodeFeatures(encoding, unseen))];
    for (const step of transformers.map((step) => tableCopy(step, lastOf(steps), sparse))) {
      step.fit(sides[0], labels, { sampleWeight: train.weights ?? undefined });
      sides = sides.map((side) => step.transform(side));
    }
    return foldOf({ ...train, X: sides[0] }, { ...test, X: sides[1] }, coding);
  }

  function units(): Units {
    const X = runBlocking(encodeFeatures(overall, takeTableRows(table, kept), { training: true }));
    return inseparableRows({ ...rows, X });
  }

  return { coding, rows, sparse, given: table.rows, placeOf: (row) => kept[row], units, fold };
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
