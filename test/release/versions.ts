// The releases that scripts/record-release.js has recorded.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FOLDER = fileURLToPath(new URL('versions', import.meta.url));

export const VERSIONS = readdirSync(FOLDER);

export function recordedPath(version: string, ...path: string[]): string {
  return join(FOLDER, version, ...path);
}

export function recordedJson<Content>(version: string, path: string): Content {
  return JSON.parse(readFileSync(recordedPath(version, path), 'utf8'));
}

export function toleranceOf(name: string): number {
  return name.endsWith('float32') ? 1e-4 : 1e-8;
}
