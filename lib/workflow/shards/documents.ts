// Plans, partials and what else passes between machines: plain data in the checksummed model format.
import { createHash } from 'node:crypto';
import { messageOf, UlmusError } from '../../errors.js';
import { decodeModel, encodeModel } from '../../estimator/files/model-file.js';
import { inSlices, runYielding } from '../../slices.js';
import { type ModelSource, readSource } from '../load-model.js';

export type DocumentKind = 'plan' | 'partial' | 'state';

export function encodeDocument(kind: DocumentKind, content: unknown): Promise<Uint8Array> {
  return runYielding(encodeModel({ estimator: `shard ${kind}`, options: {}, fitted: content }));
}

export interface Opened<Content> {
  readonly content: Content;
  readonly bytes: Uint8Array;
}

/** @param name what to call the document if it comes as bytes */
export async function openDocument<Content>(
  kind: DocumentKind,
  source: ModelSource,
  name = `The ${kind}`,
): Promise<Opened<Content>> {
  const bytes = await readSource(source, name);
  const subject = nameOf(source, name);
  const { estimator, fitted } = await runYielding(decodeModel(bytes)).catch((cause: unknown) => {
    const code = cause instanceof UlmusError ? cause.code : 'CORRUPT_MODEL';
    throw new UlmusError(code, `${subject} cannot be read as a shard ${kind}: ${messageOf(cause)}`);
  });
  if (estimator === `shard ${kind}`) return { content: fitted as Content, bytes };
  const actual = estimator.startsWith('shard ') ? estimator : 'model';
  throw new UlmusError('INVALID_INPUT', `${subject} is a ${actual}, not a shard ${kind}`);
}

export function nameOf(source: ModelSource, fallback: string): string {
  return typeof source === 'string' || source instanceof URL ? `${source}` : fallback;
}

/** Equal only for plans that are equal in every byte. */
export async function fingerprintOf(plan: Uint8Array): Promise<string> {
  const hash = createHash('sha256');
  await runYielding(
    inSlices(plan.length, 1, (begin, end) => hash.update(plan.subarray(begin, end))),
  );
  return hash.digest('hex').slice(0, 16);
}
