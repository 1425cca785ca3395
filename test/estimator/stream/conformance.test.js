// What every method that needs only statistics must do with a stream, and every online one too.
import { loadModel } from 'ulmus';
import { describe, expect, test } from 'vitest';
import { ESTIMATORS } from '../../support/estimators.js';
import { expectClose, expectRefusal, expectRejection } from '../../support/expect.js';
import { byLabelDescending, expectUnchangedBy, inBatches, part } from '../../support/streams.js';

const supervised = ESTIMATORS.filter((entry) => entry.isClassifier || entry.isRegressor);

describe.each(supervised)(
  '$name on a stream',
  ({ method, isClassifier, make, sample, outputs }) => {
    const fresh = sample(30, 2).X;
    const data = sample(300, 1);

    if (!method.additive) {
      test('says that it needs its rows', async () => {
        await expectRejection(make().fitStream([data]), 'UNSUPPORTED', /more than the sums/);
      });
      return;
    }

    test('equals fit if the source can be reopened, whenever labels first appear', async () => {
      const sorted = byLabelDescending(data);
      const sampleWeight = sorted.y.map((_, i) => i % 3);
      const streamed = await make().fitStream(() => inBatches({ ...sorted, sampleWeight }, 37));
      const whole = make().fit(sorted.X, sorted.y, { sampleWeight });
      expectClose(outputs(streamed, fresh), outputs(whole, fresh), 1e-8);
      expect(streamed.report.ridge).toBe(whole.report.ridge);
      if (isClassifier) expectClose(streamed.predictProba(fresh), whole.predictProba(fresh), 1e-5);
      expect(outputs(await loadModel(streamed.toBytes()), fresh)).toEqual(outputs(streamed, fresh));
    });

    test('equals fit on a single batch', async () => {
      const streamed = await make().fitStream([data]);
      expectClose(outputs(streamed, fresh), outputs(make().fit(data.X, data.y), fresh), 1e-8);
    });
  },
);

const online = ESTIMATORS.filter(({ method }) => method.online);

describe.each(online)('$name online', ({ isClassifier, make, sample, outputs }) => {
  const fresh = sample(200, 2);
  const data = sample(300, 1);
  const learn = (model, { X, y }) => model.partialFit(X, y);
  const started = () => learn(learn(make(), part(data, 0, 100)), part(data, 100, 103));

  test('starts from one row, and fixes its scaler on the first 200', () => {
    const model = make();
    for (const batch of inBatches(part(data, 0, 199), 1)) learn(model, batch);
    expect(model.isWarmingUp).toBe(true);
    expect(learn(model, part(data, 199, 200)).isWarmingUp).toBe(false);
    const whole = learn(make(), part(data, 0, 200));
    expect(outputs(model, fresh.X)).toEqual(outputs(whole, fresh.X));
  });

  test('refuses a bad batch whole, and ignores an empty one', () => {
    const model = started();
    const { X, y } = part(data, 103, 300);
    const width = X[0].length;
    const cases = [
      [X.with(150, X[0].with(2, Number.NaN)), y, /row 150, column 2/],
      [X.map((row) => row.slice(1)), y, `${width - 1} columns, but the earlier rows had ${width}`],
      [X, y.slice(1), /196 rows/],
      [X, y.map(() => (isClassifier ? 1 : [1, 2])), isClassifier ? /a string/ : /y has 2 columns/],
    ];
    expectUnchangedBy(model, () => {
      for (const [rows, targets, pattern] of cases)
        expectRefusal(() => model.partialFit(rows, targets), 'INVALID_INPUT', pattern);
      for (const count of [2, 197]) {
        const sampleWeight = Array(count).fill(1e308);
        const overflow = () =>
          model.partialFit(X.slice(0, count), y.slice(0, count), { sampleWeight });
        expectRefusal(overflow, 'NUMERICAL_FAILURE', /overflow/);
      }
      model.partialFit([], []).partialFit(X, y, { sampleWeight: y.map(() => 0) });
    });
  });

  test('resumes from a file bit for bit', async () => {
    const model = started();
    const loaded = await loadModel(model.toBytes());
    for (const batch of inBatches(part(data, 103, 203), 2)) {
      const [ours, theirs] = [model, loaded].map((each) => outputs(learn(each, batch), batch.X));
      expect(theirs).toEqual(ours);
    }
  });

  test('answers in the background from its latest rows', async () => {
    const model = started();
    for (const batch of inBatches(part(data, 103, 300), 99)) {
      const later = await learn(model, batch).predictAsync(fresh.X, { onProgress() {} });
      expect(later).toEqual(model.predict(fresh.X));
    }
  });

  test('freezes into a smaller model that only predicts', async () => {
    const model = started();
    const [frozen, before] = [await loadModel(model.freeze().toBytes()), outputs(model, fresh.X)];
    expect(frozen.toBytes().length).toBeLessThan(model.toBytes().length / 2);
    learn(model, part(data, 103, 300));
    expect(outputs(frozen, fresh.X)).toEqual(before);
    expectRefusal(() => learn(frozen, data), 'UNSUPPORTED', /frozen/);
  });
});
