import type { Cells } from "../../base/cells.ts";
import { withRoomFor } from "../../base/growth.ts";
import { isFixed } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import { MixedFormat } from "../../vector/mixed-format.ts";
import { type RawCells, rawCells, restoreColumn } from "../../vector/raw-cells.ts";
import type { Schema } from "../../vector/schema.ts";
import { gather } from "../../vector/storage.ts";
import { splitKeys } from "../hash/keys.ts";
import type { HashTable } from "../hash/table.ts";
import { CellSlots } from "./cell-slots.ts";

/** Of a typed column its cells, and of text only their forms. */
export type KeyColumnState = Partial<RawCells>;

/**
 * The key of each group as it was first written. Text is that of the hash table. A typed key is held there by value,
 * so its cell is kept here too.
 */
export class KeyColumns {
  readonly #typed: (CellSlots | undefined)[];
  /** Of text, which cells are null or JSON. Most columns have none. */
  readonly #forms: (Uint8Array | undefined)[] = [];
  readonly #formats: MixedFormat[];

  constructor(private readonly fields: Schema, private readonly table: HashTable) {
    this.#typed = fields.map(({ type }) => isFixed(type) ? new CellSlots() : undefined);
    this.#formats = fields.map(() => new MixedFormat());
  }

  get byteLength(): number {
    return this.#typed.reduce((sum, slots) => sum + (slots?.byteLength ?? 0), 0);
  }

  /** Notes the keys that the table has just gained from a batch, having had `known`. */
  add(batch: Batch, columns: readonly number[], ids: Int32Array, known: number): void {
    columns.forEach((column, key) => this.#formats[key].add(batch.parts.columns[column]));
    if (this.table.size > known) this.merge(columns.map((column) => rawCells(batch, column)), ids, known);
  }

  state(): KeyColumnState[] {
    const { size } = this.table;
    return this.#typed.map((slots, key) => slots?.copy(size) ?? { forms: this.#formsOf(key)?.slice(0, size) });
  }

  merge(state: readonly KeyColumnState[], ids: Int32Array, known: number): void {
    const { table } = this;
    let firstRows: Int32Array | undefined;
    state.forEach((cells, key) => {
      const slots = this.#typed[key];
      if (!slots && !cells.forms) return;
      const rows = firstRows ??= table.firstRows(ids, known);
      if (slots) {
        slots.reserve(table.size);
        for (let i = 0; i < rows.length; i++) slots.set(known + i, cells as RawCells, rows[i]);
      } else {
        this.#forms[key] ??= new Uint8Array(0);
        this.#formsOf(key)!.set(gather(cells.forms!, rows), known);
      }
    });
  }

  /** Text is copied out of the table only as its rows are asked for. */
  columns(): Column[] {
    const { table, fields } = this, { size } = table;
    let latest: { rows?: Int32Array; cells: Cells[] } | undefined;
    function textOf(key: number, rows?: Int32Array): Cells {
      if (!latest || latest.rows !== rows) {
        latest = { rows, cells: splitKeys(table.keys(rows ?? new Int32Array(size).map((_, id) => id)), fields.length) };
      }
      return latest.cells[key];
    }
    return fields.map((field, key) => {
      const slots = this.#typed[key], forms = this.#formsOf(key), { format } = this.#formats[key];
      if (slots) return restoreColumn(slots.copy(size), field, format);
      const cells = (rows?: Int32Array): Cells => {
        if (!forms) return textOf(key, rows);
        return restoreColumn({ ...textOf(key, rows), forms: rows ? gather(forms, rows) : forms.slice(0, size) }, field)
          .cells();
      };
      return new Column({ cells, format }, field.type);
    });
  }

  #formsOf(key: number): Uint8Array | undefined {
    return this.#forms[key] &&= withRoomFor(this.#forms[key], this.table.size);
  }
}
