// Names, numbers and tables as a terminal shows them.

/** maxIterations and KernelElm become max-iterations and kernel-elm. */
export function kebab(name: string): string {
  return name.replace(/([a-z\d])([A-Z])/g, '$1-$2').toLowerCase();
}

export function flagOf(option: string): string {
  return `--${kebab(option)}`;
}

/** Escapes control characters, so that a file's text cannot drive the terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

const MOST_ITEMS = 12;

/** A value on one line: numbers to four digits, and long lists cut short. */
export function brief(value: unknown): string {
  if (typeof value === 'number')
    return `${Number.isInteger(value) || !Number.isFinite(value) ? value : Number(value.toPrecision(Math.abs(value) >= 1e4 ? 6 : 4))}`;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const items = Array.from(value as unknown[]);
    const more = items.length > MOST_ITEMS ? ` and ${items.length - MOST_ITEMS} more` : '';
    return items.slice(0, MOST_ITEMS).map(brief).join(', ') + more;
  }
  if (typeof value !== 'object' || value === null) return `${value}`;
  return Object.entries(value)
    .filter(([, part]) => part !== null && part !== undefined)
    .map(([name, part]) => `${name} ${typeof part === 'object' ? `(${brief(part)})` : brief(part)}`)
    .join(', ');
}

/** A line for each fact that is defined. */
export function factLines(facts: object): string[] {
  return aligned(Object.entries(facts).filter(([, value]) => value !== undefined));
}

/** A blank line, a title, and the rows indented under it. */
export function section(title: string, rows: readonly (readonly unknown[])[]): string[] {
  return ['', title, ...aligned(rows).map((line) => `  ${line}`)];
}

/** Rows of cells as aligned lines. */
export function aligned(rows: readonly (readonly unknown[])[]): string[] {
  const cells = rows.map((row) => row.map(brief));
  const widths = (cells[0] ?? []).map((_, k) =>
    cells.reduce((most, row) => Math.max(most, row[k]?.length ?? 0), 0),
  );
  return cells.map((row) =>
    row
      .map((cell, k) => cell.padEnd(widths[k]))
      .join('  ')
      .trimEnd(),
  );
}
