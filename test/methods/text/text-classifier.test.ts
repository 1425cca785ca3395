import { crossValidate, DlsrClassifier, loadModel, TextClassifier, toOnnx } from 'ulmus';
import { expect, test } from 'vitest';
import { expectClose, expectRefusal, expectRejection } from '../../support/expect.js';
import { requests } from '../../support/texts.js';

const [{ X, y }, fresh] = [requests(300, 1), requests(600, 2)];
const model = new TextClassifier().fit(X, y);

/** The recipe of the docs, with strings for columns. */
function textbookFeatures(texts: string[]): number[][] {
  const groups = texts.map((text) => {
    const words = text.split(' ');
    const pairs = words.slice(1).map((word, i) => `${words[i]} ${word}`);
    const runs = words.flatMap((word) =>
      [2, 3, 4, 5].flatMap((n) =>
        Array.from({ length: word.length + 3 - n }, (_, at) => `#${` ${word} `.slice(at, at + n)}`),
      ),
    );
    return [[...words, ...pairs], runs];
  });
  const holders = new Map<string, number>();
  for (const ngram of groups.flatMap((own) => [...new Set(own.flat())]))
    holders.set(ngram, (holders.get(ngram) ?? 0) + 1);
  return groups.map((own) => {
    const [words, letters] = own.map((group) => {
      const weights = [...holders].map(([ngram, held]) => {
        const count = group.filter((other) => other === ngram).length;
        return count && (1 + Math.log(count)) * (1 + Math.log((1 + texts.length) / (1 + held)));
      });
      const length = Math.SQRT2 * Math.hypot(...weights);
      return weights.map((weight) => weight / length);
    });
    return words.map((value, k) => value + letters[k]);
  });
}

test('its scores are those of DLSR on the TF-IDF of words, pairs and runs of letters', () => {
  const [texts, labels] = [X.slice(0, 60), y.slice(0, 60).map((label, i) => label + (i % 4))];
  const features = textbookFeatures(texts);
  const ours = new TextClassifier({ tolerance: 1e-5 }).fit(texts, labels);
  const dense = new DlsrClassifier({ scale: 'none', ridge: 0.5 }).fit(features, labels);
  expect(ours.report.ngrams).toBe(features[0].length);
  // The weights are kept as bytes.
  expectClose(ours.decisionFunction(texts), dense.decisionFunction(features), 0.005);
});

test('it learns with no options, and bears misspellings', () => {
  const labels: string[] = model.predict(['forcast for tomorow', 'transfr my savngs']);
  expect(labels).toEqual(['weather', 'transfer']);
  expect(model.score(fresh.X, fresh.y)).toBeGreaterThan(0.99);
  expect(crossValidate(new TextClassifier(), X, y, { folds: 3 }).mean).toBeGreaterThan(0.99);
});

test('its probabilities match how often it is right, and are even for unknown texts', () => {
  const noisy = (labels: string[]) =>
    labels.map((label, i) => (i % 4 === 3 ? labels[i - 1] : label));
  const doubting = new TextClassifier().fit(fresh.X, noisy(fresh.y));
  const confidence = doubting
    .predictProba(X)
    .toArray()
    .map((row) => Math.max(...row));
  const mean = confidence.reduce((a, b) => a + b) / X.length;
  expect(Math.abs(mean - doubting.score(X, noisy(y)))).toBeLessThan(0.06);
  expectClose(model.predictProba(['', 'привет']), new Array(6).fill(1 / 3));
});

test('case, width, accents and invisible marks have one spelling', () => {
  const cafe = new TextClassifier().fit(["café isn't open", 'the rain'], [1, 2]);
  expect(cafe.decisionFunction(['ＣＡＦＥ\u0301\n isn’t o\u00adpen'])).toEqual(
    cafe.decisionFunction(["café isn't open"]),
  );
});

