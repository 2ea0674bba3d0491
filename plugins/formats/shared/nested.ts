/** Lists and structures, which tk reads as JSON text. */

import { type Cells, CellsBuilder, formatIsoTime } from "tk";
import { Literal } from "tk/internal";
import { Bare } from "./exact-json.ts";
import { isLocalTimestamp, type Member, type Nested } from "./logical.ts";
import { type Meaning, memberOf, valueOf } from "./meanings.ts";

/** JSON text of no type that a writer could give back, such as a union's or a variant's. */
export const ANY_JSON: Meaning = { type: "string", isJson: true };

/** A member is undefined if it is `ANY_JSON`, and then so is the whole. */
export function nested(kind: Nested["kind"], given: readonly (Member | undefined)[]): Meaning {
  if (!given.every((member) => member !== undefined)) return ANY_JSON;
  // Writers name the parts of lists and maps as they like, and that makes no other type.
  const names = { list: ["item"], map: ["key", "value"], struct: [] }[kind];
  const members = given.map((member, at) => ({ ...member, name: names[at] ?? member.name }));
  return { ...ANY_JSON, logical: { kind, members } };
}

export function nestedMember(name: string, meaning: Meaning, isRequired: boolean): Member | undefined {
  return meaning.isJson && !meaning.logical ? undefined : memberOf(name, meaning, isRequired);
}

/** Cells of JSON text, marked so that they are not taken for strings. */
export function jsonCells(texts: readonly (string | null)[]): Cells {
  const cells = new CellsBuilder(texts.length), literals = new Uint8Array(texts.length);
  texts.forEach((text, row) => {
    if (text === null) return cells.pushNull();
    cells.pushText(text);
    literals[row] = Literal.json;
  });
  return { ...cells.finish(), literals };
}

/** A value inside a list or a structure, ready for `jsonText`. */
export function leafOf(stored: unknown, meaning: Meaning): unknown {
  const value = valueOf(stored, meaning);
  if (meaning.type === "time" && value !== null) {
    const text = typeof value === "bigint" ? formatIsoTime(value) : value as string;
    return isLocalTimestamp(meaning.logical) ? text.replace("Z", "") : text;
  }
  if (meaning.type === "float32" && typeof value === "number") return shortestFloat32(value);
  return meaning.type === "float64" && typeof value === "string" ? new Bare(value) : value;
}

/** A map as the members of an object. Where that would lose a key that repeats, it stays a list of pairs. */
export function mapOf(pairs: readonly unknown[][]): unknown {
  const keyText = (key: unknown): string => typeof key === "string" ? key : jsonText(key).replace(/^"(.*)"$/, "$1");
  const map = new Map(pairs.map(([key, item]) => [keyText(key), item]));
  return map.size === pairs.length ? map : pairs;
}

function shortestFloat32(value: number): number {
  if (value === 0) return value;
  return [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits))).find((short) =>
    Math.fround(short) === value
  ) ??
    value;
}

/** As `JSON.stringify`, but no integer or decimal loses a digit. Bytes are base64, as in tk's JSON. */
export function jsonText(value: unknown): string {
  if (value === null || value === undefined) return "null";
  if (value instanceof Bare) return value.text;
  if (typeof value === "bigint") return String(value);
  if (Object.is(value, -0)) return "-0.0";
  if (typeof value === "number" && !Number.isFinite(value)) return value > 0 ? '"inf"' : value < 0 ? '"-inf"' : '"nan"';
  if (typeof value !== "object" || value instanceof Date) return JSON.stringify(value);
  if (value instanceof Uint8Array) return `"${value.toBase64()}"`;
  if (Array.isArray(value)) return `[${Array.from(value, jsonText).join()}]`;
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return `{${entries.map(([key, item]) => `${JSON.stringify(String(key))}:${jsonText(item)}`).join()}}`;
}
