import type { Agreement, Bench, Contender, Job } from "./job.ts";
import { duckdb, duckdbScan, ENGINES, peerProgram, polars, polarsScan } from "./peers.ts";
import { type Table, tableFile } from "./tables.ts";

/** One job on one table, as each contender says it. */
export interface Query {
  readonly name: string;
  readonly table: Table;
  /** The columns that the engines must read as other than text. */
  readonly typed?: readonly string[];
  /** The first command, to which the file is added, and any after `then`. */
  readonly tk: readonly string[];
  /** Reads the table as `t`. */
  readonly sql: string;
  /** The methods that follow the scan. */
  readonly polars?: string;
  /** Arguments, after which comes the file. */
  readonly qsv?: readonly string[];
  zsv?(file: string): readonly string[];
  readonly agree: Agreement;
  /** tk's time over that of the fastest engine. */
  readonly atMost?: number;
}

export function withFile(args: readonly string[], ...words: string[]): string[] {
  return args.toSpliced(args.includes("then") ? args.indexOf("then") : args.length, 0, ...words);
}

export function queryJob(bench: Bench, query: Query): Job {
  const { name, table, typed, agree, atMost, qsv, zsv } = query;
  return {
    name,
    agree,
    targets: [{ against: ENGINES, atMost }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, table);
      return [
        { name: "tk", command: [bench.tk, ...withFile(query.tk, file)] },
        await duckdb(bench, `WITH t AS (FROM ${duckdbScan(file, table.columns, typed)}) ${query.sql}`),
        ...query.polars ? await polars(bench, `${polarsScan(file, table.columns, typed)}${query.polars}`) : [],
        ...zsv ? [{ name: "zsv", command: ["zsv", ...zsv(file)] }] : [],
        ...qsv ? [{ name: "qsv", command: [await peerProgram(bench, "qsv"), ...qsv, file] }] : [],
      ];
    },
  };
}
