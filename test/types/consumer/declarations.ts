// The compiler can write a declaration for whatever a call gives: no type in it lacks a public name.
import * as ulmus from 'ulmus';
import * as cluster from 'ulmus/cluster';
import { numbers, rows, words, X } from './support.js';

type Builtin = ArrayBufferView | ReadonlyMap<unknown, unknown> | Error;

/** What can be had from a `T` in a few steps, each a construction, a call or a member. */
type Reached<T, Steps extends unknown[] = [1, 1, 1, 1, 1]> = Steps extends [1, ...infer Rest]
  ? T extends new (
      ...args: never[]
    ) => infer Instance
    ? Instance | Reached<Instance, Rest>
    : T extends (...args: never[]) => infer Result
      ? Awaited<Result> | Reached<Awaited<Result>, Rest>
      : T extends readonly (infer Item)[] | AsyncIterable<infer Item>
        ? Reached<Item, Rest>
        : T extends Builtin
          ? never
          : T extends object
            ? Data<T> | { [Name in keyof T & string]: Reached<T[Name], Rest> }[keyof T & string]
            : never
  : never;

// In tuples, so that an unknown member does not swallow the others.
type Data<T> = {
  [Name in keyof T & string]: T[Name] extends (...args: never[]) => unknown ? never : [T[Name]];
}[keyof T & string];

declare function reached<T>(exports: T): { [Name in keyof T]: Reached<T[Name]> };

export const fromUlmus = reached(ulmus);
export const fromCluster = reached(cluster);

// Calls whose results depend on their arguments.
const { ElmClassifier, ElmRegressor, OsElmClassifier, Osspp, Pipeline } = ulmus;
const pipeline = new Pipeline([new Osspp(), new ElmClassifier()]);
const search = ulmus.gridSearch(new ElmClassifier(), X, words, {
  activation: ['tanh'],
  classWeight: ['balanced'],
  receptiveField: [undefined],
});
export const results = {
  classifier: new ElmClassifier().fit(X, words),
  regressor: new ElmRegressor().fit(X, X),
  online: new OsElmClassifier().fit(X, ['a']).partialFit(X, ['c']),
  propagation: new Osspp().propagate(words),
  pipeline: pipeline.fit(rows, words),
  steps: pipeline.steps,
  loaded: await ulmus.loadModel('model'),
  loadedPipeline: await ulmus.loadModel('model', Pipeline),
  split: ulmus.trainTestSplit(X, numbers),
  part: ulmus.trainTestSplit(await ulmus.readTable('rows.csv'), 'label').train,
  search,
  chosen: search.best.options,
  pipelineSearch: ulmus.randomSearch(pipeline, rows, 'label', { gain: { from: 1, to: 2 } }),
  confusion: ulmus.metrics.confusionMatrix(words, words),
  solution: ulmus.linalg.lstsq(X, numbers),
  stages: ([] as cluster.ClusterProgress[]).map(({ stage }) => stage),
  detectors: [] as ulmus.AnomalyDetector[],
};

export class Subclass extends OsElmClassifier {
  learn() {
    return [this.fit(X, words), this.options, this.report];
  }
}
