import { Matrix } from 'ulmus';
import { dragTargets, shiftTargets } from '#lib/kernels/margin';

export const paper =
  'Zhang, Wang, Xiang and Liu, "Retargeted Least Squares Regression Algorithm": the six rows of Table I. Its accuracies are only drawn; for figures on COIL-20, see lrdlsr.';

const ROWS = [
  // class from 1, outputs, published losses of DLSR and ReLSR
  [1, [1.5, 0, 0], 0, 0],
  [1, [1, -0.5, -0.5], 0, 0],
  [2, [0.5, 1.5, 0.5], 0.5, 0],
  [2, [-0.5, 1.5, 0.5], 0.25, 0],
  [3, [0.2, 0.2, 0.8], 0.12, 0.11],
  [3, [-0.2, 0.2, 0.6], 0.2, 0.18],
];

export const cases = ROWS.flatMap(([label, outputs, dlsr, relsr]) =>
  [
    ['DLSR', dragTargets, dlsr],
    ['ReLSR', shiftTargets, relsr],
  ].map(([method, step, published]) => ({
    name: `${method}, loss of one row`,
    published,
    settings: `class ${label}, outputs ${outputs.join(', ')}`,
    // The table has two decimals.
    target: { atLeast: Math.max(published - 0.005, 0), atMost: published + 0.005 },
    run() {
      const { data } = step(new Matrix(1, 3, Float64Array.from(outputs)), Int32Array.of(label - 1));
      return outputs.reduce((sum, value, k) => sum + (value - data[k]) ** 2, 0);
    },
  })),
);
