import { type Estimator, METHOD } from '../estimator/estimator.js';
import type { Method } from '../estimator/method.js';
import * as estimators from '../methods/index.js';

export interface CatalogEntry {
  readonly method: Method;
  /** Checks the options, which may come from a file or the command line. */
  create(options?: unknown): Estimator;
}

type EstimatorClass = new (options?: unknown) => Estimator;

/** Every estimator, by its class name. */
export const CATALOG: ReadonlyMap<string, CatalogEntry> = new Map(
  Object.values(estimators as unknown as Record<string, EstimatorClass>).map((Class) => {
    const method = new Class()[METHOD];
    return [method.name, { method, create: (options) => new Class(options) }];
  }),
);
