import { quoted } from "tk";
import type { ErrorType } from "./findings.ts";
import type { SchemaField, TableSchema } from "./table-schema/schema.ts";

export interface LabelFault {
  readonly type: ErrorType;
  /** From 0. Past the last label for one that is missing. */
  readonly column: number;
  readonly name: string;
  readonly message: string;
}

export interface HeaderMatch {
  /** The field that describes each column, if one does. */
  readonly fields: readonly (SchemaField | undefined)[];
  /** The names of the cells that each row must have. */
  readonly names: readonly string[];
  readonly faults: readonly LabelFault[];
}

/** Pairs columns with fields. Where the input has no header, that can only be done by order; keys have none. */
export function matchHeader(
  labels: readonly string[],
  hasHeader: boolean,
  schema?: TableSchema,
  areKeys = false,
): HeaderMatch {
  const faults = hasHeader ? labelFaults(labels) : [];
  if (!schema) return { fields: [], names: labels, faults };
  const { fieldsMatch } = schema, byOrder = (fieldsMatch === "exact" && !areKeys) || !hasHeader;
  const names = byOrder ? schema.fields.map(({ name }) => name) : labels;
  const unused = Map.groupBy(schema.fields, ({ name }) => name);
  const fields = labels.map((label, column) => byOrder ? schema.fields[column] : unused.get(label)?.shift());
  if (!hasHeader) return { fields, names, faults };

  const faulted = new Set(faults.map(({ column }) => column));
  labels.forEach((label, column) => {
    const field = fields[column];
    if (!field && fieldsMatch !== "subset" && fieldsMatch !== "partial") {
      const message = `The column ${quoted(label)} is not in the schema`;
      faults.push({ type: "extra-label", column, name: label, message });
    } else if (field && field.name !== label && !faulted.has(column)) {
      const message = `Expected the label ${quoted(field.name)}, found ${quoted(label)}`;
      faults.push({ type: "incorrect-label", column, name: field.name, message });
    }
  });
  const present = new Set(fields), absent = schema.fields.filter((field) => !present.has(field));
  const mayLack = fieldsMatch === "superset" || (fieldsMatch === "partial" && absent.length < schema.fields.length);
  absent.filter(({ required }) => required || !mayLack).forEach(({ name }, index) => {
    const message = `Expected a column named ${quoted(name)}`;
    faults.push({ type: "missing-label", column: labels.length + index, name, message });
  });
  return { fields, names, faults };
}

function labelFaults(labels: readonly string[]): LabelFault[] {
  const firstUse = new Map<string, number>();
  return labels.flatMap((name, column): LabelFault[] => {
    if (name.trim() === "") return [{ type: "blank-label", column, name, message: `Column ${column + 1} has no name` }];
    const first = firstUse.get(name) ?? column;
    firstUse.set(name, first);
    if (first === column) return [];
    return [{ type: "duplicate-label", column, name, message: `${quoted(name)} also names column ${first + 1}` }];
  });
}
