// What every estimator must do. A new one is tested as soon as lib/methods/index.ts lists it.
import { createHash } from 'node:crypto';
import { info, loadModel, Matrix, setThreads } from 'ulmus';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ESTIMATORS } from '../support/estimators.js';
import { expectClose, expectRefusal, expectRejection, thrownBy } from '../support/expect.js';

const toMatrix = (rows, Type) => new Matrix(rows.length, rows[0].length, Type.from(rows.flat()));

const digestOf = (data) => createHash('sha256').update(data).digest('hex');

/**
 * The fused pass sums blocks of 1024 rows, and Gram matrices and Cholesky factors of order 300 have
 * tiles of 128. So a layer gets three of each. Without one, the matrices have a side for each row
 * or for each input, and those are made as large. Few iterations keep the fits short.
 */
function severalTiles(rules) {
  const wanted = { nodes: 300, filters: 18, topNodes: 130, maxIterations: 2 };
  const options = Object.fromEntries(Object.entries(wanted).filter(([name]) => name in rules));
  // An effort has no limit on its iterations, and a kernel with a side for each row.
  if ('effort' in rules) return { options, rows: 600, inputs: 5 };
  return {
    options,
    ...('nodes' in rules || 'filters' in rules
      ? { rows: 2100, inputs: 5 }
      : { rows: 600, inputs: 300 }),
  };
}

/** Every seventh row gets the target of another, so that memorising the rows does harm. */
const noisy = ({ X, y }) => ({ X, y: y.map((value, i) => (i % 7 === 3 ? y[i - 1] : value)) });

