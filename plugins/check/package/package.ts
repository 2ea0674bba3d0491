import { bytesSource, type Context, InputError, quoted, type ReadOptions, UsageError } from "tk";
import { isFile, readCsv } from "tk/internal";
import { Descriptor, readDescriptor } from "../descriptor.ts";
import type { Part } from "../parts.ts";
import { readRules } from "../rules/declared.ts";
import { refusePackageSlips, refuseResourceSlips } from "../slips.ts";
import { readTableSchema, type TableSchema } from "../table-schema/schema.ts";
import type { CountRange, Table } from "../table.ts";
import { type Dialect, readDialect } from "./dialect.ts";
import { integrityCheck } from "./integrity.ts";
import { readRows, rowsOf } from "./json-rows.ts";
import { folderOf, matchesInside, pathInside } from "./paths.ts";

type Host = Pick<Context, "open" | "read" | "reading">;

const DELIMITERS: Record<string, string> = { csv: ",", txt: ",", tsv: "\t", tab: "\t" };
/** How `readRows` spells them. */
const AS_ROWS = { from: "csv", encoding: "utf-8", delimiter: ",", quote: '"', escape: "double", comment: "" } as const;
const TABULAR_PROFILE = /tabular-data-(?:resource|package)/;

/** The tables of a Data Package. All that is wrong with the descriptor is refused before any data is read. */
export async function readPackage(descriptor: Descriptor, host: Host): Promise<Table[]> {
  refusePackageSlips(descriptor);
  const resources = descriptor.get("resources").items(), tables: Table[] = [];
  if (resources.length === 0) throw descriptor.get("resources").error("A package needs at least one resource");
  const allTabular = TABULAR_PROFILE.test(String(descriptor.get("profile").value));
  for (const resource of resources) {
    const table = await readResource(resource, allTabular, host);
    if (tables.some(({ name }) => name === table.name)) {
      throw resource.get("name").error(`Another resource is named ${quoted(table.name!)}`);
    }
    tables.push(table);
  }
  return tables;
}

async function readResource(resource: Descriptor, allTabular: boolean, host: Host): Promise<Table> {
  refuseResourceSlips(resource);
  const name = resource.get("name").string(), folder = folderOf(resource.source);
  const path = resource.find("path") ?? resource.find("url"), data = resource.find("data");
  const patterns = resource.find("tk:files"), { rules, tableRules } = readRules(resource);
  if (patterns && (path || data)) {
    throw patterns.error(`This stands in place of ${path ? "a path" : "data"}, so give only one`);
  }
  if (!patterns && !path === !data) throw resource.error("A resource needs either a path or data");
  const matches = await Promise.all(patterns?.oneOrMany().map((item) => matchesInside(folder, item)) ?? []);
  const files = path?.oneOrMany().map((item) => pathInside(folder, item)) ?? [...new Set(matches.flat())];
  const nested = async (key: string): Promise<Descriptor | undefined> => {
    const part = resource.find(key);
    return typeof part?.value === "string" ? await readDescriptor(await host.open(pathInside(folder, part))) : part;
  };
  const exactly = (key: string): CountRange | undefined => {
    const count = resource.find(key)?.count();
    return count === undefined ? undefined : [count, count];
  };

  const extension = /\.(\w+)(?:\.gz|\.zst)?$/i.exec(files[0] ?? "")?.[1].toLowerCase();
  const byMediaType = /^text\/(c|t)(?:sv|ab-)/.exec(resource.find("mediatype")?.string() ?? "")?.[1].concat("sv");
  const declared = resource.find("format")?.string().toLowerCase() || byMediaType,
    format = declared ?? extension ?? "csv";
  const delimiter = Object.hasOwn(DELIMITERS, format) ? DELIMITERS[format] : undefined;
  const dialect = readDialect(await nested("dialect") ?? new Descriptor({}, resource.source), delimiter);
  const schemaDescriptor = await nested("schema");
  const schema = schemaDescriptor && await readTableSchema(schemaDescriptor, dialect.nullSequence);
  const isTable = allTabular || schema || rules.length + tableRules.length > 0 || resource.find("dialect") ||
    resource.get("type").value === "table" ||
    TABULAR_PROFILE.test(String(resource.get("profile").value)) || (/^[ct]sv$/.test(format) && (declared ?? extension));
  const encoding = resource.find("encoding")?.string().replace(/^utf-?8-sig$/i, "utf-8");
  const from = delimiter === undefined ? declared : "csv";
  const reading = { ...dialect.reading, ...from && { from }, ...encoding && { encoding }, ...host.reading };

  const parts: Part[] = [];
  for (const file of files) {
    const read: Part["read"] = (options) =>
      isFile(file) ? host.read(file, options) : Promise.reject(new InputError("There is no such file"));
    const isWhole = isTable && format === "json" && isFile(file) && await mustBeReadWhole(file, dialect, host);
    const part = isWhole ? jsonFilePart(file, schema, dialect, reading, host) : { file, reading, read };
    parts.push(isTable && (patterns || parts.length === 0) ? await withHeaderRows(part, dialect) : part);
  }
  if (data && isTable) parts.push(await inlinePart(data, name, schema, dialect, reading));
  return {
    name,
    parts,
    schema,
    isOpaque: !isTable,
    hasHeaderInEach: patterns !== undefined,
    rules,
    tableRules,
    rowCount: exactly("rows"),
    columnCount: exactly("fields"),
    checkBytes: files.length > 0 && files.every(isFile) ? integrityCheck(resource, files, host) : undefined,
  };
}

