/** Finds, from all the cells of a column, whether SQLite is to hold it as numbers, dates or text. */

import { type Batch, type Field, InputError, isNumeric, type Location, NumberKind, quoted } from "tk";
import { Literal, loadInference, TIME_KIND } from "tk/internal";
import { DIGITS_TYPE, JSON_TYPE } from "../sqlite/rows.ts";
import { fitsInteger, floatWatcher, numberValues, type Storage, storageOf, textStorage } from "../sqlite/values.ts";
import type { Warn } from "../sqlite/values.ts";
import { TimeProfile } from "./time-profile.ts";

const { firstCode } = await loadInference();

export interface ColumnUse {
  /** Whether the query may compute with it. If it only passes it on, a doubtful column is text as it was written. */
  readonly isComputed: boolean;
  /** Whether `--types` says that it is text. */
  readonly isText: boolean;
  /** Whether its format tells text from numbers, and empty text from null. */
  readonly hasTypes: boolean;
  readonly zone?: string;
  readonly warn: Warn;
}

export class ColumnProfile {
  /** How many cells there are of each `NumberKind`, and of `TIME_KIND`. */
  readonly #counts = [0, 0, 0, 0, 0];
  /** The first cell of each kind. */
  readonly #firsts: { text: string; at: Location }[] = [];
  readonly #times: TimeProfile;
  /** These matter only if the column proves to be numbers. */
  readonly #floatWarnings: [string, Location?][] = [];
  readonly #watchFloats = floatWatcher((message, at) => this.#floatWarnings.push([message, at]));
  #isText: boolean;
  #hasJson = false;
  /** Whether it is text by its format, and would be spelled the same after being integers. */
  #isDigits: boolean;
  #hasLongIntegers = false;
  /** The first cell that has two readings, or one that the others contradict. */
  #doubt?: InputError;

  constructor(private readonly field: Field, private readonly use: ColumnUse) {
    this.#isText = use.isText;
    this.#isDigits = use.hasTypes && field.type === "string";
    this.#times = new TimeProfile(use.zone);
  }

  observe(batch: Batch, column: number): void {
    const { type } = this.field;
    if (type === "time") return this.#times.observe(batch, column);
    if (type !== "string" && !isNumeric(type)) return;
    if (type === "string") this.#observeText(batch, column);
    if (this.#isText || this.#doubt) return;
    try {
      this.#observeValues(batch, column);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#doubt = error;
    }
  }

  #observeText(batch: Batch, column: number): void {
    const cells = batch.borrowedCells(column), { bytes, starts, literals } = cells;
    this.#hasJson ||= literals?.some((kind, row) => kind === Literal.json && (bytes[starts[row]] | 32) === 123) ??
      false;
    this.#isText ||= this.#hasJson || batch.parts.columns[column].format.content === "text";
  }

  #observeValues(batch: Batch, column: number): void {
    const { values, kinds, seen } = batch.orderValues(column, "value");
    for (let row = 0; row < kinds.length; row++) {
      const kind = kinds[row];
      if (this.#counts[kind]++ === 0) {
        this.#firsts[kind] = { text: batch.strings(column)[row], at: batch.locate(row, column) };
      }
      if (kind !== NumberKind.integer || Number.isSafeInteger(values[row])) continue;
      this.#hasLongIntegers = true;
      // An integer too long for 64 bits is an identifier.
      this.#isText ||= !this.field.type.startsWith("float") && !fitsInteger(batch.exactNumber(column, row));
    }
    this.#isDigits &&= isDigits(batch, column);
    if (seen & 1 << TIME_KIND) this.#times.observe(batch, column);
    if (seen & 1 << NumberKind.decimal || this.field.type === "float64") this.#watchDecimals(batch, column, kinds);
    if (this.field.type === "string") this.#isText ||= hasCode(batch, column, kinds);
  }

  /** Integers are left out, since those that fit are stored whole. */
  #watchDecimals(batch: Batch, column: number, kinds: Uint8Array): void {
    const mayRound = (row: number): boolean =>
      kinds[row] === NumberKind.decimal ||
      kinds[row] === NumberKind.integer && !fitsInteger(batch.exactNumber(column, row));
    this.#watchFloats(
      this.#hasLongIntegers ? batch.take(Int32Array.from(kinds.keys()).filter(mayRound)) : batch,
      column,
    );
  }

  /** Once all the cells have been observed. */
  storage(): Storage {
    const { field, use } = this, text = textStorage(use.hasTypes, this.#hasJson ? JSON_TYPE : undefined);
    if (field.type === "time") return this.#times.storage();
    if (field.type === "bool" || field.type === "bytes") return storageOf(field);
    if (this.#isText) return text;
    if (this.#doubt && use.isComputed) {
      this.#doubt.details.hint += `. Or keep it as text: ${this.#asText}`;
      throw this.#doubt;
    }
    const [integers, decimals, , words, times] = this.#counts, numbers = integers + decimals;
    const most = Math.max(numbers, times), others = numbers + times + words - most;
    const isTyped = field.type !== "string";
    if (this.#doubt || !isTyped && (most < others || most === 0 || others > 0 && !use.isComputed)) return text;
    if (others > 0) this.#warnOfOthers(times > numbers, others);
    if (times > numbers) return this.#times.storage();
    if (this.#isDigits) return { type: DIGITS_TYPE, values: numberValues };
    for (const [message, at] of this.#floatWarnings) use.warn(message, at);
    // A column of REAL would round long integers, and one of NUMERIC makes 2.0 an integer, which divides differently.
    const isReal = decimals > 0 || field.type.startsWith("float");
    return { type: !isReal ? "INTEGER" : this.#hasLongIntegers ? "NUMERIC" : "REAL", values: numberValues };
  }

  get #asText(): string {
    return `--types ${quoted(`${this.field.name}=string`)}`;
  }

  #warnOfOthers(isTimes: boolean, count: number): void {
    const kinds = [NumberKind.text, ...isTimes ? [NumberKind.integer, NumberKind.decimal] : [TIME_KIND]];
    const { text, at } = kinds.map((kind) => this.#firsts[kind]).find(Boolean)!;
    const cells = count === 1 ? `${quoted(text)} stays` : `${quoted(text)} and ${count - 1} more stay`;
    const effect = isTimes ? "dates" : "numbers, where SQL sorts it last and sums it by its leading digits, or as 0";
    this.use.warn(
      `${cells} text in a column of ${effect}; --null names missing values, and ${this.#asText} makes all text`,
      at,
    );
  }
}

/** Whether a number is spelled as a code, such as `007`. Dates and times also start with zeros. */
function hasCode(batch: Batch, column: number, kinds: Uint8Array): boolean {
  const { bytes, starts, ends } = batch.borrowedCells(column);
  for (let from = 0, found; from < kinds.length; from += found + 1) {
    found = firstCode({ bytes, starts: starts.subarray(from), ends: ends.subarray(from) });
    if (found < 0) return false;
    if (kinds[from + found] < NumberKind.empty) return true;
  }
  return false;
}

function isDigits(batch: Batch, column: number): boolean {
  const { literals, nulls } = batch.borrowedCells(column);
  return !literals && batch.strings(column).every((text, row) => nulls?.[row] || /^(-?[1-9]\d*|0)$/.test(text));
}
