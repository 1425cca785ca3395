import { Matrix } from 'ulmus';
import { CATALOG } from '#lib/workflow/catalog';
import { dataSet } from '../harness/data.js';
import { measure } from '../harness/measure.js';
import { nativeShare } from '../harness/scaling.js';
import { printTable, printTargets } from '../harness/table.js';
import { trial } from '../harness/trial.js';

export const title = 'Embeddings, anomaly detection and kernel relaxation: a large fit on USPS';

const CASES = [
  ['WsiAutoencoder', 9298, { components: 1000 }],
  ['HlsOneClass', 9298, { nodes: 500, layers: 2 }],
  ['Osspp', 4000],
  ['SparseLinearEmbedding', 9298],
  ['SparseKernelEmbedding', 1500],
  ['LabelRelaxationClassifier', 2000, { kernel: 'rbf' }],
];

export async function largeFit(method, rows, options = {}) {
  const { X, y } = dataSet('usps');
  const matrix = new Matrix(rows, X[0].length, Float64Array.from(X.slice(0, rows).flat()));
  const fit = () => CATALOG.get(method).create(options).fit(matrix, y.slice(0, rows));
  const { value, seconds, megabytes } = await measure(fit);
  const { iterations } = value.report;
  return { method, rows, seconds, iterations, megabytes, share: await nativeShare(fit) };
}

export function run() {
  const results = CASES.map((entry) => trial(import.meta.url, 'largeFit', ...entry));
  printTable(results.map(({ share, ...rest }) => rest));
  printTargets(
    results.map(({ method, share }) => [
      `${method}: % in native kernels`,
      100 * share,
      { atLeast: 80 },
    ]),
  );
}
