// How often each value came, up to a limit on the different values.

/** Null once there are too many to count. */
export type Tally<Value> = [value: Value, count: number][] | null;

export function count<V>(
  tally: Map<V, number> | null,
  value: V,
  times: number,
  most: number,
): Map<V, number> | null {
  return tally && tally.set(value, (tally.get(value) ?? 0) + times).size <= most ? tally : null;
}

export function mergeTallies<V>(a: Tally<V>, b: Tally<V>, most: number): Tally<V> {
  if (!a || !b) return null;
  const merged = b.reduce<Map<V, number> | null>(
    (tally, [value, times]) => count(tally, value, times, most),
    new Map(a),
  );
  return merged && [...merged];
}
