// What pyarrow writes is read as pyarrow holds it.
import assert from "node:assert/strict";
import { pythonWith } from "../../support/peers.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const PYARROW = pythonWith("import pyarrow.parquet");
const IMPORTS =
  "import datetime, decimal, json, random, uuid, pyarrow as pa, pyarrow.parquet as pq, pyarrow.ipc as ipc\n";

/** Random nestings of lists, maps and structures, with a null or an empty one at any depth. */
const NESTED = `
random.seed(1)
def shape(depth):
    kind = random.choice(["list", "map", "struct"]) if depth else random.choice(["int", "text", "bool"])
    if not depth: return {"int": pa.int64(), "text": pa.string(), "bool": pa.bool_()}[kind]
    inner = lambda name: pa.field(name, shape(random.randrange(depth)), nullable=random.random() < 0.7)
    if kind == "list": return pa.list_(inner("item"))
    if kind == "map": return pa.map_(pa.string(), inner("value"))
    return pa.struct([inner(name) for name in random.sample(["a", "a.b", "b", "2", "1", "key"], random.randint(1, 3))])
def value(type, nullable=True):
    if nullable and random.random() < 0.2: return None
    of, count = lambda field: value(field.type, field.nullable), random.choice([0, 1, 1, 3])
    if pa.types.is_map(type): return {key: of(type.item_field) for key in random.sample(["x", "y", "__proto__", "7"], count)}
    if pa.types.is_list(type): return [of(type.value_field) for _ in range(count)]
    if pa.types.is_struct(type): return {field.name: of(field) for field in type}
    return random.choice({"int64": [0, -5, 2 ** 40], "string": ["", "é", "a,b"], "bool": [True, False]}[str(type)])
types = [shape(random.randint(1, 4)) for _ in range(60)]
columns = [[value(type) for _ in range(40)] for type in types]
table = pa.table({f"c{n}": pa.array(cells, type) for n, (cells, type) in enumerate(zip(columns, types))})
for version in "12":
    for coded in [True, False]:
        pq.write_table(table, f"v{version}-{coded}.parquet", data_page_version=version + ".0", use_dictionary=coded,
            data_page_size=64, write_batch_size=7, row_group_size=25, write_page_checksum=True)
with ipc.new_file("a.arrow", table.schema) as file: file.write(table)
print(json.dumps([list(row) for row in zip(*columns)]))`;

const SAME_AGAIN = `
print(json.dumps([pq.read_table("b.parquet").equals(pq.read_table("v1-True.parquet")),
    ipc.open_file("b.arrow").read_all().equals(ipc.open_file("a.arrow").read_all())]))`;

Deno.test(
  "lists, maps and structures are read whole, in both versions of page, and written back",
  PYARROW,
  () =>
    withFiles({}, async (folder) => {
      const expected = await PYARROW.json(IMPORTS + NESTED, folder);
      const names = Array.from(Deno.readDirSync(folder), ({ name }) => name);
      assert.equal(names.length, 5);
      for (const name of names) {
        const rows = JSON.parse(await output(["cat", `${folder}/${name}`, "--to", "json"]));
        assert.deepEqual(rows.map(Object.values), expected, name);
      }
      await output(["cat", `${folder}/a.arrow`, "-o", `${folder}/b.parquet`]);
      await output(["cat", `${folder}/v2-True.parquet`, "-o", `${folder}/b.arrow`]);
      assert.deepEqual(await PYARROW.json(IMPORTS + SAME_AGAIN, folder), [true, true]);
    }),
);

const TYPED = `
second, id = datetime.timedelta(seconds=1.5), uuid.UUID(int=255)
table = pa.table({
    "wait": pa.array([second], pa.duration("ms")),
    "waits": pa.array([{"n": 7, "all": [second]}], pa.struct([("n", pa.int64()), ("all", pa.list_(pa.duration("ns")))])),
    "id": pa.array([id.bytes], pa.uuid()),
    "prices": pa.array([[(decimal.Decimal("1.50"), 1)]], pa.map_(pa.decimal128(3, 2), pa.int8())),
    "twice": pa.array([[("k", 1), ("k", 2)]], pa.map_(pa.string(), pa.int8())),
})
pq.write_table(table, "a.parquet")
with ipc.new_file("a.arrow", table.schema) as file: file.write(table)
print(0)`;

Deno.test("durations, UUIDs and the keys of maps keep their meaning", PYARROW, () =>
  withFiles({}, async (folder) => {
    await PYARROW.json(IMPORTS + TYPED, folder);
    for (const name of ["a.parquet", "a.arrow"]) {
      assert.deepEqual(JSON.parse(await output(["cat", `${folder}/${name}`, "--to", "jsonl"])), {
        wait: "PT1.5S",
        waits: { n: 7, all: ["PT1.5S"] },
        id: "00000000-0000-0000-0000-0000000000ff",
        prices: { "1.50": 1 },
        twice: [["k", 1], ["k", 2]],
      });
    }
  }));

const CODED = `
table = pa.table({"a": ["the one needle"]})
for codec in ["none", "snappy", "gzip", "zstd", "brotli", "lz4"]:
    pq.write_table(table, codec + ".parquet", compression=codec, write_page_checksum=True, write_statistics=False)
for codec in ["lz4", "zstd"]:
    with ipc.new_file(codec + ".arrow", table.schema, options=ipc.IpcWriteOptions(compression=codec)) as file: file.write(table)
print(0)`;

Deno.test(
  "every codec is read, and a page that fails its checksum is refused",
  PYARROW,
  () =>
    withFiles({}, async (folder) => {
      await PYARROW.json(IMPORTS + CODED, folder);
      for (const { name } of Deno.readDirSync(folder)) {
        const bytes = Deno.readFileSync(`${folder}/${name}`);
        assert.equal(await output(["cat"], bytes), "a\nthe one needle\n", name);
        if (!name.endsWith(".parquet")) continue;
        // The first page follows PAR1 and a header of some twenty bytes.
        bytes[34] ^= 1;
        assert.match((await tk(["cat"], bytes)).stderr, /column "a": .*does not match its checksum/, name);
      }
    }),
);
