import type { Limits } from "../../base/limits.ts";
import { READ_BYTES } from "../../io/read-buffer.ts";
import { Arena, scratchFor, SLACK_BYTES } from "../../wasm/arena.ts";
import type { JsonTable } from "./columns.ts";
import { KeyTable, MOST_KEYS } from "./key-table.ts";
import { kernel, Tape } from "./tape.ts";
import { Tokens } from "./tokens.ts";

const MOST_ROWS = 4096, MOST_CELLS = 1 << 22;
const SCRATCH_BYTES = 16 * READ_BYTES, BESIDE_BYTES = 8 * READ_BYTES;
/** What nests deeper is left to the plain reader, which knows when its stack runs out. */
const MOST_DEPTH = 64;
// The words of the kernel's state.
const AT = 0, LINE = 1, ROWS = 2, TAPE = 3, STATE_BYTES = 32;

const idleScanners = new WeakMap<JsonTable, JsonScanner>();

/** The memory in which JSON is read, and the kernel that reads its usual records. It holds one batch at a time. */
export class JsonScanner {
  readonly tokens: Tokens;
  tape!: Tape;
  /** How many rows the batch has. */
  count = 0;
  /** The line that `lines` count from. */
  firstLine = 1;
  readonly #capacity: number;
  #arena!: Arena;
  #keyTable!: KeyTable;
  #stateAt = 0;
  #besideAt = 0;

  private constructor(private readonly table: JsonTable, private readonly limits: Limits) {
    this.tokens = new Tokens(limits.maxNesting);
    this.#capacity = Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / table.schema.length));
    this.#resize(READ_BYTES);
  }

  /** One with no text. It may have served the table before, and then knows its keys. */
  static borrow(table: JsonTable, limits: Limits, line: number): JsonScanner {
    const scanner = idleScanners.get(table) ?? new JsonScanner(table, limits);
    idleScanners.delete(table);
    Object.assign(scanner.tokens, { at: 0, length: 0, line, sawLoneSurrogate: false });
    scanner.clear();
    return scanner;
  }

  giveBack(): void {
    idleScanners.set(this.table, this);
  }

  get hasRoom(): boolean {
    return this.count < this.#capacity && this.tape.next < this.tape.limit;
  }

  /** Drops the text that has been read, and gives the free part of a buffer of `leastBytes` or more. */
  room(leastBytes: number): Uint8Array {
    const { tokens } = this;
    if (tokens.at > 0) tokens.bytes.copyWithin(0, tokens.at, tokens.length);
    tokens.length -= tokens.at;
    tokens.at = 0;
    if (leastBytes > tokens.shadow - SLACK_BYTES) this.#resize(leastBytes);
    return tokens.bytes.subarray(tokens.length, tokens.shadow - SLACK_BYTES);
  }

  /** Takes the text that was put in `room`. */
  add(byteLength: number): void {
    this.tokens.bytes[this.tokens.length += byteLength] = 0;
  }

  /** Has the kernel read on from the start of a record. Gives how many records it could. */
  scan(isList: boolean): number {
    const { tokens, tape, count, limits } = this, { words } = this.#arena, state = this.#stateAt / 4;
    const keyTable = this.#keyTable;
    keyTable.update();
    words[state + AT] = tokens.at;
    words[state + LINE] = tokens.line - this.firstLine;
    words[state + ROWS] = count;
    words[state + TAPE] = tape.next;
    this.#arena.kernel(kernel).scan(
      this.#stateAt,
      keyTable.root,
      keyTable.slots,
      keyTable.slotMask,
      tokens.shadow,
      Number(isList),
      limits.maxNesting < 1 ? 0 : this.#capacity,
      tape.limit,
      Math.min(limits.maxRecordBytes, tokens.length),
      Math.min(limits.maxNesting, MOST_DEPTH),
      this.#stateAt + STATE_BYTES,
    );
    tokens.at = words[state + AT];
    tokens.line = words[state + LINE] + this.firstLine;
    tape.next = words[state + TAPE];
    return (this.count = words[state + ROWS]) - count;
  }

  /** Ends a row that the plain reader has put on the tape. */
  addRow(line: number): void {
    this.#arena.words[(this.#stateAt + STATE_BYTES) / 4 + this.count++] = line - this.firstLine;
  }

  /** Where each row starts. */
  lines(): Int32Array {
    const first = (this.#stateAt + STATE_BYTES) / 4;
    return this.#arena.words.slice(first, first + this.count);
  }

  /** Starts a new batch. */
  clear(): void {
    this.count = 0;
    this.firstLine = this.tokens.line;
    this.tape.clear();
    this.#arena.allocateFrom(this.#besideAt);
  }

  /** The arena has the text, its shadow, the kernel's state, the keys and the tape. */
  #resize(byteLength: number): void {
    const { tokens } = this, { keys, schema: { length: width } } = this.table;
    tokens.shadow = Math.ceil(byteLength / SLACK_BYTES + 1) * SLACK_BYTES;
    this.#stateAt = 2 * tokens.shadow;
    const keysAt = this.#stateAt + scratchFor(STATE_BYTES + 4 * MOST_ROWS), tapeAt = keysAt + KeyTable.byteLength;
    // The kernel may give up on a record that the plain reader then reads.
    this.#besideAt = tapeAt + Tape.bytesFor(width, MOST_KEYS + width);
    const arena = this.#arena = new Arena(this.#besideAt + BESIDE_BYTES, SCRATCH_BYTES);
    arena.bytes.set(tokens.bytes.subarray(0, tokens.length));
    tokens.bytes = arena.bytes;
    this.tape = new Tape(arena, tapeAt, width);
    this.#keyTable = new KeyTable(arena, keysAt, keys, this.tape);
    this.clear();
  }
}
