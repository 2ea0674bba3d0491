/** The kinds of Parquet and Arrow that a field remembers, and the types that hold them. */

import type { Field, FieldType } from "tk";

export type Logical = NonNullable<Field["logical"]>;
export type Nested = Extract<Logical, { members: unknown }>;
/** A column, or a part of a nested one. */
export type Member = Nested["members"][number];

export const MOST_INT64_DIGITS = 18;
const MOST_DECIMAL128_DIGITS = 38, MOST_DECIMAL256_DIGITS = 76;

export function isNested(logical: Logical | undefined): logical is Nested {
  return logical !== undefined && "members" in logical;
}

export function isLocalTimestamp(logical: Logical | undefined): boolean {
  return logical?.kind === "timestamp" && !logical.zone;
}

/** The field, without a logical type that its type has left behind or that the formats cannot store. */
export function storable(field: Field): Member {
  return isStorable(field) ? field : { name: field.name, type: field.type };
}

function isStorable({ type, logical }: Field): boolean {
  if (!logical) return true;
  if (logical.kind === "date" || logical.kind === "timestamp") return type === "time";
  if (logical.kind === "decimal") {
    const { precision, scale } = logical;
    return (type === "int64" || type === "float64") && scale >= 0 && Math.max(1, scale) <= precision &&
      precision <= MOST_DECIMAL256_DIGITS;
  }
  if (!isNested(logical)) return type === "string";
  const count = { list: 1, map: 2, struct: new Set(logical.members.map(({ name }) => name)).size || 1 }[logical.kind];
  return type === "string" && logical.members.length === count && logical.members.every(isStorable);
}

/** The type of a leaf's values as they are stored. Bytes that stand for a logical type have a `fixedWidth`. */
export function storedType({ type, logical }: Field): FieldType {
  if (!logical) return type;
  if (logical.kind === "date" || (logical.kind === "clock" && logical.digits <= 3)) return "int32";
  return logical.kind === "uuid" || (logical.kind === "decimal" && logical.precision > MOST_INT64_DIGITS)
    ? "bytes"
    : "int64";
}

/** The bytes of a UUID, or of a decimal that is stored as bytes. */
export function fixedWidth(logical: Logical): 16 | 32 {
  return logical.kind === "decimal" && logical.precision > MOST_DECIMAL128_DIGITS ? 32 : 16;
}
