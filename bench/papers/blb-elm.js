import { BlbElmClassifier, ElmClassifier } from 'ulmus';
import { splitAt } from '../../data/load.js';
import { waveform } from '../../data/problems.js';
import { dataSet } from '../harness/data.js';
import { testAccuracy } from '../harness/protocol.js';

export const paper =
  'Wang, He, Shang, Zhuang and Shi, "Extreme Learning Machine Ensemble Classifier for Large-Scale Data": Table 2.';

export const finding =
  "On waveform the vote beats one ELM as the paper says, but stays under its figure. On letter a member sees only 877 rows, or 34 of each letter, and the vote is five points short and worse than one ELM. The paper's ridge of 0 makes it worse still.";

export const protocol =
  'The sigmoid nodes and the exponent 0.7 are those of the paper, which gives neither the slope of its sigmoid nor any number of nodes or members. For letter, the gain and the ridge were chosen on the last 2000 training rows. One ELM has no ridge, as in the paper.';

const SIGMOID = { activation: 'sigmoid', weights: 'uniform', biases: 'uniform', gain: 1.5 };

const onWaveform = (Class, options) => ({
  measure: 'accuracy',
  runs: 20,
  run: (seed) =>
    testAccuracy(new Class({ ...SIGMOID, ...options, seed }), splitAt(waveform(5000, seed), 3000)),
});

const onLetter = (Class, options) => ({
  measure: 'accuracy',
  run: (seed) =>
    testAccuracy(
      new Class({ ...SIGMOID, nodes: 1000, ...options, seed }),
      splitAt(dataSet('letter'), 16000),
    ),
});

export const cases = [
  {
    ...onWaveform(BlbElmClassifier, { exponent: 0.7, subsets: 50, nodes: 100 }),
    name: 'waveform, b-ELM',
    published: 86.75,
    settings: '3000 training rows, 50 members of 100 nodes, automatic ridge',
    rival: 'waveform, one ELM',
  },
  {
    ...onWaveform(ElmClassifier, { nodes: 100, ridge: 0 }),
    name: 'waveform, one ELM',
    published: 84.79,
    settings: '100 nodes',
    uncounted: 'a rival',
  },
  {
    ...onLetter(BlbElmClassifier, { exponent: 0.7, subsets: 50, ridge: 0.3 }),
    name: 'letter, b-ELM',
    published: 97.24,
    settings: '16000 training rows, 50 members of 1000 nodes, ridge 0.3',
    runs: 3,
    rival: 'letter, one ELM',
  },
  {
    ...onLetter(ElmClassifier, { ridge: 0 }),
    name: 'letter, one ELM',
    published: 93.54,
    settings: '1000 nodes',
    runs: 3,
    uncounted: 'a rival',
  },
  {
    ...onLetter(BlbElmClassifier, { exponent: 0.7, subsets: 50, nodes: 300, ridge: 0 }),
    name: "letter, b-ELM with the paper's ridge of 0",
    published: 97.24,
    settings: '50 members of 300 nodes',
    uncounted: 'other settings',
  },
  {
    ...onLetter(BlbElmClassifier, { exponent: 0.9, ridge: 0.3 }),
    name: 'letter, b-ELM with exponent 0.9',
    settings: '20 members of 1000 nodes on 6077 rows each, ridge 0.3',
    uncounted: 'not in the table',
  },
];
