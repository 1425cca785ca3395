// The page of `evaluate --report`: one file, without scripts, that loads nothing.
import type { ColumnImportance } from '../importance.js';
import { type Curve, curveSection } from './curves.js';
import { importanceSection } from './importance.js';
import { type LabelResults, labelSections } from './labels.js';
import { figure, html, type Markup } from './markup.js';
import { type ValueResults, valueSections } from './values.js';

export interface Report {
  readonly title: string;
  /** What was evaluated on what, by name. */
  readonly facts: Readonly<Record<string, string | number>>;
  readonly warnings?: readonly string[];
  readonly scores: Readonly<Record<string, number>>;
  readonly results: LabelResults | ValueResults;
  readonly curves?: Iterable<Curve>;
  readonly importance?: readonly ColumnImportance[] | undefined;
}

const STYLE = html`
:root { color-scheme: light dark; --blue: 47 111 207; --orange: 222 104 28; --line: #8884; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
h1, h2, dd { overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; }
h2 { font-size: 1.15rem; margin: 2.2rem 0 0.6rem; }
dl, .plots { display: flex; flex-wrap: wrap; gap: 0.8rem 2rem; }
dt, figcaption, p { opacity: 0.75; font-size: 0.9rem; }
dd, figure { margin: 0; }
.warning { opacity: 1; padding: 0.5rem 1rem; border-radius: 6px; background: rgb(var(--orange) / 0.2); overflow-wrap: anywhere; }
.scores { gap: 0.8rem; }
.scores div { border: 1px solid var(--line); border-radius: 6px; padding: 0.5rem 1rem; }
.scores dd { font-size: 1.5rem; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.15rem 0.8rem; text-align: right; border-bottom: 1px solid var(--line); }
th:first-child { text-align: left; }
th bdi { display: block; max-width: 14rem; overflow: hidden; text-overflow: ellipsis; white-space: pre; }
.confusion { font-size: 0.8rem; }
.confusion th { padding: 0 0.4rem; border: 0; }
.confusion th[scope=col] { text-align: center; }
.confusion th[scope=col] bdi { max-width: 6rem; }
.confusion td { padding: 0; border: 1px solid var(--line); text-align: center; }
.confusion span { display: block; min-width: 1.5rem; padding: 0.25rem; }
.large { font-size: 1rem; }
.confusion.large th[scope=col] bdi { max-width: 8rem; }
.large span { min-width: 3rem; padding: 0.8rem 0.5rem; }
.hit { background: rgb(var(--blue) / var(--shade)); }
.miss { background: rgb(var(--orange) / var(--shade)); }
.none { opacity: 0.3; }
figure { flex: 0 1 30rem; }
text { font-size: 12px; fill: currentColor; text-anchor: middle; }
text.end { text-anchor: end; }
.grid { stroke: var(--line); }
.ideal { stroke: currentColor; stroke-dasharray: 5 4; opacity: 0.6; }
circle, .bar { fill: rgb(var(--blue)); }
.share { width: min(20rem, 40vw); }
.share div { height: 0.8rem; background: rgb(var(--blue)); }
.dot { opacity: 0.4; }
.curve path { fill: none; stroke: var(--own); stroke-width: 2; stroke-linejoin: round; }
.curve circle { fill: var(--own); stroke: Canvas; }
.key { border-left: 1rem solid var(--own); padding-left: 0.5rem; }
.plots + .wide { margin-top: 1rem; }
.c0 { --own: rgb(var(--blue)); } .c1 { --own: rgb(var(--orange)); } .c2 { --own: #1a9e77; }
.c3 { --own: #d6409f; } .c4 { --own: #c9a800; } .c5 { --own: #4fbde6; }
.c6 { --own: #8e5bd0; } .c7 { --own: #888; }
`;

export function renderReport({
  title,
  facts,
  warnings = [],
  scores,
  results,
  curves = [],
  importance = [],
}: Report): string {
  const entry = (name: string, value: string | number): Markup =>
    html`<div><dt>${name}</dt><dd>${value}</dd></div>`;
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
<dl>${Object.entries(facts).map(([name, value]) => entry(name, value))}</dl>
${warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
<dl class="scores">${Object.entries(scores).map(([name, value]) => entry(name, figure(value)))}</dl>
${'targets' in results ? valueSections(results) : labelSections(results, curveSection(curves))}
${importanceSection(importance)}
</body>
</html>
`.source;
}
