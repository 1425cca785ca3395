// Matches a file's columns to a model that knows no column names.

import type { Encoding } from '../data/encoder/encoding.js';
import { FEW_COLUMNS } from '../data/limits.js';
import { CELLS, featureName, findColumn, type Table } from '../data/table.js';
import { UlmusError } from '../errors.js';
import { type Estimator, FITTED, METHOD } from '../estimator/estimator.js';
import { listed } from './options/reading.js';
import type { Flags } from './options/rule-flags.js';

/** A model that was fitted on a matrix takes the columns in their order, less the targets. */
export function plainEncoding(
  model: Estimator,
  table: Table,
  given: readonly number[] | undefined,
  flags: Flags,
): Encoding {
  const readsText = model[METHOD].takes === 'texts';
  const width = readsText ? 1 : model[FITTED].inputs;
  const { name, absent, target, positional = false } = table[CELLS].origin;
  const ignored = new Set(
    listed(flags.ignore, table.names).map((column) => findColumn(table, column)),
  );
  const rest = table.names.filter((_, k) => !ignored.has(k));
  const evident =
    rest.length > width || absent === 'zero' ? (target ?? evidentTarget(table, rest)) : undefined;
  const targets = given?.map((k) => table.names[k]) ?? (evident === undefined ? [] : [evident]);
  const unused = { bytes: false, missing: [], rows: 0, skipped: 0, notices: [] };
  const common = {
    columns: table.names,
    positional,
    targets,
    targetType: 'value',
    ...unused,
  } as const;
  const firstIndex = Number(!table.names.includes(featureName(0)));
  if (absent === 'zero' && width > FEW_COLUMNS)
    return { ...common, inputs: [], sparse: { count: width, names: firstIndex } };
  const names =
    absent === 'zero'
      ? Array.from({ length: width }, (_, k) => featureName(k + firstIndex))
      : rest.filter((column) => !targets.includes(column));
  if (names.length !== width) {
    const counts = `The model takes ${width} columns in the order of its fit, but ${name} has ${names.length}`;
    throw new UlmusError(
      'INVALID_INPUT',
      names.length > width ? `${counts}. Name the others with --target or --ignore` : counts,
    );
  }
  const inputs = names.map((column) => ({ name: column, flagged: false }));
  return { ...common, inputs, countsNgrams: readsText || undefined };
}

/** The one column that has a target's usual name, or else the one that holds words. */
function evidentTarget(table: Table, names: readonly string[]): string | undefined {
  const named = names.filter((name) => /^(?:target|label|class|y)$/i.test(name));
  const worded = table.names.filter(
    (name, k) => table[CELLS].texts[k]?.[0] !== undefined && names.includes(name),
  );
  return [named, worded].find(({ length }) => length === 1)?.[0];
}
