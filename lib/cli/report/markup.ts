// HTML in which every string is text, unless this file's template made it.

export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Content = Markup | string | number | boolean | readonly Content[];

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are escaped, so that they are safe as content and in quoted attributes. */
export function html(literals: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(String.raw({ raw: literals }, ...values.map(sourceOf)));
}

/** A header row, and rows that each begin with a heading. */
export function table(headings: readonly Content[], rows: readonly (readonly Content[])[]): Markup {
  const body = rows.map(
    ([first, ...rest]) =>
      html`<tr><th scope="row">${first}</th>${rest.map((cell) => html`<td>${cell}</td>`)}</tr>\n`,
  );
  const head = headings.map((heading) => html`<th scope="col">${heading}</th>`);
  return html`<div class="wide"><table><tr>${head}</tr>\n${body}</table></div>`;
}

/** Four significant digits; a dash for a ratio of nothing to nothing. */
export function figure(value: number): string {
  if (Number.isNaN(value)) return '–';
  const isPlain = Math.abs(value) >= 1e4 && Math.abs(value) < 1e15;
  return `${isPlain ? Math.round(value) : Number(value.toPrecision(4))}`;
}
