// What passes between a caller and a worker thread.
import { types } from 'node:util';
import { type ErrorCode, messageOf, UlmusError } from '../../errors.js';
import { inSlices, type Sliced } from '../../slices.js';
import type { Steps } from '../steps.js';
import type { STREAM_STEPS } from '../stream/steps.js';
import { classOf, type FlatTree, flatten, type Tensor } from '../tree.js';

export interface Request {
  readonly estimator: string;
  readonly step: keyof Steps | keyof typeof STREAM_STEPS | 'scoreTexts';
  /** The step's arguments after the method. */
  readonly args: readonly FlatTree[];
  readonly control: Float64Array;
}

export type Reply =
  | { readonly result: FlatTree }
  | { readonly failure: { readonly code: ErrorCode; readonly message: string } };

export function failureReply(error: unknown): Reply {
  const code = error instanceof UlmusError ? error.code : 'INTERNAL';
  return { failure: { code, message: messageOf(error) } };
}

/** The buffers that can move to another thread instead of being copied. */
export function movableBuffers(trees: readonly FlatTree[]): ArrayBuffer[] {
  const buffers = trees.flatMap(({ tensors }) =>
    [...tensors.values()].map(({ data }) => data.buffer),
  );
  const movable = buffers.filter((buffer) => types.isArrayBuffer(buffer));
  return [...new Set(movable)].filter((buffer) => buffer.byteLength > 0);
}

/** A copy of `tree` in memory that every thread can read, so that sending it copies nothing. */
export function share(tree: unknown): Sliced<FlatTree> {
  return copyTree(tree, SharedArrayBuffer);
}

export function* copyTree(
  tree: unknown,
  memory: new (bytes: number) => ArrayBufferLike,
): Sliced<FlatTree> {
  const flat = flatten(tree);
  const tensors = new Map<string, Tensor>();
  for (const [name, { shape, data }] of flat.tensors) {
    const copy = new (classOf(data))(new memory(data.byteLength));
    yield* inSlices(data.length, 1, (begin, end) => copy.set(data.subarray(begin, end), begin));
    tensors.set(name, { shape, data: copy });
  }
  return { skeleton: flat.skeleton, tensors };
}
