import { viewOf } from "../../base/cells.ts";
import { type ColumnFormat, settledFormat } from "../../values/column-format.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import { MixedFormat } from "../../vector/mixed-format.ts";
import { Form, type RawCells, rawCells, restoreColumn } from "../../vector/raw-cells.ts";
import type { Field } from "../../vector/schema.ts";
import { compareKeys, isNullKey, type KeyCells, keyCells } from "../sort/key-cells.ts";
import type { Accumulator } from "./accumulator.ts";
import { CellSlots } from "./cell-slots.ts";
import type { Groups } from "./states.ts";

interface PickByData {
  keys: RawCells;
  cells: RawCells;
  format?: ColumnFormat;
}

/** Each group's cell in the first record with the least or greatest key, of the records that have both. */
export class PickByState implements Accumulator<PickByData> {
  readonly #keys = new CellSlots();
  readonly #cells = new CellSlots();
  readonly #formats = new MixedFormat();

  constructor(
    private readonly column: number,
    private readonly field: Field,
    private readonly key: { column: number; descending: boolean },
  ) {}

  get byteLength(): number {
    return this.#keys.byteLength + this.#cells.byteLength;
  }

  add(batch: Batch, groups: Groups): void {
    this.#formats.add(batch.parts.columns[this.column]);
    this.#offer(keyCells(batch, [this.key]), rawCells(batch, this.column), groups);
  }

  state(count: number): PickByData {
    const { format } = this.#formats;
    return { keys: this.#keys.copy(count), cells: this.#cells.copy(count), format: format && settledFormat(format) };
  }

  merge({ keys, cells, format }: PickByData, groups: Groups): void {
    this.#formats.addFormat(format);
    this.#offer({ ...keys, view: viewOf(keys.bytes) }, cells, groups);
  }

  result(count: number): Column {
    return restoreColumn(this.#cells.copy(count), this.field, this.#formats.format);
  }

  #offer(keys: KeyCells, cells: RawCells, { ids, count }: Groups): void {
    const held = this.#keys, { starts, ends, forms } = cells;
    held.reserve(count);
    this.#cells.reserve(count);
    for (let row = 0; row < ids.length; row++) {
      if (starts[row] === ends[row] || forms?.[row] === Form.null || isNullKey(keys, row)) continue;
      if (held.forms[ids[row]] !== Form.null && compareKeys(keys, row, held, ids[row]) >= 0) continue;
      held.set(ids[row], keys, row);
      this.#cells.set(ids[row], cells, row);
    }
  }
}
