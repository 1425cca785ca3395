// How much more memory this process may take, and what sets that limit.
import { freemem, totalmem } from 'node:os';
import { controlGroups, type FolderReader, readerOf } from './control-groups.js';

export interface Room {
  readonly bytes: number;
  /** Completes "The process has so much left ...". */
  readonly where: string;
}

/** The number that follows `label` at the start of a line; NaN if there is none. */
function figure(text: string, label = ''): number {
  return Number(new RegExp(`^${label}\\s*(\\d+)`, 'm').exec(text)?.[1]);
}

/** A group's use counts all its processes, and file caches that it would give back. */
function groupRoom(read: FolderReader): number {
  const limit = figure(read('memory.max') || read('memory.limit_in_bytes'));
  if (!(limit < Number.MAX_SAFE_INTEGER)) return Infinity;
  const used = figure(read('memory.current') || read('memory.usage_in_bytes'));
  const stat = read('memory.stat');
  const cached = (name: string): number => figure(stat, `total_${name}`) || figure(stat, name) || 0;
  return (
    limit - (used || process.memoryUsage.rss()) + cached('active_file') + cached('inactive_file')
  );
}

function* rooms(root: string): Generator<Room> {
  // Only Linux counts the caches that it would give back as free.
  yield { bytes: process.platform === 'linux' ? freemem() : totalmem(), where: 'on this machine' };
  for (const group of controlGroups(root, 'memory'))
    yield { bytes: groupRoom(group), where: 'under the limit of its container or control group' };
  const [limits, status] = ['limits', 'status'].map(readerOf(root, 'proc/self'));
  yield {
    bytes: figure(limits, 'Max address space') - 1024 * figure(status, 'VmSize:'),
    where: 'under its address-space limit (ulimit -v)',
  };
  yield {
    bytes: figure(limits, 'Max data size') - 1024 * figure(status, 'VmData:'),
    where: 'under its data limit (ulimit -d)',
  };
}

/** The tightest limit, under a file system root. */
export function memoryRoom(root = '/'): Room {
  const { bytes, where } = [...rooms(root)].reduce((a, b) => (b.bytes < a.bytes ? b : a));
  return { bytes: Math.max(bytes, 0), where };
}
