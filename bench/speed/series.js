import { SeriesElmClassifier } from 'ulmus';
import { seriesSet } from '../harness/series.js';
import { printTable, printTargets } from '../harness/table.js';
import { alternate, peerTrial, trial } from '../harness/trial.js';

export const title = 'Ten sets of the UCR archive, beside the MiniRocket of aeon';
export const slow = true;

/** The accuracies of Dempster, Schmidt and Webb on the standard splits. */
const PUBLISHED = {
  Adiac: 81.84,
  CricketX: 81.54,
  Earthquakes: 74.82,
  FaceAll: 80.83,
  FiftyWords: 83.96,
  GunPoint: 99.33,
  ItalyPowerDemand: 96.89,
  OSULeaf: 95.87,
  PhalangesOutlinesCorrect: 83.22,
  Strawberry: 98.38,
};
/** The sets, the seeds, and the set of a first fit that is not timed. */
const PLAN = [Object.keys(PUBLISHED), [0, 1, 2], 'GunPoint'];

const total = (values) => values.reduce((a, b) => a + b);
const mean = (values) => total(values) / values.length;
const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

const overall = ({ sets }) => ({
  sets,
  accuracy: mean(sets.map(({ accuracy }) => accuracy)),
  seconds: total(sets.map(({ seconds }) => seconds)),
});

export function run() {
  const { ours, aeon } = alternate({
    ours: () => overall(trial(import.meta.url, 'fitSets', ...PLAN)),
    aeon: () => overall(peerTrial('minirocket', 'fit_sets', ...PLAN)),
  });
  const lineOf = (set, published, own, peer) => ({
    set,
    'published (%)': published,
    'Ulmus (%)': own.accuracy,
    'aeon (%)': peer.accuracy,
    'Ulmus (s)': own.seconds,
    'aeon (s)': peer.seconds,
    ratio: peer.seconds / own.seconds,
  });
  const all = lineOf('all', mean(Object.values(PUBLISHED)), ours, aeon);
  printTable([
    ...Object.entries(PUBLISHED).map((entry, k) => lineOf(...entry, ours.sets[k], aeon.sets[k])),
    all,
  ]);
  printTargets([
    ['mean accuracy (%)', all['Ulmus (%)'], { atLeast: all['published (%)'] - 0.5 }],
    ['speed over aeon', all.ratio, { atLeast: 3 }],
  ]);
}

function fitSet(name, seeds) {
  const { train, test } = seriesSet(name);
  const fits = seeds.map((seed) => {
    const start = performance.now();
    const model = new SeriesElmClassifier({ seed }).fit(train.X, train.y);
    return [(performance.now() - start) / 1000, 100 * model.score(test.X, test.y)];
  });
  return {
    seconds: median(fits.map(([seconds]) => seconds)),
    accuracy: mean(fits.map(([, accuracy]) => accuracy)),
  };
}

export function fitSets(names, seeds, warmUp) {
  fitSet(warmUp, [0]);
  return { sets: names.map((name) => fitSet(name, seeds)) };
}
