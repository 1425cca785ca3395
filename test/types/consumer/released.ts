// Programs that compile against release 0.1.0. Each must go on compiling as it stands.
import {
  type AnomalyDetector,
  type AsyncFitOptions,
  BroadLearningClassifier,
  type Classifier,
  CrfsSelector,
  crossValidate,
  ElmClassifier,
  ElmRegressor,
  type Estimator,
  type FitOptions,
  gridSearch,
  HlsOneClass,
  type KernelElmClassifier,
  type Label,
  linalg,
  loadModel,
  Matrix,
  type MatrixLike,
  metrics,
  OsElmClassifier,
  OsElmRegressor,
  Pipeline,
  type RandomSearchOptions,
  type Regressor,
  randomSearch,
  type Search,
  type SplitOptions,
  type Table,
  type TableLike,
  type Transformer,
  toOnnx,
  trainTestSplit,
  type ValidationOptions,
  VbElmRegressor,
} from 'ulmus';
import { numbers, rows, words, X } from './support.js';

declare function use<T>(...values: T[]): void;
declare const table: Table;
type Either = Float64Array | Matrix<Float64Array>;

// Telling a vector from a matrix.
const regressor = new ElmRegressor();
const piped = new Pipeline([regressor]).fit(rows, numbers);
const searched = gridSearch(regressor, X, numbers, { nodes: [10] }).model;
for (const p of [regressor.predict(X), piped.predict(rows), searched.predict(X)]) {
  use<Float64Array>(p instanceof Matrix ? p.data : p, p instanceof Float64Array ? p : p.data);
  use<Float64Array>('rows' in p ? p.data : p, 'length' in p ? p : p.data);
  use<Float64Array>(ArrayBuffer.isView(p) ? p : p.data, p as Float64Array);
  use<Matrix<Float64Array>>(p as Matrix<Float64Array>);
  use<Matrix>(p as Matrix);
  use<Either>(p);
  use<number>(metrics.rmse(numbers, p));
  if (p instanceof Matrix) use<Matrix>(p, linalg.gram(p), regressor.fit(p, p).predict(p));
}
const fromPipeline = piped.predict(rows);
use<Float64Array>(fromPipeline instanceof Float64Array ? fromPipeline : fromPipeline.data);
const fromSearch = searched.predict(X);
use<Float64Array>(fromSearch instanceof Float64Array ? fromSearch : fromSearch.data);
let column = regressor.predict(X);
if (!(column instanceof Matrix)) column = new Matrix(column.length, 1, column);
use<number[][]>(column.toArray());
use<Float64Array>(regressor.fit(X, numbers).predict(X));
use<Matrix<Float64Array>>(await regressor.fit(X, X).predictAsync(X));
use<Float64Array>(new OsElmRegressor().fit(X, numbers).partialFit(X, numbers).predict(X));
use<Either>(new VbElmRegressor().predictInterval(X).lower);

// The base types.
const classifier = new ElmClassifier().fit(X, words);
use<Estimator>(classifier, regressor, new CrfsSelector(), new HlsOneClass());
use<Classifier>(classifier, new OsElmClassifier(), new BroadLearningClassifier().fit(X, words));
use<Regressor>(regressor, searched, new OsElmRegressor());
use<Transformer>(new CrfsSelector());
use<AnomalyDetector>(new HlsOneClass());
use<Pipeline>(piped, new Pipeline([new CrfsSelector(), classifier]).fit(rows, words));
use<Pipeline<Regressor>>(piped);
use<Pipeline<ElmClassifier>>(await loadModel('model', Pipeline));
use<Matrix>({ rows: 1, cols: 1, data: new Float32Array(1), toArray: () => [[0]] });
declare const some: Classifier;
use<ElmClassifier>(some as ElmClassifier);
use<unknown>(some.options.nodes, 'ridge' in some.report && some.report.ridge);
use<'held-out' | 'training'>(some.report.calibration);
if (some instanceof OsElmClassifier) use<boolean>(some.partialFit(X, words).isWarmingUp);
if (some instanceof ElmClassifier) use<number>(some.options.nodes, some.report.ridge);

