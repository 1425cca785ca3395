import { invalidInput } from '../../errors.js';
import { Estimator, FITTED, METHOD } from '../../estimator/estimator.js';
import type { Fitted } from '../../estimator/steps.js';
import type { Label } from '../../estimator/targets.js';
import { zeros } from '../../linalg/matrix.js';
import { type Options, oneOf, readOptions, rule } from '../../options.js';
import { type ElementType, Graph, type Value } from './graph.js';
import { evaluated } from './states.js';

export const ONNX_RULES = {
  precision: rule(
    oneOf(['float64', 'float32']),
    'float64',
    'the type of the input, the arithmetic and the outputs',
  ),
};

export type OnnxOptions = Options<typeof ONNX_RULES>;

const ROWS = 'rows';

/**
 * A fitted model as the bytes of an ONNX file, its scaler included. The input is `X`. A classifier
 * gives `label`, `probabilities` and `scores`, and a regressor gives `prediction`.
 * A model that is not a feature map and a linear readout is refused as `UNSUPPORTED`.
 *
 * @example await writeFile('model.onnx', toOnnx(model));
 */
export function toOnnx(model: Estimator, options?: OnnxOptions): Uint8Array {
  if (!(model instanceof Estimator)) throw invalidInput('model', 'an estimator', model);
  const graph = new Graph(readOptions(ONNX_RULES, options, 'toOnnx').precision);
  const fitted = model[FITTED];
  const { inputs, coding, state } = fitted;
  const outputs = evaluated(graph, model, graph.input('X', [ROWS, inputs]));
  if (coding.classes) addClassOutputs(graph, outputs, coding.classes, fitted);
  else if (coding.vector)
    graph.output('prediction', graph.apply('Squeeze', [outputs, graph.integers([1])]), [ROWS]);
  else {
    const { cols } = model[METHOD].evaluate(state, zeros(1, inputs));
    graph.output('prediction', outputs, [ROWS, cols]);
  }
  return graph.toBytes(
    model[METHOD].name,
    coding.classes ? { classes: JSON.stringify(coding.classes) } : {},
  );
}

function addClassOutputs(
  graph: Graph,
  scores: Value,
  classes: readonly Label[],
  { sharpness = 1 }: Fitted,
): void {
  const [labels, type] = labelConstant(graph, classes);
  const best = graph.apply('ArgMax', [scores], { axis: 1, keepdims: 0 });
  const probabilities = graph.apply('Softmax', [graph.apply('Mul', [scores, sharpness])]);
  graph.output('label', graph.apply('Gather', [labels, best]), [ROWS], type);
  graph.output('probabilities', probabilities, [ROWS, classes.length]);
  graph.output('scores', scores, [ROWS, classes.length]);
}

function labelConstant(graph: Graph, classes: readonly Label[]): [Value, ElementType] {
  const shape = [classes.length];
  if (typeof classes[0] === 'string')
    return [graph.constant('string', shape, classes.map(String)), 'string'];
  if (typeof classes[0] === 'boolean')
    return [graph.constant('boolean', shape, Uint8Array.from(classes, Number)), 'boolean'];
  const numbers = Float64Array.from(classes, Number);
  if (numbers.every(Number.isSafeInteger)) return [graph.integers(numbers), 'int64'];
  return [graph.constant('float64', shape, new Uint8Array(numbers.buffer)), 'float64'];
}
