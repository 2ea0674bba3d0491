import type { Bench, Contender, Job } from "../job.ts";
import { duckdb, duckdbScan } from "../peers.ts";
import { GROUPBY, ORDERS, tableFile } from "../tables.ts";

/** DuckDB must read every cell as its type to find the least and the greatest, and fails on one that is not. */
export default function jobs(bench: Bench): Job[] {
  return [ORDERS, GROUPBY].map((table) => ({
    name: `typed check, ${table.name}`,
    agree: (ours) => Deno.readTextFileSync(ours).startsWith("Valid"),
    targets: [{ against: ["DuckDB"], atMost: 0.5 }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, table), schema = `${bench.folder}/${table.name}.schema.json`;
      const fields = Object.entries(table.columns).map(([name, type]) => ({ name, type }));
      Deno.writeTextFileSync(schema, JSON.stringify({ fields }));
      const source = duckdbScan(file, table.columns, Object.keys(table.columns));
      return [
        { name: "tk", command: [bench.tk, "check", file, "--schema", schema] },
        await duckdb(bench, `SELECT min(COLUMNS(*)), max(COLUMNS(*)) FROM ${source}`),
      ];
    },
  }));
}
