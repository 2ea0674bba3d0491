import { type Context, quoted, type ReadOptions, type RecordStream, UsageError } from "tk";
import { flagName, isFile, relativePath, sniffCsv } from "tk/internal";
import { inferSchema } from "../infer.ts";
import { READING_PROPERTY } from "../reading.ts";
import { type DraftTable, suggestKeys } from "./likely-keys.ts";
import { folderOf } from "./paths.ts";

type Properties = Record<string, unknown>;

/** The options that a dialect has no way to state, so that a check of the package would not read the files alike. */
const NOT_IN_DIALECT = [
  ...["binary", "fields", "widths", "member", "records", "skipFooter", "skipAfterHeader", "skipRepeatedHeaders"],
  ...["headerRows", "sourceColumn", "shard"],
];

/** A Data Package with a resource for each of `context.files`, to be saved as `-o` or in the current folder. */
export async function draftPackage(context: Context): Promise<Properties> {
  const { files, reading, writing } = context, folder = folderOf(writing.output ?? "");
  const unstated = Object.entries(reading).find(([key, value]) => NOT_IN_DIALECT.includes(key) && value !== undefined);
  if (unstated) throw new UsageError(`A Data Package has no way to state --${flagName(unstated[0])}`);
  const tables: DraftTable[] = [], resources: (Properties & { schema: Properties })[] = [];
  for (const file of new Set(files)) {
    const path = pathFrom(folder, file), name = nameFor(path, tables), records = await context.read(file);
    const { $schema: _, [READING_PROPERTY]: guessed = {}, ...schema } = await inferSchema(records, reading);
    const isPadded = records.hints.delimited !== undefined && await hasPadding(file, context);
    const layout = layoutOf(path, records, { ...guessed as ReadOptions, trim: isPadded }, reading);
    resources.push({ name, type: "table", path, ...layout, schema });
    tables.push({
      name,
      fields: schema.fields as DraftTable["fields"],
      // What there is to say of the file has been said.
      read: () => context.read(file, { ...reading, warn(): void {} }),
    });
  }
  for (const [index, keys] of (await suggestKeys(tables)).entries()) {
    if (keys) resources[index].schema["tk:suggested"] = keys;
  }
  return { $schema: "https://datapackage.org/profiles/2.0/datapackage.json", resources };
}

function pathFrom(folder: string, file: string): string {
  if (file === "-" || !isFile(file)) {
    throw new UsageError(
      `A Data Package is made of files, and ${file === "-" ? "standard input" : quoted(file)} is none`,
    );
  }
  const path = relativePath(folder, file);
  if (!path.split("/").some((step) => step.startsWith("."))) return path;
  throw new UsageError(`${quoted(file)} is ${path.startsWith("../") ? "outside the package's folder" : "hidden"}`, {
    hint: "A package names only visible files in or under its own folder, which is that of -o",
  });
}

/** Version 1 of the standard allows only these characters. */
function nameFor(path: string, others: readonly DraftTable[]): string {
  const stem = path.replace(/^.*\//, "").replace(/(?:\.\w+)?(?:\.gz|\.zst)?$/i, "").toLowerCase();
  const plain = stem.normalize("NFD").replace(/\p{M}/gu, "").replace(/[^a-z\d._-]+/g, "-").replace(/^-|-$/g, "") ||
    "table";
  let name = plain;
  for (let count = 2; others.some((other) => other.name === name); count++) name = `${plain}-${count}`;
  return name;
}

/** Whether spaces before a cell are no part of it. A dialect can say that, but not that columns are aligned. */
async function hasPadding(file: string, context: Context): Promise<boolean> {
  if (/\.zip$/i.test(file)) return false;
  const { delimiter, skipInitialSpace } = await sniffCsv(await context.open(file), context.reading);
  if (delimiter !== "aligned") return skipInitialSpace;
  throw new UsageError("A Data Package has no way to state that columns are aligned by spaces", {
    at: { source: file },
    hint: "Save it as CSV with tk cat",
  });
}

/** What a check of a package would not assume of a file. */
function layoutOf(path: string, { hints }: RecordStream, guessed: ReadOptions, given: ReadOptions): Properties {
  const { delimited } = hints, { encoding, skipLines, comment, quote, escape, blankRows } = guessed;
  const isTsv = /^(?:tsv|tab)$/i.test(given.from ?? /\.(\w+)(?:\.gz|\.zst)?$/i.exec(path)?.[1] ?? "");
  const delimiter = delimited?.delimiter;
  const dialect = defined({
    delimiter: delimiter === (isTsv ? "\t" : ",") ? undefined : delimiter,
    skipInitialSpace: guessed.trim && delimiter !== " " ? true : undefined,
    quoteChar: quote === "none" ? "" : quote,
    escapeChar: escape === "backslash" ? "\\" : undefined,
    commentChar: comment,
    header: given.noHeader ? false : undefined,
    headerRows: skipLines && !given.noHeader ? [skipLines + 1] : undefined,
    skipBlankRows: blankRows ? true : undefined,
    [/^\d+$/.test(given.sheet ?? "") ? "sheetNumber" : "sheetName"]: Number(given.sheet) || given.sheet,
  });
  const format = given.from ?? (delimited && !/\.[ct]sv(?:\.gz|\.zst)?$/i.test(path) && !isTsv ? "csv" : undefined);
  return defined({ format, encoding, dialect: Object.keys(dialect).length > 0 ? dialect : undefined });
}

function defined(properties: Properties): Properties {
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== undefined));
}
