// Methods that need only the statistics of a fixed feature map. Statistics add and subtract, so
// such a method can also learn from a stream, from shards, and from all rows less a fold.

import type { FeatureMap } from '../features/feature-map.js';
import { columnMoments, type Moments } from '../features/moments.js';
import type { Warp } from '../features/warp.js';
import { fitWarp, mayWarp, WARP_SAMPLE_ROWS, warpMoments, warpRows } from '../features/warp.js';
import { during } from '../linalg/progress.js';
import type { AnySettings, Rules, Settings } from '../options.js';
import { groupRows } from '../rows/distinct.js';
import { type Rows, selectRows, sliceRows } from '../rows/rows.js';
import type { SumsDetail } from '../solvers/sums/ridge-sums.js';
import type { TrainingSource } from '../solvers/sums/training-source.js';
import type { Learned } from './learned.js';

/** What is known of the rows before the feature map is fixed. */
export interface Survey {
  readonly moments: Moments;
  /**
   * Up to `sampleSize` distinct rows, stored as X is. Their choice and order look random but do
   * not depend on the order of the rows. Each has the total weight of its copies.
   */
  readonly sample: Rows;
}

/** Asks for the rows to be summed again: in more detail, or under another design. */
export interface AnotherPass<Design = unknown> {
  readonly wanted: Partial<SumsDetail>;
  readonly design?: Design;
}

/** A fit in two halves. All of these functions are pure, as a method's are. */
export interface Additive<
  R extends Rules = Rules,
  Design = unknown,
  State = unknown,
  Report extends object = object,
> {
  /** The name of an option whose value needs the rows themselves, if there is one. */
  needsRows?(settings: Settings<R>): string | undefined;
  /** How many rows `design` wants to see; none if this is left out. */
  sampleSize?(settings: Settings<R>): number;
  /** Plain data: the feature map, and whatever else `solve` needs, such as a penalty matrix. */
  design(survey: Survey, settings: Settings<R>): Design;
  featureMap(design: Design): FeatureMap;
  /**
   * Whether the model is just the Cholesky ridge readout of a map that `ridge` does not affect.
   * A search then solves for many ridges and sizes from one set of sums.
   */
  isPlainRidge?(settings: Settings<R>): boolean;
  solve(design: Design, source: TrainingSource, settings: Settings<R>): Learned<State, Report>;
  /** As `solve`, for a source that can be read again. It may ask for finer sums instead. */
  solveOrAsk?(
    design: Design,
    source: TrainingSource,
    settings: Settings<R>,
  ): Learned<State, Report> | AnotherPass<Design>;
}

export function surveyRows(rows: Rows, sampleSize = 0): Survey {
  const { indices, weights } =
    sampleSize > 0 ? groupRows(rows, sampleSize) : { indices: [], weights: null };
  return {
    moments: columnMoments(rows.X, rows.weights),
    sample: { ...selectRows(rows, indices), weights },
  };
}

/** The rows that a survey must keep for the method's design and for the warp. */
export function surveySize(
  additive: Pick<Additive, 'sampleSize'> | undefined,
  settings: AnySettings,
): number {
  return Math.max(additive?.sampleSize?.(settings) ?? 0, mayWarp(settings) ? WARP_SAMPLE_ROWS : 0);
}

/**
 * The warp, if the settings call for one, and the survey as the method sees it after that.
 * It needs no second look at the rows, so a stream gets the design that rows in memory get.
 */
export function warpSurvey(
  additive: Pick<Additive, 'sampleSize'> | undefined,
  { moments, sample }: Survey,
  settings: AnySettings,
): { warp?: Warp | undefined; survey: Survey } {
  const first = (count: number): Rows => sliceRows(sample, 0, Math.min(count, sample.X.rows));
  const [quantiled, own] = [WARP_SAMPLE_ROWS, additive?.sampleSize?.(settings) ?? 0].map(first);
  const warp = mayWarp(settings) ? fitWarp(moments, quantiled, settings) : undefined;
  if (!warp) return { survey: { moments, sample: own } };
  return {
    warp,
    survey: { moments: warpMoments(warp, moments, quantiled), sample: warpRows(warp, own) },
  };
}

/** Both halves, on rows in memory. */
export function learnAdditive<R extends Rules, Design, State, Report extends object>(
  additive: Additive<R, Design, State, Report>,
  rows: Rows,
  settings: Settings<R>,
  survey?: Survey,
): Learned<State, Report> {
  const design = during('preparing', 0, 0.02, () =>
    additive.design(survey ?? surveyRows(rows, additive.sampleSize?.(settings)), settings),
  );
  return during('statistics', 0.02, 1, () => additive.solve(design, { rows }, settings));
}

/**
 * How many rows of a stream it takes to fix the scaler and the feature map. The first batch does,
 * unless it is tiny; if rows come a few at a time, a fair number are waited for.
 */
export function rowsToFixMap(earlierBatches: number): number {
  return earlierBatches === 0 ? 20 : 200;
}