// Subclasses.
class Clipped extends ElmRegressor {
  override predict(X: MatrixLike): Either {
    return super.predict(X);
  }
  override async predictAsync(X: MatrixLike): Promise<Either> {
    return this.predict(X);
  }
}
class Timed extends OsElmRegressor {
  override fit<Y extends ArrayLike<number> | MatrixLike>(
    X: MatrixLike,
    y: Y,
    options?: FitOptions,
  ) {
    return super.fit(X, y, options);
  }
  override partialFit<Y extends ArrayLike<number> | MatrixLike>(
    X: MatrixLike,
    y: Y,
    options?: FitOptions,
  ) {
    return super.partialFit(X, y, options);
  }
}
class Logged extends OsElmClassifier {
  constructor(options?: ConstructorParameters<typeof OsElmClassifier>[0]) {
    super({ ...options, seed: 1 });
  }
  override fit<L extends Label>(X: MatrixLike, y: ArrayLike<L>, options?: FitOptions) {
    return super.fit(X, y, options);
  }
  override partialFit<L extends Label>(X: MatrixLike, y: ArrayLike<L>, options?: FitOptions) {
    return super.partialFit(X, y, options);
  }
  override get report() {
    return { ...super.report, logged: true };
  }
  learn(y: string[]): string[] {
    return this.fit(X, y).partialFit(X, y).predict(X);
  }
}
class Audited<Last extends Estimator> extends Pipeline<Last> {
  override fit(...args: Parameters<Pipeline['fit']>): this {
    return super.fit(...args);
  }
  override fitAsync(X: TableLike, y?: string, options?: AsyncFitOptions): Promise<this> {
    return super.fitAsync(X, y, options);
  }
  override partialFit(X: TableLike, y?: string[]): this {
    return super.partialFit(X, y);
  }
  override get classes(): Label[] {
    return super.classes;
  }
}
class Named extends Pipeline<ElmClassifier> {
  override predict(X: TableLike): Label[] {
    return super.predict(X);
  }
  learn(): this {
    return this.fit(rows, words);
  }
}
class Square<Data extends Float32Array | Float64Array> extends Matrix<Data> {
  diagonal(): Matrix {
    return linalg.gram(this);
  }
}
use<Regressor>(new Clipped(), new Timed());
use<Classifier>(new Logged().fit(X, words));
use<Pipeline>(new Audited([classifier]), new Named([classifier]).fit(rows, words).learn());
use<Matrix>(new Square(1, 1, new Float64Array(1)));

// Generic helpers.
export function labelsOf<L extends Label>(y: L[]): L[][] {
  const online = new OsElmClassifier().fit(X, y).partialFit(X, y);
  return [online.predict(X), online.classes, new OsElmClassifier().partialFit(X, y).predict(X)];
}
export function pipedLabels<L extends Label>(y: L[]): Label[] {
  return new Pipeline([new ElmClassifier()]).fit(rows, y).predict(rows);
}
export function refit<M extends Classifier>(model: M): [M, string[], number] {
  return [model.fit(X, words), model.fit(X, words).classes, model.report.iterations];
}
export function chain<E extends Estimator>(last: E): Pipeline<E> {
  return new Pipeline<E>([last]).fit(rows, words);
}
export function settingsOf<E extends Estimator>(model: E): [E['options'], E['report']] {
  return [model.options, model.report];
}
export function tuned<M extends Classifier>(model: M): M {
  return gridSearch(model, X, words, {} as never).model;
}

// A model of one of several kinds.
declare const anyPipeline: Pipeline<ElmClassifier> | Pipeline<ElmRegressor>;
declare const bareOrNot: ElmClassifier | Pipeline;
declare const onlineOrNot: ElmClassifier | OsElmClassifier;
use<unknown>(anyPipeline.fit(rows, numbers).predict(rows), bareOrNot.fit(X, words).predict(X));
use<string[]>(onlineOrNot.fit(X, words).predict(X));
declare const labeller: Classifier | Pipeline;
use<Classifier | Pipeline>(labeller.fit(X, words), await labeller.fitAsync(X, words));
use<unknown>(labeller.fit(X, numbers, { sampleWeight: numbers }).predict(X));
declare const valuer: Regressor | Pipeline<Regressor>;
use<Regressor | Pipeline>(valuer.fit(X, numbers), valuer.fit(X, X), valuer.fit(X, column));
use<unknown>((await valuer.fitAsync(X, numbers)).predict(X));
declare const learner: OsElmRegressor | Pipeline<OsElmRegressor>;
use<Either>(learner.fit(X, numbers).partialFit(X, numbers).predict(X));
declare const sorter: OsElmClassifier | Pipeline<OsElmClassifier>;
use<Label[]>(sorter.partialFit(X, words).predict(X), sorter.fit(X, words).predict(X));
declare const detector: AnomalyDetector | Pipeline;
declare const transformer: Transformer | Pipeline;
use<unknown>(detector.fit(X), transformer.fit(X), transformer.fit(X, words));
declare const twoRegressors: ElmRegressor | OsElmRegressor;
use<Float64Array>(twoRegressors.fit(X, numbers).predict(X));
use<Matrix>(twoRegressors.fit(X, X).predict(X), (await twoRegressors.fitAsync(X, X)).predict(X));
use<Float64Array>(regressor.fit<number[]>(X, numbers).predict(X));
use<Pipeline>(
  new Pipeline([new CrfsSelector() as Estimator, some]),
  new Pipeline([] as Estimator[]),
);

