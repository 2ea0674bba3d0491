/** SQLite compares dates as text, so all those of a column are given one ISO 8601 spelling. */

import { type Batch, type Cells, cellText, formatIsoTime, NumberKind } from "tk";
import { isWallClock, splitTime, TIME_KIND, wallTime, zoneOf } from "tk/internal";
import type { SqlValue } from "../sqlite/connection.ts";
import type { Storage } from "../sqlite/values.ts";

/** The spellings that SQLite's date functions read, and that sort as they are if all cells have the same. */
const SORTABLE = /^(\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?Z?)?|\d\d:\d\d(:\d\d(\.\d+)?)?)$/;
const ISO_OFFSET = /^\d{4}-?\d\d-?\d\d[T ][\d:.,]+(Z|[+-][\d:]+)$/i;

export class TimeProfile {
  /** The first cell, for as long as all have its shape. */
  #model?: Uint8Array | false;
  #hasDate = false;
  #hasClock = false;
  #hasZone = false;
  #hasSeconds = false;
  #hasFraction = false;

  /** `zone` is that of `--zone`. */
  constructor(private readonly zone?: string) {}

  observe(batch: Batch, column: number): void {
    const { values, kinds } = batch.orderValues(column, "value"), cells = batch.borrowedCells(column);
    const field = batch.schema[column], isTyped = field.type === "time";
    if (isTyped) [this.#model, this.#hasDate, this.#hasZone] = [false, true, !isWallClock(field)];
    for (let row = 0; row < kinds.length; row++) {
      if (kinds[row] !== (isTyped ? NumberKind.integer : TIME_KIND)) continue;
      this.#hasSeconds ||= values[row] % 60e6 !== 0;
      this.#hasFraction ||= values[row] % 1e6 !== 0;
      if (isTyped) this.#hasClock ||= values[row] % 86_400e6 !== 0;
      else if (!this.#model || !hasShape(cells, row, this.#model)) this.#observeSpelling(cellText(cells, row));
    }
  }

  #observeSpelling(text: string): void {
    this.#model = this.#model === undefined && SORTABLE.test(text) && new TextEncoder().encode(text);
    const hasClock = /:|\dT\d/.test(text);
    this.#hasClock ||= hasClock;
    if (this.#hasDate && (this.#hasZone || !hasClock)) return;
    const split = splitTime(text);
    this.#hasDate ||= split?.date !== "";
    this.#hasZone ||= ISO_OFFSET.test(text.trim()) || Boolean(split?.offsets.length);
  }

  storage(): Storage {
    return {
      type: "TEXT",
      values: (batch, column): SqlValue[] => {
        const { values, kinds, fineTimes } = batch.orderValues(column, "value"), field = batch.schema[column];
        const texts = field.type === "time" ? [] : batch.strings(column);
        const exact = field.type === "time" ? batch.typed(column).values : undefined;
        const zone = zoneOf(this.#hasZone || exact ? undefined : this.zone);
        return Array.from(kinds, (kind, row) => {
          if (kind === NumberKind.empty) return null;
          if (!exact && (kind !== TIME_KIND || this.#model)) return texts[row];
          const finer = fineTimes?.has(row) ? /[.,]\d{6}(\d+)/.exec(texts[row])![1] : "";
          return this.#spell(wallTime(BigInt((exact ?? values)[row]), zone), finer);
        });
      },
    };
  }

  #spell(time: bigint, finer: string): string {
    const [date, whole, fraction = "000000"] = formatIsoTime(time).split(/[T.Z]/).filter(Boolean);
    if (!this.#hasClock) return date;
    const clock = this.#hasFraction || finer ? `${whole}.${fraction}${finer}` : whole;
    if (!this.#hasDate) return this.#hasSeconds ? clock : clock.slice(0, "00:00".length);
    return this.#hasZone ? `${date}T${clock}Z` : `${date} ${clock}`;
  }
}

/** Whether a cell has digits where the model has, and the model's other characters. */
function hasShape({ bytes, starts, ends }: Cells, row: number, model: Uint8Array): boolean {
  if (ends[row] - starts[row] !== model.length) return false;
  for (let at = 0, start = starts[row]; at < model.length; at++) {
    const byte = bytes[start + at];
    if (byte !== model[at] && (byte - 48 >>> 0 > 9 || model[at] - 48 >>> 0 > 9)) return false;
  }
  return true;
}
