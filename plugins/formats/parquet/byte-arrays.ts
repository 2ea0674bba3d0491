import { Batch, type Cells, CellsBuilder, createKeyTable, type KeyTable } from "tk";
import { CellStyle, grown, joinCells } from "tk/internal";
import type { Encoded } from "./encode.ts";
import { writeHybrid } from "./hybrid.ts";
import { compareBytes } from "./statistics.ts";

/** A dictionary pays while each of its entries is used about this often. */
const LEAST_USES = 4;
const TRIAL_VALUES = 2048, MOST_ENTRIES = 1 << 15;
/** After a dictionary has not paid, none is tried for so many row groups. */
const PAUSED_GROUPS = 15;
/** Longer text would swell the file's metadata. */
const LONGEST_STATISTIC = 64;
const KEY_SCHEMA = [{ name: "", type: "string" }] as const, NOTHING = new Uint8Array(0);

/** Encodes a column of text or bytes for one row group after another: by a dictionary while that pays, and else plainly. */
export class ByteArrayEncoder {
  #table?: KeyTable;
  #entries = new CellsBuilder();
  #ids = new Int32Array(0);
  #count = 0;
  #isPlain = false;
  #plainGroups = 0;
  readonly #plain = new PlainValues();

  get byteLength(): number {
    return this.#isPlain ? this.#plain.bytes.length : 4 * this.#count + this.#entries.byteLength;
  }

  /** Takes in cells of which none is null. */
  async add(cells: Cells): Promise<void> {
    if (this.#isPlain) return this.#plain.add(cells);
    const table = this.#table ??= await createKeyTable(["string"]), entries = this.#entries, known = table.size;
    const ids = table.intern(Batch.of(KEY_SCHEMA, [cells]), [0]), count = this.#count + ids.length;
    if (table.size > MOST_ENTRIES || count >= TRIAL_VALUES && table.size > 0.95 * count) {
      this.#spellOut();
      return this.#plain.add(cells);
    }
    if (table.size > known) {
      for (const row of table.firstRows(ids, known)) entries.pushBytes(cells.bytes, cells.starts[row], cells.ends[row]);
    }
    if (count > this.#ids.length) this.#ids = grown(this.#ids, count);
    this.#ids.set(ids, this.#count);
    this.#count = count;
  }

  /** What was added since the last call. It is valid until more is. */
  finish(): Encoded {
    if (!this.#isPlain && this.#entries.length * LEAST_USES >= this.#count) this.#spellOut();
    const encoded = this.#isPlain ? { values: [this.#plain.bytes] } : this.#withDictionary();
    this.#plainGroups = this.#isPlain && this.#plain.bytes.length > 0 ? this.#plainGroups + 1 : 0;
    this.#isPlain = this.#plainGroups % (PAUSED_GROUPS + 1) !== 0;
    [this.#table, this.#entries, this.#count] = [undefined, new CellsBuilder(), 0];
    this.#plain.clear();
    return encoded;
  }

  #withDictionary(): Encoded {
    const entries = this.#entries.finish(),
      count = entries.starts.length,
      bits = Math.max(1, 32 - Math.clz32(count - 1));
    this.#plain.add(entries);
    const values = [Uint8Array.of(bits), writeHybrid(this.#ids.subarray(0, this.#count), bits)];
    return { values, dictionary: { entries: this.#plain.bytes, count }, range: rangeOf(entries) };
  }

  #spellOut(): void {
    const { bytes, starts, ends } = this.#entries.finish(), ids = this.#ids.subarray(0, this.#count);
    this.#plain.add({ bytes, starts: ids.map((id) => starts[id]), ends: ids.map((id) => ends[id]) });
    this.#isPlain = true;
  }
}

/** Each value after its length. */
class PlainValues {
  #bytes = NOTHING;
  #length = 0;

  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#length);
  }

  add(cells: Cells): void {
    const parts = [{ prefix: NOTHING, cells, style: CellStyle.afterLength }];
    for (const piece of joinCells({ parts, suffix: NOTHING }, cells.starts.length)) {
      if (this.#length + piece.length > this.#bytes.length) {
        this.#bytes = grown(this.#bytes, this.#length + piece.length);
      }
      this.#bytes.set(piece, this.#length);
      this.#length += piece.length;
    }
  }

  clear(): void {
    this.#length = 0;
  }
}

function rangeOf({ bytes, starts, ends }: Cells): Encoded["range"] {
  const entries = Array.from(starts, (start, id) => bytes.subarray(start, ends[id]));
  const [least, most] = [1, -1].map((sign) => entries.reduce((a, b) => sign * compareBytes(a, b) <= 0 ? a : b));
  return Math.max(least.length, most.length) > LONGEST_STATISTIC ? undefined : { min_value: least, max_value: most };
}
