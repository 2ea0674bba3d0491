import { type Cells, copyWords, grown, viewOf } from "../../base/cells.ts";
import type { SpillFile } from "../../io/spill-file.ts";

/** The numbers of records, of key words and of record bytes. */
const HEADER_WORDS = 3;

/** A stretch of a sorted run: packed records back to back, and their keys. */
export class Page {
  count = 0;
  keyOffsets = new Int32Array(64);
  keyWords = new Int32Array(64);
  offsets = new Int32Array(64);
  bytes = new Uint8Array(64);
  view = viewOf(this.bytes);

  get byteLength(): number {
    return this.offsets[this.count] + 4 * this.keyOffsets[this.count] + 8 * this.count;
  }

  get records(): Cells {
    const { bytes, offsets, count } = this;
    return { bytes, starts: offsets.subarray(0, count), ends: offsets.subarray(1, count + 1) };
  }

  push(keyWords: Int32Array, keyStart: number, keyEnd: number, bytes: DataView, start: number, end: number): void {
    let keyAt = this.keyOffsets[this.count];
    const at = this.offsets[this.count];
    this.reserve(++this.count, keyAt + keyEnd - keyStart, at + end - start);
    for (let word = keyStart; word < keyEnd; word++) this.keyWords[keyAt++] = keyWords[word];
    this.keyOffsets[this.count] = keyAt;
    this.offsets[this.count] = copyWords(bytes, start, end, this.view, at);
  }

  reserve(count: number, keyWords: number, byteLength: number): void {
    if (count >= this.offsets.length) {
      this.offsets = grown(this.offsets, count + 1);
      this.keyOffsets = grown(this.keyOffsets, count + 1);
    }
    if (keyWords > this.keyWords.length) this.keyWords = grown(this.keyWords, keyWords);
    if (byteLength > this.bytes.length) this.view = viewOf(this.bytes = grown(this.bytes, byteLength));
  }
}

/** Where the pages of one sorted run lie in its file. Reading moves `start`. */
export interface Run {
  start: number;
  readonly end: number;
}

/** Sorted runs, one after another in one file, so that any number of them takes one handle. */
export class RunFile {
  readonly runs: Run[] = [];

  constructor(private readonly file: SpillFile) {}

  /** Adds a page to the run being written. */
  write(page: Page): void {
    const header = Int32Array.of(page.count, page.keyOffsets[page.count], page.offsets[page.count]);
    for (const section of [asBytes(header), ...sectionsOf(page, header)]) this.file.append(section);
  }

  endRun(): void {
    this.runs.push({ start: this.runs.at(-1)?.end ?? 0, end: this.file.size });
  }

  /** Reads the next page of `run`, and says whether there was one. */
  read(run: Run, page: Page): boolean {
    if (run.start === run.end) return false;
    const header = new Int32Array(HEADER_WORDS);
    run.start = this.file.read(asBytes(header), run.start);
    page.reserve(page.count = header[0], header[1], header[2]);
    for (const section of sectionsOf(page, header)) run.start = this.file.read(section, run.start);
    return true;
  }

  /** May be called more than once. */
  close(): void {
    this.file.close();
  }
}

function asBytes(words: Int32Array, count: number = words.length): Uint8Array {
  return new Uint8Array(words.buffer, 0, 4 * count);
}

function sectionsOf(page: Page, [count, keyWords, byteLength]: Int32Array): Uint8Array[] {
  return [
    asBytes(page.keyOffsets, count + 1),
    asBytes(page.keyWords, keyWords),
    asBytes(page.offsets, count + 1),
    page.bytes.subarray(0, byteLength),
  ];
}

interface Cursor {
  readonly run: Run;
  readonly page: Page;
  /** Of records with equal keys, those of the earlier run come first. */
  readonly rank: number;
  row: number;
}

/** Merges runs into pages of about `pageBytes`, each valid until the next. */
export function* mergeRuns(file: RunFile, runs: readonly Run[], pageBytes: number): Generator<Page, void> {
  const heap = runs.map((run, rank) => ({ run, page: new Page(), rank, row: 0 }))
    .filter(({ run, page }) => file.read(run, page));
  for (let at = heap.length - 1; at >= 0; at--) siftDown(heap, at);
  const merged = new Page();
  while (heap.length > 0) {
    merged.count = 0;
    fillPage(merged, pageBytes, heap, file);
    yield merged;
  }
}

function fillPage(merged: Page, pageBytes: number, heap: Cursor[], file: RunFile): void {
  while (heap.length > 0 && merged.byteLength < pageBytes) {
    const least = heap[0], { page, row } = least, { keyOffsets, offsets } = page;
    merged.push(page.keyWords, keyOffsets[row], keyOffsets[row + 1], page.view, offsets[row], offsets[row + 1]);
    if (++least.row === page.count) {
      least.row = 0;
      if (!file.read(least.run, page)) {
        heap[0] = heap[heap.length - 1];
        if (--heap.length === 0) return;
      }
    }
    siftDown(heap, 0);
  }
}

function siftDown(heap: Cursor[], at: number): void {
  const cursor = heap[at];
  for (let child; (child = 2 * at + 1) < heap.length; at = child) {
    if (child + 1 < heap.length && comesFirst(heap[child + 1], heap[child])) child++;
    if (comesFirst(cursor, heap[child])) break;
    heap[at] = heap[child];
  }
  heap[at] = cursor;
}

function comesFirst(a: Cursor, b: Cursor): boolean {
  const left = a.page.keyWords, right = b.page.keyWords, end = a.page.keyOffsets[a.row + 1];
  for (let i = a.page.keyOffsets[a.row], j = b.page.keyOffsets[b.row]; i < end; i++, j++) {
    if (left[i] !== right[j]) return left[i] < right[j];
  }
  return a.rank < b.rank;
}
