import { type Cells, CellsBuilder, copyBytes, encodeText, Literal } from "../../base/cells.ts";
import { UsageError } from "../../base/errors.ts";
import { withRoomFor } from "../../base/growth.ts";
import { jsonValues } from "../../formats/json/values.ts";
import { type ColumnFormat, settledFormat } from "../../values/column-format.ts";
import type { Batch } from "../../vector/batch.ts";
import { Column } from "../../vector/column.ts";
import { MixedFormat } from "../../vector/mixed-format.ts";
import type { Field, Logical } from "../../vector/schema.ts";
import { cellsStorage } from "../../vector/storage.ts";
import type { Accumulator } from "./accumulator.ts";
import type { Groups } from "./states.ts";

interface Collected {
  cells: Cells;
  groups: Int32Array;
  format?: ColumnFormat;
}

const MOST_BYTES = 2 ** 31 - 1;

export function listOf({ type, logical }: Field): Logical {
  return { kind: "list", members: [{ name: "item", type, ...logical && { logical } }] };
}

/** Holds each group's cells that are not empty, to give them as one text or, with no separator, as a list. */
export class CollectState implements Accumulator<Collected> {
  readonly #cells = new CellsBuilder();
  readonly #formats = new MixedFormat();
  #groups = new Int32Array(16);

  constructor(private readonly column: number, private readonly separator?: string) {}

  get byteLength(): number {
    return 2 * this.#cells.byteLength + 8 * this.#cells.length;
  }

  add(batch: Batch, groups: Groups): void {
    const isList = this.separator === undefined;
    if (!isList) this.#formats.add(batch.parts.columns[this.column]);
    const cells = isList ? jsonValues(batch, this.column) : batch.borrowedCells(this.column);
    this.#append(cells, groups.ids, batch.nulls(this.column));
  }

  state(): Collected {
    const { bytes, starts, ends } = this.#cells.finish(), { format } = this.#formats;
    const cells = { bytes: bytes.slice(), starts: starts.slice(), ends: ends.slice() };
    return { cells, groups: this.#groups.slice(0, starts.length), format: format && settledFormat(format) };
  }

  merge({ cells, groups, format }: Collected, { ids }: Groups): void {
    this.#formats.addFormat(format);
    this.#append(cells, groups.map((group) => ids[group]));
  }

  result(count: number): Column {
    const { bytes, starts, ends } = this.#cells.finish(), groups = this.#groups, isList = this.separator === undefined;
    const separator = encodeText(this.separator ?? ","), lengths = new Float64Array(count), brackets = isList ? 1 : 0;
    for (let item = 0; item < starts.length; item++) {
      lengths[groups[item]] += ends[item] - starts[item] + separator.length;
    }
    const joinedStarts = new Int32Array(count), cursors = new Int32Array(count);
    let total = 0;
    lengths.forEach((length, group) => {
      cursors[group] = (joinedStarts[group] = total) + brackets;
      total += Math.max(0, length - separator.length) + 2 * brackets;
    });
    if (total > MOST_BYTES) throw new UsageError("One column of the result would take more than 2 GiB");
    const joined = new Uint8Array(total);
    for (let item = 0; item < starts.length; item++) {
      const group = groups[item], isFirst = cursors[group] === joinedStarts[group] + brackets;
      const at = isFirst ? cursors[group] : copyBytes(separator, 0, separator.length, joined, cursors[group]);
      cursors[group] = copyBytes(bytes, starts[item], ends[item], joined, at);
    }
    for (let group = 0; isList && group < count; group++) {
      joined[joinedStarts[group]] = "[".charCodeAt(0);
      joined[cursors[group]++] = "]".charCodeAt(0);
    }
    const kinds = isList
      ? { literals: new Uint8Array(count).fill(Literal.json) }
      : lengths.includes(0) && { nulls: Uint8Array.from(lengths, (length) => +(length === 0)) };
    const cells = { bytes: joined, starts: joinedStarts, ends: cursors, ...kinds };
    return new Column(cellsStorage(cells, this.#formats.format), "string");
  }

  #append({ bytes, starts, ends }: Cells, ids: Int32Array, nulls?: Uint8Array): void {
    const cells = this.#cells, groups = this.#groups = withRoomFor(this.#groups, cells.length + ids.length);
    for (let row = 0; row < ids.length; row++) {
      if (nulls?.[row]) continue;
      groups[cells.length] = ids[row];
      cells.pushBytes(bytes, starts[row], ends[row]);
    }
  }
}
