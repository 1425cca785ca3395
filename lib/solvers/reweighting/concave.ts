// Concave functions of a squared length. The slope is the weight that reweighting gives.
import { oneOf, POSITIVE, rule } from '../../options.js';

export const LOSSES = ['correntropy', 'l21', 'squared'] as const;
export type Loss = (typeof LOSSES)[number];

const PENALTIES = ['l21', 'squared'] as const;
export type Penalty = (typeof PENALTIES)[number];

export const CONCAVE_RULES = {
  loss: rule(oneOf(LOSSES), 'correntropy', "the loss of a row's error"),
  bandwidth: rule(
    POSITIVE,
    Math.SQRT1_2,
    'correntropy weighs a row by exp(-error^2 / (2 bandwidth^2))',
  ),
  penalty: rule(
    oneOf(PENALTIES),
    'l21',
    "the penalty on a feature's weights; l21 makes them sparse",
  ),
};

export interface Concave {
  values(squares: Float64Array): Float64Array;
  slopes(squares: Float64Array): Float64Array;
}

/** Keeps the slope of the norm finite at 0. */
const SMOOTHING = 1e-8;
/** Keeps some weight in the fit however narrow the bandwidth. */
const LEAST_SLOPE = 1e-12;

function elementwise(
  value: (square: number) => number,
  slope: (square: number) => number,
): Concave {
  return { values: (squares) => squares.map(value), slopes: (squares) => squares.map(slope) };
}

export function smoothedNorm(smoothing: number): Concave {
  return elementwise(
    (square) => Math.sqrt(square + smoothing),
    (square) => 0.5 / Math.sqrt(square + smoothing),
  );
}

/** @param unit the size of a length that counts as large */
export function concave(name: Loss | Penalty, bandwidth: number, unit = 1): Concave {
  if (name === 'l21') return smoothedNorm(SMOOTHING * unit ** 2);
  if (name === 'squared')
    return elementwise(
      (square) => square,
      () => 1,
    );
  const width = Math.min(Math.max(2 * bandwidth ** 2, 1e-100), 1e100);
  return elementwise(
    (square) => -width * Math.expm1(-square / width),
    (square) => Math.max(Math.exp(-square / width), LEAST_SLOPE),
  );
}
