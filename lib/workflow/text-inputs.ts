// Fits the models of a table's text columns. A training row gets its scores from a fit that has not
// seen it, so the later steps learn to trust them as far as they hold on new rows.
import { encodeFeatures } from '../data/encoder/encode.js';
import { columnFinder, type Encoding, unfittedTexts } from '../data/encoder/encoding.js';
import { missingCells } from '../data/encoder/options.js';
import type { Task } from '../data/encoder/task.js';
import { countCells } from '../data/encoder/texts.js';
import { type Table, takeTableRows } from '../data/table.js';
import { runInBackground } from '../estimator/background/pool.js';
import { flatten } from '../estimator/tree.js';
import type { AnyMatrix } from '../linalg/matrix.js';
import { scoreTexts, type TextScores } from '../methods/text/text-model.js';
import { encodeLabels, encodeValues, requireSomeWeight } from '../rows/targets.js';
import { runBlocking, runYielding, type Sliced } from '../slices.js';
import type { SparseRows } from '../solvers/sparse/dual-descent.js';
import type { Training } from './pipeline-rows.js';

/** A table, with its encoding and the examples that this gave before its texts were fitted. */
export interface EncodedTable extends Training {
  readonly encoding: Encoding;
  readonly table: Table;
  readonly task: Task | undefined;
}

/** The same examples, with scores for their texts. */
type WithScores = Pick<EncodedTable, 'encoding'> & { readonly X: AnyMatrix };

function* textRows(given: EncodedTable, name: string): Sliced<SparseRows> {
  const { encoding, table, rows, y, task, sampleWeight = null } = given;
  const column = columnFinder(encoding, table)(name);
  const { targets } = yield* (task === 'regression' ? encodeValues : encodeLabels)(y, rows.length);
  requireSomeWeight(sampleWeight);
  const X = yield* countCells(table, rows, [column], missingCells(encoding));
  return { X, targets, weights: sampleWeight?.slice() ?? null };
}

function* withScores(given: EncodedTable, fits: Map<string, TextScores>): Sliced<WithScores> {
  if (fits.size === 0) return { encoding: given.encoding, X: given.X };
  const inputs = given.encoding.inputs.map((input) => {
    const model = fits.get(input.name)?.model;
    return model ? { ...input, text: { model } } : input;
  });
  const [encoding, table] = [{ ...given.encoding, inputs }, takeTableRows(given.table, given.rows)];
  return { encoding, X: yield* encodeFeatures(encoding, table, { training: true, texts: fits }) };
}

export function fitTexts(given: EncodedTable): WithScores {
  const fits = new Map<string, TextScores>();
  for (const name of unfittedTexts(given.encoding))
    fits.set(name, scoreTexts(runBlocking(textRows(given, name))));
  return runBlocking(withScores(given, fits));
}

export async function fitTextsAsync(
  given: EncodedTable,
  signal?: AbortSignal,
): Promise<WithScores> {
  const fits = new Map<string, TextScores>();
  for (const name of unfittedTexts(given.encoding)) {
    const args = [flatten(await runYielding(textRows(given, name), signal))];
    const request = { estimator: 'TextClassifier', step: 'scoreTexts', args } as const;
    fits.set(name, (await runInBackground('fits', request, { signal })) as TextScores);
  }
  return runYielding(withScores(given, fits), signal);
}
