import { type Batch, createKeyTable, type FieldType, type KeyTable } from "tk";
import type { Held } from "./_holding.ts";
import { ORDINAL, type Piece } from "./_keys.ts";

export interface Matching {
  /** The type of each key. */
  readonly types: readonly FieldType[];
  readonly radius?: number;
  readonly nearest: boolean;
  /** For a state machine, whose filter has `state` and `next_state` after its keys: numbers each state. */
  readonly states?: KeyTable;
}

/** For each record, the groups that match it: from `starts[row]` up to `ends[row]`. */
export interface Matches {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

/** Some whole blocks of csv-join's filter, with the records of each distinct key as a group. */
export class Page {
  /** Each block's number and ordinal, in the filter's order. */
  readonly blocks: { block: number; ordinal: number }[] = [];
  /** Group `g` is the held records `rows[offsets[g]]` up to `rows[offsets[g + 1]]`, in the filter's order. */
  rows = new Int32Array(0);
  offsets = new Int32Array(0);
  /** For a state machine: by state, then by key, the group to go by, and the state after each held record. */
  readonly transitions: Map<number, number>[] = [];
  readonly nextStates: number[] = [];

  #groupOfRow: Int32Array[] = [];
  #groupCount = 0;
  /** With a radius: each group's block and key, which is the order that the groups end up in. */
  #points: { ordinal: number; key: number; group: number }[] = [];

  private constructor(private readonly table: KeyTable, private readonly matching: Matching) {}

  /** Reads the next page into `held`. It has no block once the filter is over. */
  static async read(
    pieces: AsyncIterator<Piece | undefined, void>,
    held: Held,
    matching: Matching,
  ): Promise<Page> {
    const page = new Page(await createKeyTable([...matching.types, ORDINAL.type]), matching);
    held.retain();
    for (let piece; (piece = (await pieces.next()).value);) {
      held.add(piece.batch);
      page.#add(piece);
    }
    page.#finish(held.length);
    return page;
  }

  /** `keys` has the keys, and then the ordinal of the filter's block. In a state machine, a "group" is only a key. */
  find(keys: Batch): Matches {
    if (this.matching.radius !== undefined) return this.#within(keys.numbers(0), keys.numbers(1), this.matching.radius);
    const ids = this.table.find(keys, [...keys.schema.keys()]);
    return { starts: ids, ends: ids.map((id) => id < 0 ? id : id + 1) };
  }

  #add({ keys, ordinals, blocks }: Piece): void {
    const { types, radius, states } = this.matching, known = this.table.size;
    for (let row = 0; row < ordinals.length; row++) {
      if (this.blocks.at(-1)?.ordinal !== ordinals[row]) {
        this.blocks.push({ block: blocks[row], ordinal: ordinals[row] });
      }
    }
    const groups = this.table.intern(keys, [...types.keys(), keys.schema.length - 1]);
    for (const row of radius === undefined ? [] : this.table.firstRows(groups, known)) {
      this.#points.push({ ordinal: ordinals[row], key: keys.numbers(0)[row], group: groups[row] });
    }
    if (states) {
      for (const state of states.intern(keys, [types.length + 1])) this.nextStates.push(state);
      states.intern(keys, [types.length]).forEach((state, row) => {
        const byKey = this.transitions[state] ??= new Map();
        if (!byKey.has(groups[row])) byKey.set(groups[row], this.#groupCount++);
        groups[row] = byKey.get(groups[row])!;
      });
    } else this.#groupCount = this.table.size;
    this.#groupOfRow.push(groups);
  }

  #finish(count: number): void {
    const isLast = ({ key }: { key: number }): number => Number(Number.isNaN(key));
    this.#points.sort((a, b) => a.ordinal - b.ordinal || isLast(a) - isLast(b) || a.key - b.key);
    const places = new Int32Array(this.#groupCount).map((_, group) => group);
    this.#points.forEach(({ group }, place) => places[group] = place);
    const offsets = this.offsets = new Int32Array(this.#groupCount + 2), rows = this.rows = new Int32Array(count);
    for (const groups of this.#groupOfRow) for (const group of groups) offsets[places[group] + 2]++;
    for (let group = 0; group < this.#groupCount; group++) offsets[group + 2] += offsets[group + 1];
    let row = 0;
    for (const groups of this.#groupOfRow.splice(0)) {
      for (const group of groups) rows[offsets[places[group] + 1]++] = row++;
    }
  }

  #within(keys: Float64Array, ordinals: Float64Array, radius: number): Matches {
    const points = this.#points, starts = new Int32Array(keys.length), ends = new Int32Array(keys.length);
    keys.forEach((key, row) => {
      let start = this.#countBelow(ordinals[row], key - radius, false);
      let end = this.#countBelow(ordinals[row], key + radius, true);
      if (this.matching.nearest && end - start > 1) {
        const above = Math.min(Math.max(this.#countBelow(ordinals[row], key, false), start + 1), end - 1);
        start = Math.abs(points[above].key - key) < Math.abs(points[above - 1].key - key) ? above : above - 1;
        end = start + 1;
      }
      starts[row] = start;
      ends[row] = end;
    });
    return { starts, ends };
  }

  #countBelow(ordinal: number, key: number, orEqual: boolean): number {
    let low = 0, high = this.#points.length;
    while (low < high) {
      const middle = low + high >> 1, point = this.#points[middle];
      const isBelow = point.ordinal === ordinal
        ? point.key < key || orEqual && point.key === key
        : point.ordinal < ordinal;
      if (isBelow) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
