/** Running and rolling sums and means. Those of decimals are exact. */

import { withRoomFor } from "../../base/growth.ts";
import type { Numeric } from "../../values/decimal.ts";
import { NumberKind } from "../../values/numbers.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Column } from "../../vector/column.ts";
import { decimalData, longValues } from "../../vector/exact-numbers.ts";
import { resultColumn } from "../aggregate/accumulator.ts";
import { roundResult } from "../aggregate/round.ts";
import { type Extent, Frames, NONE } from "./frames.ts";
import type { Running } from "./running.ts";
import { Totals } from "./totals.ts";

/** When a float leaves a sum so many times smaller than itself, what remains may be rounding, and is added up anew. */
const MOST_CANCELLATION = 1e12;

/** A batch's values, and its results. */
class Terms {
  readonly values: Float64Array;
  readonly kinds: Uint8Array;
  readonly isBinary: boolean;
  readonly longs?: Map<number, Numeric>;
  readonly #results: Float64Array;
  readonly #longResults = new Map<number, Numeric>();
  #nulls?: Uint8Array;

  constructor(batch: Batch, private readonly isMean: boolean) {
    const numbers = batch.borrowedNumbers(0, true), column = batch.parts.columns[0];
    ({ values: this.values, kinds: this.kinds } = numbers);
    this.isBinary = column.isBinary;
    this.longs = this.isBinary ? undefined : longValues(column, numbers);
    this.#results = new Float64Array(batch.length);
  }

  addTo(totals: Totals, id: number, row: number): void {
    if (this.isBinary) totals.addBinary(id, this.values[row], 1);
    else totals.addDecimal(id, this.longs?.get(row) ?? this.values[row], 1);
  }

  setNull(row: number): void {
    (this.#nulls ??= new Uint8Array(this.kinds.length))[row] = 1;
  }

  setResult(row: number, totals: Totals, id: number): void {
    const count = totals.count(id);
    if (count === 0) return this.setNull(row);
    const result = totals.quotient(id, this.isMean ? count : 1);
    if (typeof result !== "number") this.#longResults.set(row, result);
    this.#results[row] = Number(result);
  }

  results(): Column {
    const values = this.#results, nulls = this.#nulls;
    if (this.isBinary || this.isMean) return resultColumn("float64", { values: values.map(roundResult), nulls });
    return resultColumn("float64", decimalData(values, nulls, this.#longResults));
  }
}

export function runningSums(): Running {
  const totals = new Totals();
  return (values, { ids, count }) => {
    const terms = new Terms(values, false), { kinds } = terms, { empty } = NumberKind;
    totals.prepare({ ids, count });
    for (let row = 0; row < ids.length; row++) {
      if (kinds[row] !== empty) terms.addTo(totals, ids[row], row);
      terms.setResult(row, totals, ids[row]);
    }
    return terms.results();
  };
}

export function rollingSums(extent: Extent, isMean: boolean): Running {
  const totals = new Totals(), frames = new Frames(extent), longs = new Map<number, Numeric>();
  let floats = new Float64Array(16), areBinary = new Uint8Array(16);

  function apply(id: number, node: number, sign: number): void {
    if (areBinary[node]) totals.addBinary(id, floats[node], sign);
    else totals.addDecimal(id, longs.size > 0 && longs.get(node) || floats[node], sign);
  }

  function remove(id: number, node: number): void {
    apply(id, node, -1);
    if (longs.size > 0) longs.delete(node);
    const size = Math.abs(floats[node]), left = areBinary[node] ? Math.abs(Number(totals.quotient(id, 1))) : 0;
    if (Number.isFinite(size) && !(left > 0 && size > MOST_CANCELLATION * left)) return;
    totals.clear(id);
    for (let next = frames.heads[id]; next !== NONE; next = frames.nexts[next]) apply(id, next, 1);
  }

  return (values, partitions) => {
    const terms = new Terms(values, isMean), places = frames.place(values, partitions), { ids } = partitions;
    totals.prepare(partitions);
    floats = withRoomFor(floats, frames.nodeLimit + ids.length);
    areBinary = withRoomFor(areBinary, frames.nodeLimit + ids.length);
    for (let row = 0; row < ids.length; row++) {
      const id = ids[row], place = places[row];
      if (Number.isNaN(place)) {
        terms.setNull(row);
        continue;
      }
      for (let node; (node = frames.expire(id, place)) !== NONE;) remove(id, node);
      if (terms.kinds[row] !== NumberKind.empty) {
        const node = frames.push(id, place);
        floats[node] = terms.values[row];
        areBinary[node] = Number(terms.isBinary);
        if (terms.longs?.has(row)) longs.set(node, terms.longs.get(row)!);
        apply(id, node, 1);
      }
      terms.setResult(row, totals, id);
    }
    return terms.results();
  };
}
