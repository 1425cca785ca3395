// What a running program finds: exports, and the fields of results.
import { blobs, waves } from '../../../data/random.js';

const SMALL = { nodes: 12, maxIterations: 2, groups: 2, groupSize: 3 };

/** An estimator with those of the options `wanted` that have a default in it. */
export function smallModel(Estimator, wanted = SMALL) {
  const { options } = new Estimator();
  return new Estimator(
    Object.fromEntries(Object.entries(wanted).filter(([name]) => name in options)),
  );
}

/** A fitted model of each class, by name. */
export function fitModels({ ulmus, estimators }) {
  const models = estimators.map((name) => [name, smallModel(ulmus[name])]);
  models.push(['Pipeline', new ulmus.Pipeline([smallModel(ulmus.OsElmClassifier)])]);
  for (const [name, model] of models) {
    // Nine columns make a square image, and the shortest series.
    const columns = 'channels' in model.options ? 9 : 5;
    const { X, y } = name.endsWith('Regressor') ? waves(30, columns, 1) : blobs(30, columns, 3, 1);
    model.fit(name === 'TextClassifier' ? X.map(String) : X, y);
  }
  return Object.fromEntries(models);
}

export function listValues({ entries, ulmus }, models, listing) {
  function listExports(subject, module) {
    for (const [name, value] of Object.entries(module)) {
      listing.add(`exports of ${subject}`, name);
      if (typeof value === 'object') listExports(name, value);
    }
  }
  for (const { name, module } of entries) listExports(name, module);
  for (const [name, { options, report }] of Object.entries(models))
    listing.addFields(`fields of ${name}`, { options, report });

  const { X, y } = blobs(30, 5, 3, 1);
  const model = smallModel(ulmus.ElmClassifier);
  listing.addFields('fields from', {
    info: ulmus.info(),
    trainTestSplit: ulmus.trainTestSplit(X, y),
    crossValidate: ulmus.crossValidate(model, X, y),
    gridSearch: ulmus.gridSearch(model, X, y, { ridge: [1] }),
    randomSearch: ulmus.randomSearch(model, X, y, { ridge: [1] }, { trials: 1 }),
    confusionMatrix: ulmus.metrics.confusionMatrix(y, y),
  });
}
