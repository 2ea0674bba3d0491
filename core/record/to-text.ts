import { type Cells, CellsBuilder, decodeText } from "./cells.ts";
import type { FieldType, FixedType, Value } from "./schema.ts";
import type { TypedData } from "./storage.ts";
import { formatIsoTime } from "./time.ts";

/** The shortest text that reads back as the same float. */
export function formatNumber(value: number): string {
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0" : String(value);
  return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
}

function formatFloat32(value: number): string {
  for (let digits = 6; digits <= 9 && value !== 0; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return formatNumber(shorter);
  }
  return formatNumber(value);
}

/** A value as a text format writes it. */
export function formatValue(value: Value, type: FieldType): string {
  if (value === null) return "";
  if (typeof value === "string") return value;
  if (value instanceof Uint8Array) return decodeText(value);
  if (type === "bool") return value ? "true" : "false";
  if (type === "time") return formatIsoTime(BigInt(value));
  if (typeof value !== "number") return String(value);
  return type === "float32" ? formatFloat32(Math.fround(value)) : formatNumber(value);
}

export function formatValues({ values, nulls }: TypedData, type: FixedType): Cells {
  const builder = new CellsBuilder(values.length);
  for (let row = 0; row < values.length; row++) {
    if (nulls?.[row]) builder.pushNull();
    else builder.pushText(formatValue(values[row], type));
  }
  return builder.finish();
}
