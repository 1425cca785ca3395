import { createHash } from 'node:crypto';
import {
  chmodSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ElmClassifier, ElmRegressor, loadModel } from 'ulmus';
import { expect, test } from 'vitest';
import { writeAtomically } from '#lib/atomic-file';
import { blobs } from '../../data/random.js';
import { expectRejection } from '../support/expect.js';
import { temporaryFolder } from '../support/process.js';

const { X, y } = blobs(30, 2, 3, 1);
const model = new ElmClassifier({ nodes: 4 }).fit(X, y);
const bytes = Buffer.from(model.toBytes());
const headerEnd = 8 + Number(bytes.readBigUInt64LE());

/** The file with an edited header and a checksum to match, following docs/model-format.md. */
function forged(edit) {
  const header = JSON.parse(bytes.subarray(8, headerEnd));
  edit(header, header.__metadata__);
  const json = Buffer.from(JSON.stringify(header));
  const file = Buffer.concat([Buffer.alloc(8), json, bytes.subarray(headerEnd)]);
  file.writeBigUInt64LE(BigInt(json.length));
  file.write(
    createHash('sha256').update(file.subarray(0, 37)).update(file.subarray(101)).digest('hex'),
    37,
  );
  return file;
}

const withModel = (change) =>
  forged((_, metadata) => {
    metadata.model = JSON.stringify({ ...JSON.parse(metadata.model), ...change });
  });

test('a model loads from a path, a URL or bytes at any offset, with identical predictions', async () => {
  const path = join(temporaryFolder(), 'model.safetensors');
  await model.save(path);
  const offset = Buffer.concat([Buffer.alloc(3), bytes]).subarray(3);
  for (const source of [
    path,
    pathToFileURL(path),
    offset,
    model.toBytes().buffer,
    forged(() => {}),
  ]) {
    expect((await loadModel(source, ElmClassifier)).predictProba(X)).toEqual(model.predictProba(X));
  }
  await expectRejection(
    loadModel(path, ElmRegressor),
    'INVALID_INPUT',
    /ElmClassifier, not ElmRegressor/,
  );
});

test('awkward labels and every precision survive', async () => {
  const labels = y.map((label) => ({ a: '__proto__', b: 'list', c: '日本\n"' })[label]);
  for (const precision of ['float32', 'int8']) {
    const original = new ElmClassifier({
      nodes: 9,
      precision,
      classWeight: new Map([['__proto__', 2]]),
    }).fit(X, labels);
    const loaded = await loadModel(original.toBytes());
    expect([loaded.classes, loaded.options, loaded.decisionFunction(X)]).toEqual([
      original.classes,
      original.options,
      original.decisionFunction(X),
    ]);
  }
});

test('every cut and every altered byte is noticed', async () => {
  for (let at = 0; at < bytes.length; at++) {
    await expectRejection(loadModel(bytes.subarray(0, at)), 'CORRUPT_MODEL', /cut short/);
    await expectRejection(loadModel(bytes.with(at, bytes[at] ^ 1)), 'CORRUPT_MODEL');
  }
  await expectRejection(
    loadModel(Buffer.concat([bytes, Buffer.alloc(1)])),
    'CORRUPT_MODEL',
    /stray/,
  );
});

test.each([
  ['format version', (_, metadata) => Object.assign(metadata, { formatVersion: '99' })],
  ['estimator', (_, metadata) => Object.assign(metadata, { estimator: 'constructor' })],
  ['option', (_, metadata) => Object.assign(metadata, { options: '{"future":1}' })],
])('an unknown %s asks for an upgrade', async (what, edit) => {
  await expectRejection(loadModel(forged(edit)), 'NEWER_MODEL', new RegExp(`${what}.*Upgrade`));
});

test('a forged header cannot ask for more than the file holds, or for parts that do not fit', async () => {
  const bias = (change) => forged((header) => Object.assign(header['state.layer.bias'], change));
  const files = [
    bias({ shape: [2 ** 40] }),
    bias({ shape: [2 ** 40], data_offsets: [0, 2 ** 43] }),
    bias({ dtype: 'toString' }),
    bias({ shape: [2, 2] }),
    forged((header) => Object.assign(header, { twin: header['state.layer.bias'] })),
    withModel({ inputs: 2 ** 30 }),
    withModel({ inputs: 3 }),
    withModel({ state: null }),
    withModel({ coding: { classes: ['list', 'a'] } }),
  ];
  for (const file of files) await expectRejection(loadModel(file), 'CORRUPT_MODEL');
});

test('other files and missing ones are named for what they are', async () => {
  await expectRejection(
    loadModel(Buffer.from('a,b,target\n1,2,3\n')),
    'CORRUPT_MODEL',
    /not a safetensors/,
  );
  await expectRejection(
    loadModel(forged((_, metadata) => Object.assign(metadata, { format: 'pt' }))),
    'CORRUPT_MODEL',
    /not an Ulmus model/,
  );
  await expectRejection(loadModel(join(temporaryFolder(), 'absent')), 'FILE_ERROR', /absent/);
  await expectRejection(loadModel(7), 'INVALID_INPUT', /path/);
});

test('a failed write leaves the old file and nothing else', async () => {
  const folder = temporaryFolder();
  const path = join(folder, 'file');
  writeFileSync(path, 'old');
  async function* failing() {
    yield 'new';
    throw new Error('the disk is full');
  }
  await expectRejection(writeAtomically(path, failing()), 'FILE_ERROR', /disk is full/);
  await expectRejection(new ElmClassifier().save(path), 'NOT_FITTED');
  await expectRejection(model.save(join(folder, 'absent', 'file')), 'FILE_ERROR', /absent/);
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['file'], 'old']);
});

test('saving over a file keeps its permissions and the links to it', async () => {
  const [path, link] = ['file', 'link'].map((name) => join(temporaryFolder(), name));
  writeFileSync(path, 'old');
  chmodSync(path, 0o600);
  symlinkSync(path, link);
  await model.save(link);
  expect([readlinkSync(link), statSync(path).mode & 0o777, readFileSync(path)]).toEqual([
    path,
    0o600,
    bytes,
  ]);
});
