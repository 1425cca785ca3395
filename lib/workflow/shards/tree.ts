// The order in which shards are merged. It depends on their number alone, so the result has the
// same bits wherever and whenever each part was computed.

/** The shards from `begin` up to `end`. */
export interface Span {
  readonly begin: number;
  readonly end: number;
}

/** A wide tree moves fewer bytes than a binary one, and is shallower. */
const MOST_CHILDREN = 8;

/** None for a single shard. */
export function childrenOf({ begin, end }: Span): Span[] {
  if (end - begin === 1) return [];
  let size = 1;
  while (size * MOST_CHILDREN < end - begin) size *= MOST_CHILDREN;
  return Array.from({ length: Math.ceil((end - begin) / size) }, (_, i) => ({
    begin: begin + i * size,
    end: Math.min(begin + (i + 1) * size, end),
  }));
}

/** Merges the parts of the children of `span`, from left to right. */
export async function mergeChildren<Part>(
  span: Span,
  partOf: (child: Span) => Promise<Part>,
  merge: (first: Part, second: Part) => Promise<Part>,
): Promise<Part> {
  const [first, ...others] = childrenOf(span);
  let total: Part = await partOf(first);
  for (const child of others) total = await merge(total, await partOf(child));
  return total;
}

/** The whole tree in one process, which holds one part for each level. */
export function mergeTree<Part>(
  shards: number,
  leaf: (index: number) => Promise<Part>,
  merge: (first: Part, second: Part) => Promise<Part>,
): Promise<Part> {
  const partOf = (span: Span): Promise<Part> =>
    span.end - span.begin === 1 ? leaf(span.begin) : mergeChildren(span, partOf, merge);
  return partOf({ begin: 0, end: shards });
}
