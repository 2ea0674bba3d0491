import { WRITING_OPTIONS } from "../api/shared-options.ts";
import type { Location } from "../base/errors.ts";
import type { WriteOptions } from "../io/options.ts";
import { ARRAY_TYPES } from "../values/types.ts";
import type { Logical, Schema } from "../vector/schema.ts";
import type { Unchecked } from "./channel.ts";

/** What a plugin gave is not what the API allows. The sandbox adds the plugin's name. */
export class Malformed extends Error {}

export function ensure(condition: unknown, problem: string): asserts condition {
  if (!condition) throw new Malformed(problem);
}

export function isFieldType(type: unknown): boolean {
  return type === "string" || type === "bytes" || (typeof type === "string" && Object.hasOwn(ARRAY_TYPES, type));
}

/** Not in shared memory, where the plugin could change it once it has been checked. */
export function isOwnArray<Items extends ArrayBufferView>(value: unknown, type: { prototype: Items }): value is Items {
  return ArrayBuffer.isView(value) && Object.getPrototypeOf(value) === type.prototype &&
    value.buffer instanceof ArrayBuffer;
}

/** Members may be shared or circular in a message, so a small one could unfold without end. */
const MOST_DEPTH = 256, MOST_MEMBERS = 1_000_000;
type Budget = { members: number };

export function checkedSchema(schema: Unchecked): Schema {
  return checkedFields(schema, 0, { members: MOST_MEMBERS });
}

function checkedFields(schema: Unchecked, depth: number, budget: Budget): Schema {
  ensure(Array.isArray(schema), "a schema must be an array of fields");
  return Array.from(schema, (field: Unchecked) => {
    ensure(typeof field?.name === "string" && isFieldType(field.type), "a field needs a name and a known type");
    const { name, type, binary, path } = field;
    const isNested = Array.isArray(path) && path.length > 0 && Array.from(path).every((key) => typeof key === "string");
    const logical = field.logical !== undefined && { logical: checkedLogical(field.logical, depth, budget) };
    return { name, type, ...typeof binary === "string" && { binary }, ...isNested && { path: [...path] }, ...logical };
  });
}

function checkedLogical(logical: Unchecked, depth: number, budget: Budget): Logical {
  const { kind, digits, zone, precision, scale, members } = logical ?? {},
    problem = "a field's logical type is unknown";
  if (kind === "date" || kind === "uuid") return { kind };
  if (kind === "timestamp" || kind === "clock" || kind === "duration") {
    ensure([0, 3, 6, 9].includes(digits) && (zone === undefined || typeof zone === "string"), problem);
    return { kind, digits, ...zone && { zone } };
  }
  if (kind === "decimal") {
    ensure(Number.isInteger(precision) && Number.isInteger(scale), problem);
    return { kind, precision, scale };
  }
  ensure(
    ["list", "map", "struct"].includes(kind) && depth < MOST_DEPTH && (budget.members -= members?.length) >= 0,
    problem,
  );
  const fields = checkedFields(members, depth + 1, budget);
  return { kind, members: fields.map((field, at) => members[at].required ? { ...field, required: true } : field) };
}

/** Only the settings that are text, numbers or flags. */
export function plainSettings(settings: unknown): Record<string, string | number | boolean> {
  return Object.fromEntries(
    Object.entries(settings ?? {}).filter(([, value]) => ["string", "number", "boolean"].includes(typeof value)),
  );
}

/** Only the options that writers have, each of the type that they expect. */
export function checkedWriting(settings: unknown): WriteOptions {
  const given = Object.entries(plainSettings(settings)).filter(([key]) => Object.hasOwn(WRITING_OPTIONS, key));
  for (const [key, value] of given) {
    const { type } = WRITING_OPTIONS[key], expected = type === "flag" ? "boolean" : type === "string" ? type : "number";
    // deno-lint-ignore valid-typeof
    ensure(typeof value === expected, `the writing option ${key} must be a ${expected}`);
  }
  return Object.fromEntries(given);
}

export function textOrNothing(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

export function checkedLocation(at: Unchecked): Location | undefined {
  if (!at) return undefined;
  const count = (value: unknown): number | undefined => Number.isSafeInteger(value) ? value as number : undefined;
  const [source, column] = [at.source, at.column].map(textOrNothing);
  return {
    source,
    line: count(at.line),
    character: count(at.character),
    record: count(at.record),
    byte: count(at.byte),
    column,
  };
}
