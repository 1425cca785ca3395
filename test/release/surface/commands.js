// The commands, their flags and their --json fields. All of them run in this process, for speed.
import { setMaxListeners } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { mock } from 'node:test';
import { pathToFileURL } from 'node:url';
import { blobs } from '../../../data/random.js';

/** Each may use the files that earlier ones wrote. */
const RUNS = [
  'train rows.csv -t label --ignore size --nodes 8 -o labels.model',
  'train rows.csv -t size --ignore colour,label -m os-elm --nodes 8 -o values.model',
  'train rows.csv -t x,size --nodes 8 -o several.model',
  'train rows.csv -m os-elm -t label --nodes 8 -o online.model',
  'train rows.csv -m hls-one-class --ignore label -o detector.model',
  'train rows.csv -m wsi-autoencoder --ignore label -o transformer.model',
  'predict labels.model rows.csv --proba --keep colour',
  'predict values.model rows.csv',
  'predict several.model rows.csv',
  'predict detector.model rows.csv',
  'predict transformer.model rows.csv',
  'evaluate labels.model rows.csv',
  'evaluate values.model rows.csv',
  'inspect labels.model',
  'inspect values.model',
  'update online.model rows.csv',
  'export values.model',
  'tune rows.csv -t label --budget 1ms',
  'shard plan rows.csv -t label --nodes 8',
  'shard fit ulmus.plan rows.csv',
  'shard merge ulmus.plan rows.csv.partial',
  'methods',
  'doctor',
  'bench --rows 40 --inputs 4 --nodes 8',
];

let runs = 0;

async function outputOf(command, args) {
  let output = '';
  const write = mock.method(process.stdout, 'write', (text, done) => {
    output += text;
    done?.();
  });
  process.argv = [process.execPath, command, ...args];
  // A new query makes Node run the entry again, on the modules that are already loaded.
  await import(`${pathToFileURL(command)}?${runs++}`);
  write.mock.restore();
  return output;
}

function listFlags(command, subject, listing) {
  const shown = (value) => (value === undefined ? '' : ` = ${JSON.stringify(value)}`);
  for (const { short, long, defaultValue, argChoices = [] } of command.options) {
    const choices = argChoices.map((choice) => `${long} ${choice}`);
    listing.add(`flags of ${subject}`, long + shown(defaultValue), ...choices);
    if (short) listing.add(`flags of ${subject}`, `${short} for ${long}`);
  }
  for (const inner of command.commands) {
    listing.add(`commands of ${subject}`, inner.name());
    listFlags(inner, `${subject} ${inner.name()}`, listing);
  }
}

/** The help page hides some flags, so they are read from the parser. */
async function listParser({ manifest, command }, listing) {
  const { prototype } = createRequire(manifest)('commander').Command;
  const parse = mock.method(prototype, 'parseAsync', async () => {});
  await outputOf(command, []);
  listFlags(parse.mock.calls[0].this, 'ulmus', listing);
  parse.mock.restore();
}

async function listResults({ command }, listing) {
  const { X, y } = blobs(60, 3, 3, 1);
  const lines = X.map((row, i) => [...row, i % 2 ? 'red' : 'blue', y[i]].join());
  writeFileSync('rows.csv', ['x,z,size,colour,label', ...lines].join('\n'));
  for (const run of RUNS) {
    const output = await outputOf(command, [...run.split(' '), '--json', '--quiet']);
    const result = JSON.parse(run.startsWith('predict') ? output.split('\n')[0] : output);
    // Which options and report these are depends on the model that the search finds.
    if (run.startsWith('tune'))
      for (const part of [result, ...result.trials])
        for (const name of ['options', 'report']) part[name] &&= {};
    listing.addFields(`ulmus ${run} --json: `, result);
    if (run === 'methods')
      for (const method of result)
        listing.add(
          `ulmus --method ${method.name}`,
          method.class,
          ...method.options.map((o) => o.flag),
        );
  }
}

export async function listCommands(checkout, listing) {
  // Every run adds its own listeners.
  setMaxListeners(0, process, process.stdout, process.stderr);
  await listParser(checkout, listing);
  const [home, folder] = [process.cwd(), mkdtempSync(join(tmpdir(), 'ulmus-'))];
  process.chdir(folder);
  try {
    await listResults(checkout, listing);
  } finally {
    process.chdir(home);
    rmSync(folder, { recursive: true });
  }
}
