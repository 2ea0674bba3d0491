// Peers are installed beside the benchmark's data, never in the project.
import { exists, run } from "../build/run.ts";
import type { Bench, Contender } from "./job.ts";

export const ENGINES = ["DuckDB", "Polars", "Polars streaming", "zsv", "qsv"];
const CONDA_PACKAGES = ["python=3.11", "duckdb-cli=1.5.1", "polars=1.44.2", "qsv=14.0.0"];

/** Installs exact versions of npm packages, and gives the `node_modules` that holds them. */
export async function installPackages({ folder }: Bench, ...specifiers: string[]): Promise<string> {
  const missing = specifiers.filter((specifier) =>
    !exists(`${folder}/node_modules/${specifier.replace(/@[^@]+$/, "")}`)
  );
  if (missing.length > 0) await run("npm", ["install", "--silent", "--save-exact", "--prefix", folder, ...missing]);
  return `${folder}/node_modules`;
}

/** The path of a program from conda-forge. */
export async function peerProgram({ folder }: Bench, name: "duckdb" | "python" | "qsv"): Promise<string> {
  const prefix = `${folder}/peers`, channel = ["--override-channels", "--channel", "conda-forge"];
  if (!exists(prefix)) await run("micromamba", ["create", "-qy", "--prefix", prefix, ...channel, ...CONDA_PACKAGES]);
  return `${prefix}/bin/${name}`;
}

/** DuckDB writing the result of a query. `query` reads its files itself. */
export async function duckdb(bench: Bench, query: string, format = "FORMAT csv, HEADER true"): Promise<Contender> {
  const statement = `COPY (${query}) TO '/dev/stdout' (${format}, USE_TMP_FILE false)`;
  return { name: "DuckDB", command: [await peerProgram(bench, "duckdb"), "-c", statement] };
}

/** Both of Polars's engines writing a lazy frame, in which `pl` is the library. */
export async function polars(
  bench: Bench,
  frame: string,
  format: "csv" | "ndjson" | "parquet" = "csv",
): Promise<Contender[]> {
  const output = `sys.stdout.buffer${format === "parquet" ? ', compression="snappy"' : ""}`;
  const python = await peerProgram(bench, "python"), script = `import polars as pl, sys; (${frame})`;
  return [
    {
      name: "Polars",
      command: [python, "-c", `${script}.collect(engine="in-memory").write_${format}(${output})`],
    },
    { name: "Polars streaming", command: [python, "-c", `${script}.sink_${format}(${output})`] },
  ];
}

const DUCKDB_TYPES = { string: "VARCHAR", integer: "BIGINT", number: "DOUBLE", datetime: "TIMESTAMP" };
const POLARS_TYPES = { string: "pl.String", integer: "pl.Int64", number: "pl.Float64", datetime: "pl.Datetime" };
type Columns = Readonly<Record<string, keyof typeof DUCKDB_TYPES>>;

// Peers are told the layout, and read as text all but the `typed` columns: that is their fastest, and changes no cell.
export function duckdbScan(file: string, columns: Columns, typed: readonly string[] = []): string {
  const types = Object.entries(columns).map(([name, type]) =>
    `'${name}': '${DUCKDB_TYPES[typed.includes(name) ? type : "string"]}'`
  );
  return `read_csv('${file}', auto_detect = false, header = true, quote = '"', escape = '"', columns = {${types}})`;
}

export function polarsScan(file: string, columns: Columns, typed: readonly string[] = []): string {
  const types = Object.entries(columns).map(([name, type]) =>
    `"${name}": ${POLARS_TYPES[typed.includes(name) ? type : "string"]}`
  );
  return `pl.scan_csv("${file}", schema={${types}})`;
}
