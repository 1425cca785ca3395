// Installs Ulmus into empty projects outside the clone, from a tarball and from a git URL, and uses
// it there as a user would. The git URL sees only what is committed.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const USE = `
const X = [[0], [1], [2], [3]];
new ElmClassifier().fitAsync(X, ['low', 'low', 'high', 'high']).then(async (model) => {
  const loaded = await loadModel(model.toBytes());
  if (loaded.predict([[3]])[0] !== 'high') throw new Error('A wrong prediction');
});`;

const FILES = {
  'package.json': JSON.stringify({ private: true }),
  'import.mjs': `import { ElmClassifier, loadModel } from 'ulmus';${USE}`,
  'require.cjs': `const { ElmClassifier, loadModel } = require('ulmus');${USE}`,
  'samples.mjs': `import { loadSample } from 'ulmus/samples';\nloadSample('letter');`,
  'rows.csv': 'size,kind\n0,low\n1,low\n2,high\n3,high\n',
  'types.mts': `
import { ElmClassifier, ElmRegressor, loadModel, type Matrix } from 'ulmus';
export { trainOnCluster } from 'ulmus/cluster';
export const labels: string[] = new ElmClassifier({ nodes: 9 }).fit([[1]], ['a']).predict([[1]]);
export const values: Float64Array = new ElmRegressor().fit([[1]], [1]).predict([[1]]);
export const table: Matrix = new ElmRegressor().fit([[1]], [[1, 2]]).predict([[1]]);
export const scores: Matrix = (await loadModel('model', ElmClassifier)).predictProba([[1]]);
// @ts-expect-error: options are typed
new ElmClassifier({ activation: 'tan' });
// @ts-expect-error: and so are labels
export const wrong: number[] = new ElmClassifier().fit([[1]], ['a']).predict([[1]]);`,
};

/** Without the settings and the PATH entries by which `npm run` points at this clone. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local)/.test(name),
  ),
);
env.PATH = env.PATH.split(':')
  .filter((folder) => !folder.startsWith(resolve('node_modules')))
  .join(':');

function run(cwd, command, ...args) {
  execFileSync(command, args, { cwd, env, stdio: ['ignore', 'inherit', 'inherit'] });
}

function check(project, source) {
  console.error(`Installing from ${source}`);
  mkdirSync(project);
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(project, name), text);
  run(project, 'npm', 'install', '--no-audit', '--no-fund', source);
  if (!existsSync(join(project, 'node_modules/ulmus/dist/chunks/core.js')))
    throw new Error('The modules were not joined, so the import would be slow');
  run(project, process.execPath, 'import.mjs');
  run(project, process.execPath, 'samples.mjs');
  if (process.features.require_module) run(project, process.execPath, 'require.cjs');
  const types = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'types.mts'];
  run(project, resolve('node_modules/.bin/tsc'), ...types);
  const ulmus = join(project, 'node_modules/.bin/ulmus');
  run(project, ulmus, 'doctor');
  run(project, ulmus, 'train', 'rows.csv', '--target', 'kind', '--out', 'model.safetensors');
  run(project, ulmus, 'predict', 'model.safetensors', 'rows.csv');
}

const folder = mkdtempSync(join(tmpdir(), 'ulmus-package-'));
try {
  run('.', 'npm', 'pack', '--loglevel=warn', '--pack-destination', folder);
  const tarball = join(folder, readdirSync(folder)[0]);
  execFileSync(resolve('node_modules/.bin/publint'), ['run', '--strict', tarball], {
    stdio: 'inherit',
  });
  check(join(folder, 'from-tarball'), tarball);
  check(join(folder, 'from-git'), `git+${pathToFileURL(resolve('.'))}`);
  console.error('The package works from a tarball and from a git URL.');
} finally {
  rmSync(folder, { recursive: true, force: true });
}
