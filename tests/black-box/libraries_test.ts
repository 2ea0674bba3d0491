// A library can work from source and fail once bundled: a CommonJS package's named exports, for one, come out undefined
// from a bundled `import()`. So each is used here at least once.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import * as flechette from "@uwdata/flechette";
import { parquetWriteBuffer } from "hyparquet-writer";
import lz4 from "lz4js";
import { shell } from "../support/executable.ts";
import { withFiles } from "../support/tk.ts";

const ROOT = new URL("../../", import.meta.url);
const CSV = "a,b\n1,2\n";
const fromBase64 = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
const schemaOf = (field) => JSON.stringify({ fields: [{ name: "a", ...field }] });

function lz4Arrow() {
  const codec = flechette.CompressionType.LZ4_FRAME;
  flechette.setCompressionCodec(codec, { encode: (bytes) => lz4.compress(bytes) });
  return flechette.tableToIPC(flechette.tableFromArrays({ a: new Int32Array(500).fill(7) }), { format: "file", codec });
}

function lz4Parquet() {
  const columnData = [{ name: "a", data: [7], type: "INT32" }];
  // A block of nothing but literals.
  const LZ4_RAW = (bytes) => Uint8Array.of(bytes.length << 4, ...bytes);
  return new Uint8Array(parquetWriteBuffer({ columnData, codec: "LZ4_RAW", compressors: { LZ4_RAW } }));
}

const files = () => ({
  "in.csv": CSV,
  "in.zst": fromBase64("KLUv/QRYdQAAOGEsYgoxLDIBAMIpZwQfbrXG"),
  "lz4.arrow": lz4Arrow(),
  "lz4.parquet": lz4Parquet(),
  "korean.csv": fromBase64(
    "wMy4pyy8s7jtCrytv+/Gr7qwvcMstOvH0bnOsbnAxyC89rW1wMy45yCwocDlIMDOsbiwoSC4ucC6ILW1vcPAzLTZCrrOu+qxpL+q" +
      "vcMss7K1v8LKILnZtNm/oSDA1rTCIMfXsbggtbW9w7fOIL+puKe/oSC757b3wMwguLm02QrBpsHWtbUsx9G287vqwMwgwNa0wiC+" +
      "xrintNm/7iC8tsC4t84gsPyxpLC0wMwgwNrB1iDDo7TCtNkK",
  ),
  "pattern.json": schemaOf({ type: "string", constraints: { pattern: "[a-z]" } }),
  "object.json": schemaOf({ type: "object", constraints: { jsonSchema: { required: ["x"] } } }),
  "datapackage.json": JSON.stringify({
    resources: [{ name: "in", path: "in.csv", hash: createHash("md5").update(CSV).digest("hex") }],
  }),
});

/** The libraries, a script that needs them, and what it prints. */
const USES = [
  [["node:zlib"], "tk cat in.csv -o out.csv.gz && tk cat out.csv.gz", CSV],
  [["node:crypto"], "tk check datapackage.json", /^Valid/],
  [["node:zlib"], "tk head -n1 in.zst", CSV],
  [["chardet"], "tk head -n1 korean.csv", /서울특별시/],
  [["string-width"], "printf 'a,b\\n日本,x\\n' | tk cat --to table", /^a {5,}b/m],
  [["string-width", "re2js"], "printf 'a\\nx\\n日本\\n' | tk check --schema pattern.json", /\^{4}\n[^]*1 error/],
  [["re2js"], "echo 'a/b=7' | tk name-value-get 'a/.*'", "7\n"],
  [["@cfworker/json-schema"], "printf 'a\\n{}\\n' | tk check --schema object.json", /required property "x"/],
  [["yaml"], "tk schema in.csv -o s.yaml && tk check in.csv --schema s.yaml", /^Valid/],
  [["yaml"], "echo 'a: 1' | tk name-value-convert --from yaml", 'a="1"\n'],
  [["toml-eslint-parser"], "echo 'a = 1' | tk name-value-convert --from toml", 'a="1"\n'],
  [["saxes"], "echo '<a>1</a>' | tk name-value-convert --from xml", 'a="1"\n'],
  [["@zip.js/zip.js", "saxes"], "tk cat in.csv -o out.xlsx && tk cat out.xlsx", CSV],
  [["hyparquet", "hyparquet-writer", "hysnappy"], "tk cat in.csv -o out.parquet && tk cat out.parquet", CSV],
  [["node:sqlite"], "tk cat in.csv -o out.sqlite && tk sql 'select * from out' out.sqlite", CSV],
  [["hyparquet-compressors"], "tk cat lz4.parquet", "a\n7\n"],
  [["@uwdata/flechette", "lz4js"], "tk cat lz4.arrow -o out.arrow && tk frequency a out.arrow", "a,count\n7,500\n"],
  [
    ["fast-png", "jpeg-js"],
    `echo 0,0,0 | tk view-points --snapshot a.png --snapshot-size 16,8
    tk cv-cat --file a.png encode=jpg --output no-header > b.jpg; tk cv-cat --file b.jpg --output no-header | wc -c`,
    /^ *384\n/,
  ],
  [
    ["modern-tar"],
    "tk plugin new mod > /dev/null && tar czf p.tgz mod.ts && tk plugin add p.tgz",
    /^status: +ok$/m,
  ],
  [["sucrase"], "tk plugin new area > /dev/null && tk plugin test area.ts > /dev/null && echo passed", "passed\n"],
];

for (const [libraries, script, printed] of USES) {
  Deno.test(
    `${libraries.join(", ")} in the binary: ${script.split("\n")[0]}`,
    { ignore: !Deno.env.has("TK_BINARY") },
    () =>
      withFiles(files(), async (cwd) => {
        const { stdout, stderr } = await shell(script, { cwd });
        assert.ok(typeof printed === "string" ? stdout === printed : printed.test(stdout), stdout + stderr);
      }),
  );
}

Deno.test("every library that tk imports is used above", () => {
  const imported = new Set();
  (function visit(folder, names) {
    for (const name of names) {
      const url = new URL(name, folder);
      if (!name.endsWith("/")) {
        const specifiers = /(?:^(?:import|export|\}).* from |\bimport\(\s*)"((?:@[\w.-]+\/)?\w[\w.:-]*)[^"]*"[;)]/gm;
        for (const [, library] of Deno.readTextFileSync(url).matchAll(specifiers)) imported.add(library);
      } else if (name !== "built/") {
        visit(url, Array.from(Deno.readDirSync(url), (entry) => entry.name + (entry.isDirectory ? "/" : "")));
      }
    }
  })(ROOT, ["core/", "plugins/"]);
  assert.deepEqual([...imported].sort(), [...new Set(["tk", ...USES.flatMap(([libraries]) => libraries)])].sort());
});
