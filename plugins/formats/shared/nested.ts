/** Lists and structures, which tk reads as JSON text. */

import { formatIsoTime } from "tk";
import { type Meaning, valueOf } from "./meanings.ts";

/** A value inside a list or a structure, ready for `jsonText`. */
export function leafOf(stored: unknown, meaning: Meaning): unknown {
  const value = valueOf(stored, meaning);
  if (meaning.type === "time") return typeof value === "bigint" ? formatIsoTime(value) : value;
  if (meaning.type === "float32" && typeof value === "number") return shortestFloat32(value);
  return meaning.type === "float64" && typeof value === "string" ? new Digits(value) : value;
}

/** A map as the members of an object. Where that would lose a key that repeats, it stays a list of pairs. */
export function mapOf(pairs: readonly unknown[][]): unknown {
  const keyText = (key: unknown): string => typeof key === "string" ? key : jsonText(key).replace(/^"(.*)"$/, "$1");
  const map = new Map(pairs.map(([key, item]) => [keyText(key), item]));
  return map.size === pairs.length ? map : pairs;
}

/** A number that JSON should spell exactly so. */
class Digits {
  constructor(readonly text: string) {}
}

function shortestFloat32(value: number): number {
  return [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits))).find((short) =>
    Math.fround(short) === value
  ) ??
    value;
}

/** As `JSON.stringify`, but no integer or decimal loses a digit. Bytes are base64, as in tk's JSON. */
export function jsonText(value: unknown): string {
  if (value === null || value === undefined) return "null";
  if (value instanceof Digits) return value.text;
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number" && !Number.isFinite(value)) return value > 0 ? '"inf"' : value < 0 ? '"-inf"' : '"nan"';
  if (typeof value !== "object" || value instanceof Date) return JSON.stringify(value);
  if (value instanceof Uint8Array) return `"${value.toBase64()}"`;
  if (Array.isArray(value)) return `[${Array.from(value, jsonText).join()}]`;
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return `{${entries.map(([key, item]) => `${JSON.stringify(String(key))}:${jsonText(item)}`).join()}}`;
}
