// The bases of models that go on learning after a fit.

import type { InputRows } from '../../linalg/input.js';
import type { FitOptions } from '../../rows/fit-options.js';
import type { Label, Values } from '../../rows/targets.js';
import type { AsyncFitOptions } from '../call-options.js';
import { Classifier, type Labelled } from '../classifier.js';
import type { AnyMethod, Method } from '../method.js';
import { type Predicting, Regressor } from '../regressor.js';
import type { StreamOptions } from '../stream/fit-stream.js';
import type { BatchSource } from '../stream/source.js';
import { blank, forget, freeze, isWarmingUp, merge, partialFit } from './calls.js';

/** As `Labelled`, for a model that may meet further labels. */
export interface LabelledOnline<L extends Label> extends Labelled<L> {
  /** Learns any number of further rows, whose labels may be new. If it fails, the model stays as it was. */
  partialFit<New extends Label>(
    X: InputRows,
    y: ArrayLike<New>,
    options?: FitOptions,
  ): LabelledOnline<L | New> & this;
}

/** The fits of `Classifier`, with results that pass their labels on to `partialFit`. */
export interface OnlineClassifier<M extends Method = AnyMethod> extends Classifier<M> {
  fit<L extends Label>(
    X: InputRows,
    y: ArrayLike<L>,
    options?: FitOptions,
  ): LabelledOnline<L> & this;
  fitAsync<L extends Label>(
    X: InputRows,
    y: ArrayLike<L>,
    options?: AsyncFitOptions,
  ): Promise<LabelledOnline<L> & this>;
  fitStream<L extends Label>(
    source: BatchSource<ArrayLike<L>>,
    options?: StreamOptions,
  ): Promise<LabelledOnline<L> & this>;
}

// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the interface lists inherited methods only
export abstract class OnlineClassifier<M extends Method = AnyMethod> extends Classifier<M> {
  /** Whether the scaler and the layer may still change, because too few rows have come. */
  get isWarmingUp(): boolean {
    return isWarmingUp(this);
  }

  /** Learns any number of further rows, whose labels may be new. If it fails, the model stays as it was. */
  partialFit<L extends Label>(
    X: InputRows,
    y: ArrayLike<L>,
    options?: FitOptions,
  ): LabelledOnline<L> & this {
    return partialFit(this, X, y, options) as LabelledOnline<L> & this;
  }

  /** A copy that can only predict, and is much smaller. */
  freeze(): this {
    return freeze(this);
  }
}

/** Its model depends on which rows it holds, and not on how they came. */
export abstract class ExactClassifier<M extends Method = AnyMethod> extends OnlineClassifier<M> {
  /** Removes rows that were learnt with these weights. The scaler and the layer stay as they are. */
  forget(X: InputRows, y: ArrayLike<Label>, options?: FitOptions): this {
    return forget(this, X, y, options);
  }

  /** Adds the rows that `other` holds. Both must have the same scaler and layer: see `blank`. */
  merge(other: ExactClassifier<M>): this {
    return merge(this, other);
  }

  /** A new model with this one's scaler and layer, and no rows. */
  blank(): this {
    return blank(this);
  }
}

export abstract class OnlineRegressor<M extends Method = AnyMethod> extends Regressor<M> {
  /** Whether the scaler and the layer may still change, because too few rows have come. */
  get isWarmingUp(): boolean {
    return isWarmingUp(this);
  }

  /** Learns any number of further rows. If it fails, the model stays as it was. */
  partialFit<Y extends Values>(X: InputRows, y: Y, options?: FitOptions): Predicting<Y> & this {
    return partialFit(this, X, y, options) as Predicting<Y> & this;
  }

  /** A copy that can only predict, and is much smaller. */
  freeze(): this {
    return freeze(this);
  }
}

/** Its model depends on which rows it holds, and not on how they came. */
export abstract class ExactRegressor<M extends Method = AnyMethod> extends OnlineRegressor<M> {
  /** Removes rows that were learnt with these weights. The scaler and the layer stay as they are. */
  forget(X: InputRows, y: Values, options?: FitOptions): this {
    return forget(this, X, y, options);
  }

  /** Adds the rows that `other` holds. Both must have the same scaler and layer: see `blank`. */
  merge(other: ExactRegressor<M>): this {
    return merge(this, other);
  }

  /** A new model with this one's scaler and layer, and no rows. */
  blank(): this {
    return blank(this);
  }
}
