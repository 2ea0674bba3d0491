import assert from "node:assert/strict";
import { output, tk, withFiles } from "../../support/tk.ts";

const binary = (code) => ["--out-binary", code], typed = (type, to) => ["--types", `a=${type}`, "--to", to];

Deno.test("a value that the output cannot hold is announced at its line, once", async () => {
  const changed = [
    ["9007199254740993", binary("d"), "more digits than a float64"],
    ["3.14159265358979323846", binary("d"), "more digits than a float64"],
    ["16777217", binary("f"), "more digits than a float32"],
    ["1e-60", binary("f"), "out of the range of a float32"],
    ["16777217", typed("float32", "parquet"), "more digits than a float32"],
    ["1e400", typed("float", "parquet"), "out of the range of a float64"],
    ["1e-400", typed("float", "arrow"), "out of the range of a float64"],
    ...[binary("t"), typed("time", "parquet"), typed("time", "jsonl"), typed("time", "xlsx")]
      .map((args) => ["2024-01-02T03:04:05.123456789Z", args, "finer than the microseconds"]),
  ];
  for (const [cell, args, message] of changed) {
    const { status, stderr } = await tk(["cat", ...args], `a\n${cell}\n${cell}\n`);
    assert.match(stderr, new RegExp(`^tk: stdin, line 2, column "a": "${cell}" .*${message}.*\n$`));
    assert.equal(status, 0);
  }
});

Deno.test("a value that the output holds, or was asked to round, gives no message", async () => {
  const kept = [
    ["0.1\n9007199254740992\n0.10000000000000001\n1e308\n0.000000\n0e-400\ninf\n100000000000000000000000", binary("d")],
    ["0.1\n3.14159265358979\n16777216\nnan", binary("f")],
    ["2024-01-02T03:04:05.123456000Z", binary("t")],
  ];
  for (const [cells, args] of kept) assert.equal((await tk(["cat", ...args], `a\n${cells}\n`)).stderr, "");
});

Deno.test("a 64-bit integer from a typed format is announced too", () =>
  withFiles({}, async (folder) => {
    await output(["cat", "--types", "a=int", "-o", `${folder}/a.parquet`], "a\n1\n9007199254740993\n");
    assert.match((await tk(["cat", `${folder}/a.parquet`, ...binary("d")])).stderr, /record 2.*9007199254740993/);
  }));
