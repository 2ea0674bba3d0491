// One library doing one job on a file in memory. It prints a digest of the result, which all must agree on.
// Usage: library.ts JOB FILE TYPES NODE_MODULES      TYPES has n for each column of numbers and s for each of text.
import { createRequire } from "node:module";
import { createMapper, CsvBuilder, CsvTable, parseColumns } from "tk";

type Cell = string | number | null | undefined;
type Column = ArrayLike<Cell>;

const [job, file, types, modules] = Deno.args;
const peer = createRequire(`${modules}/`);
const isNumber = (column: number): boolean => types[column] === "n";

function header(bytes: Uint8Array): string[] {
  return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(10))).split(",");
}

/** Every thousandth record, so that checking costs little beside reading. */
function digest(length: number, cellsOf: (row: number) => Cell[]): string {
  const sampled = Array.from({ length: Math.ceil(length / 1000) }, (_, index) => cellsOf(index * 1000));
  return `${length}\n${
    sampled.map((cells) => cells.map((cell) => Number.isNaN(cell) ? null : cell).join("|")).join("\n")
  }`;
}

const ofObjects = (items: Record<string, Cell>[]): string => digest(items.length, (row) => Object.values(items[row]));
const ofColumns = (columns: Column[]): string => digest(columns[0].length, (row) => columns.map((cells) => cells[row]));

function udsv(method: "typedObjs" | "typedCols"): never[] {
  const { inferSchema, initParser } = peer("udsv"), text = Deno.readTextFileSync(file), schema = inferSchema(text);
  schema.cols.forEach((column: { type: string }, index: number) => column.type = types[index]);
  return initParser(schema)[method](text);
}

/** Writes a file's first records over and over, until there are as many as it has. */
function build(method: "push" | "pushRaw"): string {
  const bytes = Deno.readFileSync(file), sample = bytes.subarray(0, bytes.lastIndexOf(10, 1 << 20) + 1);
  const table = new CsvTable(sample), { rowCount, columnCount } = table, builder = new CsvBuilder(columnCount);
  const cells = Array.from(
    { length: rowCount * columnCount },
    (_, at) => table.get(Math.floor(at / columnCount), at % columnCount),
  );
  for (let written = 0; written < bytes.length; written += sample.length) {
    for (const cell of cells) builder[method](cell);
  }
  return String(builder.finish().length);
}

const JOBS: Record<string, () => string> = {
  mapper(): string {
    const bytes = Deno.readFileSync(file);
    const fields = header(bytes).map((
      name,
      at,
    ) => [name, { type: isNumber(at) ? "number" : "string", optional: true }]);
    return ofObjects(createMapper(Object.fromEntries(fields)).parse(bytes) as Record<string, Cell>[]);
  },
  columns(): string {
    const bytes = Deno.readFileSync(file);
    const specs = header(bytes).map((name, at) => [name, isNumber(at) ? "float64" : "string"]);
    return ofColumns(Object.values(parseColumns(bytes, Object.fromEntries(specs))) as Column[]);
  },
  udsvObjects: () => ofObjects(udsv("typedObjs")),
  udsvColumns: () => ofColumns(udsv("typedCols")),
  papa(): string {
    const bytes = Deno.readFileSync(file);
    const dynamicTyping = Object.fromEntries(header(bytes).map((name, at) => [name, isNumber(at)]));
    const options = { header: true, dynamicTyping, skipEmptyLines: true };
    return ofObjects(peer("papaparse").parse(new TextDecoder().decode(bytes), options).data);
  },
  escaping: () => build("push"),
  raw: () => build("pushRaw"),
};

console.log(JOBS[job]());
