import { type Cells, cellStrings, cellText, compactCells } from "../base/cells.ts";
import { type ColumnFormat, PLAIN_FORMAT } from "../values/column-format.ts";
import { FLOAT_DIGITS, type Numeric } from "../values/decimal.ts";
import { emptyRows, narrowNumbers, readBooleans, readTimes, refuseText } from "../values/from-text.ts";
import { withMarkedNulls } from "../values/missing.ts";
import { readNumberCell } from "../values/number-cell.ts";
import { borrowNumbers, NumberKind, ownedNumbers, type ParsedNumbers } from "../values/numbers.ts";
import { type OrderValues, withTimes } from "../values/order.ts";
import type { TimeUse } from "../values/time-cell.ts";
import { formatValues } from "../values/to-text.ts";
import { type FieldType, type FixedType, isFixed, type TypedData, type Value } from "../values/types.ts";
import type { Storage } from "./storage.ts";

/** Some rows of a storage, decoded in each way at most once. Its errors carry a row; the batch adds the place. */
export class Column {
  #cells?: Cells;
  #ownedCells?: Cells;
  #stored?: TypedData;
  #borrowed?: ParsedNumbers;
  #parsed?: ParsedNumbers;
  #required?: Column;
  #ordered?: OrderValues;
  #converted?: { type: FixedType; data: TypedData };
  #strings?: string[];

  constructor(readonly storage: Storage, readonly type: FieldType, readonly rows?: Int32Array) {}

  get format(): ColumnFormat {
    return this.storage.format ?? PLAIN_FORMAT;
  }

  /** Whether it holds floats that stand for no decimal, such as measurements and quotients. */
  get isBinary(): boolean {
    return this.type.startsWith("float") && this.storage.typed !== undefined && !this.format.isDecimal;
  }

  cells(): Cells {
    if (this.#cells) return this.#cells;
    const cells = this.storage.cells?.(this.rows), markers = cells && this.format.nulls;
    if (!cells) return this.#cells = formatValues(this.#storedData(), this.type as FixedType);
    return this.#cells = markers ? withMarkedNulls(cells, markers) : cells;
  }

  ownedCells(): Cells {
    return this.#ownedCells ??= compactCells(this.cells());
  }

  strings(): string[] {
    return this.#strings ??= cellStrings(this.cells());
  }

  parsed(): ParsedNumbers {
    return this.#parsed ??= ownedNumbers(this.borrowedNumbers());
  }

  /** As `parsed`, but valid only as long as `cells` is. */
  borrowedNumbers(): ParsedNumbers {
    if (this.storage.typed) return this.#borrowed ??= widen(this.#storedData());
    const asNumbers = this.type === "time" || this.type === "bool";
    if (asNumbers) return this.#borrowed ??= widen(this.typed(this.type));
    return this.#borrowed ??= isFixed(this.type)
      ? borrowNumbers(this.cells(), this.format, true)
      : this.storage.numbers?.(this.rows) ?? borrowNumbers(this.cells(), this.format);
  }

  /** The same cells where each must be a number or missing, even if most of the column is text. */
  asNumbers(): Column {
    const column = this.#withNumbersRequired();
    refuseText(column.borrowedNumbers(), () => this.cells(), this.format);
    return column;
  }

  #withNumbersRequired(): Column {
    if (isFixed(this.type) || !(this.borrowedNumbers().seen & 1 << NumberKind.text)) return this;
    return this.#required ??= new Column(this.storage, "float64", this.rows);
  }

  orderValues(use: TimeUse): OrderValues {
    const numbers = this.borrowedNumbers();
    if (this.type !== "string" || !(numbers.seen & 1 << NumberKind.text)) return numbers;
    return this.#ordered ??= withTimes(numbers, this.cells(), this.format, use);
  }

  /** NaN for a cell that is no number. */
  exactValue(row: number): Numeric {
    const { values, kinds, hasLong } = this.borrowedNumbers(), value = values[row];
    if (kinds[row] === NumberKind.text) return this.#required?.exactValue(row) ?? NaN;
    if (!hasLong && (kinds[row] !== NumberKind.integer || Number.isSafeInteger(value))) return value;
    if (this.storage.typed || this.type === "time") return this.typed(this.type as FixedType).values[row];
    const cells = this.cells(), isShort = cells.ends[row] - cells.starts[row] <= FLOAT_DIGITS;
    return isShort ? value : readNumberCell(cellText(cells, row), this.format).value;
  }

  typed(type: FixedType): TypedData {
    if (this.storage.typed && type === this.type) return this.#storedData();
    if (this.#converted?.type !== type) this.#converted = { type, data: this.#convert(type) };
    return this.#converted.data;
  }

  nulls(): Uint8Array | undefined {
    if (this.storage.typed) return this.#storedData().nulls;
    if (isFixed(this.type)) return emptyRows(this.borrowedNumbers());
    const { starts, ends, nulls: marked } = this.cells();
    let nulls = this.format.nulls && marked?.includes(1) ? marked.slice() : undefined;
    for (let row = 0; row < starts.length; row++) {
      if (starts[row] === ends[row]) (nulls ??= new Uint8Array(starts.length))[row] = 1;
    }
    return nulls;
  }

  value(row: number): Value {
    if (isFixed(this.type)) {
      const { values, nulls } = this.typed(this.type);
      return nulls?.[row] ? null : this.type === "bool" ? values[row] !== 0 : values[row];
    }
    const { bytes, starts, ends, nulls } = this.cells();
    if (nulls?.[row]) return null;
    return this.type === "bytes" ? bytes.slice(starts[row], ends[row]) : this.strings()[row];
  }

  /** The column as it is stored, in memory that no reader will reuse. */
  owned(): Cells | TypedData {
    return this.storage.cells ? compactCells(this.cells()) : this.#storedData();
  }

  #storedData(): TypedData {
    return this.#stored ??= this.storage.typed!(this.rows);
  }

  #convert(type: FixedType): TypedData {
    if (type === "bool") return readBooleans(this.cells());
    if (type === "time") return this.storage.times?.(this.rows) ?? readTimes(this.cells(), this.format);
    return narrowNumbers(this.#withNumbersRequired().parsed(), type, () => this.cells(), this.format);
  }
}

function widen({ values: stored, nulls }: TypedData): ParsedNumbers {
  let values: Float64Array;
  if (stored instanceof BigInt64Array || stored instanceof BigUint64Array) {
    values = new Float64Array(stored.length);
    for (let row = 0; row < stored.length; row++) values[row] = Number(stored[row]);
  } else {
    values = stored instanceof Float64Array && !nulls ? stored : new Float64Array(stored);
  }
  const kind = stored instanceof Float64Array || stored instanceof Float32Array
    ? NumberKind.decimal
    : NumberKind.integer;
  const kinds = new Uint8Array(stored.length).fill(kind);
  let seen = 1 << kind;
  for (let row = 0; nulls && row < nulls.length; row++) {
    if (!nulls[row]) continue;
    values[row] = NaN;
    kinds[row] = NumberKind.empty;
    seen |= 1 << NumberKind.empty;
  }
  return { values, kinds, seen };
}
