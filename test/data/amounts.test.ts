import { crossValidate, ElmClassifier, ElmRegressor, Pipeline } from 'ulmus';
import { expect, test } from 'vitest';
import { expectRefusal } from '../support/expect.js';
import { tableOf } from '../support/files.js';
import { firstFeature, fitted, noticesOf, repeat, rowsWith } from '../support/tables.js';

const csvOf = (cells: readonly unknown[]): string =>
  `x,z,y\n${cells.map((x, i) => `"${x}",${i % 3}.5,${i}.5`).join('\n')}`;

test.each([
  [
    ['(1,253)', '2,058', '($40.50)', '$ (7)', '$ -'],
    [-1253, 2058, -40.5, -7, 0],
  ],
  [
    ['₹1,200', '₹12,34,567.50', '-₹666', 'Rs. 1,200/-'],
    [1200, 1234567.5, -666, 1200],
  ],
  [
    ['▲1,235円', '980円', '△40'],
    [-1235, 980, -40],
  ],
  [
    ['1,20,000', '45,000', '900'],
    [120000, 45000, 900],
  ],
  [
    ['USD 12.50', '12.50 USD', 'USD-3', 'USD .50'],
    [12.5, 12.5, -3, 0.5],
  ],
  [
    ["CHF 1'234.50", 'Fr. 1’200.–'],
    [1234.5, 1200],
  ],
  [
    ['1 234,50 zł', '12,5 zł', '-3 zł'],
    [1234.5, 12.5, -3],
  ],
  [
    ['Rp 1.250.000', 'Rp 950.000', 'Rp 500'],
    [1250000, 950000, 500],
  ],
  [
    ['€1.250.000', '€5.000', '€950'],
    [1250000, 5000, 950],
  ],
  [
    ['1.234,56', '234,5'],
    [1234.56, 234.5],
  ],
  [
    ['R1,200', 'R250'],
    [1200, 250],
  ],
  [
    ['1800-', '600', '−5'],
    [-1800, 600, -5],
  ],
  [
    ['￥１，２００', '300円'],
    [1200, 300],
  ],
])('%j are numbers', async (cells, values) => {
  const table = await tableOf(csvOf(cells));
  expect(table.column('x')).toEqual(values);
  const model = fitted(rowsWith(cells));
  expect(firstFeature(model, table)).toEqual(values);
  // One row alone does not show the decimal mark.
  expect(cells.flatMap((cell) => firstFeature(model, rowsWith([cell])))).toEqual(values);
});

test.each([
  ['en-IN', 'INR'],
  ['en-US', 'USD'],
  ['de-DE', 'EUR'],
  ['de-CH', 'CHF'],
  ['fr-FR', 'EUR'],
  ['pt-BR', 'BRL'],
  ['sv-SE', 'SEK'],
  ['nl-NL', 'EUR'],
  ['ru-RU', 'RUB'],
  ['cs-CZ', 'CZK'],
  ['tr-TR', 'TRY'],
  ['he-IL', 'ILS'],
  ['en-ZA', 'ZAR'],
  ['en-GB', 'CAD'],
  ['da-DK', 'DKK'],
])('what Intl writes for %s and %s comes back', (locale, currency) => {
  const values = [1234567.25, -1253, 0.5, 45000, -12.75];
  for (const style of [{}, { currencyDisplay: 'code' }, { currencySign: 'accounting' }] as const) {
    const rows = rowsWith(
      values.map(new Intl.NumberFormat(locale, { style: 'currency', currency, ...style }).format),
    );
    expect(firstFeature(fitted(rows), rows), `${rows[1].x}`).toEqual(values);
  }
});

test.each([
  [['R1', 'R2']],
  [['1,2', '2,3']],
  [['ABC 1', 'ABC 2']],
  [['TOP 10', 'low', 'high']],
  [['CAD001', 'CAD002']],
])('%j stay categories', (cells) => {
  expect(fitted(rowsWith([...cells, ...cells])).report.features).toContain(`x=${cells[0]}`);
});

const rupees = repeat(40, (i) => `₹${(1000 + 137 * i).toLocaleString('en-IN')}`);

test('a column of money may have stray cells, and later rows may lack it', () => {
  const model = fitted(rowsWith([...rupees, 'on request']));
  expect(model.report).toMatchObject({
    features: ['x', 'x is missing', 'z'],
    notices: [expect.stringMatching(/1 of 41, such as 'on request'/)],
  });
  expect(noticesOf(model, [{ z: 1 }])).toEqual([expect.stringMatching(/lack 'x'/)]);
});

test('two currencies in a column get a notice', () => {
  expect(fitted(rowsWith(['USD 5', 'JPY 700'])).report.notices).toEqual([
    expect.stringMatching(/USD and JPY/),
  ]);
});

test('a target of money is values for a regressor, and labels as spelt for a classifier', async () => {
  const rows = rupees.map((y, i) => ({ x: i < 4 ? `(${4 - i})` : i - 4, y }));
  const model = new Pipeline([new ElmRegressor({ nodes: 5, activation: 'linear', ridge: 1e-9 })]);
  expect(model.fit(rows, 'y').predict([{ x: 6 }])[0]).toBeCloseTo(2370);
  expect((await crossValidate(model, rows, 'y')).mean).toBeCloseTo(1);
  expectRefusal(
    () => model.score([{ x: 1, y: 'free' }]),
    'INVALID_INPUT',
    /'free' is not a finite/,
  );
  const classifier = new Pipeline([new ElmClassifier({ nodes: 5 })]).fit(rows.slice(0, 2), 'y');
  expect(classifier.classes).toEqual(['₹1,000', '₹1,137']);
});

test('the amounts of all batches settle the mark', async () => {
  const rows = rowsWith(['Rp 950.000', 'Rp 20.000', 'Rp 1.250.000']);
  const model = await new Pipeline([new ElmRegressor({ nodes: 5 })]).fitStream(
    () => rows.map((row) => [row]),
    'y',
  );
  expect(firstFeature(model, rows)).toEqual([950000, 20000, 1250000]);
});

test('a first row of dates and amounts is no header', async () => {
  expect((await tableOf('14 Nov 2023,₹5,pen\n15 Nov 2023,₹7,ink\n')).rows).toBe(2);
  expect((await tableOf('(12),3,4\n5,6,7\n8,9,1\n')).column(1)).toEqual([-12, 5, 8]);
});

test('1.250 beside 950 gets a notice that names the option', async () => {
  const text = 'x,z,y\n2.318,2,1\n467,7,2\n1.250,3,4\n';
  const table = await tableOf(text);
  expect(table.notices).toEqual([
    expect.stringMatching(/'x' has '2.318' beside '467'.*option decimal to ','/),
  ]);
  expect(fitted(table).report.notices).toEqual(table.notices);
  expect((await tableOf(text, { decimal: ',' })).column('x')).toEqual([2318, 467, 1250]);
  expect((await tableOf(text, { decimal: '.' })).notices).toEqual([]);
  for (const other of ['1.25', '0.125', '1250.125'])
    expect((await tableOf(text.replace('1.250', other))).notices).toEqual([]);
});
