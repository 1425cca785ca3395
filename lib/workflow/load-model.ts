import { open } from 'node:fs/promises';
import { types } from 'node:util';
import { featureCount, isEncoding } from '../data/encoder/encoding.js';
import { ENCODER_RULES } from '../data/encoder/options.js';
import { fileError, invalidInput, messageOf, show, UlmusError } from '../errors.js';
import { Classifier } from '../estimator/classifier.js';
import { type Estimator, FITTED, METHOD } from '../estimator/estimator.js';
import { decodeModel, type SavedModel } from '../estimator/files/model-file.js';
import { restoredFit } from '../estimator/files/saved-fit.js';
import type { Regressor } from '../estimator/regressor.js';
import { outputsFor } from '../estimator/steps.js';
import { NGRAM_COLUMNS } from '../features/ngrams.js';
import { allocate } from '../linalg/memory.js';
import { blankSparse } from '../linalg/sparse-rows.js';
import type { PipelineOptions } from '../option-types.js';
import { isRecord, type Rules } from '../options.js';
import { runYielding } from '../slices.js';
import { CATALOG } from './catalog.js';
import { lastOf, passThrough } from './chain.js';
import { type Pipeline, pipelineOf } from './pipeline.js';
import { isHeldRows } from './warm-up.js';

export type ModelSource = string | URL | Uint8Array | ArrayBuffer;

/**
 * Opens a model that `save` or `toBytes` wrote. Its predictions are identical to the original's.
 * Nothing in the file is run as code.
 *
 * @param source a path, a file URL or the bytes
 * @param expected a class that the model must have; it also gives the result its type
 * @example const model = await loadModel('model.safetensors', ElmClassifier);
 */
export function loadModel<E extends Estimator = Classifier | Regressor>(
  source: ModelSource,
  expected?: { readonly prototype: E; readonly name: string },
): Promise<E>;
/**
 * Opens a pipeline that `save` or `toBytes` wrote. Its last step is known only at run time, so a
 * type that the caller gives it is taken on trust.
 *
 * @example const model = await loadModel<Pipeline<ElmRegressor>>('model.safetensors', Pipeline);
 */
export function loadModel<P extends Pipeline = (typeof Pipeline)['prototype']>(
  source: ModelSource,
  expected: typeof Pipeline,
): Promise<P>;
/** Opens a model of a class that may be an estimator or `Pipeline`. */
export function loadModel<E extends Estimator | Pipeline = Classifier | Regressor>(
  source: ModelSource,
  expected?: { readonly prototype: E; readonly name: string },
): Promise<E>;
export async function loadModel(
  source: ModelSource,
  expected?: unknown,
): Promise<Estimator | Pipeline> {
  if (expected !== undefined && typeof expected !== 'function') {
    throw invalidInput('The second argument of loadModel', 'an estimator class', expected);
  }
  const isPath = typeof source === 'string' || source instanceof URL;
  const bytes = await readSource(source, 'The source of loadModel');
  const subject = isPath ? `The model ${source}` : 'The model';
  const model = await runYielding(decodeModel(bytes))
    .then((saved) =>
      (saved.estimator === 'Pipeline' ? restorePipeline : restore)(saved, bytes.length),
    )
    .catch((cause: unknown) => {
      throw unreadable(subject, cause);
    });
  if (expected === undefined || model instanceof expected) return model;
  const classes = `${(model as object).constructor.name}, not ${expected.name}`;
  throw new UlmusError('INVALID_INPUT', `${subject} has the class ${classes}`);
}

/** @param name what an error calls a source of the wrong type */
export async function readSource(source: unknown, name: string): Promise<Uint8Array> {
  if (typeof source === 'string' || source instanceof URL) return readBytes(source);
  if (types.isUint8Array(source)) return source;
  if (types.isArrayBuffer(source))
    return new Uint8Array(source.byteLength > 0 ? source : new ArrayBuffer(0));
  throw invalidInput(name, 'a path, a URL or bytes', source);
}