/** Reads the labels ahead where they are not simply the first row. */
async function withHeaderRows(part: Part, { headerRows, headerJoin, commentRows }: Dialect): Promise<Part> {
  const rowsAbove = (headerRows.at(-1) ?? 1) - 1;
  if (rowsAbove === 0) return { ...part, commentRows };
  const moved = { ...part, commentRows, rowsAbove, reading: { ...part.reading, skipLines: rowsAbove } };
  if (headerRows.length === 1) return moved;
  const rows: string[][] = [];
  try {
    for (const row of headerRows) {
      const records = await part.read({ ...part.reading, skipLines: row - 1, onFault(): void {} });
      rows.push(records.schema.map(({ name }) => name));
      await records.close();
    }
  } catch (error) {
    // Reading it for the check will meet the same fault, and report it.
    if (error instanceof InputError) return moved;
    throw error;
  }
  // An empty cell above the last row continues the one on its left, as a merged cell does.
  const above = (cells: string[], column: number): string => cells.slice(0, column + 1).findLast(Boolean) ?? "";
  const labels = rows.at(-1)!.map((label, column) =>
    [...rows.slice(0, -1).map((cells) => above(cells, column)), label].filter(Boolean).join(headerJoin)
  );
  return { ...moved, labels };
}

async function inlinePart(
  data: Descriptor,
  name: string,
  schema: TableSchema | undefined,
  dialect: Dialect,
  reading: ReadOptions,
): Promise<Part> {
  if (typeof data.value !== "string") {
    const rows = rowsOf(dialect.property === undefined ? data : data.get(dialect.property), dialect, schema);
    const read: Part["read"] = (options) => readRows(rows, name, options);
    return await withHeaderRows(
      { file: data.source, hasLines: false, reading: { ...reading, ...AS_ROWS }, read },
      dialect,
    );
  }
  if (reading.from !== "csv") throw data.error("Inline text other than CSV or TSV is not supported");
  return await withHeaderRows({
    file: data.source,
    hasLines: false,
    reading: { ...reading, encoding: "utf-8" },
    read: (options) => readCsv(bytesSource(data.string(), name), options),
  }, dialect);
}

/** A list of objects is read as a stream. Arrays have a header among them, and other layouts are the dialect's. */
async function mustBeReadWhole(file: string, { property, itemKeys }: Dialect, host: Host): Promise<boolean> {
  if (property !== undefined || itemKeys !== undefined) return true;
  const source = await host.open(file), start = new Uint8Array(1024), length = await source.read(start);
  await source.close();
  return /^\s*\[\s*\[/.test(new TextDecoder().decode(start.subarray(0, length)));
}

function jsonFilePart(
  file: string,
  schema: TableSchema | undefined,
  dialect: Dialect,
  reading: ReadOptions,
  host: Host,
): Part {
  async function rows(): Promise<unknown[][]> {
    try {
      const data = await readDescriptor(await host.open(file), "JSON");
      return rowsOf(dialect.property === undefined ? data : data.get(dialect.property), dialect, schema);
    } catch (error) {
      // What is wrong with this file is the data's fault.
      throw error instanceof UsageError ? new InputError(error.message, error.details) : error;
    }
  }
  const read: Part["read"] = async (options) => readRows(await rows(), file, options);
  return { file, hasLines: false, reading: { ...reading, ...AS_ROWS }, read };
}
