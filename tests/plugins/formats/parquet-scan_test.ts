import assert from "node:assert/strict";
import fc from "fast-check";
import { parquetMetadata } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { PLUGINS } from "../../../main.ts";
import { threadingOf, workerMorsels } from "../../support/threads.ts";
import { tk, withFiles } from "../../support/tk.ts";

const GROUP_ROWS = 2000, rows = Array.from({ length: 12 * GROUP_ROWS }, (_, row) => row);
const optional = (name, type, more) => ({ name, type, repetition_type: "OPTIONAL", ...more });
const COLUMNS = [
  [optional("id", "INT64"), (row) => BigInt(row)],
  [optional("x", "DOUBLE"), (row) => row % 97 === 0 ? null : row % 1001 === 0 ? NaN : row / 4],
  [optional("day", "INT32", { converted_type: "DATE" }), (row) => new Date(864e5 * (19_000 + Math.floor(row / 100)))],
  [optional("price", "INT64", { converted_type: "DECIMAL", precision: 12, scale: 2 }), (row) => BigInt(row)],
  [optional("site", "BYTE_ARRAY", { converted_type: "UTF8" }), (row) => row % 50 ? `s${Math.floor(row / 3000)}` : null],
  [optional("kind", "BYTE_ARRAY", { converted_type: "UTF8" }), (row) => ["a", "", "c"][row % 3]],
  [
    optional("n", "BYTE_ARRAY", { converted_type: "UTF8" }),
    (row) => row === 15_001 ? "x" : row < 2000 ? "1,5" : "1.200",
  ],
  [optional("note", "BYTE_ARRAY", { converted_type: "UTF8" }), (row) => `${row * 7919} ${"wordy ".repeat(12)}${row}`],
];
const FILE = new Uint8Array(parquetWriteBuffer({
  schema: [{ name: "root", num_children: COLUMNS.length }, ...COLUMNS.map(([element]) => element)],
  columnData: COLUMNS.map(([{ name }, valueAt]) => ({ name, data: rows.map(valueAt) })),
  rowGroupSize: GROUP_ROWS,
  codec: "UNCOMPRESSED",
}));

const condition = fc.oneof(
  fc.tuple(
    fc.constantFrom("id", "x", "price * 1", "price"),
    fc.constantFrom("<", "<=", "==", ">=", ">", "!="),
    fc.constantFrom(19.99, 20, 500, 1999, 2000, 22_000),
  )
    .chain((parts) => fc.constantFrom(parts.join(" "), parts.toReversed().join(" "))),
  fc.constantFrom(
    'site == "s3"',
    'site == "s"',
    'day >= "2022-08-01"',
    '"2022-01-28" > day',
    "n > 1",
    "100 < id < 2001",
    "site == null",
  ),
);
const filter = fc.tuple(fc.array(condition, { minLength: 1, maxLength: 3 }), fc.constantFrom(" and ", " and ", " or "))
  .map(([conditions, word]) => ["filter", conditions.join(word)]);
const rest = fc.constantFrom(
  ["select", "id,site"],
  ["group", "site,kind", "c = count(), t = sum(price), m = max(day)"],
  ["frequency", "kind"],
  ["map", "y = id + n", "then", "select", "y"],
  ["sort", "x:desc", "then", "head", "then", "select", "id,day"],
  ["count"],
);

/** Serves `FILE`, and counts the bytes of the ranges that it sends. */
async function withServer(use, { hasRanges = true, versionAt = () => 1 } = {}) {
  const sent = { ranges: 0, bytes: 0 };
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ headers }) => {
    const etag = `"${versionAt(sent.ranges)}"`, [, from, to] = /=(\d+)-(\d+)/.exec(headers.get("range")) ?? [];
    if (!hasRanges || !from || headers.get("if-range") !== etag) return new Response(FILE, { headers: { etag } });
    sent.ranges++;
    sent.bytes += to - from + 1;
    const range = { etag, "content-range": `bytes ${from}-${to}/${FILE.length}` };
    return new Response(FILE.subarray(+from, +to + 1), { status: 206, headers: range });
  });
  try {
    await use(`http://127.0.0.1:${server.addr.port}/t.parquet`, sent);
  } finally {
    await server.shutdown();
  }
}

