// How much each column of the training file matters to a model.

import { type Encoding, widthOfInput } from '../data/encoder/encoding.js';
import { sparseNames } from '../data/encoder/sparse-inputs.js';
import { type Estimator, FITTED } from '../estimator/estimator.js';
import { lastOf } from '../workflow/chain.js';
import { CHAIN, Pipeline } from '../workflow/pipeline.js';
import { type Model, stepsOf } from './model-rows.js';
import { section } from './text.js';

export interface ColumnImportance {
  readonly column: string;
  /** Those of all columns add up to 1. */
  readonly share: number;
}

export const IMPORTANCE_TITLE = 'Columns that matter most';

/** The shares of a step's inputs, from those of its outputs. Only a selector keeps them apart. */
function beforeStep(shares: number[] | undefined, step: Estimator): number[] | undefined {
  const { inputs, state } = step[FITTED];
  const { selected } = state as { selected?: Int32Array };
  if (!shares || !selected) return undefined;
  const before = new Array<number>(inputs).fill(0);
  for (const [k, input] of selected.entries()) before[input] += shares[k];
  return before;
}

function columnWidths({ inputs, sparse }: Encoding): (readonly [string, number])[] {
  const named = inputs.map((input) => [input.name, widthOfInput(input)] as const);
  return named.concat(sparseNames(sparse).map((name) => [name, 1]));
}

/** The greatest first. Undefined if the model reports none, or a transformer has mixed the columns. */
export function columnImportance(model: Model): ColumnImportance[] | undefined {
  const steps = stepsOf(model);
  const { importance } = lastOf(steps).report as { importance?: unknown };
  if (!Array.isArray(importance)) return undefined;
  const shares = steps.slice(0, -1).reduceRight(beforeStep, importance);
  if (!shares) return undefined;
  const columns =
    model instanceof Pipeline
      ? columnWidths(model[CHAIN].encoding)
      : shares.map((_, k) => [`column ${k + 1}`, 1] as const);
  let end = 0;
  return columns
    .map(([column, width]) => {
      end += width;
      return { column, share: shares.slice(end - width, end).reduce((a, b) => a + b, 0) };
    })
    .sort((a, b) => b.share - a.share);
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** The first `most` that have a share, and then one entry for all the others that have. */
export function leadingColumns(all: readonly ColumnImportance[], most: number): ColumnImportance[] {
  const used = all.filter(({ share }) => share > 0);
  if (used.length <= most + 1) return used;
  const share = used.slice(most).reduce((total, other) => total + other.share, 0);
  return [...used.slice(0, most), { column: `(${used.length - most} others)`, share }];
}

export function importanceLines(all: readonly ColumnImportance[] = [], most = 10): string[] {
  const rows = leadingColumns(all, most).map(({ column, share }) => [
    column,
    percent(share).padStart(6),
  ]);
  return rows.length > 0 ? section(IMPORTANCE_TITLE, rows) : [];
}
