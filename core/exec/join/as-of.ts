import { cellText } from "../../base/cells.ts";
import { quoted, UsageError } from "../../base/errors.ts";
import { withRoomFor } from "../../base/growth.ts";
import type { AsOf } from "../../plan/fragment.ts";
import { compareNumerics, Decimal, type Numeric } from "../../values/decimal.ts";
import { NumberKind } from "../../values/numbers.ts";
import { TIME_KIND } from "../../values/order.ts";
import { parseSpan } from "../../values/time-span.ts";
import type { Batch } from "../../vector/batch.ts";
import { longValues } from "../../vector/exact-numbers.ts";

/** Numbers, or times in microseconds. Null is NaN. */
interface Places {
  readonly values: Float64Array;
  readonly longs?: ReadonlyMap<number, Numeric>;
}

/** Finds, among the held records with a key, the last that is at or before a time or number. */
export class AsOfIndex {
  readonly #tolerance?: { length: Numeric; isTime: boolean };
  #areTimes?: boolean;
  #values = new Float64Array(16);
  readonly #longs = new Map<number, Numeric>();
  #count = 0;
  /** The held rows by key and then by value. Those of key `id` lie from `offsets[id]` to `offsets[id + 1]`. */
  #sorted?: { rows: Int32Array; offsets: Int32Array };

  constructor(private readonly asOf: AsOf) {
    const { tolerance } = asOf, span = parseSpan(tolerance ?? "");
    if (tolerance === undefined) return;
    if (span && "micros" in span) this.#tolerance = { length: span.micros, isTime: true };
    else if (/^\d+(\.\d+)?$/.test(tolerance)) {
      this.#tolerance = { length: Decimal.parse(tolerance).simplest(), isTime: false };
    } else {throw new UsageError(
        `--tolerance takes a number, or a fixed length of time such as "5 minutes", not ${quoted(tolerance)}`,
      );}
  }

  hold(batch: Batch): void {
    const { values, longs } = this.#placesOf(batch, this.asOf.columns[1]);
    (this.#values = withRoomFor(this.#values, this.#count + values.length)).set(values, this.#count);
    longs?.forEach((long, row) => this.#longs.set(this.#count + row, long));
    this.#count += values.length;
  }

  /** Puts the row that matches in place of each of `ids`, or -1. `heldIds` are the keys of the held records. */
  match(batch: Batch, ids: Int32Array, heldIds: Int32Array, keyCount: number): void {
    const { rows, offsets } = this.#sorted ??= this.#sort(heldIds, keyCount), held = this.#values;
    const { values, longs } = this.#placesOf(batch, this.asOf.columns[0]), hasLongs = longs || this.#longs.size > 0;
    for (let row = 0; row < ids.length; row++) {
      const id = ids[row], value = values[row];
      if (id < 0) continue;
      let after = offsets[id];
      for (let end = offsets[id + 1]; after < end;) {
        const middle = after + end >>> 1, lead = held[rows[middle]] === value ? 0 : held[rows[middle]] - value;
        if (
          (lead === 0 && hasLongs ? compareNumerics(this.#exact(rows[middle]), longs?.get(row) ?? value) : lead) <= 0
        ) after = middle + 1;
        else end = middle;
      }
      const isFound = after > offsets[id] && this.#isNear(longs?.get(row) ?? value, rows[after - 1]);
      ids[row] = isFound ? rows[after - 1] : -1;
    }
  }

  #exact(row: number): Numeric {
    return this.#longs.get(row) ?? this.#values[row];
  }

  #isNear(value: Numeric, row: number): boolean {
    if (!this.#tolerance) return true;
    const { length } = this.#tolerance, excess = Number(value) - this.#values[row] - Number(length);
    // Floats decide unless it is close.
    if (!(Math.abs(excess) <= 1e-15 * (Math.abs(Number(value)) + Number(length))) || !Number.isFinite(excess)) {
      return excess < 0;
    }
    return compareNumerics(Decimal.of(this.#exact(row)).plus(Decimal.of(length)), value) >= 0;
  }

  #sort(ids: Int32Array, keyCount: number): { rows: Int32Array; offsets: Int32Array } {
    const values = this.#values, offsets = new Int32Array(keyCount + 2), rows = new Int32Array(this.#count);
    const mayMatch = (row: number): boolean => ids[row] >= 0 && !Number.isNaN(values[row]);
    for (let row = 0; row < rows.length; row++) if (mayMatch(row)) offsets[ids[row] + 2]++;
    for (let id = 0; id < keyCount; id++) offsets[id + 2] += offsets[id + 1];
    for (let row = 0; row < rows.length; row++) if (mayMatch(row)) rows[offsets[ids[row] + 1]++] = row;
    const compare = (a: number, b: number): number =>
      values[a] - values[b] || compareNumerics(this.#exact(a), this.#exact(b)) || a - b;
    // Most such tables are in order already, which this sort finds in one pass.
    for (let id = 0; id < keyCount; id++) {
      if (offsets[id + 1] - offsets[id] > 1) rows.subarray(offsets[id], offsets[id + 1]).sort(compare);
    }
    return { rows, offsets };
  }

  #placesOf(batch: Batch, column: number): Places {
    const ordered = batch.orderValues(column), { kinds } = ordered, isTyped = batch.schema[column].type === "time";
    for (let row = 0; row < kinds.length; row++) {
      if (kinds[row] === NumberKind.empty) continue;
      const isTime = isTyped || kinds[row] === TIME_KIND;
      if (kinds[row] !== NumberKind.text && isTime === (this.#areTimes ??= this.#checkTolerance(isTime))) continue;
      const wanted = this.#areTimes === undefined ? "a time or a number" : this.#areTimes ? "a time" : "a number";
      const hint = "--asof compares times with times, or numbers with numbers";
      throw batch.error(
        `Expected ${wanted}, found ${quoted(cellText(batch.borrowedCells(column), row))}`,
        row,
        column,
        hint,
      );
    }
    return { values: ordered.values, longs: longValues(batch.parts.columns[column], ordered) };
  }

  #checkTolerance(areTimes: boolean): boolean {
    const tolerance = this.#tolerance;
    if (!tolerance || tolerance.isTime === areTimes || tolerance.length === 0) return areTimes;
    throw new UsageError(
      areTimes
        ? `For times, --tolerance needs a unit, as in "${this.asOf.tolerance} seconds"`
        : "For numbers, --tolerance takes no unit",
    );
  }
}
