import assert from "node:assert/strict";
import { output, tk } from "../../../support/tk.ts";

const lines = (...all) => all.map((line) => `${line}\n`).join("");

const TABLES = {
  "a gap": [lines("t    wind  rain", "1    3.5   0.5", "2          6.0"), "t,wind,rain\n1,3.5,0.5\n2,,6.0\n"],
  "a gap between single spaces": [lines("x y z", "1 2 3", "4   6"), "x,y,z\n1,2,3\n4,,6\n"],
  "spaces in names and cells": [
    lines("Port name     Tide (m)", "Old Harbour        2.5", "Bø                10.0"),
    "Port name,Tide (m)\nOld Harbour,2.5\nBø,10.0\n",
  ],
  "spaces in cells that line up": [
    lines("at                cm", "2024-04-01 10:00  41", "2024-04-01 11:00  44"),
    "at,cm\n2024-04-01 10:00,41\n2024-04-01 11:00,44\n",
  ],
  "R's print": [lines("         kg  n", "Red fox 6.5 12", "Stoat   0.3  4"), ",kg,n\nRed fox,6.5,12\nStoat,0.3,4\n"],
  "a title and comments": [
    lines("# gauge 4", "Tides, in May", "", "t    wind  rain", "1          0.5", "# reset", "2    1.5   6.0"),
    "t,wind,rain\n1,,0.5\n2,1.5,6.0\n",
  ],
  "psql": [lines(" id | tree ", "----+------", "  1 | a|b", "  2 | ", "(2 rows)", ""), "id,tree\n1,a|b\n2,\n"],
  "psql with one column": [lines(" id ", "----", "  1", "(1 row)"), "id\n1\n"],
  "MySQL": [
    lines(
      "+----+------+",
      "| id | tree |",
      "+----+------+",
      "|  1 | ash  |",
      "+----+------+",
      "1 row in set (0.01 sec)",
    ),
    "id,tree\n1,ash\n",
  ],
  "a box": [
    lines("┌────┬──────┐", "│ id │ tree │", "├────┼──────┤", "│ 1  │ ash  │", "└────┴──────┘"),
    "id,tree\n1,ash\n",
  ],
  "Markdown": [lines("| id | tree |", "|--:|---|", "| 1 | ash |"), "id,tree\n1,ash\n"],
  "dashes under the names": [lines("id  tree", "--  -------", "1   red oak", "2   ash"), "id,tree\n1,red oak\n2,ash\n"],
};

for (const [name, [text, table]] of Object.entries(TABLES)) {
  Deno.test(`an aligned table is cut into its cells: ${name}`, async () => {
    const { stdout, stderr } = await tk(["cat"], text);
    assert.equal(stdout, table);
    assert.match(stderr, /-d aligned/);
    const bytes = Array.from(new TextEncoder().encode(text.replaceAll("\n", "\r\n")), (byte) => Uint8Array.of(byte));
    const asked = await tk(["cat", "-d", "aligned"], bytes);
    assert.equal(asked.stdout, table);
    assert.doesNotMatch(asked.stderr, /-d aligned/);
  });
}

Deno.test("prose with double spaces is one column", async () => {
  const text = lines("note", "Hello there.  How are you", "Fine.  Thanks a lot", "Good.  Bye");
  assert.deepEqual(await tk(["cat"], text).then(({ stdout, stderr }) => [stdout, stderr]), [text, ""]);
});

Deno.test("a gap past the sample names -d aligned, which reads it, and values that outgrow their column", async () => {
  const text = `t    wind  rain\n${"1    3.5   0.5\n".repeat(9000)}2          6.0\n1234567 12345.5 7\n`;
  assert.match((await tk(["cat"], text)).stderr, /line 9002: .*-d aligned/);
  assert.equal(await output(["tail", "-n", "2", "-d", "aligned"], text), "t,wind,rain\n2,,6.0\n1234567,12345.5,7\n");
});

Deno.test("lines keep their numbers, and a rule is no blank row", async () => {
  const text = lines(" id | kg ", "----+----", "  1 | 2", "  2 | 3", "  3 | x", "  4 | 5");
  assert.match((await tk(["filter", "kg > 1"], text)).stderr, /line 5, column "kg"/);
  assert.equal(await output(["count", "--blank-rows", "stop"], text), "4\n");
});

Deno.test("--widths counts characters, and refuses what lies past the last column", async () => {
  assert.equal(await output(["cat", "--widths", "2,3"], "idfor\n01été\n02\n"), "id,for\n01,été\n02,\n");
  assert.match((await tk(["cat", "--widths", "2,3"], "idfor\n01abcd\n")).stderr, /line 2: This row has 3 cells/);
  assert.equal((await tk(["cat", "--widths", "2,x"], "a\n")).status, 2);
});
