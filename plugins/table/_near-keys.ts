/** Warns of keys that differ only in outer spaces, case, Unicode form or leading zeros. It looks at the first so many. */

import { type Batch, type Cells, cellText, type Context, quoted, RecordStream } from "tk";

const MOST_KEYS = 1 << 15, SLOTS = 4 * MOST_KEYS;
/** More than this would be a hash that someone made collide. */
const MOST_PROBES = 32;
/** Every thread but the first starts further into a file than so many batches reach. */
const WATCHED_BATCHES = 3;
const LONGEST_CELL = 200, MOST_COLUMNS = 32;
const [SPACE, ZERO, UPPER_A, UPPER_Z] = [32, 48, 65, 90];

/** In the order in which they are applied. */
const DIFFERENCES: readonly [name: string, level: (text: string) => string, wayOn: string][] = [
  ["outer spaces", (text) => text.trim(), "trim"],
  ["Unicode form", (text) => text.normalize(), "normalize"],
  ["case", (text) => text.toLowerCase(), "lower"],
  ["leading zeros", (text) => text.replace(/^0+(?=\d+$)/, ""), "int"],
];

function levelled(text: string, except = -1): string {
  return DIFFERENCES.reduce((result, [, level], index) => index === except ? result : level(result), text);
}

/** The same for cells that are the same once `levelled`. */
function looseHash(cells: Cells, row: number, hash: number): number {
  const { bytes } = cells, first = hash;
  let start = cells.starts[row], end = cells.ends[row];
  if (end - start > LONGEST_CELL) return Math.imul(hash ^ end - start ^ bytes[start + 99] << 16, 0x01000193);
  while (start < end && (bytes[start] <= SPACE || bytes[start] === ZERO)) start++;
  while (start < end && bytes[end - 1] <= SPACE) end--;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte > 127) return hashOfText(levelled(cellText(cells, row)), first);
    hash = Math.imul(hash ^ (byte >= UPPER_A && byte <= UPPER_Z ? byte + 32 : byte), 0x01000193);
  }
  return hash;
}

function hashOfText(text: string, hash: number): number {
  for (const character of text.replace(/^[\0- 0]+/, "")) hash = Math.imul(hash ^ character.codePointAt(0)!, 0x01000193);
  return hash;
}

class KeySample {
  readonly #batches: Cells[][] = [];
  /** Three words a slot: the hash, the batch from 1, and the row. */
  readonly #slots = new Int32Array(3 * SLOTS);
  #count = 0;

  get isFull(): boolean {
    return this.#count >= MOST_KEYS;
  }

  /** The first key that is near one that is held, and the same as none. With `adding`, each is then held too. */
  findNear(batch: Batch, columns: readonly number[], adding: boolean): [held: string[], found: string[]] | undefined {
    const part = batch.slice(0, adding ? MOST_KEYS - this.#count : MOST_KEYS), slots = this.#slots;
    const cells = columns.map((column) => adding ? part.cells(column) : part.borrowedCells(column));
    const textsAt = (key: Cells[], row: number): string[] => key.map((column) => cellText(column, row));
    let pair: [string[], string[]] | undefined;
    if (adding) {
      this.#count += part.length;
      this.#batches.push(cells);
    }
    for (let row = 0; row < part.length; row++) {
      let hash = 0x811c9dc5 | 0, near: string[] | undefined, isHeld = false, probe = 0, slot: number;
      for (const column of cells) hash = Math.imul(looseHash(column, row, hash), 31);
      for (
        ;
        slots[(slot = 3 * ((hash ^ hash >>> 15) + probe & SLOTS - 1)) + 1] && probe < MOST_PROBES && !isHeld;
        probe++
      ) {
        if (slots[slot] !== hash) continue;
        const key = this.#batches[slots[slot + 1] - 1], heldRow = slots[slot + 2];
        isHeld = cells.every((column, index) => isSame(column, row, key[index], heldRow));
        const held = isHeld || pair ? undefined : textsAt(key, heldRow);
        if (held?.every((text, index) => levelled(text) === levelled(cellText(cells[index], row)))) near ??= held;
      }
      if (isHeld || probe === MOST_PROBES) continue;
      if (near) pair ??= [near, textsAt(cells, row)];
      if (adding) [slots[slot], slots[slot + 1], slots[slot + 2]] = [hash, this.#batches.length, row];
    }
    return pair;
  }
}

function isSame(a: Cells, aRow: number, b: Cells, bRow: number): boolean {
  const start = a.starts[aRow], end = a.ends[aRow], shift = b.starts[bRow] - start;
  if (b.ends[bRow] !== end + shift) return false;
  for (let at = start; at < end; at++) if (a.bytes[at] !== b.bytes[at + shift]) return false;
  return true;
}

function tell(
  [held, found]: [string[], string[]],
  names: readonly string[],
  outcome: string,
  warn: Context["warn"],
): void {
  const column = held.findIndex((text, index) => text !== found[index]), [a, b] = [held[column], found[column]];
  const causes = DIFFERENCES.filter((_, index) => levelled(a, index) !== levelled(b, index));
  const call = causes.reduce((inner, [, , wayOn]) => `${wayOn}(${inner})`, "x");
  warn(
    `The keys ${quoted(a)} and ${quoted(b)} differ only in ${
      causes.map(([name]) => name).join(" and ")
    }, ${outcome}; ` +
      `map 'x = ${call}' first makes them the same`,
    { column: names[column] },
  );
}

/** Records whose `keys` are distinct, with a warning if two are near. */
export function watchingKeys(records: RecordStream, keys: readonly number[], warn: Context["warn"]): RecordStream {
  if (keys.length > MOST_COLUMNS || !keys.some((key) => records.schema[key].type === "string")) return records;
  async function* watched(): AsyncGenerator<Batch, void> {
    let sample: KeySample | undefined = new KeySample();
    for await (const batch of records) {
      const pair = sample?.findNear(batch, keys, true);
      if (pair) tell(pair, keys.map((key) => records.schema[key].name), "and are kept apart", warn);
      if (pair || sample?.isFull) sample = undefined;
      yield batch;
    }
  }
  return records.derive(records.schema, watched());
}

/** The two tables of a join, with a warning if a key of the input is only near one of the other's, which is read first. */
export function watchingJoinKeys(
  input: RecordStream,
  other: RecordStream,
  on: readonly (readonly [number, number])[],
  warn: Context["warn"],
): [input: RecordStream, other: RecordStream] {
  const [own, others] = [0, 1].map((side) => on.map((pair) => pair[side])), { schema } = input;
  // Other keys are matched by value.
  if (!on.every(([a, b]) => schema[a].type === "string" && other.schema[b].type === "string")) return [input, other];
  const sample = new KeySample();
  let batchesLeft = WATCHED_BATCHES;
  async function* sampled(): AsyncGenerator<Batch, void> {
    for await (const batch of other) {
      if (!sample.isFull) sample.findNear(batch, others, true);
      yield batch;
    }
  }
  function watch(batch: Batch): Batch {
    const pair = batchesLeft-- > 0 ? sample.findNear(batch, own, false) : undefined;
    if (!pair || pair.flat().some((text) => text.trim() === "")) return batch;
    batchesLeft = 0;
    tell(pair, own.map((key) => schema[key].name), "and do not match", warn);
    return batch;
  }
  // Other threads leave the watching out.
  const unwatched = { kind: "project", schema, columns: [...schema.keys()] };
  return [input.map(schema, watch, unwatched), new RecordStream(other.schema, sampled(), other.hints)];
}
