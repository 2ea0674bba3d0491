import { NUMERIC, PLAIN, QUOTED, type Table, tableFile } from "../data.ts";
import type { Bench, Contender, Job } from "../job.ts";
import { duckdb } from "../peers.ts";

type Type = "integer" | "number" | "date";

const DUCKDB_TYPES = { string: "VARCHAR", integer: "BIGINT", number: "DOUBLE", date: "DATE" };

/** DuckDB must read every cell as its type to find the least and the greatest, and fails on one that is not. */
function typedCheck(bench: Bench, table: Table, types: Record<string, Type>): Job {
  const fields = table.columns.map((name) => ({ name, type: types[name] ?? "string" }));
  return {
    name: `typed check, ${table.name}`,
    agree: (ours) => Deno.readTextFileSync(ours).startsWith("Valid"),
    targets: [{ against: ["DuckDB"], atMost: 0.5 }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, table), schema = `${bench.folder}/${table.name}.schema.json`;
      Deno.writeTextFileSync(schema, JSON.stringify({ fields }));
      const columns = fields.map(({ name, type }) => `'${name}': '${DUCKDB_TYPES[type]}'`).join(", ");
      const source = `read_csv('${file}', header = true, columns = {${columns}})`;
      return [
        { name: "tk", command: [bench.tk, "check", file, "--schema", schema] },
        await duckdb(bench, `SELECT min(COLUMNS(*)), max(COLUMNS(*)) FROM ${source}`),
      ];
    },
  };
}

export default function jobs(bench: Bench): Job[] {
  const [integer, number] = ["integer", "number"] as const;
  return [
    typedCheck(bench, PLAIN, { date: "date", other: integer, repair: integer, total: integer, speed: integer }),
    typedCheck(bench, QUOTED, { gross: integer, rating: number }),
    typedCheck(bench, NUMERIC, {
      id: integer,
      sensor: integer,
      x: number,
      y: number,
      z: number,
      range: number,
      intensity: integer,
      status: integer,
    }),
  ];
}
