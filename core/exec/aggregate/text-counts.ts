import { cellText } from "../../base/cells.ts";
import { withRoomFor } from "../../base/growth.ts";
import { Batch } from "../../vector/batch.ts";
import { rawCells } from "../../vector/raw-cells.ts";
import type { Heap } from "../../wasm/heap.ts";
import { HashTable } from "../hash/table.ts";
import { CellSlots } from "./cell-slots.ts";

export interface TextCountsState {
  cells: ReturnType<CellSlots["copy"]>;
  groups: Int32Array;
  counts: Float64Array;
}

const SCHEMA = [{ name: "", type: "string" }] as const;

/** How often each group has each text. */
export class TextCounts {
  readonly #pairs: HashTable;
  readonly #cells = new CellSlots();
  #groups = new Int32Array(16);
  #counts = new Float64Array(16);

  constructor(heap: Heap) {
    this.#pairs = new HashTable(["string"], 0, heap);
  }

  get byteLength(): number {
    return this.#pairs.byteLength + this.#cells.byteLength + 12 * this.#pairs.size;
  }

  add(batch: Batch, column: number, groups: Int32Array, counts?: Float64Array): void {
    const known = this.#pairs.size, pairs = this.#pairs.intern(batch, [column], groups), { size } = this.#pairs;
    const cells = rawCells(batch, column);
    this.#cells.reserve(size);
    this.#groups = withRoomFor(this.#groups, size);
    this.#counts = withRoomFor(this.#counts, size);
    for (const row of this.#pairs.firstRows(pairs, known)) {
      this.#cells.set(pairs[row], cells, row);
      this.#groups[pairs[row]] = groups[row];
    }
    for (let row = 0; row < pairs.length; row++) this.#counts[pairs[row]] += counts ? counts[row] : 1;
  }

  state(): TextCountsState {
    const { size } = this.#pairs;
    return { cells: this.#cells.copy(size), groups: this.#groups.slice(0, size), counts: this.#counts.slice(0, size) };
  }

  merge({ cells, groups, counts }: TextCountsState, ids: Int32Array): void {
    this.add(Batch.of(SCHEMA, [cells]), 0, groups.map((group) => ids[group]), counts);
  }

  /** Gives each group's commonest text, and of several the first. */
  commonest(groupCount: number): (group: number) => { text: string; count: number } | undefined {
    const best = new Int32Array(groupCount).fill(-1), counts = this.#counts;
    for (let pair = 0; pair < this.#pairs.size; pair++) {
      const group = this.#groups[pair];
      if (best[group] < 0 || counts[pair] > counts[best[group]]) best[group] = pair;
    }
    return (group) =>
      best[group] < 0 ? undefined : { text: cellText(this.#cells, best[group]), count: counts[best[group]] };
  }
}
