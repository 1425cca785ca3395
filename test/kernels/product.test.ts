import { Matrix } from 'ulmus';
import { expect, test } from 'vitest';
import { GrowingNetworks, joinRounds, memberOutputs } from '#lib/kernels/product';
import { gaussianRows } from '../../data/random.js';
import { expectClose } from '../support/expect.js';
import { describeOnEachSet } from '../support/instruction-sets.js';
import { addToDiagonal, dot, multiply, solve, transpose } from '../support/textbook.js';

const [ROWS, HELD, LEVELS] = [400, 40, 3];
const SHAPE = {
  levels: LEVELS,
  variables: 4,
  mixtures: 3,
  ramps: 16,
  bins: 32,
  subsample: 0.8,
  ridge: 2,
  learningRate: 0.5,
};
/** Three numbers, and a category of three levels. */
const X = gaussianRows(ROWS, 3, 1).map((row, i) => [
  ...row.map(Math.fround),
  ...[0, 1, 2].map((level) => Number(i % 3 === level)),
]);
const signal = X.map(([a, b, c, d]) => Math.sign(a) * (b + c) + d);
const weights = X.map((_, i) => 1 + (i % 2));
const matrixOf = (rows) => new Matrix(rows.length, rows[0].length, Float64Array.from(rows.flat()));
const byColumns = (rows) =>
  new Matrix(rows[0].length, rows.length, Float32Array.from(transpose(rows).flat()));

const LINKS = {
  identity: {
    T: signal.map((value, i) => [value, X[i][2] ** 2]),
    mean: (z) => z,
    curvature: () => 1,
  },
  logistic: {
    T: signal.map((value) => [Number(value > 0)]),
    mean: ([z]: number[]) => [1 / (1 + Math.exp(-z))],
    curvature: (p) => p * (1 - p),
  },
  softmax: {
    T: signal.map((value) => [value < 0, value >= 0 && value < 1, value >= 1].map(Number)),
    mean: (z) => z.map((own) => 1 / z.reduce((sum, other) => sum + Math.exp(other - own), 0)),
    curvature: (p) => p * (1 - p),
  },
};

/** One network, which is not fitted to the first HELD rows. */
function grow(link: keyof typeof LINKS, members, T = LINKS[link].T) {
  const rows = {
    columns: byColumns(X),
    targets: byColumns(T),
    weights: Float32Array.from(weights),
    link,
  };
  const start = new Float64Array(T[0].length);
  const round = new GrowingNetworks(rows, SHAPE, Int32Array.of(0, HELD / 8), start).grow(
    members,
    7,
  );
  return { ...joinRounds([round], 4 * LEVELS, start, 1), heldOut: round.heldOut };
}

/** The constant, and then both nodes of each split. */
function nodesOf({ splits, parents, offsets, starts, inputs, slopes }, member, x) {
  const nodes = [1];
  for (let r = member * splits; r < (member + 1) * splits; r++) {
    const terms = Array.from(inputs.subarray(starts[r], starts[r + 1]), (k: number) => x[k]);
    const ramp = Math.min(Math.max(offsets[r] + dot(terms, slopes.subarray(starts[r])), 0), 1);
    const parent = terms.length > 0 ? nodes[parents[r]] : 0;
    nodes.push(parent * ramp, parent * (1 - ramp));
  }
  return nodes;
}

describeOnEachSet(() => {
  test.each(['identity', 'logistic', 'softmax'] as const)(
    'each member takes a Newton step with a ridge (%s)',
    (link) => {
      const [{ T, mean, curvature }, network] = [LINKS[link], grow(link, 3)];
      let outputs = T.map((row) => row.map(() => 0));
      for (let member = 0; member < 3; member++) {
        const [H, means] = [X.map((x) => nodesOf(network, member, x)), outputs.map(mean)];
        const own = weights.map((weight, i) => (i < HELD ? 0 : weight));
        const steps = T[0].map((_, k) => {
          const curved = H.map((row, i) => row.map((h) => h * own[i] * curvature(means[i][k])));
          const residuals = T.map((row, i) => [own[i] * (row[k] - means[i][k])]);
          const matrix = addToDiagonal(multiply(transpose(H), curved), SHAPE.ridge);
          return multiply(H, solve(matrix, multiply(transpose(H), residuals)));
        });
        outputs = outputs.map((row, i) =>
          row.map((z, k) => z + SHAPE.learningRate * steps[k][i][0]),
        );
      }
      expectClose(memberOutputs(network, matrixOf(X)), outputs, 1e-4);
      expectClose(network.heldOut, outputs.slice(0, HELD), 1e-4);
    },
  );

  test('a row has the same outputs alone as in a batch', () => {
    const network = grow('softmax', 2);
    const batch = memberOutputs(network, matrixOf(X)).toArray();
    for (const i of [0, 33, ROWS - 1])
      expectClose(memberOutputs(network, matrixOf([X[i]])), batch[i], 1e-14);
  });

  test('the targets of held-out rows have no effect', () => {
    const spoilt = LINKS.identity.T.map((row, i) => (i < HELD ? [1000, -1000] : row));
    expect(grow('identity', 2, spoilt)).toEqual(grow('identity', 2));
  });

  test.each([
    ['a threshold', (x) => x[1] > 0.5, [1]],
    ['a category', (x) => x[4], [4]],
  ])('the first ramp finds %s', (_, target, expected) => {
    const { inputs, starts } = grow(
      'identity',
      1,
      X.map((x) => [Number(target(x))]),
    );
    expect([...inputs.subarray(0, starts[1])]).toEqual(expected);
  });
});
