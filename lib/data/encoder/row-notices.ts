// What a model's user should know about new rows: gathered over batches, and then put in sentences.
import { show } from '../../errors.js';
import { type Cell, cellAt, placeOf, type Table } from '../table.js';
import { listSome } from './scrutiny.js';

export type CellFault = 'unknown' | 'stray' | 'far';

interface Seen {
  count: number;
  readonly cell: Cell;
  readonly place: string;
}

export class RowNotices {
  readonly #lacking = new Set<string>();
  readonly #seen: Record<CellFault, Map<string, Seen>> = {
    unknown: new Map(),
    stray: new Map(),
    far: new Map(),
  };

  addLacking(name: string): void {
    this.#lacking.add(name);
  }

  addCell(fault: CellFault, table: Table, i: number, k: number): void {
    const seen = this.#seen[fault].get(table.names[k]);
    if (seen) seen.count++;
    else
      this.#seen[fault].set(table.names[k], {
        count: 1,
        cell: cellAt(table, i, k),
        place: placeOf(table, i),
      });
  }

  /** @param detects whether the model is an anomaly detector, whose very job is such cells */
  sentences(detects: boolean): string[] {
    const doubt = detects ? '' : ', where predictions are unsure';
    const { unknown, stray, far } = this.#seen;
    const told = (seen: Map<string, Seen>, fault: string): string[] =>
      Array.from(
        seen,
        ([name, { count, cell, place }]) =>
          `Cells of column ${show(name)} ${fault}: ${count}, the first ${show(cell)} (${place}).`,
      );
    const lacking = listSome([...this.#lacking].map(show));
    const outside = listSome(
      [...far]
        .sort((a, b) => b[1].count - a[1].count)
        .map(
          ([name, { count, cell }]) => `${count} in column ${show(name)} (the first ${show(cell)})`,
        ),
    );
    return [
      ...(lacking ? [`The rows lack ${lacking}, which the model uses and takes as missing.`] : []),
      ...told(unknown, 'with a rare or unseen category'),
      ...told(stray, 'that cannot be read, and count as missing'),
      ...(outside ? [`Cells far outside the training range${doubt}: ${outside}.`] : []),
    ];
  }
}
