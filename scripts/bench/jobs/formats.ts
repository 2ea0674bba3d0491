import { sameAfter, sameRows } from "../agreement.ts";
import type { Agreement, Bench, Contender, Job } from "../job.ts";
import { duckdb, duckdbScan, ENGINES, peerProgram, polars, polarsScan } from "../peers.ts";
import { convertedFile, ORDERS, tableFile } from "../tables.ts";

const POLARS_READERS = { "csv.gz": "scan_csv", jsonl: "scan_ndjson", parquet: "scan_parquet" };

function job(name: string, atMost: number, prepare: () => Promise<Contender[]>, agree?: Agreement): Job {
  return { name, targets: [{ against: ENGINES, atMost }], prepare, agree };
}

function groupFrom(bench: Bench, ending: keyof typeof POLARS_READERS, atMost: number): Job {
  return job(`group from ${ending}`, atMost, async () => {
    const file = await convertedFile(bench, ORDERS, ending);
    const frame = `pl.${POLARS_READERS[ending]}("${file}").group_by("country").agg(total=pl.col("amount").sum())`;
    return [
      { name: "tk", command: [bench.tk, "group", "country", "total = sum(amount)", file] },
      await duckdb(bench, `SELECT country, sum(amount) AS total FROM '${file}' GROUP BY country`),
      ...await polars(bench, frame),
    ];
  }, sameRows);
}

/** Whether DuckDB finds the same rows, in the same order, in two Parquet files. */
function sameParquet(bench: Bench): Agreement {
  return async (ours, theirs) => {
    const rows = (file: string): string => `FROM read_parquet('${file}', file_row_number = true)`;
    const query = `SELECT count() FROM ((${rows(ours)} EXCEPT ${rows(theirs)}) UNION ALL (${rows(theirs)} EXCEPT ${
      rows(ours)
    }))`;
    const args = ["-csv", "-noheader", "-c", query];
    const { stdout } = await new Deno.Command(await peerProgram(bench, "duckdb"), { args }).output();
    return new TextDecoder().decode(stdout) === "0\n";
  };
}

/** Each writes a time and a whole float in its own way. */
const sameValues = sameAfter(String.raw`sed -E 's/"//g; s/[T ]([0-9:]{8})[^,]*/ \1/; s/\.0,/,/'`);

export default function jobs(bench: Bench): Job[] {
  return [
    job("CSV to JSON Lines", 0.4, async () => {
      const file = await tableFile(bench, ORDERS);
      return [
        { name: "tk", command: [bench.tk, "cat", file, "--to", "jsonl"] },
        await duckdb(bench, `FROM ${duckdbScan(file, ORDERS.columns)}`, "FORMAT json"),
        ...await polars(bench, polarsScan(file, ORDERS.columns), "ndjson"),
      ];
    }),
    job("CSV to Parquet", 0.9, async () => {
      const file = await tableFile(bench, ORDERS);
      return [
        { name: "tk", command: [bench.tk, "cat", file, "--to", "parquet"] },
        await duckdb(bench, `FROM ${duckdbScan(file, ORDERS.columns)}`, "FORMAT parquet, COMPRESSION snappy"),
        ...await polars(bench, polarsScan(file, ORDERS.columns), "parquet"),
      ];
    }, sameParquet(bench)),
    job("Parquet to CSV", 0.9, async () => {
      const file = await convertedFile(bench, ORDERS, "parquet");
      return [
        { name: "tk", command: [bench.tk, "cat", file, "--to", "csv"] },
        await duckdb(bench, `FROM '${file}'`),
        ...await polars(bench, `pl.scan_parquet("${file}")`),
      ];
    }, sameValues),
    groupFrom(bench, "csv.gz", 0.9),
    groupFrom(bench, "jsonl", 1),
    groupFrom(bench, "parquet", 2),
  ];
}
