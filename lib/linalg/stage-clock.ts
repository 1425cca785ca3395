// Where the time of some work goes, by the stages that it passes through.

interface Clock {
  readonly seconds: Map<string, number>;
  stage: string;
  since: number;
}

let clock: Clock | undefined;

/** Credits the time so far to the current stage, and gives that stage. */
function switchTo(running: Clock, stage: string): string {
  const [{ seconds, stage: left, since }, now] = [running, performance.now()];
  seconds.set(left, (seconds.get(left) ?? 0) + (now - since) / 1000);
  running.stage = stage;
  running.since = now;
  return left;
}

/** Runs `work`. Under `timeStages`, its time counts for `stage`, less that of any stage within. */
export function timed<T>(stage: string, work: () => T): T {
  const running = clock;
  if (!running) return work();
  const outer = switchTo(running, stage);
  try {
    return work();
  } finally {
    switchTo(running, outer);
  }
}

/** The seconds that synchronous `work` spends in each stage, and as 'other' in none. */
export function timeStages(work: () => void): Map<string, number> {
  const seconds = new Map<string, number>();
  clock = { seconds, stage: 'other', since: performance.now() };
  try {
    timed('other', work);
    return seconds;
  } finally {
    clock = undefined;
  }
}
