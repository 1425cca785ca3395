import { sum } from '../linalg/elementwise.js';
import type { InputRows } from '../linalg/input.js';
import { FRACTION, rule } from '../options.js';
import type { FitOptions } from '../rows/fit-options.js';
import { NO_TARGETS } from '../rows/rows.js';
import type { Encoded } from '../rows/targets.js';
import { inSlices, runBlocking, runYielding, type Sliced } from '../slices.js';
import type { AsyncFitOptions, AsyncOptions } from './call-options.js';
import { Estimator, FITTED } from './estimator.js';
import type { AnyMethod } from './method.js';

export const DETECTOR_RULES = {
  outlierShare: rule(FRACTION, 0.1, 'the share of the training rows that lies past the threshold'),
};

/** A method whose `evaluate` gives one column of scores, higher for stranger rows. */
type Detecting = AnyMethod<{ readonly threshold: number }>;

/** The least score that at most `share` of the total weight exceeds. */
export function thresholdFor(
  scores: Float64Array,
  weights: Float64Array | null,
  share: number,
): number {
  if (!weights) return scores.toSorted()[scores.length - 1 - Math.floor(share * scores.length)];
  const highestFirst = [...scores.keys()].sort((a, b) => scores[b] - scores[a]);
  const allowed = share * sum(weights);
  let passed = 0;
  for (const i of highestFirst) {
    passed += weights[i];
    if (passed > allowed) return scores[i];
  }
  return scores[highestFirst[scores.length - 1]];
}

function* flagOutliers(scores: Float64Array, threshold: number): Sliced<boolean[]> {
  const flags: boolean[] = [];
  yield* inSlices(scores.length, 1, (begin, end) => {
    for (let i = begin; i < end; i++) flags.push(scores[i] > threshold);
  });
  return flags;
}

export abstract class AnomalyDetector<M extends Detecting = Detecting> extends Estimator<M> {
  /** Rows whose `anomalyScore` is above this are outliers. */
  get threshold(): number {
    return this[FITTED].state.threshold;
  }

  /**
   * Learns from normal rows alone. If it fails, the model stays as it was.
   * @param y ignored
   */
  fit(X: InputRows, y?: unknown, options?: FitOptions): this {
    return this.fitNow(X, y, options);
  }

  /** As `fit`, on another thread. The model answers from its old state until the fit ends. */
  fitAsync(X: InputRows, y?: unknown, options?: AsyncFitOptions): Promise<this> {
    return this.fitLater(X, y, options);
  }

  /** A score for each row: the higher, the less like the training rows. */
  anomalyScore(X: InputRows): Float64Array {
    return this.evaluateNow(X).data;
  }

  /** As `anomalyScore`, on another thread. */
  async anomalyScoreAsync(X: InputRows, options?: AsyncOptions): Promise<Float64Array> {
    return (await this.evaluateLater(X, options)).outputs.data;
  }

  /** True for each row that is an outlier. */
  predict(X: InputRows): boolean[] {
    return runBlocking(flagOutliers(this.anomalyScore(X), this.threshold));
  }

  /** As `predict`, on another thread. */
  async predictAsync(X: InputRows, options?: AsyncOptions): Promise<boolean[]> {
    // Taken now, since a refit may end in the meantime.
    const { threshold } = this;
    const scores = await this.anomalyScoreAsync(X, options);
    return runYielding(flagOutliers(scores, threshold), options?.signal);
  }

  // biome-ignore lint/correctness/useYield: there is nothing to read
  protected *encodeTargets(): Sliced<Encoded> {
    return { targets: NO_TARGETS, coding: {} };
  }
}
