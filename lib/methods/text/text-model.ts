// A linear model of the TF-IDF of n-grams: DLSR for classes, and ridge regression for values.

import { fitVocabulary, type Vocabulary, weighNgrams } from '../../features/tf-idf.js';
import { type ByteWeights, quantizeRows, sparseOutputs } from '../../kernels/sparse-products.js';
import type { Matrix64 } from '../../linalg/matrix.js';
import { during } from '../../linalg/progress.js';
import type { SparseMatrix } from '../../linalg/sparse-matrix.js';
import { integer, POSITIVE, readOptions, rule, SEED, type Settings } from '../../options.js';
import { isLabelled } from '../../rows/rows.js';
import { iterationRules } from '../../solvers/iteration.js';
import { type CrossFit, crossFit, type Folding } from '../../solvers/sparse/cross-fit.js';
import type { SparseRows } from '../../solvers/sparse/dual-descent.js';

export const TEXT_MODEL_RULES = {
  ridge: rule(POSITIVE, 0.5, 'the penalty on the weights of the n-grams'),
  maxNgrams: rule(integer(1), 500_000, 'the most n-grams that are kept, commonest first'),
  ...iterationRules({ maxIterations: 200, tolerance: 0.03 }, 'the relative change of the scores'),
  seed: SEED,
};

/**
 * With so many classes, intercepts are small and help. With fewer, one class could get a high score
 * for a text of unknown words, so there are none.
 */
const MANY_CLASSES = 10;

export interface TextModel {
  readonly vocabulary: Vocabulary;
  /** A row for each known n-gram, and a column for each output. */
  readonly weights: ByteWeights;
  readonly intercept: Float64Array;
}

/** @param rows counts of n-grams */
export function fitTextModel(
  rows: SparseRows,
  settings: Settings<typeof TEXT_MODEL_RULES>,
  folding: Folding,
): { model: TextModel; fit: CrossFit<Float32Array> } {
  const vocabulary = during('preparing', 0, 0.05, () =>
    fitVocabulary(rows.X, rows.weights, settings.maxNgrams),
  );
  const X = during('preparing', 0.05, 0.1, () => weighNgrams(vocabulary, rows.X));
  const objective = isLabelled(rows)
    ? ({ rule: 'dragged', hasIntercept: rows.targets.width >= MANY_CLASSES } as const)
    : ({ rule: 'fixed', hasIntercept: true } as const);
  const fit = during('iterating', 0.1, 1, () =>
    crossFit({ ...rows, X }, { ...settings, ...objective, type: Float32Array }, folding),
  );
  return {
    model: { vocabulary, weights: quantizeRows(fit.weights), intercept: fit.intercept },
    fit,
  };
}

export function textOutputs(model: TextModel, counts: SparseMatrix): Matrix64 {
  return sparseOutputs(weighNgrams(model.vocabulary, counts), model.weights, model.intercept);
}

/** A model, and what each of its rows scores in a fit that has not seen it. */
export interface TextScores {
  readonly model: TextModel;
  readonly scores: Matrix64;
}

const EVERY_FOLD = { count: 5, held: 5 };

/** @param rows counts of n-grams */
export function scoreTexts(rows: SparseRows): TextScores {
  const { model, fit } = fitTextModel(rows, readOptions(TEXT_MODEL_RULES, {}, 'text'), EVERY_FOLD);
  return { model, scores: fit.outputs };
}
