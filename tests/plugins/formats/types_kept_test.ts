// pyarrow and DuckDB see the same types and values before and after a file goes through tk.
import assert from "node:assert/strict";
import { Batch, RecordStream } from "tk";
import { checkedSchema } from "../../../core/sandbox/validate.ts";
import { writeArrow } from "../../../plugins/formats/arrow/writer.ts";
import { writeParquet } from "../../../plugins/formats/parquet/writer.ts";
import { peer, pythonWith } from "../../support/peers.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const PYARROW = pythonWith("import pyarrow.parquet"), DUCKDB = peer("duckdb");
const IMPORTS = `
import json, uuid, pyarrow as pa, pyarrow.parquet as pq, pyarrow.ipc as ipc
from datetime import date, datetime, time
from decimal import Decimal as D
def write(table, name):
    pq.write_table(table, name + ".parquet")
    with ipc.new_file(name + ".arrow", table.schema) as file: file.write(table)
def read(name): return pq.read_table(name) if name.endswith("parquet") else ipc.open_file(name).read_all()
`;

const KINDS = `
day, moment = date(2024, 1, 2), datetime(2024, 1, 2, 3, 4, 5, 6000)
point = pa.struct([pa.field("x", pa.int8(), False), ("when", pa.timestamp("us")), ("tags", pa.list_(pa.string()))])
columns = {
    "id": ([1, 2, 3], pa.int64()),
    "day": ([day, None, date(1, 1, 1)], pa.date32()),
    "local": ([moment, None, datetime(1969, 1, 1)], pa.timestamp("us")),
    "millis": ([moment, None, moment], pa.timestamp("ms", "UTC")),
    "nanos": ([1_700_000_000_123_456_789, None, -1], pa.timestamp("ns")),
    "paris": ([moment, None, moment], pa.timestamp("us", "Europe/Paris")),
    "price": ([D("1.50"), None, D("-0.01")], pa.decimal128(5, 2)),
    "whole": ([D(7), None, D(-7)], pa.decimal128(12, 0)),
    "long": ([D("12345678901234567890.123456789012345678"), None, D(-1)], pa.decimal128(38, 18)),
    "huge": ([D(10 ** 50 + 1), None, D(-3)], pa.decimal256(60, 2)),
    "clock": ([time(1, 2, 3, 500000), None, time(0)], pa.time32("ms")),
    "fine": ([1, None, 86_399_999_999_999], pa.time64("ns")),
    "wait": ([1500, None, -1], pa.duration("ms")),
    "uuid": ([uuid.UUID(int=255).bytes, None, uuid.UUID(int=2 ** 127).bytes], pa.uuid()),
    "list": ([[1, None, 2 ** 63 - 1], None, []], pa.list_(pa.int64())),
    "none": ([[], None, []], pa.list_(pa.string())),
    "lists": ([[["a", ""], None, [], [None, '"é\\n']], None, [[]]], pa.list_(pa.list_(pa.string()))),
    "floats": ([[0.1, float("-inf")], None, [1e30]], pa.list_(pa.float32())),
    "days": ([[day, None], None, []], pa.list_(pa.date32())),
    "sums": ([[D("1.10"), None, D(-2)], None, []], pa.list_(pa.decimal128(30, 2))),
    "blobs": ([[b"\\xff", b""], None, [None]], pa.list_(pa.binary())),
    "point": ([{"x": -1, "when": moment, "tags": ["a"]}, None, {"x": 0}], point),
    "points": ([[{"x": 1}, None], None, []], pa.list_(point)),
    "map": ([[(2, True), (1, None)], None, [(1, True), (1, False)]], pa.map_(pa.int32(), pa.bool_())),
}
table = pa.table({name: pa.array(*column) for name, column in columns.items()})
write(table, "a")
write(pa.concat_tables([table] * 1500).combine_chunks(), "many")
write(table.slice(0, 0), "empty")
write(pa.table({"id": [4], "day": pa.array([moment], pa.timestamp("us"))}), "other")
print(0)`;

/** The columns that differ in each pair of files. */
const differences = (pairs) => `
def differing(before, after):
    after.validate(full=True)
    return [name for name in before.column_names if not before[name].equals(after[name])]
print(json.dumps([f"{b}: {name}" for a, b in ${JSON.stringify(pairs)} for name in differing(read(a), read(b))]))`;

function withKinds(test) {
  return () =>
    withFiles({}, async (folder) => {
      await PYARROW.json(IMPORTS + KINDS, folder);
      await test(folder, (script) => PYARROW.json(IMPORTS + script, folder));
    });
}

async function succeed(args) {
  const { status, stderr } = await tk(args);
  assert.equal(status, 0, stderr);
}

