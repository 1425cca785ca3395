// Time and memory inside a trial. bench/peers/measure.py does the same for Python.
import { readFileSync, writeFileSync } from 'node:fs';

/** Runs `work` once: its `value`, `seconds`, and peak `megabytes` beyond those in use before. */
export async function measure(work) {
  // Linux can forget the peak that loading the data left. Elsewhere the figure is an upper bound.
  if (process.platform === 'linux') writeFileSync('/proc/self/clear_refs', '5');
  const before = process.memoryUsage.rss();
  const start = performance.now();
  const value = await work();
  const seconds = (performance.now() - start) / 1000;
  return { value, seconds, megabytes: (peakBytes() - before) / 1e6 };
}

function peakBytes() {
  if (process.platform !== 'linux') return 1024 * process.resourceUsage().maxRSS;
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]);
}

/** The seconds for one call of a short `work(index)`: the best mean of five rounds. */
export function secondsPerCall(work, calls) {
  const rounds = Array.from({ length: 5 }, () => {
    const start = performance.now();
    for (let i = 0; i < calls; i++) work(i);
    return (performance.now() - start) / 1000 / calls;
  });
  return Math.min(...rounds);
}