/** Unlike `readFile`, this does not stop at 2 GB. */
async function readBytes(path: string | URL): Promise<Uint8Array> {
  try {
    const file = await open(path);
    try {
      const bytes = allocate(Uint8Array, (await file.stat()).size);
      for (let offset = 0; offset < bytes.length; ) {
        const { bytesRead } = await file.read(
          bytes,
          offset,
          Math.min(bytes.length - offset, 2 ** 30),
        );
        if (bytesRead === 0) return bytes.subarray(0, offset);
        offset += bytesRead;
      }
      return bytes;
    } finally {
      await file.close();
    }
  } catch (error) {
    throw fileError('read', path, error);
  }
}

function unreadable(subject: string, cause: unknown): UlmusError {
  const code = cause instanceof UlmusError ? cause.code : undefined;
  if (code === 'ADDON_UNAVAILABLE' || code === 'OUT_OF_MEMORY') return cause as UlmusError;
  const message = `${subject} cannot be read: ${messageOf(cause)}`;
  return new UlmusError(code === 'NEWER_MODEL' ? code : 'CORRUPT_MODEL', message, { cause });
}

function restore({ estimator, options, fitted }: SavedModel, fileBytes: number): Estimator {
  const entry = CATALOG.get(estimator);
  if (estimator.startsWith('shard ')) throw new Error(`it is a ${estimator}, not a model`);
  if (!entry) throw newer(`the estimator ${show(estimator)}`);
  requireKnownOptions(entry.method.rules, options);
  const model = entry.create(options);
  model[FITTED] = restoredFit(fitted);
  if (!isCoherent(model, fileBytes)) throw new Error('its parts do not fit together');
  return model;
}

function restorePipeline({ options, fitted }: SavedModel, fileBytes: number): Pipeline {
  requireKnownOptions(ENCODER_RULES, options);
  const { encoding, steps, warmUp } = fitted as Record<string, unknown> & { steps: SavedModel[] };
  if (!isEncoding(encoding) || !(warmUp === undefined || isHeldRows(warmUp)))
    throw new Error('its table encoder is damaged');
  const chain = { encoding, warmUp, steps: steps.map((step) => restore(step, fileBytes)) };
  const pipeline = pipelineOf(chain, options as PipelineOptions);
  const width = encoding.countsNgrams ? NGRAM_COLUMNS : featureCount(encoding);
  const { cols } = passThrough(chain.steps, blankSparse(1, width, 0));
  if (cols !== lastOf(chain.steps)[FITTED].inputs) throw new Error('its steps do not fit together');
  return pipeline;
}

function requireKnownOptions(rules: Rules, options: unknown): void {
  const unknown = Object.keys(options ?? {}).find((name) => !Object.hasOwn(rules, name));
  if (unknown) throw newer(`the option ${show(unknown)}`);
}

function newer(feature: string): UlmusError {
  return new UlmusError('NEWER_MODEL', `it uses ${feature}. Upgrade to a newer Ulmus`);
}

const WIDEST_SHARED_ROW = 2 ** 27;

/** A checksum can be forged, so the model must also answer for one row. */
function isCoherent(model: Estimator, fileBytes: number): boolean {
  const [method, fitted] = [model[METHOD], model[FITTED]];
  const { inputs, columns, coding, report, empty, inverseTemperature, classBias } = fitted;
  // Most models keep something about each input, so a true width is below the file's size.
  const kept = method.takes === 'texts' ? 1 : (columns?.length ?? inputs);
  const widest = method.sharesWeights ? WIDEST_SHARED_ROW : fileBytes;
  if (!(kept >= 1 && kept <= widest) || !isRecord(coding) || !isRecord(report)) return false;
  const outputs = outputsFor(method, fitted, blankSparse(1, inputs, 0)).cols;
  if (!(model instanceof Classifier)) return !coding.vector || outputs === 1;
  if (classBias && !empty && classBias.length !== outputs) return false;
  return (
    Array.isArray(coding.classes) &&
    coding.classes.length === outputs &&
    Number(inverseTemperature) > 0
  );
}
