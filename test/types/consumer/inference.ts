// What the compiler knows of predictions, labels and options.
import {
  CrfsSelector,
  ElmClassifier,
  ElmRegressor,
  gridSearch,
  type Label,
  loadModel,
  type Matrix,
  OsElmClassifier,
  Pipeline,
  randomSearch,
  TextClassifier,
  VbElmRegressor,
} from 'ulmus';
import { numbers, rows, typeOf, words, X } from './support.js';

// A regressor's prediction can be indexed, wherever the model came from.
const regressor = new ElmRegressor();
regressor.fit(X, numbers);
typeOf(regressor.predict(X)[0]).is<number>();
typeOf((await regressor.predictAsync(X))[numbers.length - 1]).is<number>();
typeOf((await loadModel('model', ElmRegressor)).predict(X)[0]).is<number>();
typeOf(new Pipeline([regressor]).predict(rows)[0]).is<number>();
typeOf(new Pipeline([regressor]).fit(rows, 'price').predict(rows)[0]).is<number>();
typeOf((await loadModel<Pipeline<ElmRegressor>>('model', Pipeline)).predict(rows)[0]).is<number>();
typeOf((await loadModel('model', Pipeline)).predict(rows)[0]).is<Label>();
typeOf((await loadModel('model')).predict(X)[0]).is<Label>();
typeOf(gridSearch(regressor, X, numbers, {}).model.predict(X)[0]).is<number>();
typeOf(new VbElmRegressor().predictInterval(X).lower[0]).is<number>();

// What is known to be a matrix has nothing at an index.
typeOf(regressor.fit(X, X).predict(X)).is<Matrix<Float64Array>>();
typeOf(regressor.fit(X, X).predict(X)[0]).is<undefined>();
typeOf(new ElmClassifier().predictProba(X)[0]).is<undefined>();

// Labels come out as they went in.
declare const species: ('cat' | 'dog')[];
const classifier = new ElmClassifier();
const pipeline = new Pipeline([new CrfsSelector(), classifier]);
typeOf(classifier.fit(X, species).predict(X)).is<typeof species>();
typeOf(pipeline.fit(rows, species).predict(rows)).is<typeof species>();
typeOf(pipeline.fit(rows, species).classes[0]).is<'cat' | 'dog'>();
typeOf(await (await pipeline.fitAsync(rows, words)).predictAsync(rows)).is<string[]>();
typeOf(pipeline.fit(rows, new Uint8Array(1)).predict(rows)).is<number[]>();
typeOf(pipeline.fit(rows, 'species').predict(rows)).is<Label[]>();
typeOf(pipeline.fit(rows, words[0]).predict(rows)).is<Label[]>();
typeOf(pipeline.fit(rows, -1).predict(rows)).is<Label[]>();
typeOf(gridSearch(classifier, X, species, {}).model.predict(X)).is<typeof species>();
typeOf(randomSearch(pipeline, rows, species, {}).model.predict(rows)).is<typeof species>();
typeOf(gridSearch(pipeline, rows, 'species', {}).model.predict(rows)).is<Label[]>();

// An update adds labels, and a fit starts anew.
const online = new OsElmClassifier();
const updated = online.fit(X, ['a']).partialFit(X, ['c']);
typeOf(updated.predict(X)).is<('a' | 'c')[]>();
typeOf(updated.freeze().predict(X)).is<('a' | 'c')[]>();
typeOf(updated.partialFit(X, ['d']).predict(X)).is<('a' | 'c' | 'd')[]>();
typeOf(updated.fit(X, [1]).predict(X)).is<1[]>();
typeOf(online.partialFit(X, ['a']).partialFit(X, ['c']).predict(X)).is<('a' | 'c')[]>();
typeOf((await online.fitAsync(X, ['a'])).partialFit(X, ['c']).predict(X)).is<('a' | 'c')[]>();
typeOf(gridSearch(online, X, ['a'], {}).model.partialFit(X, ['c']).predict(X)).is<('a' | 'c')[]>();
typeOf(new Pipeline([online]).fit(rows, ['a']).partialFit(rows, ['c']).predict(rows)).is<
  ('a' | 'c')[]
>();

// A search checks its options, and gives back those that it varied.
const { best } = gridSearch(classifier, X, words, { nodes: [10], ridge: [1, 'auto'] });
typeOf(best.options.nodes).is<number>();
typeOf(best.options.ridge).is<number | 'auto'>();
typeOf(best.options.seed).is<unknown>();
typeOf(gridSearch(classifier, X, words, { gain: [1] }).best.options.gain).is<number | undefined>();
const space = { nodes: { from: 10, to: 100 }, scale: ['max', 'none'] };
typeOf(randomSearch(classifier, X, words, space).trials[0].options.nodes).is<number>();
typeOf(randomSearch(pipeline, rows, words, space).best.options.nodes).is<number>();
// @ts-expect-error: no such option
gridSearch(classifier, X, words, { nodes: [10], node: [10] });
// @ts-expect-error: no such activation
gridSearch(classifier, X, words, { activation: ['tan'] });
// @ts-expect-error: nodes is a number
gridSearch(classifier, X, words, { nodes: words });
// @ts-expect-error: a grid has no ranges
gridSearch(classifier, X, words, { nodes: { from: 1, to: 2 } });
// @ts-expect-error: no such option
gridSearch(pipeline, rows, words, { nodes: [10], node: [10] });
// @ts-expect-error: no such activation
randomSearch(pipeline, rows, words, { activation: ['tan'] });
// @ts-expect-error: nodes is a number
gridSearch(pipeline, rows, words, { nodes: ['many'] });

// A text classifier answers null only if it is allowed to refuse.
typeOf(new TextClassifier().fit(['a text'], words).predict(['another'])[0]).is<string>();
const wary = new TextClassifier({ refusalShare: 0.05 });
typeOf(wary.fit(['a text'], words).predict(['another'])[0]).is<string | null>();
typeOf((await loadModel('model', TextClassifier)).predict(['another'])[0]).is<Label | null>();
typeOf(new Pipeline([wary]).predict(rows)[0]).is<Label | null>();
