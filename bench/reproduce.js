// `npm run reproduce`: our results beside the published ones, as docs/reproduction.md shows them.
//
// Each file in papers/ exports `paper` (authors and title), `finding` (the reasons for its verdict,
// in words), `protocol` (what its rows share) and `cases`. A case is a row of its table:
//   name       the data and the method
//   measure    what is measured
//   published  the paper's figure, if it gives one
//   settings   what was run, in words
//   runs       how many seeds; absent if nothing is random, or if one run is enough for a comparison
//   uncounted  why the row is only a comparison; absent if it counts
//   rival      the name of a row that the paper says this one beats
//   run(seed)  gives one measurement
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { useDataFolder } from './harness/data.js';
import { commandFor, namesIn } from './harness/modules.js';
import { printTable } from './harness/table.js';
import {
  FIRST_SEED,
  judgeFigure,
  judgeLead,
  judgePaper,
  LEAST_RUNS,
  summarise,
} from './harness/verdict.js';

async function measurementsOf({ runs = 1, run }) {
  const values = [];
  for (let k = 0; k < runs; k++) values.push(await run(FIRST_SEED + k));
  return values;
}

/** The cases with their results. Those that `file` holds are not run again, and the others join it. */
async function measure(cases, file) {
  const kept = file && existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  const rows = [];
  for (const entry of cases) {
    if (!entry.uncounted && entry.runs < LEAST_RUNS)
      throw new Error(`"${entry.name}" needs ${LEAST_RUNS} runs to count`);
    const key = [entry.name, entry.measure, entry.settings, entry.runs].join('; ');
    kept[key] ??= await measurementsOf(entry);
    if (file) writeFileSync(file, JSON.stringify(kept));
    const row = { ...entry, ...summarise(kept[key]) };
    rows.push(entry.uncounted ? row : { ...row, ...judgeFigure(row) });
  }
  return rows;
}

function leadsOf(rows) {
  return rows
    .filter(({ rival }) => rival)
    .map((row) => {
      const rival = rows.find(({ name }) => name === row.rival);
      return { name: row.name, rival: row.rival, ...judgeLead(row, rival) };
    });
}

const twoDigits = (value) => Number(value.toPrecision(2));
const tally = (list, key) =>
  list.length > 0 ? `${list.filter((item) => item[key]).length} of ${list.length}` : '';

function printPaper({ name, paper, protocol, rows, leads }) {
  console.log(`### ${name}\n\n${paper}\n\n${protocol}\n`);
  if (rows.length === 0) return;
  printTable(
    rows.map((row) => ({
      case: row.name,
      measure: row.measure,
      published: row.published,
      ours: row.mean,
      runs: row.runs ?? 1,
      spread: row.runs > 1 ? twoDigits(row.spread) : '',
      allowance: row.uncounted ? '' : twoDigits(row.allowance),
      verdict: row.uncounted
        ? `not counted: ${row.uncounted}`
        : row.reached
          ? 'reached'
          : '**missed**',
      settings: row.settings,
    })),
  );
  if (leads.length === 0) return;
  printTable(
    leads.map(({ name, rival, published, ours, holds }) => ({
      'lead of': name,
      over: rival,
      published,
      ours,
      verdict: holds ? 'holds' : '**does not hold**',
    })),
  );
}

function printSummary(papers) {
  const [figures, leads] = ['figures', 'leads'].map((key) => papers.flatMap((each) => each[key]));
  const counts = [...new Set(papers.map(({ verdict }) => verdict))]
    .sort()
    .reverse()
    .map(
      (verdict) => `"${verdict}" for ${papers.filter((each) => each.verdict === verdict).length}`,
    );
  console.log('## The verdicts\n');
  console.log(`The verdict is ${new Intl.ListFormat('en-GB').format(counts)} of the papers.`);
  console.log(`Figures reached: ${tally(figures, 'reached') || 'none is counted'}.`);
  console.log(`Leads that hold: ${tally(leads, 'holds') || 'none is tested'}.\n`);
  printTable(
    papers.map((each) => ({
      paper: `[${each.name}](#${each.name})`,
      verdict: each.verdict,
      'figures reached': tally(each.figures, 'reached'),
      'leads that hold': tally(each.leads, 'holds'),
      why: each.finding,
    })),
  );
}

const folder = new URL('papers/', import.meta.url);
const command = commandFor('reproduce', namesIn(folder))
  .option('--keep <folder>', 'saves each measurement there, and reuses those that it finds')
  .parse();
const { data, keep } = command.opts();
useDataFolder(data);
if (keep) mkdirSync(keep, { recursive: true });

const papers = [];
for (const name of command.args.length > 0 ? command.args : namesIn(folder)) {
  console.error(`Measuring ${name}`);
  const { cases, ...texts } = await import(new URL(`${name}.js`, folder));
  const rows = await measure(cases, keep && join(keep, `${name}.json`));
  const [figures, leads] = [rows.filter(({ uncounted }) => !uncounted), leadsOf(rows)];
  papers.push({ name, ...texts, rows, figures, leads, verdict: judgePaper(figures, leads) });
}
printSummary(papers);
console.log('## The tables\n');
papers.forEach(printPaper);
