/** The standards let a descriptor have any property. These would look checked and not be, so they are refused. */

import { quoted, suggest } from "tk";
import { editDistance } from "tk/internal";
import { type Descriptor, isObject } from "./descriptor.ts";
import { CONSTRAINT_NAMES } from "./table-schema/constraints.ts";

const OF_TABLE = ["primaryKey", "uniqueKeys", "foreignKeys", "missingValues", "fieldsMatch"];
const OF_FIELD = ["type", "format", "constraints", "categories", "missingValues", "decimalChar", "groupChar"];
const OF_RESOURCE = ["schema", "dialect", "encoding", "format", "bytes", "hash"];
const OF_DIALECT = [
  ...["header", "headerRows", "headerJoin", "commentRows", "commentChar", "delimiter", "quoteChar", "escapeChar"],
  ...["nullSequence", "skipInitialSpace", "skipBlankRows", "sheetName", "sheetNumber", "itemType", "itemKeys"],
];
const OWN_OF_RESOURCE = ["tk:files", "tk:rules", "tk:tableRules"];
const RULE_NAMES = ["rules", "checks", "checklist", "constraints"];
const RULES_HINT = 'In a Data Package, rules go in the "tk:rules" of a resource';
/** Properties in common use that are one letter from a checked one. */
const LOOK_ALIKES = ["scheme", "$schema"];
/** A longer name may have two wrong letters. */
const LONG_NAME = 10;

function stem(name: string): string {
  return name.toLowerCase().replace(/[-_ ]|s$/g, "");
}

function isSlipFor(name: string, meant: string): boolean {
  if (stem(name) === stem(meant)) return true;
  if (LOOK_ALIKES.includes(name) || Math.abs(name.length - meant.length) > 1) return false;
  return editDistance(name.toLowerCase(), meant.toLowerCase()) <= (meant.length < LONG_NAME ? 1 : 2);
}

function refuseMisspelled(owner: Descriptor, known: readonly string[]): void {
  for (const name of Object.keys(owner.object()).filter((name) => !known.includes(name))) {
    const meant = known.find((property) => !owner.find(property) && isSlipFor(name, property));
    if (meant) throw owner.get(name).error("No such property is checked", `Did you mean ${quoted(meant)}?`);
  }
}

/** Refuses any of `names`, however it is spelled, as belonging elsewhere. */
function refuseMisplaced(owner: Descriptor, names: readonly string[], message: string, hint?: string): void {
  const name = Object.keys(owner.object()).find((key) => owner.find(key) && names.map(stem).includes(stem(key)));
  if (name !== undefined) throw owner.get(name).error(message, hint);
}

export function refuseTableSlips(table: Descriptor): void {
  refuseMisspelled(table, OF_TABLE);
  refuseMisplaced(table, RULE_NAMES, "A schema cannot hold rules", `Give each with --rule. ${RULES_HINT}`);
  refuseMisplaced(table, OWN_OF_RESOURCE, "This belongs in a resource of a Data Package, beside its schema");
}

export function refuseFieldSlips(field: Descriptor): void {
  refuseMisspelled(field, OF_FIELD);
  refuseMisplaced(field, OWN_OF_RESOURCE, "This belongs in a resource of a Data Package, beside its schema");
  const misplaced = CONSTRAINT_NAMES.find((name) => field.find(name));
  if (misplaced) throw field.get(misplaced).error('A constraint belongs inside "constraints"');
  const key = ["primaryKey", "foreignKey", "foreignKeys"].find((name) => field.find(name));
  if (key) throw field.get(key).error('A key belongs beside "fields", and not in one of them');
}

export function refuseDialectSlips(dialect: Descriptor): void {
  refuseMisspelled(dialect, OF_DIALECT);
}

export function refuseResourceSlips(resource: Descriptor): void {
  const unknown = ownKeys(resource).find((name) => !OWN_OF_RESOURCE.includes(name));
  if (unknown !== undefined) {
    throw resource.get(unknown).error("A resource cannot hold this", suggest(unknown, OWN_OF_RESOURCE));
  }
  // As `tk: rules` is in YAML.
  if (resource.find("tk")) {
    throw resource.get("tk").error("A resource cannot hold this", 'Write "tk:rules" with no space');
  }
  refuseMisspelled(resource, [...OF_RESOURCE, ...OWN_OF_RESOURCE]);
  refuseMisplaced(
    resource,
    [...RULE_NAMES, "tableRules"],
    "A resource cannot hold this",
    'Use "tk:rules" or "tk:tableRules"',
  );
  refuseMisplaced(resource, OF_TABLE, 'This belongs inside "schema"');
  refuseMisplaced(resource, OF_DIALECT.filter((name) => name !== "header"), 'This belongs inside "dialect"');
  if (resource.find("schema")) return;
  const hasFields = (value: unknown): boolean => isObject(value) && Array.isArray(value.fields);
  const [stray] = Object.entries(resource.object()).find(([, value]) => hasFields(value)) ?? [];
  if (stray !== undefined) throw resource.get(stray).error("No such property is checked", 'Did you mean "schema"?');
}

export function refusePackageSlips(dataPackage: Descriptor): void {
  refuseMisplaced(dataPackage, [...RULE_NAMES, ...ownKeys(dataPackage)], "A package cannot hold this", RULES_HINT);
  refuseMisplaced(dataPackage, OF_TABLE, 'This belongs inside the "schema" of a resource');
  if (isObject(dataPackage.get("schema").value)) throw dataPackage.get("schema").error("This belongs in a resource");
}

function ownKeys(owner: Descriptor): string[] {
  return Object.keys(owner.object()).filter((name) => name.startsWith("tk:"));
}