test.each([
  ['明天会下雨吗', '请播放一首歌', '今天下雨了', '播放音乐'],
  ['明日の天気を教えて', '音楽をかけてください', '今日の天気は', '好きな音楽'],
  ['พรุ่งนี้ฝนจะตกไหม', 'เปิดเพลงให้หน่อย', 'วันนี้ฝนตก', 'อยากฟังเพลง'],
  ['🌧️ ☔', '🎸🎵', '☔☔', '🎵'],
])('a script without spaces works: %s', (weather, music, ...others) => {
  const labels = ['weather', 'music'];
  expect(new TextClassifier().fit([weather, music], labels).predict(others)).toEqual(labels);
});

test('it refuses about the given share of known texts, and unrelated ones', async () => {
  const wary = new TextClassifier({ refusalShare: 0.1 }).fit(X, y);
  const answers = wary.predict(fresh.X);
  const share = answers.filter((label) => label === null).length / answers.length;
  expect(Math.abs(share - 0.1)).toBeLessThan(0.05);
  expect(await wary.predictAsync(fresh.X, { onProgress() {} })).toEqual(answers);
  expect(wary.predict(['', 'who wrote that novel', 'привет'])).toEqual([null, null, null]);
  expect(wary.score(fresh.X, fresh.y)).toBeCloseTo(1 - share);
});

test('it names the n-grams that make up a score', () => {
  const text = 'please send my umbrella money';
  expect(
    model
      .explain(text, { count: 2 })
      .map(({ ngram }) => ngram)
      .sort(),
  ).toEqual(['money', 'send']);
  expect(model.explain(text, { label: 'weather' })[0]).toMatchObject({
    ngram: 'umbrella',
    kind: 'words',
  });
  const parts = model.explain('umbrella', { count: 100 });
  const total = parts.reduce((sum, { contribution }) => sum + contribution, 0);
  expect(total).toBeCloseTo(model.decisionFunction(['umbrella']).data[2], 1);
  expect(model.explain('')).toEqual([]);
  expectRefusal(() => model.explain(text, { label: 'sport' }), 'INVALID_OPTION', /label/);
});

test('it is the same in the background and after loading, and an abort changes nothing', async () => {
  const later = await new TextClassifier().fitAsync(X, y);
  expect(Buffer.compare(later.toBytes(), model.toBytes())).toBe(0);
  const stopper = new AbortController();
  const call = { signal: stopper.signal, onProgress: () => stopper.abort() };
  await expectRejection(later.fitAsync(fresh.X, fresh.y, call), 'ABORTED');
  const loaded = await loadModel(later.toBytes(), TextClassifier);
  expect(loaded.predictProba(fresh.X)).toEqual(model.predictProba(fresh.X));
  expectRefusal(() => toOnnx(loaded), 'UNSUPPORTED', /text/);
});

test('a weight of 2 is a doubled text, and 0 none', () => {
  const sampleWeight = X.map((_, i) => i % 4);
  const repeat = (items: string[]) => items.flatMap((item, i) => Array(sampleWeight[i]).fill(item));
  expect(new TextClassifier().fit(X, y, { sampleWeight }).predictProba(fresh.X)).toEqual(
    new TextClassifier().fit(repeat(X), repeat(y)).predictProba(fresh.X),
  );
});

test('it takes empty, huge and single texts, and a limit on the n-grams', () => {
  expect(model.predict(['rain and snow '.repeat(1e6), 'x'.repeat(1e6)])[0]).toBe('weather');
  expect(new TextClassifier().fit(['', ' '], ['a', 'b']).predictProba(['c']).toArray()).toEqual([
    [0.5, 0.5],
  ]);
  expect(new TextClassifier().fit(['one'], [true]).predict(['two'])).toEqual([true]);
  const small = new TextClassifier({ maxNgrams: 400 }).fit(X, y);
  expect([small.report.ngrams, small.score(X, y) > 0.9]).toEqual([400, true]);
});

test.each([
  ['hello', /array of strings/],
  [[], /empty/],
  [['a', null], /row 1 must be a string/],
  [[[1, 2]], /row 0 must be a string/],
])('%o is refused as X', (bad, pattern) => {
  expectRefusal(() => model.predict(bad as never), 'INVALID_INPUT', pattern);
  expectRefusal(() => model.fit(bad as never, ['a', 'b']), 'INVALID_INPUT', pattern);
});
