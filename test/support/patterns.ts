// Images and signals whose class is a pattern at a random place, which only shared weights find.
import { Matrix } from 'ulmus';
import { seededRandom } from '../../data/random.js';

export function randomBytes(rows: number, cols: number, seed: number): Matrix<Uint8Array> {
  const random = seededRandom(seed);
  return new Matrix(
    rows,
    cols,
    new Uint8Array(rows * cols).map(() => 256 * random()),
  );
}

/** Noisy grey images, each with one bright stroke of five pixels. */
export function strokes(rows: number, width: number, height: number, seed: number) {
  const random = seededRandom(seed);
  const steps = { across: 1, down: width, slanted: width + 1 };
  const names = Object.keys(steps) as (keyof typeof steps)[];
  const y = Array.from({ length: rows }, (_, i) => names[i % 3]);
  const X = y.map((name) => {
    const image = Array.from({ length: width * height }, () => Math.floor(60 * random()));
    const start = Math.floor((height - 4) * random()) * width + Math.floor((width - 4) * random());
    for (let k = 0; k < 5; k++) image[start + k * steps[name]] = 255;
    return image;
  });
  return { X, y };
}

/** Noise with a burst of 24 moments, whose period is its label. */
export function bursts(rows: number, length: number, seed: number) {
  const random = seededRandom(seed);
  const y = Array.from({ length: rows }, (_, i) => [4, 6, 10][i % 3]);
  const X = y.map((period) => {
    const [start, phase] = [(length - 24) * random(), 7 * random()];
    const burst = (t: number) => Math.sin(phase + (2 * Math.PI * t) / period);
    return Array.from(
      { length },
      (_, t) => 0.3 * random.normal() + (t >= start && t < start + 24 ? burst(t) : 0),
    );
  });
  return { X, y };
}
