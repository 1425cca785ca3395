import { BroadLearningRegressor, Matrix, OsElmRegressor } from 'ulmus';
import { waves } from '../../data/random.js';
import { measure, secondsPerCall } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { peerTrial, trial } from '../harness/trial.js';

export const title = 'Online updates';

const [INPUTS, FIRST_ROWS, CALLS] = [20, 5000, 4000];

export function run() {
  const ours = trial(import.meta.url, 'updateAndPredict', 400).seconds;
  const [numpy, blas] = ['numpy', 'blas'].map(
    (form) =>
      peerTrial('os_elm', 'update_and_predict', 400, INPUTS, FIRST_ROWS, CALLS, form).seconds,
  );
  printTable(
    Object.entries({ Ulmus: ours, NumPy: numpy, "SciPy's SYMV and SYR": blas }).map(
      ([library, seconds]) => ({
        'one row and a prediction, 400 nodes': library,
        microseconds: 1e6 * seconds,
      }),
    ),
  );
  const removals = Object.keys(WIDE).map((name) => ({
    name,
    ...trial(import.meta.url, 'removal', name),
  }));
  printTable(
    removals.map(({ name, fit, forget }) => ({
      '1500 nodes': name,
      'ms to fit 20000 rows': 1000 * fit,
      'ms to remove 10 and predict': 1000 * forget,
    })),
  );
  const { error } = trial(import.meta.url, 'drift');
  printTargets([
    ['one-row update: speed over NumPy', numpy / ours, { atLeast: 3 }],
    ...removals.map(({ name, fit, forget }) => [
      `${name}: removal over retraining`,
      fit / forget,
      { atLeast: 20 },
    ]),
    ['a million one-row updates: error against fit', error, { atMost: 1e-8 }],
  ]);
}

export function updateAndPredict(nodes) {
  const { X, y } = waves(FIRST_ROWS + CALLS, INPUTS, 1);
  const model = new OsElmRegressor({ nodes }).fit(X.slice(0, FIRST_ROWS), y.slice(0, FIRST_ROWS));
  const step = (i) => model.partialFit([X[FIRST_ROWS + i]], [y[FIRST_ROWS + i]]).predict([X[i]]);
  return { seconds: secondsPerCall(step, CALLS) };
}

const WIDE = {
  'OS-ELM': () => new OsElmRegressor({ nodes: 1500 }),
  'broad learning': () => new BroadLearningRegressor({ nodes: 1400 }),
};

/** The mean over enough removals to include the solves that some of them bring on. */
export async function removal(name) {
  const [rows, removals] = [20_000, 27];
  const { X, y } = waves(rows, INPUTS, 1);
  const matrix = new Matrix(rows, INPUTS, Float64Array.from(X.flat()));
  const fit = () => WIDE[name]().fit(matrix, y);
  const [first, second] = [await measure(fit), await measure(fit)];
  const { seconds } = await measure(() => {
    for (let i = 0; i < 10 * removals; i += 10)
      second.value.forget(X.slice(i, i + 10), y.slice(i, i + 10)).predict([X[0]]);
  });
  return { fit: Math.min(first.seconds, second.seconds), forget: seconds / removals };
}

/** Each update is followed by a prediction, so that it is a covariance update. */
export function drift() {
  const { X, y } = waves(1_000_000, 4, 1);
  const make = () => new OsElmRegressor({ nodes: 30, ridge: 1e-6, scale: 'none' });
  const model = make();
  for (const [i, row] of X.entries()) model.partialFit([row], [y[i]]).predict([row]);
  const [online, batch] = [model, make().fit(X, y)].map((each) => each.predict(X.slice(0, 1000)));
  return {
    error: Math.hypot(...online.map((value, i) => value - batch[i])) / Math.hypot(...batch),
  };
}
