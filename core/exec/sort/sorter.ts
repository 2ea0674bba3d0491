import { type Cells, viewOf } from "../../base/cells.ts";
import { SpillFile } from "../../io/spill-file.ts";
import { type SortKey } from "../../plan/fragment.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Schema } from "../../vector/schema.ts";
import { breathe } from "../spill/breathe.ts";
import { type Spilling, STATE_SHARE } from "../spill/spilling.ts";
import { fetchAhead, fetchWordsAhead } from "../store/fetch-ahead.ts";
import { MOST_STORE_BYTES, RecordStore } from "../store/record-store.ts";
import { RADIX_BYTES_PER_ROW, RadixSorter } from "./radix.ts";
import { mergeRuns, Page, RunFile } from "./runs.ts";
import { type EncodedKeys, SortKeys } from "./sort-keys.ts";

/** Records that were made ready for sorting elsewhere. */
export interface PackedPart {
  readonly bytes: Uint8Array;
  readonly lengths: Int32Array;
  readonly keys: EncodedKeys;
}

/** How many runs are merged at once. */
const FAN_IN = 64;
const PAGE_BYTES = { least: 1 << 10, most: 256 << 10 };
/** So few scattered records are fetched at once that the processor still knows their pages when they are copied. */
const FETCHED_BYTES = 8 << 10;

/** A stable sort: records are added, and then drained in order. It is then empty, and can be used again. */
export class Sorter {
  readonly #store: RecordStore;
  readonly #keys: SortKeys;
  readonly #radix = new RadixSorter();
  readonly #pageBytes: number;
  readonly #files: RunFile[] = [];
  #spilled?: RunFile;
  #hasDeferred = false;

  /** With a limit: the key that a record must come before to be within it, and room for a batch's keys. */
  #bound?: Int32Array;
  readonly #batchKeys: SortKeys;

  /** Records that are known to lie past `limit` are dropped. */
  constructor(
    schema: Schema,
    keys: readonly SortKey[],
    private readonly spilling?: Spilling,
    private readonly limit = Infinity,
  ) {
    this.#batchKeys = new SortKeys(keys);
    this.#store = new RecordStore(schema);
    this.#keys = new SortKeys(keys);
    const pageBytes = (spilling?.memory ?? 0) * (1 - STATE_SHARE) / FAN_IN;
    this.#pageBytes = Math.max(PAGE_BYTES.least, Math.min(PAGE_BYTES.most, pageBytes));
  }

  add(batch: Batch): void {
    this.#makeRoom();
    if (this.#bound) {
      if (this.#keys.isAllAfter(batch, this.#bound)) return;
      this.#batchKeys.length = 0;
      this.#batchKeys.add(batch);
      batch = batch.take(this.#batchKeys.rowsBefore(this.#bound));
    }
    this.#keys.add(batch);
    this.#store.add(batch);
  }

  addPacked({ bytes, lengths, keys }: PackedPart): void {
    this.#makeRoom();
    this.#keys.append(keys);
    this.#store.addPacked([bytes], lengths);
  }

  /** What it holds, for another sorter's `addPacked`. */
  packed(): PackedPart {
    if (this.#keys.length > this.limit) this.#dropPastLimit();
    return { ...this.#store.copyPacked(), keys: this.#keys.copy() };
  }

  /** Each batch is valid until the next is asked for. */
  async *drain(): AsyncGenerator<Batch, void> {
    if (this.#spilled) this.#spill();
    const runs = this.#spilled;
    this.#spilled = undefined;
    try {
      for (const batch of runs ? this.#merged(await this.#withFewRuns(runs)) : this.#inMemory()) {
        yield batch;
        if (runs) await breathe();
      }
    } finally {
      this.#clear();
      for (const file of this.#files.splice(0)) file.close();
    }
  }

  #inMemory(): Iterable<Batch> {
    return this.#store.batches(this.#radix.sort(this.#keys));
  }

  *#merged(file: RunFile): Generator<Batch, void> {
    for (const page of mergeRuns(file, file.runs, PAGE_BYTES.most)) {
      const lease = { expired: false };
      yield this.#store.encoder.unpack(page.records, lease);
      lease.expired = true;
    }
  }

  async #withFewRuns(file: RunFile): Promise<RunFile> {
    if (file.runs.length <= FAN_IN) return file;
    const fewer = this.#createFile();
    for (let first = 0; first < file.runs.length; first += FAN_IN) {
      for (const page of mergeRuns(file, file.runs.slice(first, first + FAN_IN), this.#pageBytes)) {
        fewer.write(page);
        await breathe();
      }
      fewer.endRun();
    }
    file.close();
    return await this.#withFewRuns(fewer);
  }

  #dropPastLimit(): void {
    const first = this.#radix.sort(this.#keys).slice(0, this.limit),
      last = first.at(-1)!,
      { words, offsets } = this.#keys;
    this.#bound = words.slice(offsets[last], offsets[last + 1]);
    this.#keys.retain(first.sort());
    this.#store.retain(first);
  }

  #makeRoom(): void {
    if (this.#keys.length > 2 * this.limit) this.#dropPastLimit();
    const { length, byteLength } = this.#store;
    if (!this.spilling || length === 0) return;
    const held = byteLength + this.#keys.byteLength + length * (RADIX_BYTES_PER_ROW + 8);
    if (held > STATE_SHARE * Math.min(this.spilling.memory, MOST_STORE_BYTES)) this.#spill();
  }

  #spill(): void {
    const file = this.#spilled ??= this.#createFile(), page = new Page();
    const order = this.#radix.sort(this.#keys);
    let next = 0;
    for (const records of this.#store.packedSlices(order, FETCHED_BYTES)) {
      this.#addToRun(file, page, records, order.subarray(next, next += records.starts.length));
    }
    if (page.count > 0) file.write(page);
    file.endRun();
    this.#clear();
  }

  #addToRun(file: RunFile, page: Page, { bytes, starts, ends }: Cells, rows: Int32Array): void {
    const { words, offsets } = this.#keys, view = viewOf(bytes);
    fetchAhead(bytes, starts, ends);
    fetchWordsAhead(words, offsets, rows);
    for (let i = 0; i < rows.length; i++) {
      page.push(words, offsets[rows[i]], offsets[rows[i] + 1], view, starts[i], ends[i]);
      if (page.byteLength < this.#pageBytes) continue;
      file.write(page);
      page.count = 0;
    }
  }

  #clear(): void {
    this.#store.retain(new Int32Array(0));
    this.#keys.length = 0;
  }

  #createFile(): RunFile {
    const { folder, defer } = this.spilling!, file = new RunFile(new SpillFile(folder));
    if (!this.#hasDeferred) defer(() => this.#files.forEach((file) => file.close()));
    this.#hasDeferred = true;
    this.#files.push(file);
    return file;
  }
}
