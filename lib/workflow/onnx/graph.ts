// Builds an ONNX model. Field numbers and element types are those of onnx.proto.
import { types } from 'node:util';
import { UlmusError } from '../../errors.js';
import { bytesOf } from '../../estimator/tree.js';
import { formatBytes } from '../../linalg/memory.js';
import { packageVersion } from '../../linalg/runtime.js';
import { field, join, type Message, sizeOf } from './protobuf.js';

const ELEMENT_TYPES = {
  float32: 1,
  int8: 3,
  int32: 6,
  int64: 7,
  string: 8,
  boolean: 9,
  float64: 11,
};
export type ElementType = keyof typeof ELEMENT_TYPES;
export type FloatType = 'float32' | 'float64';

/** The name of a tensor in the graph. */
export type Value = string;

/** A string stands for a size that is free. */
type Shape = readonly (number | string)[];
/** The free size of every input and output. */
export const ROWS = 'rows';
type Numbers = Float64Array | Float32Array | Int8Array;

/** The oldest operator set that has all that is needed, and the file version of its time. */
const [OPERATOR_SET, IR_VERSION] = [13, 7];
/** The operators of classical machine learning, of which only the look-up of strings is used. */
const [ML_DOMAIN, ML_OPERATOR_SET] = ['ai.onnx.ml', 2];
/** For each kind of attribute, the field of its values and its type. */
const ATTRIBUTES = { integer: [3, 2], integers: [8, 7], strings: [9, 8] };
const MOST_BYTES = 2 ** 31 - 1;

export class Graph {
  /** The element type of the input and of all arithmetic. */
  readonly type: FloatType;
  readonly #fields: Message[] = [];
  #looksUp = false;

  constructor(type: FloatType) {
    this.type = type;
  }

  input(name: string, shape: Shape, type: ElementType = this.type): Value {
    this.#fields.push(field(11, valueInfo(name, type, shape)));
    return name;
  }

  output(name: string, value: Value, shape: Shape, type: ElementType = this.type): void {
    this.#node(name, 'Identity', [value], []);
    this.#fields.push(field(12, valueInfo(name, type, shape)));
  }

  /** Applies an operator. A number among its inputs is a scalar constant. */
  apply(
    operator: string,
    inputs: readonly (Value | number)[],
    attributes: Record<string, number | readonly number[]> = {},
  ): Value {
    const values = inputs.map((input) =>
      typeof input === 'number' ? this.numbers(Float64Array.of(input), []) : input,
    );
    const settings = Object.entries(attributes).flatMap(([key, value]) =>
      typeof value === 'number'
        ? attribute(key, 'integer', [value])
        : attribute(key, 'integers', value),
    );
    return this.#node(this.#name(operator), operator, values, settings);
  }

  /** The code of each string, as int64; 0 for one that is not among the keys. */
  lookUp(strings: Value, keys: readonly string[], codes: readonly number[]): Value {
    this.#looksUp = true;
    const settings = [
      attribute('keys_strings', 'strings', keys),
      attribute('values_int64s', 'integers', codes),
      attribute('default_int64', 'integer', [0]),
      field(7, ML_DOMAIN),
    ];
    return this.#node(this.#name('LabelEncoder'), 'LabelEncoder', [strings], settings.flat());
  }

  cast(value: Value, type: FloatType = this.type): Value {
    return this.apply('Cast', [value], { to: ELEMENT_TYPES[type] });
  }

  /** A constant of the graph's type. Narrower numbers stay narrow in the file. */
  numbers(values: Numbers, shape: readonly number[] = [values.length]): Value {
    const narrows = this.type === 'float32' && types.isFloat64Array(values);
    const stored = narrows ? new Float32Array(values) : values;
    if (narrows && stored.some((value) => !Number.isFinite(value)))
      throw new UlmusError('UNSUPPORTED', 'The model has numbers that are too large for float32');
    const type = types.isInt8Array(stored) ? 'int8' : `float${8 * stored.BYTES_PER_ELEMENT}`;
    const value = this.constant(type as ElementType, shape, bytesOf(stored));
    return type === this.type ? value : this.cast(value);
  }

  /** A constant that is float32 in a graph of either type. */
  singles(values: Float32Array, shape: readonly number[]): Value {
    return this.constant('float32', shape, bytesOf(values));
  }

  integers(values: ArrayLike<number>): Value {
    const { buffer } = BigInt64Array.from(Array.from(values), BigInt);
    return this.constant('int64', [values.length], new Uint8Array(buffer));
  }

  /** For a gather, at half the size of `integers`. */
  indices(values: readonly number[]): Value {
    return this.constant('int32', [values.length], bytesOf(Int32Array.from(values)));
  }

  /** @param data strings, or the little-endian bytes of any other type */
  constant(type: ElementType, shape: readonly number[], data: Uint8Array | string[]): Value {
    const name = this.#name('constant');
    const content = Array.isArray(data) ? data.flatMap((text) => field(6, text)) : field(9, data);
    const tensor = [field(1, ...shape), field(2, ELEMENT_TYPES[type]), field(8, name), content];
    this.#fields.push(field(5, tensor.flat()));
    return name;
  }

  /** @param metadata is written as JSON, where it is defined */
  toBytes(name: string, metadata: Record<string, unknown>): Uint8Array {
    const entries = Object.entries(metadata)
      .filter(([, value]) => value !== undefined)
      .map(([key, value]) => [field(1, key), field(2, JSON.stringify(value))]);
    const model = [
      field(1, IR_VERSION),
      field(2, 'ulmus'),
      field(3, packageVersion()),
      field(7, [field(2, name), ...this.#fields].flat()),
      field(8, field(2, OPERATOR_SET)),
      this.#looksUp ? field(8, [field(1, ML_DOMAIN), field(2, ML_OPERATOR_SET)].flat()) : [],
      field(14, ...entries.map((entry) => entry.flat())),
    ].flat();
    if (sizeOf(model) <= MOST_BYTES) return join(model);
    const message = `The model needs ${formatBytes(sizeOf(model))}, but an ONNX file ends at 2 GiB`;
    throw new UlmusError('UNSUPPORTED', message);
  }

  #name(stem: string): string {
    return `${stem}_${this.#fields.length}`;
  }

  #node(name: string, operator: string, inputs: Value[], settings: Message): Value {
    const node = [field(1, ...inputs), field(2, name), field(4, operator), settings];
    this.#fields.push(field(1, node.flat()));
    return name;
  }
}

/** As a field of a node. */
function attribute(
  name: string,
  kind: keyof typeof ATTRIBUTES,
  values: readonly (number | string)[],
): Message {
  const [number, type] = ATTRIBUTES[kind];
  const content = values.flatMap((value) => field(number, value));
  return field(5, [field(1, name), content, field(20, type)].flat());
}

function valueInfo(name: string, type: ElementType, shape: Shape): Message {
  const sizes = shape.map((size) => field(typeof size === 'number' ? 1 : 2, size));
  const tensor = [field(1, ELEMENT_TYPES[type]), field(2, field(1, ...sizes))].flat();
  return [field(1, name), field(2, field(1, tensor))].flat();
}
