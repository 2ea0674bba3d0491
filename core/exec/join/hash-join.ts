import { emptyCells } from "../../base/cells.ts";
import { withRoomFor } from "../../base/growth.ts";
import type { BatchStream } from "../../io/batch-stream.ts";
import type { JoinKind, JoinOptions } from "../../plan/fragment.ts";
import { type FieldType, isFixed, isNumeric } from "../../values/types.ts";
import type { Batch } from "../../vector/batch.ts";
import { distinctNames, type Field, type Schema } from "../../vector/schema.ts";
import type { Heap } from "../../wasm/heap.ts";
import { HashTable } from "../hash/table.ts";
import { rowsWhere } from "../spill/numbered.ts";
import { RecordStore } from "../store/record-store.ts";
import { AsOfIndex } from "./as-of.ts";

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
  /** Those, and any column of `asOf`. */
  readonly #matchedBy: number[];
  readonly #asOf?: AsOfIndex;
  readonly #inputFields: Field[];
  readonly #carried: number[];
  readonly #table: HashTable;
  readonly #store: RecordStore;
  /** The other table's keys, if its records are to be given whole. */
  readonly #keyStore?: RecordStore;
  /** The id of the key of each of the other table's records. */
  #ids = new Int32Array(1024);
  #count = 0;
  /** Made by the first probe. */
  #index?: { chains?: { firsts: Int32Array; nexts: Int32Array }; matched: Uint8Array };

  /** With `givesBack`, it holds enough of the other table for `held`. */
  constructor(
    input: Schema,
    private readonly other: Schema,
    { kind = "inner", on, asOf }: JoinOptions,
    heap?: Heap,
    givesBack = false,
  ) {
    this.#kind = kind;
    this.#inputKeys = on.map(([left]) => left);
    this.#otherKeys = on.map(([, right]) => right);
    this.#matchedBy = asOf ? [...this.#otherKeys, asOf.columns[1]] : this.#otherKeys;
    this.#asOf = asOf && new AsOfIndex(asOf);
    this.#table = new HashTable(on.map(([left, right]) => commonKeyType(input[left].type, other[right].type)), 0, heap);
    const filters = kind === "semi" || kind === "anti", keepsOther = kind === "right" || kind === "full";
    this.#carried = filters ? [] : [...other.keys()].filter((column) => !this.#matchedBy.includes(column));
    this.#store = new RecordStore(this.#carried.map((column) => other[column]));
    if (keepsOther || givesBack) this.#keyStore = new RecordStore(this.#matchedBy.map((column) => other[column]));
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
    return this.#kind === "right" || this.#kind === "full";
  }

  get keyTypes(): readonly FieldType[] {
    return this.#table.types;
  }

  get heldCount(): number {
    return this.#count;
  }

  get byteLength(): number {
    return this.#table.byteLength + this.#store.byteLength + (this.#keyStore?.byteLength ?? 0) + 20 * this.#count;
  }

  /** The other table's records so far. Columns that the join does not use are empty. */
  *held(): Generator<Batch, void> {
    const keyStore = this.#keyStore!, places = [...this.#matchedBy, ...this.#carried];
    const rows = new Int32Array(this.#count).map((_, row) => row);
    let done = 0;
    for (const keys of keyStore.batches(rows)) {
      const own = rows.subarray(done, done += keys.length), empty = emptyCells(keys.length);
      const batch = this.#carried.length > 0 ? keys.beside(this.#store.take(own)) : keys;
      yield batch.reshape(
        this.other,
        this.other.map((_, column) => places.includes(column) ? places.indexOf(column) : empty),
      );
    }
  }

  async *probeAll(input: BatchStream): AsyncGenerator<Batch, void> {
    for await (const batch of input) yield* this.probe(batch);
  }

  /** What a batch of the input gives, once all of the other table is held. */
  *probe(batch: Batch): Generator<Batch, void> {
    const { chains, matched } = this.#index ??= {
      chains: this.#asOf ? undefined : this.#chains(),
      matched: new Uint8Array(this.keepsOther ? this.#table.size : 0),
    };
    const ids = this.#table.find(batch, this.#inputKeys);
    this.#asOf?.match(batch, ids, this.#ids, this.#table.size);
    if (this.keepsOther) { for (let row = 0; row < ids.length; row++) if (ids[row] >= 0) matched[ids[row]] = 1; }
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
    this.#asOf?.hold(batch);
    this.#ids = withRoomFor(this.#ids, this.#count + ids.length);
    this.#ids.set(ids, this.#count);
    this.#count += ids.length;
    if (this.#kind !== "semi" && this.#kind !== "anti") {
      this.#store.add(batch.reshape(this.#store.schema, this.#carried));
    }
    this.#keyStore?.add(batch.reshape(this.#keyStore.schema, this.#matchedBy));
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

  /** The other table's records that matched nothing, if the join keeps those. */
  unmatchedRows(): Int32Array {
    const matched = this.#index?.matched ?? [], ids = this.#ids.subarray(0, this.keepsOther ? this.#count : 0);
    return rowsWhere(ids.map((id) => id >= 0 && matched[id] ? 0 : -1), false);
  }

  /** Those records, with their keys in the input's key columns. */
  *unmatched(rows: Int32Array): Generator<Batch, void> {
    const keyStore = this.#keyStore!;
    let done = 0;
    for (const right of this.#store.batches(rows)) {
      const keys = keyStore.take(rows.subarray(done, done += right.length));
      const nulls = { ...emptyCells(right.length), nulls: new Uint8Array(right.length).fill(1) };
      const sources = this.#inputFields.map((_, column) => this.#inputKeys.indexOf(column));
      yield keys.reshape(this.#inputFields, sources.map((key) => key < 0 ? nulls : key)).beside(right, this.schema);
    }
  }
}
