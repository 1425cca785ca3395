// Seeded random data for tests and benchmarks. It shares no code with the library's generator.

/** A function that gives uniform numbers from 0 to 1; `.normal()` gives Gaussian ones. */
export function seededRandom(seed) {
  let state = seed >>> 0;
  // A Weyl sequence through MurmurHash3's finaliser.
  const random = () => {
    state = (state + 0x9e3779b9) >>> 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  random.normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return random;
}

export function gaussianRows(rows, cols, seed) {
  const { normal } = seededRandom(seed);
  return Array.from({ length: rows }, () => Array.from({ length: cols }, normal));
}

/** The rows of `{ X, y }` in a random order. */
export function shuffled({ X, y }, seed) {
  const random = seededRandom(seed);
  const order = X.map((_, i) => [random(), i]).sort(([a], [b]) => a - b);
  return { X: order.map(([, i]) => X[i]), y: order.map(([, i]) => y[i]) };
}

/** Gaussian clouds that overlap a little, labelled 'a', 'b' and so on in turn. */
export function blobs(rows, cols, classes, seed) {
  const centres = gaussianRows(classes, cols, 12345);
  const X = gaussianRows(rows, cols, seed).map((row, i) =>
    row.map((value, k) => value + 2 * centres[i % classes][k]),
  );
  return { X, y: X.map((_, i) => String.fromCharCode(97 + (i % classes))) };
}

/** A smooth function of Gaussian inputs, plus Gaussian noise. */
export function waves(rows, cols, seed, noise = 0.1) {
  const X = gaussianRows(rows, cols, seed);
  const { normal } = seededRandom(seed + 1);
  return { X, y: X.map((row) => Math.sin(row[0]) + row[0] * row.at(-1) * 0.3 + noise * normal()) };
}
