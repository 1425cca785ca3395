// Recognises the states whose `evaluate` is a chain of exportable stages.
import { UlmusError } from '../../errors.js';
import { type Estimator, FITTED, METHOD } from '../../estimator/estimator.js';
import type { LinearModel } from '../../features/optional-layer.js';
import type { Graph, Value } from './graph.js';
import { hidden, readOut, scaled } from './stages.js';

/** What `evaluate` gives for these rows. */
export function evaluated(graph: Graph, model: Estimator, rows: Value): Value {
  const state = model[FITTED].state as LinearModel;
  if ('readout' in state && 'layer' in state)
    return readOut(graph, state.readout, hidden(graph, state.layer, rows));
  if ('readout' in state && 'scaler' in state)
    return readOut(graph, state.readout, scaled(graph, state.scaler, rows));
  const reason = 'it is not a feature map and a linear readout';
  throw new UlmusError('UNSUPPORTED', `${model[METHOD].name} has no ONNX form: ${reason}`);
}
