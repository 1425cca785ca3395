// All that the encoder learns from rows. Summaries are plain data and merge, so that the rows
// may come in batches, or lie in many files on many machines.

import { show, UlmusError } from '../../errors.js';
import { takeRows } from '../../linalg/matrix.js';
import { SparseMatrix } from '../../linalg/sparse-matrix.js';
import { inSlices, type Sliced } from '../../slices.js';
import type { Decimal } from '../cells.js';
import { CELLS, type ColumnReference, findColumn, findColumns, type Table } from '../table.js';
import { ColumnCounter, type ColumnSummary, mergeColumns } from './column-summary.js';
import { type EncoderSettings, missingCells } from './options.js';
import { mergeSparse, type SparseSummary, summariseSparse } from './sparse-inputs.js';
import { rowsWithTargets } from './targets.js';

export interface TableSummary {
  /** The rows that have a target. */
  readonly rows: number;
  readonly skipped: number;
  readonly positional: boolean;
  readonly sparse: boolean;
  readonly targets: readonly string[];
  /** The columns that the format or the caller declared to be categories. */
  readonly declared: readonly string[];
  readonly columns: readonly ColumnSummary[];
  /** Set if any batch was stored sparsely. Its plain numbers are here, and not in `columns`. */
  readonly stored?: SparseSummary | undefined;
  /** A word such as NA that made a row count as one without a target. */
  readonly skippedWord?: string | undefined;
  /** As in the origin of a table. */
  readonly unfolded?: readonly string[] | undefined;
  readonly givenDecimal?: Decimal | undefined;
  readonly doubts?: readonly string[] | undefined;
}

export function* summarise(
  table: Table,
  targets: readonly ColumnReference[],
  settings: EncoderSettings,
): Sliced<TableSummary> {
  const { origin, numbers, texts } = table[CELLS];
  const namesOf = (references: readonly ColumnReference[]): string[] =>
    references.flatMap((reference) => findColumns(table, reference));
  const targetColumns = targets.map((target) => findColumn(table, target));
  const targetNames = targetColumns.map((k) => table.names[k]);
  if (new Set(targetNames).size < targets.length)
    throw new UlmusError(
      'INVALID_OPTION',
      `The targets ${show(targetNames)} name one column twice`,
    );
  const declared = [...(origin.categorical ?? []), ...namesOf(settings.categorical)];
  const roles = new Map<string, ColumnSummary['role']>([
    ...declared.map((name) => [name, 'categorical'] as const),
    ...namesOf(settings.text ?? []).map((name) => [name, 'text'] as const),
    ...namesOf(settings.ignore).map((name) => [name, 'ignored'] as const),
    ...targetNames.map((name) => [name, 'target'] as const),
  ]);
  const missing = missingCells(settings);
  const labels = settings.notMissing?.map(String);
  const kept = yield* rowsWithTargets(table, targetColumns, { missing: settings.missing, labels });
  const { names } = table;
  const isSparse = numbers instanceof SparseMatrix;
  const counted = [...names.keys()].filter((k) => !isSparse || texts[k] || roles.has(names[k]));
  const counters = counted.map(
    (k) => new ColumnCounter(names[k], roles.get(names[k]) ?? 'detect', missing, new Set(labels)),
  );
  yield* inSlices(kept.length, counters.length, (begin, end) => {
    const rows = kept.subarray(begin, end);
    for (const [j, counter] of counters.entries()) counter.add(table, counted[j], rows);
  });
  return {
    rows: kept.length,
    skipped: table.rows - kept.length,
    positional: origin.positional ?? false,
    sparse: origin.absent === 'zero',
    targets: targetNames,
    declared,
    columns: counters.map((counter) => counter.summary(kept.length, origin.decimal ?? '.')),
    stored: isSparse ? summariseSparse(takeRows(numbers, kept), names) : undefined,
    skippedWord: table[CELLS].spellings?.[targetColumns[0]]?.find(
      (word) => word !== undefined && /^n\/?a$/i.test(word) && !labels?.includes(word),
    ),
    unfolded: origin.unfolded,
    givenDecimal: origin.givenDecimal,
    doubts: origin.doubts,
  };
}

/** The summary of both sets of rows. Columns match by name. */
export function mergeSummaries(a: TableSummary | undefined, b: TableSummary): TableSummary {
  if (!a) return b;
  if (a.targets.some((name, k) => name !== b.targets[k])) {
    const message = `The target is ${show(a.targets)} in some rows and ${show(b.targets)} in others`;
    throw new UlmusError('INVALID_INPUT', message);
  }
  const columns = new Map(a.columns.map((column) => [column.name, column]));
  for (const column of b.columns) {
    const earlier = columns.get(column.name);
    columns.set(column.name, earlier ? mergeColumns(earlier, column) : column);
  }
  return {
    ...a,
    rows: a.rows + b.rows,
    skipped: a.skipped + b.skipped,
    columns: [...columns.values()],
    stored: mergeSparse(a.stored, b.stored),
    skippedWord: a.skippedWord ?? b.skippedWord,
    unfolded: a.unfolded && [...new Set([...a.unfolded, ...(b.unfolded ?? [])])],
    doubts: a.doubts?.length ? a.doubts : b.doubts,
  };
}
