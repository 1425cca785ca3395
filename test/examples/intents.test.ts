import { expect, test } from 'vitest';
import { runNode } from '../support/process.js';

test('the example routes two messages, and hands on the third', async () => {
  const { stdout } = await runNode(['examples/intents.js']);
  expect(stdout.match(/(?<=-> )[\w ]+/g)).toEqual(['billing', 'delivery', 'a person']);
});
