import { quoted, suggest } from "tk";
import type { Descriptor } from "../descriptor.ts";
import { refuseFieldSlips, refuseTableSlips } from "../slips.ts";
import { type TypeName, TYPES } from "../types/mod.ts";
import { type Constraint, labelledValues, readConstraints, type Typed } from "./constraints.ts";

export interface SchemaField extends Typed {
  readonly name: string;
  readonly missingValues: readonly string[];
  readonly required: boolean;
  readonly unique: boolean;
  readonly constraints: readonly Constraint[];
}

export interface ForeignKey {
  readonly fields: readonly string[];
  /** Undefined for the table itself. */
  readonly resource?: string;
  readonly targetFields: readonly string[];
  readonly descriptor: Descriptor;
}

const FIELDS_MATCH = ["exact", "equal", "subset", "superset", "partial"] as const;

/** A Frictionless Table Schema of version 1 or 2, found to be sound. */
export interface TableSchema {
  readonly fields: readonly SchemaField[];
  readonly fieldsMatch: typeof FIELDS_MATCH[number];
  readonly primaryKey?: readonly string[];
  readonly uniqueKeys: readonly (readonly string[])[];
  readonly foreignKeys: readonly ForeignKey[];
}

/** `nullSequence` is a dialect's own missing value. */
export async function readTableSchema(descriptor: Descriptor, nullSequence?: string): Promise<TableSchema> {
  refuseTableSlips(descriptor);
  const missingValues = missingValuesOf(descriptor) ?? [""];
  const names = descriptor.get("fields").items().map((field) => field.get("name").string());
  const keyOf = (key: Descriptor): string[] => fieldNames(key, names);
  const primaryKey = descriptor.find("primaryKey") && keyOf(descriptor.get("primaryKey"));
  const fields: SchemaField[] = [];
  for (const part of descriptor.get("fields").items()) {
    const field = await readField(part, missingValues);
    fields.push({
      ...field,
      required: field.required || Boolean(primaryKey?.includes(field.name)),
      missingValues: nullSequence === undefined ? field.missingValues : [...field.missingValues, nullSequence],
    });
  }
  const foreignKeys = (descriptor.find("foreignKeys")?.items() ?? []).map((key): ForeignKey => {
    const reference = key.get("reference"), resource = reference.find("resource")?.string() || undefined;
    const fields = keyOf(key.get("fields")),
      targetFields = fieldNames(reference.get("fields"), resource ? undefined : names);
    if (fields.length !== targetFields.length) {
      throw key.error(`It has ${fields.length} fields, but its reference has ${targetFields.length}`);
    }
    return { fields, resource, targetFields, descriptor: key };
  });
  return {
    fields,
    fieldsMatch: descriptor.find("fieldsMatch")?.choice("fieldsMatch", FIELDS_MATCH) ?? "exact",
    primaryKey,
    uniqueKeys: descriptor.find("uniqueKeys")?.items().map(keyOf) ?? [],
    foreignKeys,
  };
}

/** The names in a key. Each must be among `known`, if that is given. */
export function fieldNames(key: Descriptor, known?: readonly string[]): string[] {
  return key.oneOrMany().map((item) => {
    const name = item.string();
    if (!known || known.includes(name)) return name;
    throw item.error(`No field is named ${quoted(name)}`, suggest(name, known));
  });
}

function missingValuesOf(owner: Descriptor): string[] | undefined {
  const list = owner.find("missingValues");
  return list && labelledValues(list).map((value) => value.string());
}

async function readField(field: Descriptor, missingValues: string[]): Promise<SchemaField> {
  refuseFieldSlips(field);
  const typeName = field.find("type")?.choice("type", Object.keys(TYPES) as TypeName[]) ?? "any";
  const typed = { typeName, type: await TYPES[typeName](field) }, settings = field.find("constraints");
  return {
    ...typed,
    name: field.get("name").string(),
    missingValues: missingValuesOf(field) ?? missingValues,
    required: settings?.find("required")?.boolean() ?? false,
    unique: settings?.find("unique")?.boolean() ?? false,
    constraints: await readConstraints(field, typed),
  };
}
