import type { Encoding } from '../../data/encoder/encoding.js';
import { invalidInput, UlmusError } from '../../errors.js';
import { AnomalyDetector } from '../../estimator/anomaly-detector.js';
import { Estimator, FITTED, METHOD } from '../../estimator/estimator.js';
import { Transformer } from '../../estimator/transformer.js';
import { zeros } from '../../linalg/matrix.js';
import { type Options, oneOf, readOptions, rule } from '../../options.js';
import type { Label } from '../../rows/targets.js';
import type { Calibration } from '../../solvers/calibration.js';
import { holdsTrends, lastOf } from '../chain.js';
import { CHAIN, Pipeline } from '../pipeline.js';
import { encoded, inputColumns } from './encoder.js';
import { type ElementType, Graph, ROWS, type Value } from './graph.js';
import { picked, warped } from './stages.js';
import { evaluated } from './states.js';

export const ONNX_RULES = {
  precision: rule(
    oneOf(['float64', 'float32']),
    'float64',
    'the type of the input, the arithmetic and the outputs',
  ),
};

export type OnnxOptions = Options<typeof ONNX_RULES>;

/**
 * A fitted model as the bytes of an ONNX file, its scaler included. The input is `X`, and a
 * pipeline's columns of categories are the strings `categories`. A classifier gives `label`,
 * `probabilities` and `scores`, and a regressor gives `prediction`.
 * A model that votes, or searches its training rows, is refused as `UNSUPPORTED`.
 *
 * @example await writeFile('model.onnx', toOnnx(model));
 */
export function toOnnx(model: Estimator | Pipeline, options?: OnnxOptions): Uint8Array {
  if (!(model instanceof Estimator || model instanceof Pipeline))
    throw invalidInput('model', 'an estimator or a Pipeline', model);
  const graph = new Graph(readOptions(ONNX_RULES, options, 'toOnnx').precision);
  const encoding = model instanceof Pipeline ? model[CHAIN].encoding : undefined;
  const steps: readonly Estimator[] = model instanceof Pipeline ? model.steps : [model];
  if (lastOf(steps)[METHOD].takes === 'texts' || encoding?.inputs.some(({ text }) => text))
    throw new UlmusError('UNSUPPORTED', 'A model that reads text cannot be written as ONNX');
  const outputs = steps.reduce(
    (rows, step) => {
      const { columns, warp } = step[FITTED];
      return evaluated(
        graph,
        step,
        warped(graph, warp, columns ? picked(graph, columns, rows) : rows),
      );
    },
    encoding
      ? encoded(graph, encoding, holdsTrends(steps))
      : graph.input('X', [ROWS, steps[0][FITTED].inputs]),
  );
  const last = lastOf(steps);
  addOutputs(graph, outputs, last);
  const { classes } = last[FITTED].coding;
  return graph.toBytes(last[METHOD].name, { ...(encoding && columnNames(encoding)), classes });
}

/** The names of the columns of `X`, and of those of `categories` if there is such an input. */
export function columnNames(encoding: Encoding): {
  columns: string[];
  categoryColumns: string[] | undefined;
} {
  const { X, categories } = inputColumns(encoding);
  return {
    columns: X.map(({ name }) => name),
    categoryColumns: categories.length > 0 ? categories.map(({ name }) => name) : undefined,
  };
}

function addOutputs(graph: Graph, outputs: Value, last: Estimator): void {
  const { inputs, coding, state, inverseTemperature = 1, classBias } = last[FITTED];
  const column = (): Value => graph.apply('Squeeze', [outputs, graph.integers([1])]);
  if (coding.classes)
    addClassOutputs(graph, outputs, coding.classes, { inverseTemperature, classBias });
  else if (coding.vector) graph.output('prediction', column(), [ROWS]);
  else if (last instanceof AnomalyDetector) {
    const scores = column();
    graph.output('outlier', graph.apply('Greater', [scores, last.threshold]), [ROWS], 'boolean');
    graph.output('scores', scores, [ROWS]);
  } else {
    const { cols } = last[METHOD].evaluate(state, zeros(1, inputs));
    graph.output(last instanceof Transformer ? 'features' : 'prediction', outputs, [ROWS, cols]);
  }
}

function addClassOutputs(
  graph: Graph,
  scores: Value,
  classes: readonly Label[],
  { inverseTemperature, classBias }: Calibration,
): void {
  const [labels, type] = labelConstant(graph, classes);
  const best = graph.apply('ArgMax', [scores], { axis: 1, keepdims: 0 });
  const logits = graph.apply('Mul', [scores, inverseTemperature]);
  const probabilities = graph.apply('Softmax', [
    classBias ? graph.apply('Add', [logits, graph.numbers(classBias)]) : logits,
  ]);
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
