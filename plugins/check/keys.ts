import { Batch, createKeyTable, type KeyTable, printable, quoted, textSchema } from "tk";
import type { BoundColumn } from "./cells/columns.ts";
import { cellOf } from "./excerpt.ts";
import type { Rows } from "./rows.ts";
import type { SchemaField } from "./table-schema/schema.ts";

/** The keys of those records that have a value in every part of one. As in SQL, the others are exempt. */
interface Keys {
  readonly batch: Batch;
  readonly parts: number[];
  /** The record of each key, if some have none. */
  readonly rows?: Int32Array;
}

export function keysOf(records: Batch, columns: readonly BoundColumn[]): Keys {
  const values = columns.map((column) => column.values(records)), parts = columns.map((_, part) => part);
  const batch = Batch.of(textSchema(parts.map(String)), values.map(({ cells }) => cells));
  const lacking = values.flatMap(({ lacks }) => lacks ? [lacks] : []);
  if (lacking.length === 0) return { batch, parts };
  const whole = new Int32Array(batch.length);
  let count = 0;
  records: for (let row = 0; row < whole.length; row++) {
    for (const lacks of lacking) if (lacks[row]) continue records;
    whole[count++] = row;
  }
  const rows = whole.subarray(0, count);
  return { batch: batch.take(rows), parts, rows };
}

function spelled(batch: Batch, row: number, columns: readonly number[]): string {
  return columns.map((column) => quoted(cellOf(batch, row, column))).join(", ");
}

/** The keys that some fields of a table have held. They may have to be unique, or be referred to, or both. */
export class KeySet {
  /** Each way in which a repeat is wrong. */
  readonly uniqueAs: ("field" | "primary key" | "unique key")[] = [];
  /** Whether all of the table has been read. */
  complete = false;
  /** Whether part of the table could not be read, so that a key may be missing here and yet exist. */
  damaged = false;
  #firstRows = new Uint32Array(0);
  /** The table's files so far, each with the id of the first key that it could add. */
  readonly #files: { file: string; firstId: number }[] = [];

  /** `readAs` stands in for the fields of a table that has no schema. */
  private constructor(
    readonly names: readonly string[],
    readonly table: KeyTable,
    readonly readAs?: readonly SchemaField[],
  ) {}

  static async create(names: readonly string[], readAs?: readonly SchemaField[]): Promise<KeySet> {
    return new KeySet(names, await createKeyTable(names.map(() => "string")), readAs);
  }

  add(rows: Rows, columns: readonly BoundColumn[]): void {
    const keys = keysOf(rows.batch, columns);
    let next = this.table.size;
    const ids = this.table.intern(keys.batch, keys.parts);
    if (this.uniqueAs.length === 0) return;
    if (this.#files.at(-1)?.file !== rows.file) this.#files.push({ file: rows.file, firstId: next });
    if (this.table.size > this.#firstRows.length) {
      const longer = new Uint32Array(2 * this.table.size);
      longer.set(this.#firstRows);
      this.#firstRows = longer;
    }
    for (let index = 0; index < ids.length; index++) {
      const row = keys.rows ? keys.rows[index] : index;
      if (ids[index] === next) this.#firstRows[next++] = rows.numberOf(row);
      else this.#reportRepeat(rows, row, columns, ids[index]);
    }
  }

  #reportRepeat(rows: Rows, row: number, bound: readonly BoundColumn[], id: number): void {
    const columns = bound.map(({ column }) => column), only = columns.length === 1 ? columns[0] : undefined;
    for (const role of this.uniqueAs) {
      const what = (): string => role === "field" ? "value" : `${role} (${printable(this.names.join(", "))})`;
      const message = (): string =>
        `The ${what()} ${spelled(rows.batch, row, columns)} is already in ${this.#placeOf(id, rows)}`;
      if (role === "primary key") rows.report("primary-key", row, undefined, message, only);
      else rows.report("unique-error", row, only, message);
    }
  }

  #placeOf(id: number, seenFrom: Rows): string {
    const { file } = this.#files.findLast(({ firstId }) => firstId <= id)!;
    return `row ${this.#firstRows[id]}${file === seenFrom.file ? "" : ` of ${printable(file)}`}`;
  }
}

/** Records that wait for a key are held whole, for their excerpts, up to this many cells. After that, only keys are. */
const MOST_HELD_CELLS = 100_000;

/** A foreign key. A reference to a table that is not yet read to its end waits until `finish`. */
export class Reference {
  readonly #waiting: { rows: Rows; keys: Keys; mark?: number }[] = [];
  #heldCells = 0;
  #refused = false;

  /** With no `target`, the table referred to is not at hand. */
  constructor(
    readonly names: readonly string[],
    private readonly tableName: string,
    private readonly target?: KeySet,
  ) {}

  check(rows: Rows, columns: readonly BoundColumn[]): void {
    const keys = keysOf(rows.batch, columns), mark = columns.length === 1 ? columns[0].column : undefined;
    if (!this.target) return this.#refuse(rows, keys, mark);
    if (this.target.complete) return this.#report(rows, keys, mark);
    const unmatched = Int32Array.from(this.#unmatched(keys));
    if (unmatched.length === 0) return;
    const isWhole = (this.#heldCells += unmatched.length * rows.batch.schema.length) <= MOST_HELD_CELLS;
    this.#waiting.push({
      rows: rows.keep(keys.rows ? unmatched.map((index) => keys.rows![index]) : unmatched, isWhole),
      keys: { batch: keys.batch.take(unmatched).keep(), parts: keys.parts },
      mark,
    });
  }

  finish(): void {
    for (const { rows, keys, mark } of this.#waiting.splice(0)) this.#report(rows, keys, mark);
  }

  #unmatched({ batch, parts }: Keys): number[] {
    const ids = this.target!.table.find(batch, parts), unmatched: number[] = [];
    for (let index = 0; index < ids.length; index++) if (ids[index] < 0) unmatched.push(index);
    return unmatched;
  }

  #report(rows: Rows, keys: Keys, mark?: number): void {
    const target = `${printable(this.target!.names.join(", "))} of ${this.tableName}`;
    const doubt = this.target!.damaged ? ", as far as that could be read" : "";
    for (const index of this.#unmatched(keys)) {
      const message = (): string =>
        `${printable(this.names.join(", "))} ${spelled(keys.batch, index, keys.parts)} is not in ${target}${doubt}`;
      rows.report("foreign-key", keys.rows?.[index] ?? index, undefined, message, mark);
    }
  }

  #refuse(rows: Rows, keys: Keys, mark?: number): void {
    if (this.#refused || keys.batch.length === 0) return;
    this.#refused = true;
    const message = `References to ${this.tableName} cannot be checked: check a Data Package that holds both tables`;
    rows.report("foreign-key", keys.rows?.[0] ?? 0, undefined, () => message, mark);
  }
}