// Variables that take another model later.
let online = new OsElmClassifier().fit(X, ['a', 'b']);
online = online.partialFit(X, ['c']);
let pipeline = new Pipeline([new ElmClassifier()]).fit(rows, words);
pipeline = new Pipeline([new ElmClassifier()]).fit(table, ['a']);
pipeline = pipeline.fit(table, 'label');
pipeline = await loadModel('model', Pipeline);
pipeline = gridSearch(pipeline, table, 'label', { nodes: [1] }).model;
let prices = new Pipeline([regressor]).fit(rows, numbers);
prices = new Pipeline([regressor]);
prices = new Pipeline([regressor]).fit(rows, X);
let found = gridSearch(new ElmClassifier(), X, words, { nodes: [1] });
found = gridSearch(new ElmClassifier(), X, words, { ridge: [1], gain: [1] });
found = randomSearch(new ElmClassifier(), X, words, { gain: { from: 1, to: 2 } });
let leader = found.best;
leader = gridSearch(new ElmClassifier(), X, words, { seed: [1] }).trials[0];
let tried = gridSearch(new Pipeline([classifier]), rows, words, { nodes: [1] });
tried = gridSearch(new Pipeline([classifier]), rows, words, { 'ElmClassifier.seed': [1] });
use<unknown>(prices, leader, tried);
use<Uint8Array>(toOnnx(online), toOnnx(pipeline));

// Options.
const options: NonNullable<ConstructorParameters<typeof ElmClassifier>[0]> = { gain: undefined };
options.nodes = 10;
options.classWeight = new Map([['a', 2]]);
options.receptiveField = { width: 28, height: 28 };
use<Record<string, unknown>>(options, classifier.options, piped.options);
use<Record<string, unknown>>(
  {} as SplitOptions,
  {} as ValidationOptions,
  {} as RandomSearchOptions,
);
use<ElmClassifier>(
  new ElmClassifier(classifier.options),
  new ElmClassifier({ ...regressor.options }),
);
use<Pipeline>(
  new Pipeline(piped.steps, piped.options),
  new Pipeline([some], { ignore: ['a', 1] as const }),
);
use<number>(
  crossValidate(piped, table, 'y', { folds: words, sampleWeight: new Float32Array(1) }).mean,
);

// Pipelines.
use<Label[]>(new Pipeline([classifier]).fit(table, 'label').predict(rows));
use<boolean>(
  new Pipeline([online]).fit(table, 'label').partialFit(rows, ['c']).predict(rows)[0] === 'a',
);
use<boolean>(
  new Pipeline([online]).fit(rows, ['a']).partialFit(table, 'label').predict(rows)[0] === 'c',
);
use<boolean[]>(new Pipeline([new HlsOneClass()]).fit(rows).predict(rows));
use<Pipeline>(
  piped.fit(table, { columns: ['a', 2] }),
  piped.fit(table, -1),
  piped.fit(rows, X),
  piped.fit(rows, column),
);
const loaded = await loadModel('model', Pipeline);
use<unknown>(loaded.predict(rows) as string[], loaded.predict(rows) as Float64Array, loaded.steps);

// Loading.
export function open<E extends Estimator | Pipeline>(type: {
  prototype: E;
  name: string;
}): Promise<E> {
  return loadModel('model', type);
}
use<ElmClassifier>(await loadModel('model', JSON.parse('null')));
use<Pipeline>(await loadModel<Pipeline>('model'));

// Searches.
declare const anyGrid: Record<string, unknown[]>;
declare const name: string;
const wideGrid = {
  activation: ['tanh', 'relu'],
  ridge: [1, 'auto'],
  'CrfsSelector.components': [2],
};
const chained = new Pipeline([new CrfsSelector(), new ElmClassifier()]);
use<Search<Pipeline>>(
  gridSearch(chained, table, 'label', wideGrid),
  gridSearch(chained, table, 'label', anyGrid),
  gridSearch(chained, table, 'label', { [name]: [1] }),
  gridSearch(chained, rows, words, { 'ElmClassifier.nodes': new Int32Array(2) }),
  gridSearch(loaded, table, 'label', { nodes: [1] }),
  gridSearch(chained as Pipeline, table, 'label', { nodes: [1] }),
  gridSearch(new Pipeline([some]), table, 'label', { nodes: [1] }),
  gridSearch<Pipeline<ElmClassifier>>(new Pipeline([classifier]), table, 'label', wideGrid),
  randomSearch(chained, table, 'label', { ...wideGrid, gain: { from: 1, to: 2 } }),
);
use<Search<ElmClassifier>>(
  gridSearch(new ElmClassifier(), X, words, { activation: ['relu'], gain: [undefined, 1] }),
  gridSearch(classifier, X, words, { receptiveField: [{ width: 2, height: 2 }] }),
  gridSearch<ElmClassifier>(classifier, X, words, { nodes: [1] }),
  randomSearch(classifier, X, words, { nodes: { from: 1, to: 9 } }, { trials: 2 }),
);
declare const either: ElmClassifier | KernelElmClassifier;
use<Search<Classifier>>(
  gridSearch(either, X, words, { ridge: [1] }),
  gridSearch(some, X, words, anyGrid),
);
use<Search<Regressor>>(gridSearch(regressor, X, X, {}), gridSearch(regressor, X, column, {}));
const { best, trials } = gridSearch(classifier, X, words, { nodes: [1, 2] });
use<unknown>(best.options[name], best.options.nodes as number, best.options.ridge);
use<ElmClassifier>(new ElmClassifier(best.options), new ElmClassifier({ ...trials[0].options }));
use<Record<string, unknown>>(best.options);
best.options.nodes = 3;
const { train, test } = trainTestSplit(X, words);
use<number>(classifier.fit(train.X, train.y).score(test.X, test.y));
