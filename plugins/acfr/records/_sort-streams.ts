/** The modes of csv-sort that hold only a few records at a time. */

import type { Batch } from "tk";
import type { Key, Records } from "../conventions/records.ts";
import { rowsWhere } from "../conventions/columns.ts";
import { Held, holdingOf } from "./_holding.ts";
import { BlockKeys, type Comparable, comparables, compare, inBlocks, type Piece } from "./_keys.ts";

type Batches = AsyncGenerator<Batch, void>;

/** A record's keys, and where it is held. */
interface Entry {
  readonly key: Comparable[];
  row: number;
}

function keysOf({ keys }: Piece): (row: number) => Comparable[] {
  const columns = keys.schema.slice(0, -1).map((_, column) => comparables(keys, column));
  return (row) => columns.map((values) => values[row]);
}

function compareKeys(a: readonly Comparable[], b: readonly Comparable[]): number {
  let order = 0;
  for (let at = 0; order === 0 && at < a.length; at++) order = compare(a[at], b[at]);
  return order;
}

export async function* firstOfEach(records: Records, keys: readonly Key[]): Batches {
  const seen = new BlockKeys(keys);
  for await (const piece of inBlocks(records, keys)) {
    if (piece) yield piece.batch.take(await seen.firstSightings(piece));
    else seen.clear();
  }
}

/** `sign` is -1 for descending order. */
export async function* inOrderOnly(records: Records, keys: readonly Key[], sign: number): Batches {
  let last: Comparable[] = [], ordinal = -1;
  for await (const piece of inBlocks(records, keys)) {
    if (!piece) continue;
    const keyAt = keysOf(piece);
    yield piece.batch.take(rowsWhere(piece.batch.length, (row) => {
      const key = keyAt(row);
      if (piece.ordinals[row] === ordinal && sign * compareKeys(key, last) < 0) return false;
      last = key;
      ordinal = piece.ordinals[row];
      return true;
    }));
  }
}

class Heap<Item> {
  readonly items: Item[] = [];

  constructor(private readonly isBefore: (a: Item, b: Item) => boolean) {}

  push(item: Item): void {
    const { items } = this;
    let at = items.length;
    for (; at > 0 && this.isBefore(item, items[at - 1 >> 1]); at = at - 1 >> 1) items[at] = items[at - 1 >> 1];
    items[at] = item;
  }

  pop(): Item {
    const { items } = this, least = items[0], item = items.pop()!;
    if (items.length === 0) return least;
    let at = 0;
    for (let child = 1; child < items.length; at = child, child = 2 * at + 1) {
      if (child + 1 < items.length && this.isBefore(items[child + 1], items[child])) child++;
      if (!this.isBefore(items[child], item)) break;
      items[at] = items[child];
    }
    items[at] = item;
    return least;
  }
}

export async function* throughWindow(records: Records, keys: readonly Key[], sign: number, size: number): Batches {
  const held = await Held.create(await holdingOf(records));
  const window = new Heap<Entry>((a, b) => (sign * compareKeys(a.key, b.key) || a.row - b.row) < 0);
  let ordinal = -1;
  for await (const piece of inBlocks(records, keys)) {
    const due: number[] = [];
    const shrinkTo = (most: number): void => {
      while (window.items.length > most) due.push(window.pop().row);
    };
    if (piece) {
      const keyAt = keysOf(piece), first = held.length;
      held.add(piece.batch);
      piece.ordinals.forEach((current, row) => {
        if (current !== ordinal) shrinkTo(0);
        ordinal = current;
        window.push({ key: keyAt(row), row: first + row });
        shrinkTo(size - 1);
      });
    } else shrinkTo(0);
    for (const [batch] of held.batches(Int32Array.from(due))) yield batch;
    held.sweep(window.items);
  }
}

/** A record that holds, or once held, its group's extreme. */
interface Candidate {
  readonly group: number;
  readonly value: Comparable;
  row: number;
}

/** All records with the least or the greatest `key` of their ids and block. `signs` has -1, 1 or both. */
export async function* extremes(records: Records, key: Key, ids: readonly Key[], signs: readonly number[]): Batches {
  const held = await Held.create(await holdingOf(records)), keys = [...ids, key];
  const groups = new BlockKeys(keys, [...ids.keys()]);
  let bests: Comparable[][] = signs.map(() => []), candidates: Candidate[] = [], swept = 0;
  const placeOf = (group: number, value: Comparable): number => {
    for (let end = 0; end < signs.length; end++) if (compare(value, bests[end][group]) === 0) return end;
    return -1;
  };
  const stillExtreme = (): Candidate[] => candidates.filter(({ group, value }) => placeOf(group, value) >= 0);

  for await (const piece of inBlocks(records, keys)) {
    if (!piece) {
      const rank = ({ group, value }: Candidate): number => 2 * group + placeOf(group, value);
      const rows = Int32Array.from(stillExtreme().sort((a, b) => rank(a) - rank(b)), ({ row }) => row);
      for (const [batch] of held.batches(rows)) yield batch;
      held.retain();
      groups.clear();
      [bests, candidates, swept] = [signs.map(() => []), [], 0];
      continue;
    }
    const groupOf = await groups.intern(piece), values = comparables(piece.keys, ids.length);
    bests.forEach((best, end) =>
      groupOf.forEach((group, row) => {
        if (group === best.length || signs[end] * compare(values[row], best[group]) > 0) best[group] = values[row];
      })
    );
    const rows = rowsWhere(groupOf.length, (row) => placeOf(groupOf[row], values[row]) >= 0);
    rows.forEach((row, at) => candidates.push({ group: groupOf[row], value: values[row], row: held.length + at }));
    held.add(piece.batch.take(rows));
    if (candidates.length <= 2 * swept) continue;
    held.sweep(candidates = stillExtreme());
    swept = candidates.length;
  }
}
