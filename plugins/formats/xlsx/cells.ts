import { type Batch, formatIsoTime, isNumeric, NumberKind } from "tk";
import { isWallClock, survivesAsFloat, wallTime, zoneOf } from "tk/internal";
import { checkUtf8 } from "../shared/writing.ts";
import { textsOf } from "../text-lines.ts";
import { Style } from "./parts.ts";
import { END_SERIAL, escapeText, FIRST_SOUND_SERIAL, MILLIS_PER_DAY, SERIAL_OF_1970 } from "./text.ts";

/** Gives what follows a cell's reference in its XML, or nothing if the cell is empty. */
export type CellWriter = (row: number) => string;

const LONGEST_TEXT = 32_767;
/** A spreadsheet keeps 15 digits, and turns the rest into zeros. */
const LARGEST_WHOLE = 999_999_999_999_999;

export function textCell(text: string, style: number): string {
  const space = /^\s|\s$|[\n\t]/.test(text) ? ' xml:space="preserve"' : "";
  return ` s="${style}" t="inlineStr"><is><t${space}>${escapeText(text)}</t></is></c>`;
}

function numberCell(value: number, style: number): string {
  return `${style === Style.general ? "" : ` s="${style}"`}><v>${value}</v></c>`;
}

/** A value that a spreadsheet would change is written as text, in a cell that keeps the format of its type. */
export function cellWriter(batch: Batch, column: number, zone?: string): CellWriter {
  const { type } = batch.schema[column];
  if (isNumeric(type)) return numberWriter(batch, column);
  if (type === "time") return timeWriter(batch, column, zone);
  if (type === "bool") {
    const { values, nulls } = batch.typed(column);
    return (row) => nulls?.[row] ? "" : ` t="b"><v>${values[row] ? 1 : 0}</v></c>`;
  }
  if (type === "string") checkUtf8(batch, column, batch.borrowedCells(column));
  const texts = textsOf(batch, column);
  return (row) => {
    if (texts[row].length <= LONGEST_TEXT) return texts[row] && textCell(texts[row], Style.text);
    const message = `A cell of a sheet holds ${LONGEST_TEXT} characters, and this has ${texts[row].length}`;
    throw batch.error(message, row, column, "Write Parquet or CSV instead");
  };
}

function numberWriter(batch: Batch, column: number): CellWriter {
  const values = batch.numbers(column), { kinds } = batch.tryNumbers(column), texts = batch.strings(column);
  const isFloat32 = batch.schema[column].type === "float32";
  return (row) => {
    const value = values[row], isInteger = kinds[row] === NumberKind.integer;
    if (kinds[row] === NumberKind.empty) return "";
    if (isInteger && Math.abs(value) > LARGEST_WHOLE) {
      return textCell(String(batch.exactNumber(column, row)), Style.whole);
    }
    if (isInteger) return numberCell(value, Math.abs(value) < 1e11 ? Style.general : Style.whole);
    // Widened, a float32 would show digits that it never had.
    if (isFloat32 && Number.isFinite(Number(texts[row]))) return numberCell(Number(texts[row]), Style.general);
    const isHeld = Number.isFinite(value) && survivesAsFloat(texts[row], value);
    return isHeld ? numberCell(value, Style.general) : textCell(texts[row], Style.whole);
  };
}

/** A sheet has no zones, so it is given what the clocks of `zone` show. */
function timeWriter(batch: Batch, column: number, zone?: string): CellWriter {
  const clocks = zoneOf(isWallClock(batch.schema[column]) ? undefined : zone);
  const { values, nulls } = batch.typed(column), texts = batch.strings(column);
  return (row) => {
    if (nulls?.[row]) return "";
    const time = wallTime(values[row] as bigint, clocks), millis = Number(time / 1000n);
    const serial = (millis + SERIAL_OF_1970 * MILLIS_PER_DAY) / MILLIS_PER_DAY;
    const isDate = millis % MILLIS_PER_DAY === 0 && time % 1000n === 0n && !texts[row].includes(":");
    const style = isDate ? Style.date : millis % 1000 === 0 ? Style.seconds : Style.millis;
    if (time % 1000n === 0n && serial >= FIRST_SOUND_SERIAL && serial < END_SERIAL) return numberCell(serial, style);
    return textCell(isDate ? formatIsoTime(time).split("T")[0] : formatIsoTime(time), style);
  };
}
