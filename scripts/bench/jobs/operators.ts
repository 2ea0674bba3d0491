import { dataFile, NUMERIC, seededRandom, type Table, tableFile, TABLES } from "../data.ts";
import type { Agreement, Bench, Contender, Job } from "../job.ts";
import { duckdb, polars } from "../peers.ts";
import { duckTable, ENGINES, polarsTable } from "./engine.ts";

async function succeeds(script: string, ...args: string[]): Promise<boolean> {
  return (await new Deno.Command("bash", { args: ["-c", script, "-", ...args] }).output()).success;
}

/** Peers keep neither the order of ties nor that of a join's input. */
const sameLines: Agreement = (ours, theirs) =>
  succeeds(`lines() { tr -d '"' < "$1" | LC_ALL=C sort; }; cmp -s <(lines "$1") <(lines "$2")`, ours, theirs);

function sameColumns({ tk }: Bench, columns: string): Agreement {
  return (ours, theirs) =>
    succeeds(`cmp -s <("$1" select "$2" "$3") <("$1" select "$2" "$4")`, tk, columns, ours, theirs);
}

function sort(bench: Bench, table: Table, by: "number" | "text"): Job {
  const key = by === "number" ? table.number : table.columns[0];
  return {
    name: `sort by ${by}, ${table.name}`,
    agree: async (ours, theirs) => await sameColumns(bench, key)(ours, theirs) && await sameLines(ours, theirs),
    targets: [{ against: ENGINES, atMost: 0.5 }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, table, 100);
      const polarsKey = `pl.col("${key}")${by === "number" ? ".cast(pl.Float64)" : ""}`;
      return [
        { name: "tk", command: [bench.tk, "sort", by === "number" ? key : `${key}:text`, file] },
        await duckdb(bench, `SELECT * FROM ${duckTable(file)} ORDER BY "${key}"${by === "number" ? "::DOUBLE" : ""}`),
        await polars(
          bench,
          `${polarsTable(file)}.sort({ by: ${polarsKey}, nullsLast: true }).collectSync().writeCSV(out)`,
        ),
      ];
    },
  };
}

function spillingSort(bench: Bench): Job {
  return {
    name: `sort with --memory 256M, ${2000 * bench.scale} MB`,
    prepare: async () => [{
      name: "tk",
      command: [bench.tk, "sort", "x", "--memory", "256M", await tableFile(bench, NUMERIC, 2000)],
    }],
  };
}

function join(bench: Bench, name: string, key: string, files: () => Promise<[input: string, other: string]>): Job {
  return {
    name: `join, ${name}`,
    agree: sameLines,
    targets: [{ against: ENGINES, atMost: 0.5 }],
    async prepare(): Promise<Contender[]> {
      const [file, other] = await files();
      return [
        { name: "tk", command: [bench.tk, "join", other, "--on", key, file] },
        await duckdb(bench, `SELECT * FROM ${duckTable(file)} a JOIN ${duckTable(other)} b USING ("${key}")`),
        await polars(
          bench,
          `${polarsTable(file)}.join(${polarsTable(other)}, { on: "${key}" }).sinkCSV(out, {}).collectSync()`,
        ),
      ];
    },
  };
}

/** Looks up each record in a table of one record for each value of its first column. */
function lookUp(bench: Bench, table: Table): Job {
  const key = table.columns[0];
  return join(bench, table.name, key, async () => {
    const file = await tableFile(bench, table, 100);
    const args = ["group", key, `records = count(), top = max(${table.number})`, file, "then", "sort", "top"];
    const other = await dataFile(bench, `${table.name}-by-key.csv`, 100, async function* () {
      yield (await new Deno.Command(bench.tk, { args }).output()).stdout;
    });
    return [file, other];
  });
}

/** Two large tables whose keys are in no order. */
function largeJoin(bench: Bench): Job {
  const customers = Math.ceil(1e6 * bench.scale), random = seededRandom(2);
  const lines = (count: number, line: (row: number) => string): string =>
    Array.from({ length: count }, (_, row) => `${line(row)}\n`).join("");
  const id = (customer: number): string => `C${(Math.imul(customer, 0x9e3779b1) >>> 0).toString(36)}`;
  const digits = (): string => (random() * 1000).toFixed(4);
  return join(bench, "a million keys", "customer", async () => [
    await dataFile(bench, "orders.csv", 100, function* () {
      yield "customer,price,weight,distance,tax,discount\n";
      const order = (): string =>
        [id(Math.floor(random() * customers)), ...Array.from({ length: 5 }, digits)].join(",");
      while (true) yield lines(10_000, order);
    }),
    await dataFile(bench, "customers.csv", 100, () => [
      "customer,name,credit\n",
      lines(customers, (customer) => `${id(customer)},Customer ${customer},${digits()}`),
    ]),
  ]);
}

function stats(bench: Bench, table: Table): Job {
  return {
    name: `stats, ${table.name}`,
    // Of a text column with numbers in it, tk's least is a number and DuckDB's is not, so the number column is compared.
    agree(ours, theirs): boolean {
      const found = Deno.readTextFileSync(ours).split("\n").find((line) => line.startsWith(`${table.number},`))!;
      const extremes: Record<string, unknown> = JSON.parse(Deno.readTextFileSync(theirs));
      const [min, max] = found.split(",").slice(4, 6).map(Number);
      return min === extremes[`min_${table.number}`] && max === extremes[`max_${table.number}`];
    },
    targets: [{ against: ["DuckDB"], atMost: 0.6 }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, table);
      const extremes = table.columns.flatMap((name) =>
        ["min", "max"].map((end) => `${end}("${name}") AS ${end}_${name}`)
      );
      return [
        { name: "tk", command: [bench.tk, "stats", file] },
        await duckdb(bench, `SELECT ${extremes.join(", ")} FROM read_csv('${file}', header = true)`, "FORMAT json"),
      ];
    },
  };
}

export default function jobs(bench: Bench): Job[] {
  return [
    ...TABLES.map((table) => sort(bench, table, "number")),
    ...TABLES.filter((table) => table !== NUMERIC).map((table) => sort(bench, table, "text")),
    spillingSort(bench),
    ...TABLES.map((table) => lookUp(bench, table)),
    largeJoin(bench),
    ...TABLES.map((table) => stats(bench, table)),
  ];
}
