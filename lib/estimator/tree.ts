// Splits a tree of plain data into JSON and the typed arrays in it, for files and for threads.

import { types } from 'node:util';
import { show, UlmusError } from '../errors.js';
import type { MatrixData } from '../linalg/bindings.js';
import { Matrix } from '../linalg/matrix.js';
import { type CompressedRows, SparseMatrix } from '../linalg/sparse-matrix.js';
import { isRecord } from '../options.js';

export type TensorData = MatrixData | Int8Array | Int32Array;

export interface Tensor {
  /** One size for a typed array, two for a Matrix. */
  readonly shape: readonly number[];
  readonly data: TensorData;
}

/**
 * In the skeleton, objects and primitives stand for themselves and every array is tagged:
 * ['list', ...items], ['tensor', name], ['sparse', rows, cols, parts], or ['number', text] for a
 * number that JSON lacks.
 */
export interface FlatTree {
  readonly skeleton: unknown;
  /** Named by their path in the tree. */
  readonly tensors: ReadonlyMap<string, Tensor>;
}

function mapValues(record: object, map: (value: unknown, key: string) => unknown): object {
  const defined = Object.entries(record).filter(([, value]) => value !== undefined);
  return Object.fromEntries(defined.map(([key, value]) => [key, map(value, key)]));
}

export function flatten(tree: unknown): FlatTree {
  const tensors = new Map<string, Tensor>();
  const visit = (node: unknown, path: string[]): unknown => {
    if (node instanceof Matrix || types.isTypedArray(node)) {
      const name = path.join('.');
      const data = (node instanceof Matrix ? node.data : node) as TensorData;
      tensors.set(name, {
        shape: node instanceof Matrix ? [node.rows, node.cols] : [data.length],
        data,
      });
      return ['tensor', name];
    }
    if (node instanceof SparseMatrix) {
      const { rows, cols, ...parts } = node;
      return ['sparse', rows, cols, visit(parts, path)];
    }
    if (Array.isArray(node))
      return ['list', ...node.map((item, i) => visit(item, [...path, `${i}`]))];
    if (isRecord(node)) return mapValues(node, (value, key) => visit(value, [...path, key]));
    if (typeof node === 'number' && !Number.isFinite(node)) return ['number', `${node}`];
    if (node === null || ['number', 'string', 'boolean'].includes(typeof node)) return node;
    throw new UlmusError('INTERNAL', `${path.join('.')} is not plain data: ${show(node)}`);
  };
  return { skeleton: visit(tree, []), tensors };
}

export function inflate({ skeleton, tensors }: FlatTree): unknown {
  const visit = (node: unknown): unknown => {
    if (!Array.isArray(node)) return isRecord(node) ? mapValues(node, visit) : node;
    const [tag, ...items] = node;
    if (tag === 'list') return items.map(visit);
    if (tag === 'number') return Number(items[0]);
    if (tag === 'sparse')
      return new SparseMatrix(items[0], items[1], visit(items[2]) as CompressedRows);
    const tensor = tag === 'tensor' ? tensors.get(items[0]) : undefined;
    if (!tensor) throw new Error(`it lacks the part ${show(node)}`);
    const [shape, data] = [tensor.shape, inThisRealm(tensor.data)];
    return shape.length === 2 ? new Matrix(shape[0], shape[1], data as MatrixData) : data;
  };
  return visit(skeleton);
}

export function elementsIn(tree: unknown): number {
  return [...flatten(tree).tensors.values()].reduce((count, { data }) => count + data.length, 0);
}

type TensorType = new (buffer: ArrayBufferLike, offset?: number, length?: number) => TensorData;

/** The array's class in this realm. Under Jest, what Node and workers make belongs to another. */
export function classOf(data: TensorData): TensorType {
  return globalThis[data[Symbol.toStringTag]] as TensorType;
}

function inThisRealm(data: TensorData): TensorData {
  const type = classOf(data);
  return data.constructor === type ? data : new type(data.buffer, data.byteOffset, data.length);
}

export function bytesOf(data: TensorData): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}
