/** The values by which cells are put in order: numbers, then NaN, then dates, then text. */

import { type Cells, cellText } from "../base/cells.ts";
import { splitAmount } from "./amounts.ts";
import type { ColumnFormat } from "./column-format.ts";
import { looksLikeVersion } from "./date-format.ts";
import { Decimal } from "./decimal.ts";
import { quickTimes } from "./from-text.ts";
import { notANumber } from "./number-cell.ts";
import { atRow, NumberKind, type ParsedNumbers } from "./numbers.ts";
import { readTimeCell, type TimeUse } from "./time-cell.ts";

/** Besides those of `NumberKind`. Its value is in microseconds. */
export const TIME_KIND = 4;

export interface OrderValues extends ParsedNumbers {
  /** By row, the times that are finer than a microsecond. */
  readonly fineTimes?: ReadonlyMap<number, Decimal>;
}

const SHORTEST_TIME = "9:45".length;
const BELOW_MICROS = /:\d\d[.,]\d{6}(\d+)/;

/** `numbers` with their dates read. A column that holds mostly other text has none. */
export function withTimes(numbers: ParsedNumbers, cells: Cells, format: ColumnFormat, wanted: TimeUse): OrderValues {
  if (format.content === "text") return numbers;
  const quick = quickTimes(cells, format);
  if (quick.all) {
    return { values: quick.all, kinds: new Uint8Array(quick.all.length).fill(TIME_KIND), seen: 1 << TIME_KIND };
  }
  const values = numbers.values.slice(), kinds = numbers.kinds.slice();
  const use = format.content ? wanted : "summary", mixesUnits = use !== "summary" && (format.units?.length ?? 0) > 1;
  let seen = 0, fineTimes: Map<number, Decimal> | undefined;
  function readSlowly(row: number): number {
    const text = cellText(cells, row);
    if (mixesUnits && splitAmount(text)?.unit) throw notANumber(text, format);
    const time = looksLikeVersion(text) ? undefined : readTimeCell(text, format, use);
    const finer = time === undefined ? undefined : BELOW_MICROS.exec(text)?.[1].slice(0, 24);
    if (finer) (fineTimes ??= new Map()).set(row, Decimal.of(time!).plus(new Decimal(BigInt(finer), -finer.length)));
    return Number(time);
  }
  for (let row = 0; row < kinds.length; row++) {
    if (kinds[row] === NumberKind.text) {
      let time = quick.at(row);
      if (time !== time && (mixesUnits || mayBeTime(cells, row))) time = atRow(row, () => readSlowly(row));
      if (time === time) kinds[row] = TIME_KIND;
      values[row] = time;
    }
    seen |= 1 << kinds[row];
  }
  return { values, kinds, seen, hasLong: numbers.hasLong, fineTimes };
}

/** A time has two digits in a row, and some other sign than digits and letters. */
function mayBeTime({ bytes, starts, ends }: Cells, row: number): boolean {
  if (ends[row] - starts[row] < SHORTEST_TIME) return false;
  let run = 0, hasPair = false, hasSign = false;
  for (let at = starts[row]; at < ends[row]; at++) {
    const byte = bytes[at];
    run = byte - 48 >>> 0 <= 9 ? run + 1 : 0;
    hasPair ||= run > 1;
    hasSign ||= byte < 48 || byte === 58 || byte === 84 || byte > 127;
  }
  return hasPair && hasSign;
}
