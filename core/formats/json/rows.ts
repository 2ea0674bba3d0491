import { type Cells, Literal } from "../../base/cells.ts";
import { InputError, quoted } from "../../base/errors.ts";
import { Batch, type Lease, type Origin } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { type Key, type Keys, Kind, kindsOfType, LimitError } from "./keys.ts";
import { CLOSE_ARRAY, CLOSE_OBJECT, COLON, OPEN_ARRAY, OPEN_OBJECT, type Tokens } from "./tokens.ts";

const MOST_CELLS_PER_BATCH = 1 << 18;
const MOST_ROWS_PER_BATCH = 4096;

/** Turns records into rows of cells. Until the keys are settled it only notes the keys, and what they hold. */
export class Rows {
  count = 0;
  readonly capacity: number;
  // Column after column. A kind of 0 is a key that the record lacks.
  readonly #starts: Int32Array;
  readonly #ends: Int32Array;
  readonly #kinds: Uint16Array;

  constructor(private readonly tokens: Tokens, private readonly keys: Keys, private readonly schema: Schema) {
    this.capacity = Math.min(MOST_ROWS_PER_BATCH, Math.ceil(MOST_CELLS_PER_BATCH / schema.length));
    this.#starts = new Int32Array(this.capacity * schema.length);
    this.#ends = new Int32Array(this.#starts.length);
    this.#kinds = new Uint16Array(this.#starts.length);
  }

  /** Reads one record. If that fails, nothing of it is left. */
  read(): void {
    const { tokens, keys } = this, leafCount = keys.leaves.length;
    try {
      const byte = tokens.peek();
      if (byte === OPEN_OBJECT) this.#members(keys.root, 1);
      else if (byte === OPEN_ARRAY) this.#items();
      else throw tokens.unexpected("a record, which is an object or an array");
      this.count++;
    } catch (error) {
      keys.keepLeaves(leafCount);
      for (let cell = this.count; cell < this.#kinds.length; cell += this.capacity) this.#kinds[cell] = 0;
      throw error instanceof RangeError ? new LimitError("This record is nested too deeply to read") : error;
    }
  }

  /** The rows so far, valid until the next is read. */
  finish(origin: Origin, lease: Lease): Batch {
    const { schema, count } = this;
    const empty = new Batch([], count, { columns: [], origin, leases: [lease] });
    const batch = empty.reshape(schema, schema.map((_, column) => this.#cells(column)));
    this.count = 0;
    return batch;
  }

  #cells(column: number): Cells {
    const from = column * this.capacity, to = from + this.count;
    const starts = this.#starts.subarray(from, to), ends = this.#ends.subarray(from, to);
    const kinds = this.#kinds.subarray(from, to);
    let nulls: Uint8Array | undefined, literals: Uint8Array | undefined, seen = 0;
    for (let row = 0; row < kinds.length; row++) {
      seen |= kinds[row];
      if (kinds[row] > Kind.null) continue;
      (nulls ??= new Uint8Array(kinds.length))[row] = 1;
      starts[row] = ends[row] = 0;
    }
    const otherKinds = seen & ~kindsOfType(this.schema[column].type);
    if (otherKinds) {
      literals = new Uint8Array(kinds.length);
      for (let row = 0; row < kinds.length; row++) {
        if (kinds[row] & otherKinds) literals[row] = kinds[row] === Kind.string ? Literal.string : Literal.json;
      }
    }
    kinds.fill(0);
    return { bytes: this.tokens.bytes, starts, ends, nulls, literals };
  }

  #items(): void {
    if (!this.tokens.enters(CLOSE_ARRAY, 1)) return;
    let index = 0;
    do {
      const key = this.keys.item(index++);
      if (key) this.#value(key, 1);
      else this.tokens.value(1);
    } while (this.tokens.continues(CLOSE_ARRAY));
  }

  /** Says whether the object had any member. */
  #members(parent: Key, depth: number): boolean {
    const { tokens, keys } = this, object = keys.objects++;
    if (!tokens.enters(CLOSE_OBJECT, depth)) return false;
    let previous: Key | undefined;
    do {
      let key = previous ? previous.next : parent.first;
      tokens.peek();
      if (key === undefined || !tokens.skips(key.spelling)) {
        key = keys.member(parent, tokens.key());
        if (previous) previous.next = key;
        else parent.first = key;
      }
      tokens.expect(COLON, '":"');
      if (key === undefined) {
        tokens.value(depth);
        continue;
      }
      previous = key;
      if (key.seenIn === object) key = keys.repeatOf(key, object);
      key.seenIn = object;
      this.#value(key, depth);
    } while (tokens.continues(CLOSE_OBJECT));
    return true;
  }

  #value(key: Key, depth: number): void {
    const { tokens, keys } = this;
    let kind: number = Kind.emptyObject;
    if (
      tokens.peek() !== OPEN_OBJECT || key.isWhole || (key.column >= 0 && key.members === undefined && !keys.picked)
    ) {
      kind = tokens.value(depth);
    } else {
      const { at, line } = tokens;
      if (this.#members(key, depth + 1) && !(keys.picked && key.column >= 0)) return;
      // Read again, for its text.
      tokens.at = at;
      tokens.line = line;
      tokens.value(depth);
    }
    if (key.column >= 0) {
      const cell = key.column * this.capacity + this.count;
      this.#starts[cell] = tokens.start;
      this.#ends[cell] = tokens.end;
      this.#kinds[cell] = kind;
    } else if (!keys.settled) {
      if (key.kinds === 0) keys.addLeaf(key);
      key.kinds |= kind;
    } else if (!keys.picked && !(key.members && kind & (Kind.null | Kind.emptyObject))) {
      throw new InputError(`The key ${quoted(key.name)} is new, and the columns are already fixed`, {
        hint: "A pipe is read once: give the name of a file instead, or list the keys to read with --fields",
      });
    }
  }
}
