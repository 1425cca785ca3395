import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

/** A built checkout, reached only through what its package.json publishes. */
export async function openCheckout(folder) {
  const manifest = resolve(folder, 'package.json');
  const { name, version, exports, bin } = JSON.parse(readFileSync(manifest, 'utf8'));
  const entries = [];
  for (const [path, entry] of Object.entries(exports)) {
    if (!entry.types) continue;
    const module = await import(pathToFileURL(resolve(folder, entry.default)));
    entries.push({ name: name + path.slice(1), types: resolve(folder, entry.types), module });
  }
  const ulmus = Object.assign({}, ...entries.map(({ module }) => module));
  const estimators = Object.keys(ulmus).filter(
    (key) => key !== 'Pipeline' && ulmus[key].prototype?.fit,
  );
  return { manifest, version, entries, ulmus, estimators, command: resolve(folder, bin[name]) };
}
