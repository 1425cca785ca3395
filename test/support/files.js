// Tables from text or bytes, and scratch folders that are removed after a test file.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { readTable } from 'ulmus';
import { afterAll } from 'vitest';

export function tableOf(content, options) {
  return readTable(Readable.from([Buffer.from(content)]), options);
}

export async function objectsOf(content, options) {
  return (await tableOf(content, options)).toObjects();
}

/** `file(name)` is a path in a new folder, and `file(name, content)` also writes it. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'ulmus-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
