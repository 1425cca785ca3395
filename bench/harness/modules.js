// The command line that the speed benchmarks and the papers' tables share.
import { readdirSync } from 'node:fs';
import { Argument, Command } from 'commander';
import { DEFAULT_FOLDER } from './data.js';

/** The names of the JavaScript files in a folder, given as a URL. */
export function namesIn(folder) {
  return readdirSync(folder)
    .filter((file) => file.endsWith('.js'))
    .map((file) => file.slice(0, -'.js'.length))
    .sort();
}

export function commandFor(script, names) {
  return new Command(`npm run ${script} --`)
    .addArgument(new Argument('[names...]', 'what to run').choices(names))
    .option('--data <folder>', 'the data sets', DEFAULT_FOLDER);
}