Deno.test(
  "skipped columns and row groups, threads and ranges change no result",
  { sanitizeResources: false },
  () =>
    withFiles({ "t.parquet": FILE }, (folder) =>
      withServer(async (url) => {
        const path = `${folder}/t.parquet`;
        const run = async (first, input, later, streams) => {
          const { status, stdout, stderr } = await tk([...first, input, "then", ...later], "", PLUGINS, streams);
          return { status, stdout, stderr: stderr.replaceAll(input, "") };
        };
        await fc.assert(
          fc.asyncProperty(filter, rest, async (first, later) => {
            // The scan is told nothing through a command that picks records.
            const plain = await run(["head", "-n", "99999"], path, [...first, "then", ...later]);
            assert.deepEqual(await run(first, path, later), plain);
            assert.deepEqual(await run(first, url, later), plain);
            assert.deepEqual(await run([...first, "--threads", "3"], path, later, threadingOf()), plain);
          }),
          { seed: 1, numRuns: 50, endOnFailure: true },
        );
        assert.ok(workerMorsels.opaque > 10, JSON.stringify(workerMorsels));
      })),
);

Deno.test("a row group that a filter rules out is not read", async () => {
  const { meta_data } = parquetMetadata(FILE.buffer).row_groups[5].columns[0], at = Number(meta_data.data_page_offset);
  await withFiles({ "t.parquet": FILE.slice().fill(0xff, at, at + 40) }, async (folder) => {
    const count = (test) => tk(["filter", test, `${folder}/t.parquet`, "then", "count"]);
    assert.equal((await count("id < 10")).stdout, "10\n");
    assert.match((await count("id < 10001")).stderr, /column "id": Cannot read this as Parquet/);
  });
});

Deno.test("a server is asked only for the columns and row groups that are needed", () =>
  withServer(async (url, sent) => {
    const { stdout } = await tk(["filter", "id >= 23998", url, "then", "group", "site", "sum(x)"]);
    assert.equal(stdout, "site,sum(x)\ns7,11999.25\n");
    assert.ok(sent.bytes > 0 && sent.bytes < FILE.length / 10, `${sent.bytes} of ${FILE.length}`);
  }));

Deno.test("a server that sends no ranges is read whole, and a file that changes is an error", async () => {
  const maximum = (url) => tk(["group", "", "m = max(id)", url]);
  await withServer(async (url) => assert.equal((await maximum(url)).stdout, "m\n23999\n"), { hasRanges: false });
  await withServer(async (url) => assert.match((await maximum(url)).stderr, /changed on the server/), {
    versionAt: (ranges) => Number(ranges > 3),
  });
});

Deno.test("each compression gives the same records, and the same bytes on any number of threads", async () => {
  const line = (row) => `${row},${row % 5 ? "é" : ""},${row < 140_000 ? row % 9 : row},some longer text ${row}\n`;
  const csv = `id,few,many,text\n${Array.from({ length: 300_000 }, (_, row) => line(row)).join("")}`;
  for (const codec of ["snappy", "zstd", "gzip", "none"]) {
    const write = async (threads) =>
      (await tk(["cat", "--to", "parquet", "--out-compression", codec, "--threads", threads], csv)).bytes;
    const bytes = await write("2");
    assert.ok((await tk(["cat"], bytes)).stdout === csv, codec);
    if (codec === "snappy") assert.deepEqual(await write("1"), bytes);
  }
  assert.match((await tk(["cat", "--out-compression", "zstd"], "a\n1\n")).stderr, /is for Parquet/);
});
