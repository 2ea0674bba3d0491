import { type FieldType, isNumeric } from "tk";
import type { SchemaField } from "../table-schema/schema.ts";
import { defaultType } from "../types/mod.ts";
import type { CellType } from "../types/type.ts";

/** What a cell should have been. */
export interface Complaint {
  readonly type: "type-error" | "constraint-error";
  readonly expected: string;
}

const NONE: readonly Complaint[] = [];
const NO_VALUE: readonly Complaint[] = [{ type: "constraint-error", expected: "a value" }];

/** All that is wrong with one cell. This is the plain twin of the fast checks. */
export function validateCell(field: SchemaField, text: string | null): readonly Complaint[] {
  if (text === null || field.missingValues.includes(text)) return field.required ? NO_VALUE : NONE;
  const value = field.type.read(text);
  if (!value) return [{ type: "type-error", expected: field.type.expected }];
  let complaints = NONE;
  for (const constraint of field.constraints) {
    const expected = constraint.broken(value);
    if (expected !== undefined) complaints = [...complaints, { type: "constraint-error", expected }];
  }
  return complaints;
}

/** A field for a column of this type. A value that its format has typed is not held to the field's spelling. */
export async function fieldFor(field: SchemaField, columnType: FieldType): Promise<SchemaField> {
  const { typeName, type } = field;
  const isNative = columnType === "time"
    ? typeName === "date" || typeName === "datetime"
    : columnType === "bool"
    ? typeName === "boolean"
    : isNumeric(columnType) && (typeName === "integer" || typeName === "number");
  if (!isNative) return field;
  const plain = await defaultType(typeName);
  const read: CellType["read"] = (text) =>
    plain.read(typeName === "date" ? text.replace(/T00:00:00Z$/, "") : text) ?? type.read(text);
  return { ...field, type: { expected: type.expected, plain: plain.plain, read } };
}
