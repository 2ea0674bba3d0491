// Peers are installed beside the benchmark's data, never in the project.
import process from "node:process";
import { exists, run } from "../build/run.ts";
import type { Bench, Contender } from "./job.ts";

/** Installs exact versions of npm packages, and gives the `node_modules` that holds them. */
export async function installPackages({ folder }: Bench, ...specifiers: string[]): Promise<string> {
  const missing = specifiers.filter((specifier) =>
    !exists(`${folder}/node_modules/${specifier.replace(/@[^@]+$/, "")}`)
  );
  if (missing.length > 0) await run("npm", ["install", "--silent", "--save-exact", "--prefix", folder, ...missing]);
  return `${folder}/node_modules`;
}

/** DuckDB writing the result of a query. `query` reads its files itself. */
export async function duckdb(bench: Bench, query: string, format = "FORMAT csv, HEADER true"): Promise<Contender> {
  const modules = await installPackages(bench, "@duckdb/node-api@1.5.6-r.1");
  const script =
    `require(process.argv[1]).DuckDBInstance.create().then((db) => db.connect()).then((c) => c.run(process.argv[2]))`;
  const statement = `COPY (${query}) TO '/dev/stdout' (${format}, USE_TMP_FILE false)`;
  return { name: "DuckDB", command: ["node", "-e", script, `${modules}/@duckdb/node-api`, statement] };
}

/** Polars running a script in which `pl` is the library and `out` the path to write. */
export async function polars(bench: Bench, script: string): Promise<Contender> {
  const platform = `${process.platform}-${process.arch}${process.platform === "linux" ? "-gnu" : ""}`;
  const modules = await installPackages(bench, "nodejs-polars@0.25.2", `nodejs-polars-${platform}@0.25.2`);
  const prelude = `const pl = require(process.argv[1]), out = "/dev/stdout";`;
  return { name: "Polars", command: ["node", "-e", `${prelude} ${script}`, `${modules}/nodejs-polars`] };
}
