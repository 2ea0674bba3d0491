import { quoted } from "tk";
import { counted, isFile } from "tk/internal";
import { bindColumn, type BoundColumn, faultyCells } from "./cells/columns.ts";
import { excerptOfCells } from "./excerpt.ts";
import type { FileLog } from "./findings.ts";
import { matchHeader } from "./header.ts";
import type { KeySet, Reference } from "./keys.ts";
import { type Heading, type OpenPart, type Part, readPart } from "./parts.ts";
import type { Rows } from "./rows.ts";
import type { DeclaredRule } from "./rules/declared.ts";
import { type RuleHost, RuleSet } from "./rules/rule-set.ts";
import type { TableSchema } from "./table-schema/schema.ts";

export type CountRange = readonly [least: number, most: number];

/** A table, and all that is asked of it. */
export interface Table {
  /** What foreign keys call it. */
  readonly name?: string;
  /** Its files. Most tables have one. */
  readonly parts: readonly Part[];
  readonly schema?: TableSchema;
  /** Whether each file is a whole table with its header, and not the next piece of one. */
  readonly hasHeaderInEach?: boolean;
  readonly rules: readonly DeclaredRule[];
  readonly tableRules: readonly DeclaredRule[];
  readonly rowCount?: CountRange;
  readonly columnCount?: CountRange;
  /** Set for a resource that is no table: its files need only be there. */
  readonly isOpaque?: boolean;
  checkBytes?(log: FileLog): Promise<void>;
}

export interface TableKeys {
  readonly sets: KeySet[];
  readonly references: Reference[];
}

/** Checks a table whose parts report to `logs`. References that must wait are left for `Reference.finish`. */
export async function checkTable(
  table: Table,
  keys: TableKeys,
  logs: readonly FileLog[],
  host: RuleHost,
): Promise<void> {
  const rules = await RuleSet.create(table, host);
  await table.checkBytes?.(logs[0]);
  let first: Heading | undefined, isWhole = true;
  for (const [index, part] of table.parts.entries()) {
    const log = logs[index];
    if (table.isOpaque) {
      if (!isFile(part.file)) log.add("source-error", 0, () => ({ message: "There is no such file" }));
      continue;
    }
    // A schema says what each header must be. Without one, the first file does.
    const heading = !table.hasHeaderInEach ? { first } : table.schema ? {} : { sameAs: first };
    const wasRead = await readPart(part, log, { ...heading, schema: table.schema }, async (open) => {
      const { checkRows, end } = await prepare(table, keys, rules, open, heading.first === undefined);
      first ??= open;
      const hasState = keys.sets.length + keys.references.length > 0 || rules.hasState;
      for await (const rows of open.rows(hasState ? undefined : checkRows)) await checkRows(rows);
      await end();
    });
    isWhole &&= wasRead;
  }
  for (const set of keys.sets) Object.assign(set, { complete: true, damaged: !isWhole });
  const records = logs.reduce((sum, { summary }) => sum + summary.records, 0);
  if (isWhole && !table.isOpaque) checkCount(logs[0], "row-count", records, table.rowCount);
  await rules.finish(logs, isWhole);
}

function checkCount(log: FileLog, type: "row-count" | "field-count", count: number, range?: CountRange): void {
  if (!range || (count >= range[0] && count <= range[1])) return;
  const [least, most] = range;
  const wanted = least === most ? least : count < least ? `at least ${least}` : `at most ${most}`;
  const noun = type === "row-count" ? "records" : "columns";
  log.add(
    type,
    0,
    () => ({ message: `Expected the number of ${noun} to be ${wanted}, found ${count}`, content: [String(count)] }),
  );
}

/** Checks the header, and gives the functions that check the rows under it and then end the file. */
async function prepare(
  table: Table,
  keys: TableKeys,
  rules: RuleSet,
  { labels, headerLine, hasHeader, isKeyed, schema, source }: OpenPart,
  isFirst: boolean,
): Promise<{ checkRows(rows: Rows): Promise<void>; end(): Promise<void> }> {
  const { fields, names, faults } = matchHeader(labels, hasHeader, table.schema, isKeyed), { log } = source;
  source.names = names;
  log.summary.fields = labels.length;
  if (isFirst) checkCount(log, "field-count", labels.length, table.columnCount);
  for (const { type, column, name, message } of isFirst ? faults : []) {
    log.add(type, 0, () => ({
      line: headerLine,
      field: column + 1,
      fieldName: name,
      cell: labels[column] ?? "",
      message,
      excerpt: excerptOfCells((at) => labels[at], labels.length, source.delimiter, column),
    }));
  }

  const bound: BoundColumn[] = [];
  for (const [column, field] of fields.entries()) if (field) bound.push(await bindColumn(field, schema, column));
  const named = (name: string): BoundColumn | undefined => bound.find(({ field }) => field.name === name);
  const keyChecks: ((rows: Rows) => void)[] = [];
  for (const set of keys.sets) {
    const columns = await Promise.all(set.names.map((name, part) => {
      if (!set.readAs) return named(name);
      return labels.includes(name) ? bindColumn(set.readAs[part], schema, labels.indexOf(name)) : undefined;
    }));
    if (columns.every((column) => column !== undefined)) keyChecks.push((rows) => set.add(rows, columns));
  }
  for (const reference of keys.references) {
    const columns = reference.names.map(named);
    if (columns.every((column) => column !== undefined)) keyChecks.push((rows) => reference.check(rows, columns));
  }
  // A rule may name the very column that is missing, and that is the data's fault and not the call's.
  const lacksColumn = faults.some(({ type }) => type === "missing-label") || labels.length < Math.max(1, names.length);
  const fileRules = await rules.start(schema, bound, log, lacksColumn);

  async function checkRows(rows: Rows): Promise<void> {
    checkWidths(rows, names.length);
    for (const { type, row, column, expected } of faultyCells(rows.batch, bound)) {
      if (column >= rows.cellCount(row)) continue;
      rows.report(type, row, column, () => `Expected ${expected}, found ${quoted(rows.cell(row, column))}`);
    }
    for (const check of keyChecks) check(rows);
    await fileRules.check(rows);
  }
  return { checkRows, end: fileRules.end };
}

function checkWidths(rows: Rows, width: number): void {
  const { batch } = rows;
  for (const row of batch.schema.length === width ? rows.ragged.keys() : Array(batch.length).keys()) {
    const count = rows.cellCount(row),
      message = (): string => `Expected ${counted(width, "cell")} in the row, found ${count}`;
    for (let column = count; column < width; column++) rows.report("missing-cell", row, column, message);
    for (let column = width; column < count; column++) rows.report("extra-cell", row, column, message);
  }
}
