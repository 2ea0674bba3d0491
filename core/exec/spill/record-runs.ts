import { grown, viewOf } from "../../base/cells.ts";
import type { Schema } from "../../vector/schema.ts";
import { mergeRuns, Page, type Run, RunFile } from "../sort/runs.ts";
import { RowEncoder } from "../store/row-encoder.ts";
import { breathe } from "./breathe.ts";
import type { Numbered } from "./numbered.ts";
import { createSpillFile, type Spilling, STATE_SHARE } from "./spilling.ts";

/** An ordinal is two words of a page's key, each of which orders as a signed one. */
const LOW_RANGE = 2 ** 30;
const PAGE_BYTES = { least: 4 << 10, most: 256 << 10 };

/** Several lists of numbered records in one temporary file. Each is in order of ordinal. */
export class RecordRuns {
  readonly #encoder: RowEncoder;
  readonly #file: RunFile;
  readonly #pageBytes: number;
  /** For each list, the page being filled and those that are written. */
  readonly #lists: { page?: Page; runs: Run[] }[];
  #packed = new Uint8Array(0);

  constructor(schema: Schema, readonly listCount: number, spilling: Spilling) {
    this.#encoder = new RowEncoder(schema);
    this.#file = new RunFile(createSpillFile(spilling));
    const pageBytes = spilling.memory * (1 - STATE_SHARE) / 4 / listCount;
    this.#pageBytes = Math.max(PAGE_BYTES.least, Math.min(PAGE_BYTES.most, pageBytes));
    this.#lists = Array.from({ length: listCount }, () => ({ runs: [] }));
  }

  /** Adds each record to its list, or all to one. */
  add({ batch, ordinals }: Required<Numbered>, lists: Uint8Array | number): void {
    const lengths = new Int32Array(batch.length), key = new Int32Array(2);
    let at = 0;
    for (const piece of this.#encoder.pack(batch, lengths)) {
      if (at + piece.length > this.#packed.length) this.#packed = grown(this.#packed, at + piece.length);
      this.#packed.set(piece, at);
      at += piece.length;
    }
    const view = viewOf(this.#packed);
    for (let row = 0, start = 0; row < lengths.length; start += lengths[row++]) {
      const list = typeof lists === "number" ? lists : lists[row], page = this.#lists[list].page ??= new Page();
      key[0] = ordinals[row] / LOW_RANGE;
      key[1] = ordinals[row] - key[0] * LOW_RANGE;
      page.push(key, 0, 2, view, start, start + lengths[row]);
      if (page.byteLength >= this.#pageBytes) this.#flush(list);
    }
  }

  /** Says that no more is added to a list. */
  end(list: number): void {
    this.#flush(list);
    this.#lists[list].page = undefined;
  }

  read(list: number): AsyncGenerator<Required<Numbered>, void> {
    this.end(list);
    const file = this.#file, { runs } = this.#lists[list];
    function* pages(): Generator<Page, void> {
      const page = new Page();
      for (const run of runs) if (file.read({ ...run }, page)) yield page;
    }
    return this.#unpacked(pages());
  }

  /** All the records in order of ordinal. Each list must have been filled and ended before the next. */
  merged(): AsyncGenerator<Required<Numbered>, void> {
    const whole = this.#lists.flatMap(({ runs }) =>
      runs.length > 0 ? { start: runs[0].start, end: runs.at(-1)!.end } : []
    );
    return this.#unpacked(whole.length > 0 ? mergeRuns(this.#file, whole, PAGE_BYTES.most) : []);
  }

  close(): void {
    this.#file.close();
  }

  async *#unpacked(pages: Iterable<Page>): AsyncGenerator<Required<Numbered>, void> {
    for (const { count, keyWords, records } of pages) {
      const lease = { expired: false }, ordinals = new Float64Array(count);
      for (let row = 0; row < count; row++) ordinals[row] = keyWords[2 * row] * LOW_RANGE + keyWords[2 * row + 1];
      yield { batch: this.#encoder.unpack(records, lease), ordinals };
      lease.expired = true;
      await breathe();
    }
  }

  #flush(list: number): void {
    const { page, runs } = this.#lists[list];
    if (!page?.count) return;
    this.#file.write(page);
    this.#file.endRun();
    runs.push(this.#file.runs.at(-1)!);
    page.count = 0;
  }
}
