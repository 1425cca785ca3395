// Joins the compiled modules that `import 'ulmus'` needs into one file, because Node takes far
// longer to find and link a module than to run it.
//
// Every module keeps its path. One whose code has moved to chunks/ re-exports from there, so
// programs, the command and the tests all meet one instance of it.
import { readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { rolldown } from 'rolldown';

/** Fills `core` with what static imports reach from `entry`. What `import()` loads stays apart. */
function findCore(entry, core) {
  return {
    name: 'find-core',
    buildEnd() {
      core.add(entry);
      for (const id of core)
        for (const next of this.getModuleInfo(id)?.importedIds ?? []) core.add(next);
    },
  };
}

/** `import.meta.url` stays the module's own path, from which it finds the addon and other files. */
function keepModuleUrls(folder) {
  return {
    name: 'keep-module-urls',
    transform: (code, id) =>
      code.replaceAll('import.meta.url', `new URL("own:${relative(folder, id)}", $&).href`),
    renderChunk: (code, { fileName }) =>
      code.replace(/"own:([^"]+)"/g, (_, path) => `"./${relative(dirname(fileName), path)}"`),
  };
}

/** Rewrites the compiler's output in `folder`. */
export async function bundle(folder) {
  const modules = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.js'));
  const core = new Set();
  const build = await rolldown({
    input: Object.fromEntries(modules.map((file) => [file, join(folder, file)])),
    external: /^[^./]/,
    platform: 'node',
    treeshake: false,
    preserveEntrySignatures: 'strict',
    plugins: [findCore(join(folder, 'index.js'), core), keepModuleUrls(folder)],
  });
  await build.write({
    dir: folder,
    entryFileNames: '[name]',
    chunkFileNames: 'chunks/[name].js',
    codeSplitting: { groups: [{ name: 'core', test: (id) => core.has(id) }] },
    // Editors read the comments of the declarations.
    comments: false,
    keepNames: true,
    minifyInternalExports: false,
  });
  await build.close();
}
