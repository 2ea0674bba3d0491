import { withRoomFor } from "../../base/growth.ts";
import type { BatchStream } from "../../io/batch-stream.ts";
import type { JoinKind, JoinOptions } from "../../plan/fragment.ts";
import { type FieldType, isFixed, isNumeric } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { distinctNames, type Field, type Schema } from "../../vector/schema.ts";
import { HashTable } from "../hash/table.ts";
import { RecordStore } from "../store/record-store.ts";

const BATCH_ROWS = 4096;

/** The type by which the keys of two columns are compared: by value if either is typed, and otherwise as text. */
function commonKeyType(left: FieldType, right: FieldType): FieldType {
  if (!isFixed(left) || !isFixed(right)) return isFixed(left) ? left : right;
  return left === right || isNumeric(left) && isNumeric(right) ? left : "string";
}

/** A hash join, which holds the other table and streams the input. */
export class HashJoin {
  readonly schema: Schema;
  readonly #kind: JoinKind;
  readonly #inputKeys: number[];
  readonly #otherKeys: number[];
  readonly #inputFields: Field[];
  readonly #carried: number[];
  readonly #table: HashTable;
  readonly #store: RecordStore;
  /** The other table's keys, if its unmatched records are to be given. */
  readonly #keyStore?: RecordStore;
  /** The id of the key of each of the other table's records. */
  #ids = new Int32Array(1024);
  #count = 0;
  /** Made by the first probe. */
  #index?: { chains?: { firsts: Int32Array; nexts: Int32Array }; matched: Uint8Array };

