import { join } from 'node:path';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { ROOT, runNode, temporaryFolder } from './support/process.js';

test.each([
  ['an ES module', 'app.mjs', 'esm', {}],
  ['CommonJS, which has no URL', 'app.cjs', 'cjs', { 'import.meta.url': 'undefined' }],
] as const)(
  'in a bundle that is %s, the error says to keep Ulmus external',
  async (_, name, format, define) => {
    const file = join(temporaryFolder(), name);
    await build({
      input: join(ROOT, 'dist/index.js'),
      platform: 'node',
      transform: { define },
      output: { file, format, codeSplitting: false },
      logLevel: 'silent',
    });
    const script = `import(${JSON.stringify(file)}).then(({ info }) => info())`;
    const { stderr } = await runNode(['--eval', script]);
    expect(stderr).toMatch(/Keep "ulmus" external.*ADDON_UNAVAILABLE/s);
  },
);
