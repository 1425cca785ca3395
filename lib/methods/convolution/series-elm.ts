// Dempster, Schmidt and Webb, "MiniRocket: A Very Fast (Almost) Deterministic Transform for Time
// Series Classification": fixed dilated filters, pooled over time, under a ridge readout.

import { defineMethod } from '../../estimator/method.js';
import { ExactClassifier, ExactRegressor } from '../../estimator/online/classes.js';
import { byteMap } from '../../features/feature-map.js';
import {
  drawSeriesNodes,
  SERIES_RULES,
  SERIES_SAMPLE_ROWS,
  seriesLength,
} from '../../features/series-nodes.js';
import { SERIES_FILTERS, type SeriesNodes, seriesLevels } from '../../kernels/series.js';
import { asDense } from '../../linalg/matrix.js';
import type { SeriesElmClassifierOptions, SeriesElmRegressorOptions } from '../../option-types.js';
import type { Settings } from '../../options.js';
import { convolutionMethod, labelRules, READOUT_RULES } from './readout.js';

const RULES = { ...SERIES_RULES, ...READOUT_RULES };

/** The sums that an online model keeps grow with the square of its nodes. */
const [USUAL_NODES, ONLINE_NODES] = [9996, 2016];

function nodeCount(columns: number, settings: Settings<typeof RULES>): number {
  seriesLength(columns, settings.channels);
  const { nodes = settings.online ? ONLINE_NODES : USUAL_NODES } = settings;
  return nodes - (nodes % SERIES_FILTERS);
}

const SHARED = convolutionMethod<typeof RULES, { readonly series: SeriesNodes }>({
  nodeCount,
  sampleSize: () => SERIES_SAMPLE_ROWS,
  design: ({ sample: { X } }, settings) => ({
    series: drawSeriesNodes(asDense(X), nodeCount(X.cols, settings), settings),
  }),
  featureMap: ({ series }) => byteMap(series.biases.length, (X) => seriesLevels(series, X)),
});

const REGRESSOR = defineMethod({
  ...SHARED,
  name: 'SeriesElmRegressor',
  summary: 'Convolutional nodes for signals, and a ridge solve (MiniRocket)',
  rules: RULES,
});

const CLASSIFIER = defineMethod({
  ...REGRESSOR,
  name: 'SeriesElmClassifier',
  rules: { ...RULES, ...labelRules(0) },
});

/**
 * Labels signals of equal length. A row of X is a series of at least nine moments, with the
 * channels of each moment together.
 *
 * @example
 * const model = new SeriesElmClassifier({ channels: 3 }).fit(recordings, gestures);
 * model.predict(newRecordings);
 */
export class SeriesElmClassifier extends ExactClassifier<typeof CLASSIFIER> {
  constructor(options?: SeriesElmClassifierOptions) {
    super(CLASSIFIER, options);
  }
}

/**
 * Predicts one or several numbers from a signal, which is laid out as for `SeriesElmClassifier`.
 *
 * @example
 * const model = new SeriesElmRegressor().fit(vibrations, speeds);
 * model.predict(newVibrations);
 */
export class SeriesElmRegressor extends ExactRegressor<typeof REGRESSOR> {
  constructor(options?: SeriesElmRegressorOptions) {
    super(REGRESSOR, options);
  }
}
