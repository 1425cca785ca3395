// Results as Markdown tables, which read well in a terminal and paste into the docs.

/** Prints an array of objects. Their keys are the headings. */
export function printTable(records) {
  const headings = [...new Set(records.flatMap(Object.keys))];
  const rows = [headings, ...records.map((record) => headings.map((key) => cell(record[key])))];
  const widths = headings.map((_, k) =>
    Math.min(44, Math.max(...rows.map((row) => row[k].length))),
  );
  rows.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  const lines = rows.map(
    (row) => `| ${row.map((text, k) => text.padEnd(widths[k])).join(' | ')} |`,
  );
  console.log(`${lines.join('\n')}\n`);
}

function cell(value) {
  if (typeof value !== 'number') return value ?? '';
  return `${Math.abs(value) >= 1e4 ? Math.round(value) : Number(value.toPrecision(4))}`;
}

/** Whether a value meets `{ atLeast, atMost }`, of which either may be absent. */
function meets(value, { atLeast = -Infinity, atMost = Infinity }) {
  return value >= atLeast && value <= atMost;
}

function describeTarget({ atLeast, atMost }) {
  if (atLeast === undefined) return `at most ${cell(atMost)}`;
  return atMost === undefined ? `at least ${cell(atLeast)}` : `${cell(atLeast)} to ${cell(atMost)}`;
}

/** Prints `[name, measured, { atLeast, atMost }]` entries with a verdict each. */
export function printTargets(entries) {
  printTable(
    entries.map(([measure, measured, target]) => ({
      measure,
      measured,
      target: describeTarget(target),
      verdict: meets(measured, target) ? 'met' : 'MISSED',
    })),
  );
}
