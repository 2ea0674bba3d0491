import assert from "node:assert/strict";
import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { parquetMetadata, parquetSchema } from "hyparquet";
import { Batch } from "tk";
import { ParquetColumn } from "../../../plugins/formats/parquet/columns.ts";
import { isCommon } from "../../../plugins/formats/parquet/flat.ts";
import { GroupMemory } from "../../../plugins/formats/parquet/memory.ts";
import { pagesOf } from "../../../plugins/formats/parquet/pages.ts";
import { meaningOf } from "../../../plugins/formats/parquet/types.ts";
import { output, tk } from "../../support/tk.ts";

function file(elements, columns, options = {}) {
  const schema = [{ name: "root", num_children: Object.keys(columns).length }, ...elements];
  const columnData = Object.entries(columns).map(([name, data]) => ({ name, data, encoding: options.encoding }));
  return new Uint8Array(parquetWriteBuffer({ schema, columnData, ...options }));
}

Deno.test("the fast page reader agrees with the library's, over pages, dictionaries and nulls", () => {
  const kinds = fc.constantFrom(
    [{ type: "INT32" }, fc.integer()],
    [{ type: "INT64" }, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
    [{ type: "DOUBLE" }, fc.double()],
    [{ type: "INT32", converted_type: "UINT_32" }, fc.nat()],
    [{ type: "BYTE_ARRAY", converted_type: "UTF8" }, fc.string()],
  );
  const columns = fc.tuple(kinds, fc.boolean(), fc.constantFrom("PLAIN", "RLE_DICTIONARY"))
    .chain(([[element, values], isOptional, encoding]) =>
      fc.array(isOptional ? fc.option(values, { freq: 2 }) : values, { minLength: 1, maxLength: 60, size: "max" })
        .map((data) => ({
          data,
          encoding,
          element: { name: "x", ...element, repetition_type: isOptional ? "OPTIONAL" : "REQUIRED" },
        }))
    );
  const memory = new GroupMemory();
  fc.assert(
    fc.property(columns, ({ data, element, encoding }) => {
      memory.clear();
      const bytes = file([element], { x: data }, { encoding, pageSize: 40 }), metadata = parquetMetadata(bytes.buffer);
      const root = parquetSchema(metadata), column = new ParquetColumn(root, root.children[0], meaningOf);
      const meta = metadata.row_groups[0].columns[0].meta_data;
      const chunk = {
        meta,
        compressors: {},
        pages: pagesOf(bytes.subarray(4, 4 + Number(meta.total_compressed_size))),
      };
      const valuesOf = (read) =>
        Batch.of([{ name: "x", type: column.type }], [{ length: data.length, load: () => read }]).rows();
      assert.ok(isCommon(chunk));
      assert.deepEqual(
        valuesOf(column.read([chunk], data.length, memory)),
        valuesOf(column.readPlainly(chunk, data.length)),
      );
    }),
    { seed: 1, numRuns: 150 },
  );
});

Deno.test("decimals, dates and nanoseconds are read exactly", async () => {
  const nanos = { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "NANOS" };
  const { stdout, stderr } = await tk(
    ["cat"],
    file(
      [
        {
          name: "price",
          type: "FIXED_LEN_BYTE_ARRAY",
          type_length: 16,
          converted_type: "DECIMAL",
          precision: 38,
          scale: 2,
        },
        { name: "day", type: "INT32", converted_type: "DATE" },
        { name: "at", type: "INT64", logical_type: nanos },
      ].map((element) => ({ ...element, repetition_type: "REQUIRED" })),
      {
        price: [-1234567890123456789010n, 5n],
        day: [-1, 19724],
        at: [-1n, 1_000_000_000n],
      },
    ),
  );
  assert.equal(
    stdout,
    "price,day,at\n-12345678901234567890.10,1969-12-31,1969-12-31T23:59:59.999999999Z\n0.05,2024-01-02,1970-01-01T00:00:01Z\n",
  );
  assert.match(stderr, /nanoseconds/);
});

Deno.test("a list is one cell of JSON, and the columns after it keep their places", async () => {
  const bytes = file(
    [
      { name: "tags", repetition_type: "OPTIONAL", converted_type: "LIST", num_children: 1 },
      { name: "list", repetition_type: "REPEATED", num_children: 1 },
      { name: "element", repetition_type: "OPTIONAL", type: "INT64" },
      { name: "n", repetition_type: "REQUIRED", type: "INT32" },
    ],
    { tags: [[9007199254740993n, null], null, []], n: [1, 2, 3] },
    { rowGroupSize: 2 },
  );
  assert.equal(await output(["cat"], bytes), 'tags,n\n"[9007199254740993,null]",1\n,2\n[],3\n');
});

Deno.test("a column that is not used is not decoded", async () => {
  const { bytes } = await tk(["cat", "--to", "parquet"], "a,b\nx,y\n");
  bytes.fill(0xff, 5, 12);
  assert.equal(await output(["select", "b"], bytes), "b\ny\n");
  assert.match((await tk(["select", "a"], bytes)).stderr, /column "a": Cannot read this as Parquet/);
});

Deno.test("a long table is written as several row groups, and repeated text as a dictionary", async () => {
  const csv = `n,city\n${Array.from({ length: 170_000 }, (_, n) => `${n},c${n % 7}\n`).join("")}`;
  const { bytes } = await tk(["cat", "--types", "n=int", "--to", "parquet"], csv);
  const [first, second] = parquetMetadata(bytes.buffer).row_groups;
  assert.equal(second.columns[0].meta_data.statistics.min_value, first.num_rows);
  assert.ok(first.columns[1].meta_data.encodings.includes("RLE_DICTIONARY"));
  assert.ok(await output(["cat"], bytes) === csv);
});
