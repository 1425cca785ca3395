// Tables that store only their cells other than 0.
import { SparseWriter } from '../linalg/sparse-rows.js';
import { FEW_COLUMNS } from './limits.js';
import { CELLS, type Origin, Table } from './table.js';
import { TableBuilder } from './table-builder.js';

/** Whether rows with so many cells other than 0, on average, are better stored sparsely. */
export function suitsSparse(columns: number, storedPerRow: number): boolean {
  return columns > FEW_COLUMNS && 4 * storedPerRow < columns;
}

/** Its rows must be set in order, and the columns within each. */
export class SparseTableBuilder extends TableBuilder {
  readonly #writer: SparseWriter;
  #row = 0;

  constructor(names: readonly string[], rows: number) {
    super(names, rows, '.', 0);
    this.#writer = new SparseWriter(rows, names.length);
  }

  override build(origin: Origin): Table {
    const { names, rows, [CELLS]: cells } = super.build(origin);
    this.#moveTo(rows);
    return new Table(names, { ...cells, numbers: this.#writer.finish() });
  }

  protected override store(i: number, k: number, value: number): void {
    this.#moveTo(i);
    this.#writer.add(k, value);
  }

  #moveTo(row: number): void {
    for (; this.#row < row; this.#row++) this.#writer.endRow();
  }
}
