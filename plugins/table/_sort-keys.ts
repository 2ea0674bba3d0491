import { findColumn, type Schema, selectColumns, type SortKey, splitList, UsageError } from "tk";

/** Reads a list such as `city,temp:desc`. */
export function sortKeysOf(schema: Schema, list: string): SortKey[] {
  return splitList(list).flatMap((item) => readKeys(schema, item));
}

function readKeys(schema: Schema, item: string): SortKey[] {
  const flags = new Set<string>();
  for (let flag; findColumn(schema, item) === undefined && (flag = /:(asc|desc|text)$/i.exec(item));) {
    flags.add(flag[1].toLowerCase());
    item = item.slice(0, flag.index);
  }
  const [, name, ending] = /^(.*):(dsc|des|descending|ascending|rev|reverse|r|num|numeric|n)$/i.exec(item) ?? [];
  if (
    ending && findColumn(schema, name) !== undefined &&
    (findColumn(schema, item) ?? findColumn(schema, ending)) === undefined
  ) {
    throw new UsageError(`A key cannot end in :${ending}`, {
      hint: "Use :desc, :asc or :text; numbers sort by value as it is",
    });
  }
  if (item === "") item = "``";
  return selectColumns(schema, item).map((column) => ({
    column,
    descending: flags.has("desc"),
    text: flags.has("text"),
  }));
}