  constructor(input: Schema, other: Schema, { kind = "inner", on }: JoinOptions) {
    this.#kind = kind;
    this.#inputKeys = on.map(([left]) => left);
    this.#otherKeys = on.map(([, right]) => right);
    this.#table = new HashTable(on.map(([left, right]) => commonKeyType(input[left].type, other[right].type)));
    const filters = kind === "semi" || kind === "anti", keepsOther = kind === "right" || kind === "full";
    this.#carried = filters ? [] : [...other.keys()].filter((column) => !this.#otherKeys.includes(column));
    this.#store = new RecordStore(this.#carried.map((column) => other[column]));
    if (keepsOther) this.#keyStore = new RecordStore(this.#otherKeys.map((column) => other[column]));
    this.#inputFields = [...input];
    // A key column that takes cells from both tables must be able to hold both.
    for (const [left, right] of keepsOther ? on : []) {
      if (input[left].type !== other[right].type) this.#inputFields[left] = { name: input[left].name, type: "string" };
    }
    const fields = [...this.#inputFields, ...this.#store.schema], names = distinctNames(fields.map(({ name }) => name));
    this.schema = fields.map((field, column) => column < input.length ? field : { ...field, name: names[column] });
  }

  /** Whether the other table's unmatched records are given, which only the whole input can tell. */
  get keepsOther(): boolean {
    return this.#keyStore !== undefined;
  }

  async *probeAll(input: BatchStream): AsyncGenerator<Batch, void> {
    for await (const batch of input) yield* this.probe(batch);
    yield* this.unmatched();
  }

  /** What a batch of the input gives, once all of the other table is held. */
  *probe(batch: Batch): Generator<Batch, void> {
    const { chains, matched } = this.#index ??= {
      chains: this.#chains(),
      matched: new Uint8Array(this.#keyStore ? this.#table.size : 0),
    };
    const ids = this.#table.find(batch, this.#inputKeys);
    if (this.#keyStore) { for (let row = 0; row < ids.length; row++) if (ids[row] >= 0) matched[ids[row]] = 1; }
    if (chains) { for (let row = 0; row < ids.length; row++) ids[row] = ids[row] < 0 ? -1 : chains.firsts[ids[row]]; }
    if (this.#kind === "semi" || this.#kind === "anti") yield batch.take(rowsWhere(ids, this.#kind === "semi"));
    else yield* this.#pairs(batch.reshape(this.#inputFields, [...batch.schema.keys()]), ids, chains?.nexts);
  }

  /** Adds records of the other table. */
  hold(batch: Batch): void {
    const ids = this.#table.intern(batch, this.#otherKeys);
    for (const column of this.#otherKeys) {
      // An empty key matches nothing.
      batch.nulls(column)?.forEach((isNull, row) => isNull && (ids[row] = -1));
    }
    this.#ids = withRoomFor(this.#ids, this.#count + ids.length);
    this.#ids.set(ids, this.#count);
    this.#count += ids.length;
    if (this.#kind !== "semi" && this.#kind !== "anti") {
      this.#store.add(batch.reshape(this.#store.schema, this.#carried));
    }
    this.#keyStore?.add(batch.reshape(this.#keyStore.schema, this.#otherKeys));
  }

  /**
   * The first record with each key, and the next with the same key after each record; -1 where there is none. Not needed
   * if each key's id is the row of its only record.
   */
  #chains(): { firsts: Int32Array; nexts: Int32Array } | undefined {
    if (this.#table.size === this.#count && !this.#ids.subarray(0, this.#count).includes(-1)) return undefined;
    const firsts = new Int32Array(this.#table.size).fill(-1), nexts = new Int32Array(this.#count), ids = this.#ids;
    for (let row = this.#count - 1; row >= 0; row--) {
      if (ids[row] < 0) continue;
      nexts[row] = firsts[ids[row]];
      firsts[ids[row]] = row;
    }
    return { firsts, nexts };
  }

  *#pairs(batch: Batch, matches: Int32Array, nexts?: Int32Array): Generator<Batch, void> {
    const keepsUnmatched = this.#kind === "left" || this.#kind === "full";
    if (!nexts && (keepsUnmatched || !matches.includes(-1))) return yield* this.#beside(batch, matches);
    for (let row = 0; row < matches.length;) {
      const lefts = new Int32Array(BATCH_ROWS), rights = new Int32Array(BATCH_ROWS);
      let count = 0;
      while (row < matches.length && count < BATCH_ROWS) {
        const match = matches[row];
        if (match >= 0 || keepsUnmatched) {
          lefts[count] = row;
          rights[count++] = match;
        }
        if (match < 0 || !nexts || (matches[row] = nexts[match]) < 0) row++;
      }
      yield* this.#beside(batch.take(lefts.subarray(0, count)), rights.subarray(0, count));
    }
  }

  *#beside(lefts: Batch, rights: Int32Array): Generator<Batch, void> {
    let done = 0;
    for (const right of this.#store.batches(rights)) {
      yield lefts.slice(done, done += right.length).beside(right, this.schema);
    }
  }

  /** The other table's records that matched nothing, with their keys in the input's key columns. */
  *unmatched(): Generator<Batch, void> {
    const keyStore = this.#keyStore, matched = this.#index?.matched ?? [];
    if (!keyStore) return;
    const rows = rowsWhere(this.#ids.subarray(0, this.#count).map((id) => id >= 0 && matched[id] ? 0 : -1), false);
    let done = 0;
    for (const right of this.#store.batches(rows)) {
      const keys = keyStore.take(rows.subarray(done, done += right.length));
      const zeros = new Int32Array(right.length);
      const nulls = {
        bytes: new Uint8Array(0),
        starts: zeros,
        ends: zeros,
        nulls: new Uint8Array(right.length).fill(1),
      };
      const sources = this.#inputFields.map((_, column) => this.#inputKeys.indexOf(column));
      yield keys.reshape(this.#inputFields, sources.map((key) => key < 0 ? nulls : key)).beside(right, this.schema);
    }
  }
}

function rowsWhere(matches: Int32Array, matching: boolean): Int32Array {
  const rows = new Int32Array(matches.length);
  let count = 0;
  for (let row = 0; row < matches.length; row++) if (matches[row] >= 0 === matching) rows[count++] = row;
  return rows.subarray(0, count);
}
