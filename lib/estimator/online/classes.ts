// The bases of models that go on learning after a fit.
import type { MatrixLike } from '../../linalg/input.js';
import type { FitOptions } from '../../rows/fit-options.js';
import type { Label, Values } from '../../rows/targets.js';
import { Classifier, type Labelled } from '../classifier.js';
import type { Method } from '../method.js';
import { type Predicting, Regressor } from '../regressor.js';
import { blank, forget, freeze, isWarmingUp, merge, partialFit } from './calls.js';

export abstract class OnlineClassifier<M extends Method = Method> extends Classifier<M> {
  /** Whether the scaler and the layer may still change, because too few rows have come. */
  get isWarmingUp(): boolean {
    return isWarmingUp(this);
  }

  /** Learns any number of further rows, whose labels may be new. If it fails, the model stays as it was. */
  partialFit<L extends Label>(
    X: MatrixLike,
    y: ArrayLike<L>,
    options?: FitOptions,
  ): Labelled<L> & this {
    return partialFit(this, X, y, options) as Labelled<L> & this;
  }

  /** A copy that can only predict, and is much smaller. */
  freeze(): this {
    return freeze(this);
  }
}

/** Its model depends on which rows it holds, and not on how they came. */
export abstract class ExactClassifier<M extends Method = Method> extends OnlineClassifier<M> {
  /** Removes rows that were learnt with these weights. The scaler and the layer stay as they are. */
  forget(X: MatrixLike, y: ArrayLike<Label>, options?: FitOptions): this {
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

export abstract class OnlineRegressor<M extends Method = Method> extends Regressor<M> {
  /** Whether the scaler and the layer may still change, because too few rows have come. */
  get isWarmingUp(): boolean {
    return isWarmingUp(this);
  }

  /** Learns any number of further rows. If it fails, the model stays as it was. */
  partialFit<Y extends Values>(X: MatrixLike, y: Y, options?: FitOptions): Predicting<Y> & this {
    return partialFit(this, X, y, options) as Predicting<Y> & this;
  }

  /** A copy that can only predict, and is much smaller. */
  freeze(): this {
    return freeze(this);
  }
}

/** Its model depends on which rows it holds, and not on how they came. */
export abstract class ExactRegressor<M extends Method = Method> extends OnlineRegressor<M> {
  /** Removes rows that were learnt with these weights. The scaler and the layer stay as they are. */
  forget(X: MatrixLike, y: Values, options?: FitOptions): this {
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
