import assert from "node:assert/strict";
import { output } from "../../support/tk.ts";
import { assertResults, table } from "./support.ts";

Deno.test("split gives a list", () => {
  assertResults({
    'split(x, ";")': '["a","b\\"",""]|[]|["ab"]',
    'len(split(x, ";"))': "3|0|1",
    'split(x, ";")[1]': 'b"||',
    '"a" in split(x, ";")': "true|false|false",
  }, table({ x: ['a;b";', "", "ab"] }));
});

Deno.test("the pieces of a cell keep its column's decimal comma", async () => {
  const args = ["map", 'l = split(p, "|"); a = l[0] * 2; b = split(p, "|")[1] * 2', "--decimal", ","];
  assert.equal(await output([...args, "then", "select", "a,b"], "k;p\nx;1,5|1.200\n"), "a,b\n3,2400\n");
});

Deno.test("digests are those of the cell as it is written", () => {
  assertResults({
    "md5(x)": "900150983cd24fb0d6963f7d28e17f72|d41d8cd98f00b204e9800998ecf8427e|66ddcd97cfdeabb2f6fb8a999b4bc76f",
    "left(sha256(x), 16)": "ba7816bf8f01cfea|e3b0c44298fc1c14|4a99557e4033c353",
  }, table({ x: ["abc", "", "é"] }));
});