Deno.test(
  "pyarrow sees the same columns after any way between Parquet and Arrow",
  PYARROW,
  withKinds(async (folder, python) => {
    const pairs = [];
    for (const name of ["a", "many", "empty"]) {
      for (const from of ["parquet", "arrow"]) {
        for (const to of ["parquet", "arrow"]) {
          await succeed(["cat", `${folder}/${name}.${from}`, "-o", `${folder}/${name}-${from}.${to}`]);
          pairs.push([`${name}.${to}`, `${name}-${from}.${to}`]);
        }
      }
    }
    assert.deepEqual(await python(differences(pairs)), []);
  }),
);

Deno.test(
  "kinds last through commands",
  PYARROW,
  withKinds(async (folder, python) => {
    const input = `${folder}/a.parquet`;
    const jobs = [
      ["sort", "id", input],
      ["filter", "id > 0", input],
      ["rename", "day=d", input, "then", "rename", "d=day"],
      ["map", "b = list; list = 1; list = b; c = day; day = c", input],
      ["cat", input, `${folder}/a.arrow`, "then", "head", "-n", "3"],
    ];
    for (const [at, job] of jobs.entries()) await succeed([...job, "-o", `${folder}/${at}.parquet`]);
    assert.deepEqual(await python(differences(jobs.map((_, at) => ["a.parquet", `${at}.parquet`]))), []);
  }),
);

Deno.test(
  "JSON has dates, local times, exact decimals and arrays",
  PYARROW,
  withKinds(async (folder) => {
    for (const name of ["a.parquet", "a.arrow"]) {
      const text = await output(["select", "day,local,price,list,point", `${folder}/${name}`, "--to", "jsonl"]);
      assert.deepEqual(text.split("\n").slice(0, 2), [
        '{"day":"2024-01-02","local":"2024-01-02T03:04:05.006000","price":1.50,"list":[1,null,9223372036854775807],' +
        '"point":{"x":-1,"when":"2024-01-02T03:04:05.006000","tags":["a"]}}',
        '{"day":null,"local":null,"price":null,"list":null,"point":null}',
      ]);
    }
  }),
);

Deno.test(
  "files that differ in a column's kind stack under its plain type",
  PYARROW,
  withKinds(async (folder, python) => {
    await succeed(["cat", `${folder}/a.parquet`, `${folder}/other.parquet`, "-o", `${folder}/b.arrow`]);
    const types = await python(`print(json.dumps([str(read("b.arrow")[name].type) for name in ["day", "list"]]))`);
    assert.deepEqual(types, ["timestamp[us, tz=UTC]", "list<item: int64>"]);
  }),
);

const DUCK_TABLE = `select * from (values
  (date '2024-01-02', timestamp '2024-01-02 03:04:05', 1.50::decimal(4, 2), 1.5::decimal(30, 9), [1, null], [[1.5], []],
    {'a': date '2024-01-02', 'b': ['x']}, map {'k': 1}, time '01:02:03', uuid '00000000-0000-0000-0000-0000000000ff'),
  (date '12024-01-02', null, -9.99, -1, [], [null], {'a': null, 'b': null}, map {}, null, null),
  (null, null, null, null, null, null, null, null, null, null)) t(a, b, c, d, e, f, g, h, i, j)`;

Deno.test(
  "DuckDB sees the same types and values, and its filters skip no row",
  DUCKDB,
  () =>
    withFiles({}, async (folder) => {
      const sql = (text) => DUCKDB.run(["-csv", "-c", text], { cwd: folder });
      const seen = (name) =>
        sql(
          `select column_name, column_type from (describe from '${name}'); from '${name}'; from '${name}' where c = 1.5 and a = '2024-01-02' and i = '01:02:03'`,
        );
      await sql(`copy (${DUCK_TABLE}) to 'a.parquet'`);
      await succeed(["cat", `${folder}/a.parquet`, "-o", `${folder}/b.parquet`]);
      await succeed(["cat", `${folder}/a.parquet`, "-o", `${folder}/b.arrow`]);
      await succeed(["cat", `${folder}/b.arrow`, "-o", `${folder}/c.parquet`]);
      for (const name of ["b.parquet", "c.parquet"]) assert.equal(await seen(name), await seen("a.parquet"), name);
    }),
);