describe.each(ESTIMATORS)('$name', (estimator) => {
  const { name, method, isClassifier, isRegressor, make, sample, outputs, answer } = estimator;
  const { X, y } = sample(90, 1);
  const fresh = sample(30, 2);
  const outputsOf = (model) => outputs(model, fresh.X);
  let cached;
  const fitted = () => {
    cached ??= make().fit(X, y);
    return cached;
  };

  test('has its class name, and refuses an unknown or invalid option', () => {
    expect(make().constructor.name).toBe(name);
    for (const option of Object.keys(method.rules)) {
      expectRefusal(
        () => make({ [`${option}_`]: 1 }),
        'INVALID_OPTION',
        `Did you mean '${option}'`,
      );
      expectRefusal(() => make({ [option]: Symbol('bad') }), 'INVALID_OPTION', `Option ${option} `);
    }
  });

  test('refuses use before a fit', async () => {
    const model = make();
    expect(model.isFitted).toBe(false);
    for (const use of [() => model[answer](X), () => model.report, () => model.toBytes()]) {
      expectRefusal(use, 'NOT_FITTED', name);
    }
    await expectRejection(model[`${answer}Async`](X), 'NOT_FITTED');
  });

  test('names what is wrong with bad input, and stays as it was', () => {
    const model = make().fit(X, y);
    const withCell = (value) => X.with(61, X[61].with(3, value));
    const cases = [
      [[], /empty/],
      [X.map(() => []), /empty/],
      [undefined, /X must be/],
      [X[0], /array of rows/],
      [X.with(7, [1, 2]), /ragged: row 7/],
      [withCell(Number.NaN), /row 61, column 3.*NaN/],
      [withCell('1'), /row 61, column 3/],
      [toMatrix(withCell(Infinity), Float32Array), /row 61, column 3.*Infinity/],
    ];
    for (const [bad, pattern] of cases) {
      expectRefusal(() => model.fit(bad, y), 'INVALID_INPUT', pattern);
      expectRefusal(() => model[answer](bad), 'INVALID_INPUT', pattern);
    }
    expectRefusal(() => model[answer]([[1, 2]]), 'INVALID_INPUT', `2 columns.*${X[0].length}`);
    if (isClassifier || isRegressor || method.supervised) {
      expectRefusal(() => model.fit(X, y.slice(1)), 'INVALID_INPUT', /89 rows.*90/);
      expectRefusal(() => model.fit(X, y.with(4, Number.NaN)), 'INVALID_INPUT', /y at row 4/);
    }
    expect(outputsOf(model)).toEqual(outputsOf(fitted()));
  });

  test.each([
    ['one row', X.slice(0, 1), y.slice(0, 1)],
    ['one class or value', X, y.map(() => y[0])],
    ['only constant columns', X.map(() => X[0]), y],
  ])('fits %s, or says why it cannot', (_, rows, targets) => {
    const model = make();
    const error = thrownBy(() => model.fit(rows, targets));
    if (error) expect(error).toMatchObject({ name: 'UlmusError', code: 'INVALID_INPUT' });
    else expect(outputsOf(model).every(Number.isFinite)).toBe(true);
  });

  test('fits with a constant column', () => {
    const model = make().fit(
      X.map((row) => row.with(2, 7)),
      y,
    );
    expect(outputsOf(model).every(Number.isFinite)).toBe(true);
  });

  test('reports its iterations and convergence', () => {
    expect(fitted().report).toMatchObject({
      iterations: expect.any(Number),
      converged: expect.any(Boolean),
    });
  });

  test('neither changes nor keeps its inputs', () => {
    const [matrix, targets] = [toMatrix(X, Float64Array), [...y]];
    const model = make().fit(matrix, targets);
    model[answer](matrix);
    expect([matrix.toArray(), targets]).toEqual([X, y]);
    matrix.data.fill(0);
    expect(outputsOf(model)).toEqual(outputsOf(fitted()));
  });

  test('gives one model for the same values as bytes and as floats', () => {
    const levels = X.map((row) => row.map((value) => Math.round(128 + 12 * value)));
    const [bytes, floats] = [Uint8Array, Float32Array].map((Type) => toMatrix(levels, Type));
    expect(outputs(make().fit(bytes, y), bytes)).toEqual(outputs(make().fit(floats, y), levels));
  });

  test('forgets an earlier fit', () => {
    const narrower = sample(30, 2, 4);
    const model = make().fit(narrower.X, narrower.y);
    expect(model.fit(X, y)).toBe(model);
    expect(outputsOf(model)).toEqual(outputsOf(fitted()));
  });

  test('gives the same model and outputs on any thread count, over several tiles', () => {
    const { threads } = info();
    onTestFinished(() => setThreads(threads));
    const { rows, inputs, options } = severalTiles(method.rules);
    const data = sample(rows, 1, inputs);
    const [alone, shared] = [1, 3].map((count) => {
      setThreads(count);
      const model = make(options).fit(data.X, data.y);
      return [model.toBytes(), Float64Array.from(outputs(model, data.X))].map(digestOf);
    });
    expect(shared).toEqual(alone);
  });

  test('is the same after saving and loading', async () => {
    const loaded = await loadModel(fitted().toBytes());
    expect(loaded.constructor).toBe(fitted().constructor);
    expect([loaded.options, loaded.report]).toEqual([fitted().options, fitted().report]);
    expect(outputsOf(loaded)).toEqual(outputsOf(fitted()));
    expect(loaded[answer](fresh.X)).toEqual(fitted()[answer](fresh.X));
  });

  test('takes a weight of 2 as a doubled row and 0 as no row, or refuses weights', () => {
    const sampleWeight = X.map((_, i) => (i < 20 ? 2 : Number(i < 85)));
    if (method.unweighted) {
      expectRefusal(() => make().fit(X, y, { sampleWeight }), 'UNSUPPORTED', /sampleWeight/);
      return;
    }
    const repeat = (rows) => rows.flatMap((row, i) => Array(sampleWeight[i]).fill(row));
    const repeated = make().fit(repeat(X), repeat(y));
    expectClose(outputsOf(make().fit(X, y, { sampleWeight })), outputsOf(repeated), 1e-6);
    expectRefusal(
      () => make().fit(X, y, { sampleWeight: sampleWeight.with(3, -1) }),
      'INVALID_INPUT',
      /row 3/,
    );
    expectRefusal(
      () => make().fit(X, y, { sampleWeight: X.map(() => 0) }),
      'INVALID_INPUT',
      /weight 0/,
    );
  });

  test('answers a row alone as in a batch', () => {
    expectClose(
      fresh.X.map((row) => outputs(fitted(), [row])),
      outputsOf(fitted()),
      1e-9,
    );
  });

  test('gives the same results in the background', async () => {
    const model = await make().fitAsync(X, y);
    expect(Buffer.compare(model.toBytes(), fitted().toBytes())).toBe(0);
    // With a listener, even a small batch goes to a worker.
    const later = await model[`${answer}Async`](fresh.X, { onProgress() {} });
    expect(later).toEqual(model[answer](fresh.X));
  });

  // Rows of one column are too short for filters, whose own tests cover this.
  if ('nodes' in method.rules && !method.sharesWeights) {
    test('refuses at once a fit that cannot fit in memory', () => {
      const rows = 1_000_000;
      const tall = new Matrix(
        rows,
        1,
        Float32Array.from({ length: rows }, (_, i) => i),
      );
      const targets = new Uint8Array(rows).map((_, i) => i % 2);
      expectRefusal(() => make({ nodes: rows }).fit(tall, targets), 'OUT_OF_MEMORY', /\d GB/);
    });
  }

  if (isClassifier || isRegressor) {
    test('gives five copies of each row about the score of a weight of 5, and of one copy', () => {
      const [train, other] = [noisy(sample(150, 3)), sample(200, 4)];
      const five = (rows) => rows.flatMap((row) => Array(5).fill(row));
      const scoreOf = (...data) =>
        make(method.rules.nodes?.default >= 500 ? { nodes: 200 } : {})
          .fit(...data)
          .score(other.X, other.y);
      const copied = scoreOf(five(train.X), five(train.y));
      if (!method.unweighted)
        expectClose(
          copied,
          scoreOf(train.X, train.y, { sampleWeight: train.y.map(() => 5) }),
          0.02,
        );
      // A fixed ridge weighs less against more rows, as it should.
      if (typeof method.rules.ridge?.default !== 'number')
        expect(copied).toBeGreaterThan(scoreOf(train.X, train.y) - 0.15);
    });

    test('fits a small discrete domain', () => {
      // The linear methods cannot follow parity, so they get a rule that a plane separates.
      const isLinear =
        ('nodes' in method.rules && !method.rules.nodes.default) || name === 'PcaAilRegressor';
      const bits = Array.from({ length: 800 }, (_, i) => [i & 1, (i >> 1) & 1, (i >> 2) & 1]);
      const targets = bits.map(([a, b, c]) => (isLinear ? a : a ^ b ^ c));
      const stopping = 'validationFraction' in method.rules ? { validationFraction: 0.2 } : {};
      const rows = bits.map(estimator.rowOf);
      const model = new (make().constructor)(stopping).fit(rows, targets);
      expect(model.score(rows, targets)).toBeGreaterThan(0.95);
    });

    test('learns well with no options', () => {
      const [train, other] = [sample(300, 3), sample(200, 4)];
      const model = new (make().constructor)().fit(train.X, train.y);
      expect(model.score(other.X, other.y)).toBeGreaterThan(isClassifier ? 0.85 : 0.6);
    });
  }

  if (isClassifier) {
    test('gives probabilities that sum to 1 and favour the predicted label', () => {
      const { classes } = fitted();
      const probabilities = fitted().predictProba(fresh.X).toArray();
      expect(classes).toEqual(['a', 'b', 'c']);
      expectClose(
        probabilities.map((row) => row.reduce((a, b) => a + b)),
        fresh.y.map(() => 1),
      );
      const favoured = probabilities.map((row) => classes[row.indexOf(Math.max(...row))]);
      expect(favoured).toEqual(fitted().predict(fresh.X));
    });

    test('returns labels as they were given', () => {
      for (const relabel of [
        (label) => label === 'a',
        (label) => ({ a: 10, b: -1, c: 2.5 })[label],
      ]) {
        const labels = y.map(relabel);
        expect(new Set(make().fit(X, labels).predict(X))).toEqual(new Set(labels));
      }
    });
  }
});
