// Cross-validation the slow, obvious way: the reference for subtraction and for ridge paths.
import { metrics } from 'ulmus';

export const foldsInTurn = (rows, count) => Array.from({ length: rows }, (_, i) => i % count);

/** Fits `model` to all but each fold in turn. `folds` names the fold of each row. */
export function slowScores(model, X, y, { folds, metric, sampleWeight }) {
  return [...new Set(folds)].map((fold) => {
    const [train, held] = [false, true].map(
      (side) => (rows) => rows?.filter((_, i) => (folds[i] === fold) === side),
    );
    model.fit(train(X), train(y), { sampleWeight: train(sampleWeight) });
    const options = { sampleWeight: held(sampleWeight) };
    return ['auc', 'logLoss'].includes(metric)
      ? metrics[metric](held(y), model.predictProba(held(X)), {
          ...options,
          classes: model.classes,
        })
      : metrics[metric](held(y), model.predict(held(X)), options);
  });
}