Deno.test(
  "lists and dates are still so in JSON after a sort, a join and a grouping",
  PYARROW,
  withKinds(async (folder) => {
    const input = `${folder}/a.parquet`,
      first = ["then", "select", "day,list", "then", "head", "-n", "1", "--to", "jsonl"];
    Deno.writeTextFileSync(`${folder}/ids.csv`, "id\n1\n");
    const jobs = [
      ["sort", "id", input],
      ["group", "day,list", "n = count()", input],
      ["map", "b = list; list = b", input],
      ["join", "--on", "id", `${folder}/ids.csv`, input],
    ];
    for (const job of jobs) {
      assert.equal(
        await output([...job, ...first]),
        '{"day":"2024-01-02","list":[1,null,9223372036854775807]}\n',
        job[0],
      );
    }
  }),
);

const WRITERS = [(records) => writeParquet(records, {}), (records) => writeArrow(records, {}, "file")];

async function written(write, field, data) {
  const batches = async function* () {
    yield Batch.of([field], [data]);
  };
  return new Blob(await Array.fromAsync(write(new RecordStream([field], batches())), (chunk) => chunk.slice())).bytes();
}

const LIST = { kind: "list", members: [{ name: "item", type: "int8" }] };

Deno.test("a cell that does not fit its logical type is refused", async () => {
  const misfits = [
    ["time", { kind: "date" }, "2024-01-02T03:00:00Z"],
    ["time", { kind: "timestamp", digits: 3 }, "2024-01-02T03:00:00.000001Z"],
    ["time", { kind: "timestamp", digits: 9 }, "9999-01-02T03:00:00Z"],
    ["float64", { kind: "decimal", precision: 3, scale: 1 }, "1.25"],
    ["float64", { kind: "decimal", precision: 3, scale: 1 }, "100"],
    ["string", { kind: "uuid" }, "x"],
    ["string", { kind: "struct", members: LIST.members }, '{"other":1}'],
    ...["[128]", "[1.5]", '["1"]', "[[1]]", "[1", "1"].map((text) => ["string", LIST, text]),
  ];
  for (const write of WRITERS) {
    for (const [type, logical, text] of misfits) {
      await assert.rejects(written(write, { name: "a", type, logical }, [text]), /does not fit this column/, text);
    }
  }
});

Deno.test("a logical type that the column's type has left behind is dropped", async () => {
  for (const write of WRITERS) {
    const bytes = await written(write, { name: "a", type: "string", logical: { kind: "date" } }, ["soon"]);
    assert.equal(await output(["cat"], bytes), "a\nsoon\n");
  }
});

Deno.test("a null that still has its text is written as null", async () => {
  const starts = new Int32Array(40), ends = starts.map((_, row) => row % 2 ? 0 : 2);
  const cells = { bytes: new TextEncoder().encode("NA"), starts, ends, nulls: Uint8Array.from(ends, Boolean) };
  for (const write of WRITERS) {
    const bytes = await written(write, { name: "a", type: "string" }, cells);
    assert.equal(await output(["cat", "--to", "jsonl"], bytes), '{"a":null}\n{"a":""}\n'.repeat(20));
  }
});

Deno.test("the sandbox passes a logical type on, and refuses a malformed one", () => {
  const schema = [{ name: "a", type: "string", logical: LIST }], circle = { kind: "list", members: [] };
  assert.deepEqual(checkedSchema(schema), schema);
  circle.members.push({ name: "item", type: "string", logical: circle });
  for (const logical of [null, { kind: "other" }, { kind: "timestamp", digits: 2 }, { kind: "list" }, circle]) {
    assert.throws(() => checkedSchema([{ name: "a", type: "string", logical }]), /logical type is unknown/);
  }
});

Deno.test("INT96 keeps its day, also where Spark's sum overflowed", PYARROW, () =>
  withFiles({}, async (folder) => {
    await PYARROW.json(
      `${IMPORTS}
import struct
moments = [datetime(1500, 1, 2, 3), datetime(2024, 1, 2, 3)]
table = pa.table({"t": moments, "list": [[moments[0]], None]})
pq.write_table(table, "a.parquet", use_deprecated_int96_timestamps=True, compression="none", store_schema=False)
wrapped = 9089380393200000000 + 2440588 * 86400_000_000 - 2 ** 64
days = -(-wrapped // 86400_000_000)
far = struct.pack("<qi", (wrapped - days * 86400_000_000) * 1000, days)
stored = open("a.parquet", "rb").read().replace(struct.pack("<qi", 3 * 3600 * 10 ** 9, 2460312), far)
open("a.parquet", "wb").write(stored)
print(0)`,
      folder,
    );
    assert.equal(
      await output(["cat", `${folder}/a.parquet`, "--to", "jsonl"]),
      '{"t":"1500-01-02T03:00:00","list":["1500-01-02T03:00:00"]}\n{"t":"290000-12-30T23:00:00","list":null}\n',
    );
  }));
