import { EpsilonElmRegressor, gridSearch, metrics } from 'ulmus';
import { sampleFunction } from '../../data/problems.js';

export const paper =
  'Balasundaram and Kapil, "On extreme learning machine for epsilon-insensitive regression in the primal by Newton method": Table 2, sigmoid nodes.';

export const finding =
  "With the paper's positive weights and its grid of ridges, all four errors are close to the published ones.";

export const protocol =
  'As in the paper, 500 rows train, epsilon is 0.01, and the 200 nodes have weights and biases from 0 to 1. Cross-validation on the training rows chooses the ridge from its grid.';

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

const LAYER = { nodes: 200, activation: 'sigmoid', weights: 'positive', biases: 'positive' };
const GRID = { ridge: [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6] };

export const cases = TABLE.map(([f, number, inputs, sharpness, published]) => ({
  name: `function ${number}, ${sharpness ? 'SELM-R' : 'ELM-R'}`,
  measure: 'relative error',
  published,
  settings: sharpness ? `sharpness ${sharpness}` : 'no smoothing',
  runs: 10,
  run(seed) {
    const train = sampleFunction(f, inputs, 500, 2 * seed, (random) => 0.4 * random() - 0.2);
    const test = sampleFunction(f, inputs, 1500, 2 * seed + 1);
    // Weights from 0 to 1 have the deviation 1 / sqrt(12).
    const layer = { ...LAYER, gain: Math.sqrt(inputs / 12), scale: 'none', seed };
    const untuned = new EpsilonElmRegressor({ ...layer, epsilon: 0.01, sharpness });
    const { model } = gridSearch(untuned, train.X, train.y, GRID, { metric: 'rmse' });
    const size = Math.hypot(...test.y) / Math.sqrt(test.y.length);
    return metrics.rmse(test.y, model.predict(test.X)) / size;
  },
}));
