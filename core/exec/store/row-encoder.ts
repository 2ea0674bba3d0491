import { type Cells, copyBytes } from "../../base/cells.ts";
import { csvLayout } from "../../formats/csv/dialect.ts";
import { CellStyle, columnRuns, joinCells } from "../../io/join-cells.ts";
import { Batch, type Lease } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import { MixedFormat } from "../../vector/mixed-format.ts";
import { Form, FORM_BITS, type RawCells, rawCells, restoreColumn } from "../../vector/raw-cells.ts";
import type { Schema } from "../../vector/schema.ts";
import { fetchAhead } from "./fetch-ahead.ts";
import { COMMA, Lines } from "./lines.ts";

// A packed record's first byte says what follows.
/** Its line of CSV. Most records are text, and this form goes to the writer as one run of bytes. */
const LINE = 0;
/** The line of a record that is not there, whose cells are all null. */
const ABSENT = 1;
/** For each cell, its length and `Form` as one number of seven bits a byte, and then its bytes. */
const CELLS = 2;

/** Turns each record into one run of bytes and back, changing no cell. */
export class RowEncoder {
  readonly #formats: MixedFormat[];

  constructor(readonly schema: Schema) {
    this.#formats = schema.map(() => new MixedFormat());
  }

  /** The records back to back, in pieces that are each valid until the next. `lengths` is filled as they come. */
  pack(batch: Batch, lengths: Int32Array): Iterable<Uint8Array> {
    batch.parts.columns.forEach((column, index) => this.#formats[index].add(column));
    const isText = batch.parts.columns.every(({ storage }, column) => {
      if (!storage.cells) return false;
      if (storage.block?.layout !== undefined && !storage.mayHaveNulls) return true;
      const { nulls, literals } = batch.borrowedCells(column);
      return !nulls && !literals;
    });
    return isText && this.schema.length > 0 ? packLines(batch, lengths) : [packCells(batch, lengths)];
  }

  /** The record that stands for no record. */
  absent(): Uint8Array {
    return new Uint8Array(Math.max(1, this.schema.length)).fill(COMMA).fill(ABSENT, 0, 1);
  }

  /** Packed records as a batch, which holds on to their bytes for as long as `lease` lasts. */
  unpack({ bytes, starts, ends }: Cells, lease?: Lease): Batch {
    const count = starts.length, bodies = new Int32Array(count), kinds = new Uint8Array(count);
    fetchAhead(bytes, starts, ends);
    let seen = 0;
    for (let row = 0; row < count; row++) {
      seen |= kinds[row] = bytes[starts[row]];
      bodies[row] = starts[row] + 1;
    }
    const records = { bytes, starts: bodies, ends };
    const columns = seen & CELLS ? this.#fromCells(records, kinds) : this.#fromLines(records, seen ? kinds : undefined);
    return new Batch(this.schema, count, { columns, leases: lease && [lease] });
  }

  #fromLines(lines: Cells, nulls?: Uint8Array): Column[] {
    const block = new Lines({ ...lines, nulls }, this.schema.length);
    return this.schema.map(({ type }, position) => {
      const cells = (rows?: Int32Array): Cells => block.cells(position, rows);
      const { format } = this.#formats[position];
      return new Column({ cells, format, block, position, mayHaveNulls: nulls !== undefined }, type);
    });
  }

  #fromCells(records: Cells, kinds: Uint8Array): Column[] {
    const lineRows = kinds.includes(LINE)
      ? Int32Array.from(kinds.keys()).filter((row) => kinds[row] === LINE)
      : undefined;
    if (lineRows) records = this.#withoutLines(records, kinds, lineRows);
    const cursors = records.starts.slice();
    return this.schema.map((field, column) =>
      restoreColumn(nextCells(records.bytes, cursors, kinds), field, this.#formats[column].format)
    );
  }

  /** A copy of records of both forms in which all are packed as cells. */
  #withoutLines(records: Cells, kinds: Uint8Array, lineRows: Int32Array): Cells {
    const pick = (offsets: Int32Array): Int32Array => lineRows.map((row) => offsets[row]);
    const columns = this.#fromLines({ bytes: records.bytes, starts: pick(records.starts), ends: pick(records.ends) });
    const lengths = new Int32Array(lineRows.length);
    const repacked = packCells(new Batch(this.schema, lineRows.length, { columns }), lengths);
    const starts = records.starts.slice(), ends = records.ends.slice();
    const bytes = new Uint8Array(ends.reduce((sum, end, row) => sum + end - starts[row], repacked.length));
    bytes.set(repacked);
    for (let row = 0, line = 0, inRepacked = 0, at = repacked.length; row < kinds.length; row++) {
      starts[row] = kinds[row] === LINE ? inRepacked + 1 : at;
      if (kinds[row] === LINE) ends[row] = inRepacked += lengths[line++];
      else ends[row] = at = copyBytes(records.bytes, records.starts[row], records.ends[row], bytes, at);
    }
    return { bytes, starts, ends };
  }
}

function packLines(batch: Batch, lengths: Int32Array): Iterable<Uint8Array> {
  const lead = Uint8Array.of(LINE), between = Uint8Array.of(COMMA);
  const parts = columnRuns(batch, csvLayout(COMMA)).map(({ first, span }) => ({
    prefix: first === 0 ? lead : between,
    cells: span ?? batch.borrowedCells(first),
    style: span ? CellStyle.verbatim : CellStyle.quotedIfNeeded,
  }));
  return joinCells({ parts, suffix: new Uint8Array(0), delimiter: COMMA }, batch.length, lengths);
}

function packCells(batch: Batch, lengths: Int32Array): Uint8Array {
  const columns = batch.schema.map((_, column) => rawCells(batch, column));
  lengths.fill(1);
  for (const { starts, ends } of columns) {
    for (let row = 0; row < lengths.length; row++) {
      const length = ends[row] - starts[row];
      lengths[row] += length + ((32 - Math.clz32(length) + FORM_BITS + 6) / 7 | 0);
    }
  }
  const packed = new Uint8Array(lengths.reduce((sum, length) => sum + length, 0));
  const cursors = new Int32Array(lengths.length);
  for (let row = 0, at = 0; row < lengths.length; at += lengths[row++]) {
    packed[at] = CELLS;
    cursors[row] = at + 1;
  }
  for (const { bytes, starts, ends, forms } of columns) {
    for (let row = 0; row < cursors.length; row++) {
      let at = cursors[row],
        header = (ends[row] - starts[row]) << FORM_BITS | (forms === undefined ? Form.text : forms[row]);
      for (; header >>> 7 !== 0; header >>>= 7) packed[at++] = header | 128;
      packed[at++] = header;
      cursors[row] = copyBytes(bytes, starts[row], ends[row], packed, at);
    }
  }
  return packed;
}

/** Reads one cell of each record, and moves the cursors past it. */
function nextCells(bytes: Uint8Array, cursors: Int32Array, kinds: Uint8Array): RawCells {
  const count = cursors.length;
  const starts = new Int32Array(count), ends = new Int32Array(count), forms = new Uint8Array(count);
  for (let row = 0; row < count; row++) {
    let at = cursors[row], header = 0;
    if (kinds[row] === ABSENT) header = Form.null;
    else for (let shift = 0, byte = 128; byte > 127; shift += 7) header |= ((byte = bytes[at++]) & 127) << shift;
    forms[row] = header & (1 << FORM_BITS) - 1;
    starts[row] = at;
    cursors[row] = ends[row] = at + (header >>> FORM_BITS);
  }
  return { bytes, starts, ends, forms };
}
