import { cellText, type FieldType, formatIsoTime } from "tk";
import { parseIsoTime } from "tk/internal";
import { clockText } from "../shared/meanings.ts";
import type { Attributes, XmlVisitor } from "./archive.ts";
import { type MergedRange, parseRange } from "./merges.ts";
import { columnOf, END_SERIAL, FIRST_SOUND_SERIAL, MILLIS_PER_DAY, MOST_COLUMNS } from "./text.ts";
import { RichText, SERIAL_OF_1970 } from "./text.ts";
import type { NumberStyle, Workbook } from "./workbook.ts";

export interface Cell {
  readonly column: number;
  readonly text: string;
  readonly type: FieldType;
}

const DAYS_FROM_1900_TO_1904 = 1462;
/** Excel has no dates before 1900, but LibreOffice counts back to them. */
const SERIAL_OF_YEAR_1 = -693_593;
/** Below a year's worth of days, it is a sum of hours that was left in the format of its parts. */
const LEAST_HIDDEN_DATE = 366;
const ISO_TIME = /^\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d+)?Z?)?$/;

/** Reads a sheet's XML, and gives `onRow` the number of each row and those of its cells that hold something. */
export class SheetVisitor implements XmlVisitor {
  readonly #text = new RichText();
  #cells: Cell[] = [];
  #row = 0;
  #column = -1;
  #attributes: Attributes = {};
  #hasFormula = false;
  #hasInlineString = false;
  /** Formulas that whoever saved the workbook did not compute. */
  uncomputed = 0;
  readonly merges: MergedRange[] = [];

  constructor(private readonly workbook: Workbook, private readonly onRow: (row: number, cells: Cell[]) => void) {}

  open(element: string, attributes: Attributes): void {
    if (element === "c") {
      this.#column = attributes.r ? columnOf(attributes.r) : this.#column + 1;
      this.#attributes = attributes;
      this.#hasFormula = this.#hasInlineString = false;
    } else if (element === "row") {
      this.#row = Number(attributes.r ?? this.#row + 1);
      this.#column = -1;
    } else if (element === "f") this.#hasFormula = true;
    else if (element === "mergeCell") this.merges.push(...[parseRange(attributes.ref) ?? []].flat());
    else if (element === "is") this.#startInlineString();
    else if (element !== "v" || !this.#hasInlineString) this.#text.mark(element, true);
  }

  text(text: string): void {
    this.#text.add(text);
  }

  close(element: string): void {
    if (element === "c") this.#endCell();
    else if (element !== "row") this.#text.mark(element, false);
    else if (this.#cells.length > 0) this.onRow(this.#row, this.#cells.splice(0));
  }

  /** Some writers put the same text in a `v` beside it. */
  #startInlineString(): void {
    this.#text.take();
    this.#hasInlineString = true;
  }

  #endCell(): void {
    const { t = "n", s: styleIndex = 0 } = this.#attributes, column = this.#column;
    const kind = this.#hasInlineString ? "inlineStr" : t;
    const stored = this.#text.take(), style = this.workbook.styles[Number(styleIndex)] ?? "general";
    if (stored === "" && this.#hasFormula && kind !== "str") this.uncomputed++;
    if (stored === "" && kind !== "inlineStr") return;
    if (column >= MOST_COLUMNS || column <= (this.#cells.at(-1)?.column ?? -1)) {
      throw new Error(`a cell in row ${this.#row} is out of place`);
    }
    const [text, type] = this.#valueOf(stored, kind, style);
    if (text !== "" || kind === "inlineStr") this.#cells.push({ column, text, type });
  }

  #valueOf(stored: string, kind: string, style: NumberStyle): [string, FieldType] {
    if (kind === "n") return numberCell(stored, style, this.workbook.countsFrom1904);
    if (kind === "b") return [String(stored === "1" || stored === "true"), "bool"];
    if (kind === "d") return [stored, ISO_TIME.test(stored) ? "time" : "string"];
    if (kind !== "s") return [stored, typeOfText(stored, style)];
    const { sharedStrings } = this.workbook, index = Number(stored);
    if (sharedStrings.starts[index] === undefined) throw new Error(`a cell in row ${this.#row} names no string`);
    const text = cellText(sharedStrings, index);
    return [text, typeOfText(text, style)];
  }
}

/** tk writes a value that a spreadsheet cannot hold as text, in a cell that keeps the format of its type. */
function typeOfText(text: string, style: NumberStyle): FieldType {
  if (style === "date" || style === "dateTime") {
    return ISO_TIME.test(text) && parseIsoTime(text) ? "time" : "string";
  }
  if (style !== "whole") return "string";
  if (/^-?[1-9]\d{15,19}$/.test(text)) {
    const value = BigInt(text);
    return BigInt.asIntN(64, value) === value ? "int64" : BigInt.asUintN(64, value) === value ? "uint64" : "float64";
  }
  return /^(nan|-?inf|-?\d[\d.]{16,})$/.test(text) && (!/\d/.test(text) || Number(text)) ? "float64" : "string";
}

function numberCell(stored: string, style: NumberStyle, countsFrom1904: boolean): [string, FieldType] {
  const value = Number(stored);
  if (!Number.isFinite(value) || stored.trim() === "") return [stored, "string"];
  // A spreadsheet resolves a time to the millisecond; what lies beyond is the float's noise.
  const millis = Math.round(value * MILLIS_PER_DAY), serial = value + (countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0);
  // A format that shows only the time of day may hide a date.
  const isClock = style === "elapsed" || (style === "clock" && value < LEAST_HIDDEN_DATE);
  if (isClock && Number.isSafeInteger(millis)) return [clockText(BigInt(millis), 3), "string"];
  if (
    (style === "date" || style === "dateTime" || style === "clock") && serial >= SERIAL_OF_YEAR_1 && serial < END_SERIAL
  ) {
    const lostDay = !countsFrom1904 && serial >= 1 && serial < FIRST_SOUND_SERIAL - 1 ? 1 : 0;
    const days = (countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0) + lostDay - SERIAL_OF_1970;
    const text = formatIsoTime(BigInt(millis + days * MILLIS_PER_DAY) * 1000n);
    return [style === "date" ? text.replace("T00:00:00Z", "") : text, "time"];
  }
  if (Number.isSafeInteger(value)) return [String(value), "int64"];
  // Some programs store every digit of a long integer, though no spreadsheet shows them.
  if (/^-?[1-9]\d{15,19}$/.test(stored)) return [stored, typeOfText(stored, "whole")];
  return [String(value), "float64"];
}
