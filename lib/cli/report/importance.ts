// The columns that matter most to a model, as a table with bars.
import { type ColumnImportance, IMPORTANCE_TITLE, leadingColumns, percent } from '../importance.js';
import { html, type Markup, table } from './markup.js';

const MOST_COLUMNS = 20;

export function importanceSection(all: readonly ColumnImportance[]): Markup {
  const columns = leadingColumns(all, MOST_COLUMNS);
  if (columns.length === 0) return html``;
  const greatest = Math.max(...columns.map(({ share }) => share));
  const rows = columns.map(({ column, share }) => [
    html`<bdi>${column}</bdi>`,
    percent(share),
    html`<div class="share"><div style="width: ${percent(share / greatest)}"></div></div>`,
  ]);
  return html`<h2>${IMPORTANCE_TITLE}</h2>
<p>Each column's share of what the model learnt from its training rows.</p>
${table(['Column', 'Share', ''], rows)}`;
}
