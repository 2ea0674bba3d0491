import { type Cells, compactCells } from "../../base/cells.ts";
import { CellStyle } from "../../io/join-cells.ts";
import { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import type { Schema } from "../../vector/schema.ts";
import type { BinaryLayout } from "../binary/layout.ts";
import { PackedRecords } from "../binary/packed-records.ts";
import { outputLayout, packRuns } from "../binary/writer.ts";
import { concatenateCells } from "./concatenate.ts";

/** What `DelimitedLines`'s `join` and `split` are for text, for binary: a record as one cell and back, every bit kept. */
export class RecordPacking {
  readonly #layout: BinaryLayout;

  constructor(private readonly schema: Schema) {
    this.#layout = outputLayout(schema);
  }

  join(batch: Batch): Cells {
    const prefix = new Uint8Array(0), style = CellStyle.verbatim;
    const parts = packRuns(batch, this.#layout.fields).map((cells) => ({ prefix, cells, style }));
    return concatenateCells(parts, batch.length);
  }

  /** The records of `batch`, with the fields of `packed` for their columns. */
  split(batch: Batch, packed: Cells): Batch {
    const block = new PackedRecords(compactCells(packed).bytes, this.#layout);
    const columns = this.schema.map(({ type }, position) => new Column(block.storage(position), type));
    return new Batch(this.schema, batch.length, { ...batch.parts, columns });
  }
}
