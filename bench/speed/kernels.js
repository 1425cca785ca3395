import { ApproxKernelElmClassifier, KernelElmClassifier } from 'ulmus';
import { dataSet } from '../harness/data.js';
import { measure } from '../harness/measure.js';
import { printTable, printTargets } from '../harness/table.js';
import { peerTrial, trial } from '../harness/trial.js';

export const title = 'Kernel ELMs on letter, beside scikit-learn';

/** The settings of Huang, Zhou, Ding and Zhang for these data. */
const KERNEL = { gamma: 4, ridge: 1 / 8 };
const [EXACT_ROWS, APPROXIMATE_ROWS, TEST_ROWS, LANDMARKS] = [10_000, 16_000, 4000, 2000];

export function run() {
  const pair = (peer, rows, options) => ({
    theirs: peerTrial('kernels', peer, rows, options),
    ours: trial(import.meta.url, 'fitLetter', rows, options),
  });
  const exact = pair('kernel_ridge', EXACT_ROWS, KERNEL);
  const approximate = ['float64', 'float32'].map((precision) => ({
    precision,
    ...pair('nystroem', APPROXIMATE_ROWS, { ...KERNEL, nodes: LANDMARKS, precision }),
  }));
  printTable(
    [
      [`KernelRidge, ${EXACT_ROWS} rows`, exact.theirs],
      [`Ulmus kernel ELM, ${EXACT_ROWS} rows`, exact.ours],
      ...approximate.flatMap(({ precision, theirs, ours }) => [
        [`Nystroem + Ridge, ${LANDMARKS} landmarks, ${precision}`, theirs],
        [`Ulmus RAKELM, ${LANDMARKS} landmarks, ${precision}`, ours],
      ]),
    ].map(([side, { seconds, megabytes, accuracy, core }]) => ({
      side,
      'fit (s)': seconds,
      'peak MB': megabytes,
      'accuracy (%)': accuracy,
      'BLAS core': core,
    })),
  );
  printTargets([
    [
      'kernel ELM: speed over KernelRidge',
      exact.theirs.seconds / exact.ours.seconds,
      { atLeast: 1.5 },
    ],
    [
      'kernel ELM: share of its memory',
      exact.ours.megabytes / exact.theirs.megabytes,
      { atMost: 0.5 },
    ],
    ...approximate.flatMap(({ precision, theirs, ours }) => [
      [`RAKELM ${precision}: speed over Nystroem`, theirs.seconds / ours.seconds, { atLeast: 2 }],
      // The two sides draw different landmarks.
      [
        `RAKELM ${precision}: points of accuracy gained`,
        ours.accuracy - theirs.accuracy,
        { atLeast: -0.5 },
      ],
    ]),
  ]);
}

export async function fitLetter(rows, options) {
  const { X, y } = dataSet('letter');
  const Model = options.nodes ? ApproxKernelElmClassifier : KernelElmClassifier;
  const model = new Model({ ...options, scale: 'minmax' });
  const { seconds, megabytes } = await measure(() => model.fit(X.slice(0, rows), y.slice(0, rows)));
  return {
    seconds,
    megabytes,
    accuracy: 100 * model.score(X.slice(-TEST_ROWS), y.slice(-TEST_ROWS)),
  };
}
