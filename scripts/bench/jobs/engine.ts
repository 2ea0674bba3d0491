import { sameButForQuotes, sameRows } from "../agreement.ts";
import { QUOTED, type Table, tableFile, TABLES } from "../data.ts";
import type { Bench, Contender, Job } from "../job.ts";
import { duckdb, polars } from "../peers.ts";

export const ENGINES = ["DuckDB", "Polars"];

// Peers read every column as text unless the job needs a number: that is their fastest, and leaves cells as they were.
export const duckTable = (file: string): string => `read_csv('${file}', header = true, all_varchar = true)`;
export const polarsTable = (file: string): string => `pl.scanCSV(${JSON.stringify(file)}, { inferSchemaLength: 0 })`;
const miller = (...args: string[]): Contender => ({ name: "Miller", command: ["mlr", "--csv", ...args] });
/** On the quoted table zsv's fast parser crashes in `select` and keeps the quotes in `2json`, so its usual one runs. */
const zsv = (table: Table, verb: string, ...args: string[]): Contender => ({
  name: "zsv",
  command: ["zsv", verb, ...table === QUOTED && verb !== "count" ? [] : ["--parser", "fast"], ...args],
});

function count(bench: Bench, table: Table, megabytes: number, zsvTarget: number): Job {
  return {
    name: `count, ${table.name}, ${megabytes * bench.scale} MB`,
    targets: [{ against: ENGINES, atMost: 0.25 }, { against: ["zsv"], atMost: zsvTarget }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, table, megabytes);
      return [
        { name: "tk", command: [bench.tk, "count", file] },
        await duckdb(bench, `SELECT count(*) FROM ${duckTable(file)}`, "FORMAT csv, HEADER false"),
        await polars(bench, `console.log(String(${polarsTable(file)}.select(pl.len()).collectSync().row(0)[0]))`),
        zsv(table, "count", file),
        ...["xan", "qsv"].map((name) => ({ name, command: [name, "count", file] })),
        ...megabytes > 500 ? [] : [miller("--headerless-csv-output", "count", file)],
      ];
    },
  };
}

function select(bench: Bench, table: Table): Job {
  const { picked } = table, list = picked.join(",");
  return {
    name: `select, ${table.name}`,
    agree: sameButForQuotes,
    targets: [{ against: ENGINES, atMost: 0.5 }, { against: ["zsv"], atMost: 0.9 }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, table);
      return [
        { name: "tk", command: [bench.tk, "select", list, file] },
        await duckdb(bench, `SELECT "${picked.join('", "')}" FROM ${duckTable(file)}`),
        await polars(
          bench,
          `${polarsTable(file)}.select(${JSON.stringify(picked)}).sinkCSV(out, { maintainOrder: true }).collectSync()`,
        ),
        zsv(table, "select", "-W", file, "--", ...picked),
        ...["xan", "qsv"].map((name) => ({ name, command: [name, "select", list, file] })),
        miller("cut", "-o", "-f", list, file),
      ];
    },
  };
}

function filter(bench: Bench, table: Table): Job {
  const { number, threshold } = table;
  return {
    name: `filter, ${table.name}`,
    agree: sameButForQuotes,
    targets: [{ against: ENGINES, atMost: 0.4 }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, table);
      const condition = `pl.col("${number}").cast(pl.Float64).gt(${threshold})`;
      return [
        { name: "tk", command: [bench.tk, "filter", `${number} > ${threshold}`, file] },
        await duckdb(bench, `SELECT * FROM ${duckTable(file)} WHERE "${number}"::DOUBLE > ${threshold}`),
        await polars(
          bench,
          `${polarsTable(file)}.filter(${condition}).sinkCSV(out, { maintainOrder: true }).collectSync()`,
        ),
        { name: "xan", command: ["xan", "filter", `${number} && ${number} > ${threshold}`, file] },
        miller("filter", `is_not_empty($${number}) && $${number} > ${threshold}`, file),
      ];
    },
  };
}

function group(bench: Bench, table: Table): Job {
  const { key, number } = table;
  return {
    name: `group, ${table.name}`,
    agree: sameRows,
    targets: [{ against: ENGINES, atMost: 0.4 }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, table);
      const values = `pl.col("${number}").cast(pl.Float64)`;
      const aggregates = `${values}.sum().alias("${number}_sum"), ${values}.mean().alias("${number}_mean")`;
      const sums = `sum("${number}"::DOUBLE) AS ${number}_sum, avg("${number}"::DOUBLE) AS ${number}_mean`;
      return [
        {
          name: "tk",
          command: [bench.tk, "group", key, `${number}_sum = sum(${number}), ${number}_mean = mean(${number})`, file],
        },
        await duckdb(bench, `SELECT ${key}, ${sums} FROM ${duckTable(file)} GROUP BY ${key}`),
        await polars(bench, `${polarsTable(file)}.groupBy("${key}").agg(${aggregates}).collectSync().writeCSV(out)`),
        miller("stats1", "-a", "sum,mean", "-f", number, "-g", key, file),
      ];
    },
  };
}

/** zsv writes one indented array, so the two are compared with all layout dropped. */
async function sameObjects(ours: string, theirs: string): Promise<boolean> {
  const args = ["-c", `bare() { tr -d ' \\n,[]\\\\' < "$1"; }; cmp -s <(bare "$1") <(bare "$2")`, "-", ours, theirs];
  return (await new Deno.Command("bash", { args }).output()).success;
}

function jsonLines(bench: Bench, table: Table): Job {
  return {
    name: `CSV to JSON Lines, ${table.name}`,
    agree: sameObjects,
    targets: [{ against: ["zsv"], atMost: 0.8 }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, table, 100);
      return [{ name: "tk", command: [bench.tk, "cat", file, "--to", "jsonl"] }, zsv(table, "2json", "--object", file)];
    },
  };
}

export default function jobs(bench: Bench): Job[] {
  return [
    ...TABLES.map((table) => count(bench, table, 500, 2.5)),
    count(bench, TABLES[0], 5000, 1.5),
    ...[select, filter, group, jsonLines].flatMap((job) => TABLES.map((table) => job(bench, table))),
  ];
}
