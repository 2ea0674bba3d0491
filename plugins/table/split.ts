import {
  type Batch,
  type Context,
  createKeyTable,
  defineCommand,
  quoted,
  RecordStream,
  selectColumns,
  systemError,
  UsageError,
} from "tk";
import { SPILLING_OPTIONS, spillingNeeds, spillingOf } from "tk/internal";
import { FileNames } from "./_file-names.ts";

const FILES = { "readings.csv": "city,temp\nOslo,3\nLima,19\nOslo,-1\n" };

export default defineCommand({
  summary: "Write the records to several files, by key or by count",
  description: "Each file has the header, and is in the format of --to. With --rows, files are numbered from " +
    "00001. With --by, a file is named after its key: any character but letters, digits, `_`, `-` and `.` is " +
    "written as `%XX`, and keys that would share a name get `~2`, `~3` and so on. The input is first sorted by " +
    "key, so one file is open at a time.",
  options: {
    by: { type: "string", list: true, placeholder: "COLS", help: "Make one file for each value of these columns" },
    rows: { type: "integer", min: 1, help: "Put this many records in each file" },
    outDir: { type: "string", required: true, placeholder: "DIR", help: "The folder to write in, made if need be" },
    force: { type: "flag", help: "Replace files that are already there" },
    ...SPILLING_OPTIONS,
  },
  needs: ({ options }) => ({ ...spillingNeeds(options), read: [options.outDir], write: [options.outDir] }),
  examples: [{
    task: "Make cities/Lima.csv and cities/Oslo.csv",
    args: ["--by", "city", "--out-dir", "cities", "readings.csv"],
    files: FILES,
    stdout: "",
  }, {
    task: "Make parts/00001.jsonl and parts/00002.jsonl",
    args: ["--rows", "2", "--out-dir", "parts", "--to", "jsonl", "readings.csv"],
    files: FILES,
    stdout: "",
  }],
  async run(context) {
    const { input, options, writing } = context, { by, rows, outDir } = options;
    if ((by === undefined) === (rows === undefined)) throw new UsageError("Give either --by or --rows");
    if (writing.output !== undefined) throw new UsageError("split takes --out-dir, not -o");
    const keys = selectColumns(input.schema, by ?? "");
    if (by === "") throw new UsageError("--by needs at least one column");
    makeFolder(outDir);
    const sortKeys = keys.map((column) => ({ column, text: input.schema[column].type === "string" }));
    const pieces = rows === undefined
      ? piecesByKey(input.sort(sortKeys, spillingOf(options, context.host)), keys)
      : piecesByCount(input, rows);
    const format = writing.to ?? (writing.outBinary === undefined ? input.hints.writing?.to ?? "csv" : "binary");
    const extension = `.${format === "binary" ? "bin" : format}`;
    const earlier = new Set(options.force ? filesEndingIn(extension, outDir) : []);
    for await (const [name, batches] of files(pieces)) {
      const path = `${outDir}/${name}${extension}`;
      checkFree(path, options.force);
      earlier.delete(name + extension);
      await write(new RecordStream(input.schema, batches, { writing: input.hints.writing }), path, format, context);
    }
    const stale = [...earlier].filter((name) => rows === undefined || /^\d{5,}\./.test(name)).sort();
    if (stale.length > 0) context.warn(describeStale(stale), { source: outDir });
  },
});

function filesEndingIn(extension: string, folder: string): string[] {
  return [...Deno.readDirSync(folder)].map(({ name }) => name).filter((name) => name.endsWith(extension));
}

function describeStale([first, ...others]: readonly string[]): string {
  const subject = others.length === 0 ? `${quoted(first)} is` : `${quoted(first)} and ${others.length} more are`;
  return `${subject} still here from before, and no part of this split`;
}

/** Some records of one file. The first piece of a file has its name. */
interface Piece {
  readonly name?: string;
  readonly batch: Batch;
}

async function* piecesByCount(input: RecordStream, rows: number): AsyncGenerator<Piece> {
  let seen = 0;
  for await (const batch of input) {
    for (let start = 0; start < batch.length;) {
      const count = Math.min(batch.length - start, rows - seen % rows);
      const name = seen % rows === 0 ? String(seen / rows + 1).padStart(5, "0") : undefined;
      yield { name, batch: batch.slice(start, start += count) };
      seen += count;
    }
  }
}

async function* piecesByKey(sorted: RecordStream, keys: number[]): AsyncGenerator<Piece> {
  const table = await createKeyTable(keys.map((key) => sorted.schema[key].type)), names = new FileNames();
  for await (const batch of sorted) {
    const known = table.size, starts = table.firstRows(table.intern(batch, keys), known), firsts = batch.take(starts);
    if (starts[0] !== 0) yield { batch: batch.slice(0, starts[0]) };
    for (const [index, start] of starts.entries()) {
      const name = names.next(keys.map((key) => firsts.strings(key)[index]));
      yield { name, batch: batch.slice(start, starts[index + 1]) };
    }
  }
}

/** Each file's name and batches. Those must be read to their end before the next file is asked for. */
async function* files(pieces: AsyncGenerator<Piece>): AsyncGenerator<[string, AsyncIterable<Batch>]> {
  let next = await pieces.next();
  async function* batches(): AsyncGenerator<Batch> {
    do {
      yield next.value.batch;
      next = await pieces.next();
    } while (!next.done && next.value.name === undefined);
  }
  while (!next.done) yield [next.value.name!, batches()];
}

async function write(
  records: RecordStream,
  path: string,
  format: string,
  { create, encode, writing }: Pick<Context, "create" | "encode" | "writing">,
): Promise<void> {
  const chunks = await encode(records, { ...writing, to: format }), sink = await create(path);
  for await (const chunk of chunks) {
    await sink.write(typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk);
  }
  await sink.close();
}

function makeFolder(path: string): void {
  try {
    Deno.mkdirSync(path, { recursive: true });
  } catch (error) {
    throw systemError(`make the folder ${quoted(path)}`, error);
  }
}

/** The data picks the name, so it must not be able to pick what is lost, nor to write through a link. */
function checkFree(path: string, force: boolean): void {
  let existing: Deno.FileInfo;
  try {
    existing = Deno.lstatSync(path);
  } catch {
    return;
  }
  if (!existing.isFile) throw new UsageError(`${quoted(path)} is already there, and is not a plain file`);
  if (!force) {
    throw new UsageError(`${quoted(path)} is already there`, {
      hint: "Replace it with --force, or name an empty folder",
    });
  }
}
