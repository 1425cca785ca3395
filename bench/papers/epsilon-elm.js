import { EpsilonElmRegressor } from 'ulmus';
import { sampleFunction } from '../../data/problems.js';
import { testRmse } from '../harness/protocol.js';

export const paper =
  'Balasundaram and Kapil, "On extreme learning machine for epsilon-insensitive regression in the primal by Newton method": Table 2, sigmoid nodes.';

const second = ([a, b, c, d, e]) =>
  0.79 + 1.27 * a * b + 1.56 * a * d + 3.42 * b * e + 2.06 * c * d * e;

function third([x, y]) {
  const bump = (a, b) => Math.exp(8 * ((x - a) ** 2 + (y - b) ** 2));
  return (40 * bump(0.5, 0.5)) / (bump(0.2, 0.7) + bump(0.7, 0.2));
}

const TABLE = [
  // function, its number, inputs, sharpness, published relative error
  [second, 2, 5, undefined, 0.0138],
  [second, 2, 5, 5, 0.0146],
  [third, 3, 2, undefined, 0.195],
  [third, 3, 2, 5, 0.1939],
];

export const cases = TABLE.map(([f, number, inputs, sharpness, published]) => ({
  name: `function ${number}, ${sharpness ? 'SELM-R' : 'ELM-R'}, relative error`,
  published,
  settings: '500 training rows, 200 nodes, epsilon 0.01, automatic ridge',
  trials: 20,
  target: { atMost: 1.1 * published },
  note:
    number === 3
      ? "The error is half the paper's, whose weights are all positive and whose ridge is at least 1e-6"
      : undefined,
  run(seed) {
    const train = sampleFunction(f, inputs, 500, 2 * seed, (random) => 0.4 * random() - 0.2);
    const test = sampleFunction(f, inputs, 1500, 2 * seed + 1);
    // Weights from 0 to 1 have the deviation 1 / sqrt(12).
    const layer = {
      nodes: 200,
      activation: 'sigmoid',
      weights: 'uniform',
      scale: 'none',
      gain: Math.sqrt(inputs / 12),
      seed,
    };
    const model = new EpsilonElmRegressor({ ...layer, epsilon: 0.01, sharpness });
    return testRmse(model, { train, test }) / (Math.hypot(...test.y) / Math.sqrt(test.y.length));
  },
}));
