// Saves a plan and its partials for each estimator that fits over shards, and what their merge gives.
import { writeFileSync } from 'node:fs';
import { blobs, waves } from '../../../data/random.js';
import { scoresOf } from '../replay.js';
import { smallModel } from '../surface/values.js';

const SHARDS = ['part-0.csv', 'part-1.csv'];
const SMALL = { nodes: 6, landmarks: 6, groups: 2, groupSize: 2 };
/** Beside the defaults: options that change what a partial holds. */
const VARIANTS = {
  'ElmClassifier-balanced': { ridge: 0.5, classWeight: 'balanced' },
  'ElmRegressor-qr': { ridge: 0, solver: 'qr' },
  'ElmRegressor-float32': { ridge: 0.5, precision: 'float32' },
};

/** With a category and gaps. Each shard lacks a label. */
function makeRecords() {
  const [{ X, y }, values] = [blobs(48, 2, 3, 1), waves(48, 2, 1).y];
  const short = (value) => Number(value.toFixed(2));
  const records = X.map(([a, b], i) => ({
    a: short(a),
    b: i % 9 ? short(b) : null,
    colour: i % 2 ? 'red' : 'blue',
    label: y[i],
    value: short(values[i]),
  }));
  return records.sort((first, second) => second.label.localeCompare(first.label));
}

/** Writes into the current folder. */
export async function recordShards({ ulmus, estimators }) {
  const records = makeRecords();
  for (const [k, file] of SHARDS.entries()) {
    const rows = records.slice(24 * k, 24 * (k + 1)).map(Object.values);
    writeFileSync(file, `${[Object.keys(records[0]), ...rows].join('\n')}\n`);
  }
  const [X, cases] = [records.filter((_, i) => i % 16 === 0), []];
  const streaming = estimators.filter((name) => 'fitStream' in ulmus[name].prototype);
  for (const name of [...streaming, ...Object.keys(VARIANTS)]) {
    const [estimator] = name.split('-');
    const isRegressor = estimator.endsWith('Regressor');
    const [target, other] = isRegressor ? ['value', 'label'] : ['label', 'value'];
    const options = { ...smallModel(ulmus[estimator], SMALL).options, ...VARIANTS[name] };
    const model = new ulmus.Pipeline([new ulmus[estimator](options)], { ignore: [other] });
    const plan = await ulmus.planShards(model, SHARDS, { target }).catch((error) => {
      if (error.code !== 'UNSUPPORTED' || name in VARIANTS) throw error;
    });
    if (!plan) continue;
    const partials = await Promise.all(SHARDS.map((file) => ulmus.fitShard(plan, file)));
    writeFileSync(`${name}.plan`, plan);
    for (const [k, partial] of partials.entries()) writeFileSync(`${name}-${k}.partial`, partial);
    const scores = scoresOf(await ulmus.mergeShards(plan, partials), X, isRegressor);
    cases.push({ name, isRegressor, scores });
  }
  writeFileSync('cases.json', `${JSON.stringify({ shards: SHARDS, X, cases })}\n`);
}
