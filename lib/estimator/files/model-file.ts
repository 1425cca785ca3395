// A model as bytes. docs/model-format.md describes the format.
import { createHash } from 'node:crypto';
import { writeAtomically } from '../../atomic-file.js';
import { invalidInput, show, UlmusError } from '../../errors.js';
import { inSlices, runYielding, type Sliced } from '../../slices.js';
import { flatten, inflate } from '../tree.js';
import { encodeSafetensors, LENGTH_BYTES, openSafetensors, readTensors } from './safetensors.js';

export const FORMAT_VERSION = 2;

/** The checksum is the header's first entry, so its digits lie at a fixed place. */
const DIGITS_AT = LENGTH_BYTES + '{"__metadata__":{"checksum":"'.length;
const DIGITS = 64;

export interface SavedModel {
  readonly estimator: string;
  readonly options: unknown;
  readonly fitted: unknown;
}

/** SHA-256 of every byte but the checksum's own digits. */
function* checksumOf(bytes: Uint8Array): Sliced<string> {
  const hash = createHash('sha256').update(bytes.subarray(0, DIGITS_AT));
  const rest = bytes.subarray(DIGITS_AT + DIGITS);
  yield* inSlices(rest.length, 1, (begin, end) => hash.update(rest.subarray(begin, end)));
  return hash.digest('hex');
}

/** The model is copied in the first slice, so later changes to it do not reach the file. */
export function* encodeModel({ estimator, options, fitted }: SavedModel): Sliced<Uint8Array> {
  const { skeleton, tensors } = flatten(fitted);
  const metadata = {
    checksum: '0'.repeat(DIGITS),
    format: 'ulmus',
    formatVersion: `${FORMAT_VERSION}`,
    estimator,
    options: JSON.stringify(options),
    model: JSON.stringify(skeleton),
  };
  const bytes = encodeSafetensors(metadata, tensors);
  bytes.set(new TextEncoder().encode(yield* checksumOf(bytes)), DIGITS_AT);
  return bytes;
}

export async function writeModel(path: string | URL, encoding: Sliced<Uint8Array>): Promise<void> {
  if (typeof path !== 'string' && !(path instanceof URL))
    throw invalidInput('path', 'a string or URL', path);
  await writeAtomically(path, await runYielding(encoding));
}

/** Plain errors complete the sentence "The model cannot be read: ...". */
export function* decodeModel(bytes: Uint8Array): Sliced<SavedModel> {
  const container = openSafetensors(bytes);
  const { checksum, format, formatVersion, estimator, options, model } = container.metadata;
  if (format !== 'ulmus') throw new Error('it is a safetensors file, but not an Ulmus model');
  const intact = checksum === (yield* checksumOf(bytes));
  if (intact && Number(formatVersion) > FORMAT_VERSION) {
    const versions = `format version ${Number(formatVersion)}, and this release reads up to ${FORMAT_VERSION}`;
    throw new UlmusError('NEWER_MODEL', `it has ${versions}. Upgrade to a newer Ulmus`);
  }
  // Each format has only added fields, whose absence means what it meant before.
  if (!/^[1-9]\d*$/.test(String(formatVersion)))
    throw new Error(`its format version is ${show(formatVersion)}`);
  const tensors = yield* readTensors(container);
  if (!intact) throw new Error('its checksum shows that it was altered');
  return {
    estimator: String(estimator),
    options: JSON.parse(String(options)),
    fitted: inflate({ skeleton: JSON.parse(String(model)), tensors }),
  };
}
