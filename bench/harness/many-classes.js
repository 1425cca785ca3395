// Comparisons for the methods that choose their own size, on a problem that needs many nodes.
import { dataSet } from './data.js';
import { randomSplit, testAccuracy } from './protocol.js';

/** A row of a paper's table: `Class` with `options` on ten classes of 16 inputs. */
export function onTenLetters(Class, options = {}) {
  const given = Object.entries(options).map((entry) => entry.join(' '));
  return {
    name: `letters A to J, ${Class.name}`,
    measure: 'accuracy',
    settings: `5000 training rows, ${given.join(', ') || 'default options'}`,
    runs: 3,
    uncounted: 'not in the paper',
    run(seed) {
      const { X, y } = dataSet('letter');
      const data = { X: X.filter((_, i) => y[i] <= 'J'), y: y.filter((label) => label <= 'J') };
      return testAccuracy(new Class({ ...options, seed }), randomSplit(data, 5000, seed));
    },
  };
}
