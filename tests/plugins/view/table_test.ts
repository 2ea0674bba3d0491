import assert from "node:assert/strict";
import fc from "fast-check";
import stringWidth from "string-width";
import { runCommandLine } from "../../../core/cli/main.ts";
import { Batch, bytesSource, RecordStream, textSchema } from "../../../core/mod.ts";
import { PLUGINS } from "../../../main.ts";
import table from "../../../plugins/view/table.ts";
import { output, tk } from "../../support/tk.ts";

const show = (csv, ...args) => output(["cat", "--to", "table", ...args], csv);

async function onTerminal(args, csv, color = false) {
  let text = "";
  await runCommandLine(args, PLUGINS, {
    input: () => bytesSource(csv),
    output: { write: (chunk) => void (text += new TextDecoder().decode(chunk)), close() {}, abort() {} },
    error: assert.fail,
    screen: { isTerminal: true, width: 12, color },
  });
  return text;
}

Deno.test("wide characters take two cells, and numbers go to the right", async () => {
  assert.equal(
    await show("city,n\n東京,1.5\n👨‍👩‍👧,100\ne\u0301,\nOslo,7\n"),
    "city    n\n────  ───\n東京  1.5\n👨‍👩‍👧    100\ne\u0301\nOslo    7\n",
  );
});

Deno.test("control characters are spelled out, in names too", async () => {
  const shown = await show('a\x07,b\n"\x1b[2J\n\u009b\u202e",x\n');
  assert.match(shown, /^a\\u0007 +b\n.*\n\\u001b\[2J\\n\\u009b\\u202e {2}x\n$/);
});

Deno.test("text gives way before a number does, and columns left out are mentioned", async () => {
  const csv = "note,id,more\nthe quick brown fox,1234567890123,x\n";
  assert.equal((await show(csv, "--width", "30")).split("\n")[2], "the quic…  1234567890123  x");
  const { stdout, stderr } = await tk(["cat", "--to", "table", "--width", "26"], csv);
  assert.equal(stdout.split("\n")[2], "the qui…  1234567890123  …");
  assert.match(stderr, /1 of 3 columns did not fit/);
});

Deno.test("no line is wider than the width", () => {
  const cell = fc.string({ unit: fc.constantFrom("a", "1", " ", "東", "👍🏽", "é", "\n"), maxLength: 30 });
  const grids = fc.integer({ min: 1, max: 6 }).chain((n) =>
    fc.array(fc.array(cell, { minLength: n, maxLength: n }), { minLength: 1 })
  );
  return fc.assert(
    fc.asyncProperty(grids, fc.integer({ min: 4, max: 60 }), async ([names, ...rows], width) => {
      const text = (await Array.fromAsync(table.write(RecordStream.fromRows(textSchema(names), rows), { width }))).join(
        "",
      );
      for (const line of text.split("\n")) assert.ok(stringWidth(line) <= width, line);
    }),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("each batch is shown as it comes, under a new header if a column must widen", async () => {
  const schema = textSchema(["n"]), batches = ["1", "2", "100"].map((cell) => Batch.of(schema, [[cell]]));
  const pieces = await Array.fromAsync(table.write(new RecordStream(schema, batches), {}));
  assert.deepEqual(pieces, ["n\n─\n", "1\n", "2\n", "\n  n\n───\n", "100\n"]);
});

Deno.test("a terminal gets a table, unless the call asks for something else", async () => {
  const csv = "a,b\nabcdefghijkl,2\n";
  assert.equal(await onTerminal(["cat"], csv), "a          b\n─────────  ─\nabcdefgh…  2\n");
  assert.equal((await onTerminal(["cat"], csv, true)).split("\n")[0], "\x1b[1ma          b\x1b[0m");
  assert.equal(await onTerminal(["cat", "--to", "csv"], csv), csv);
  assert.equal(await onTerminal(["cat", "--out-delimiter", ";"], csv), csv.replaceAll(",", ";"));
  assert.equal(await onTerminal(["csv-shuffle", "--fields", "a,b", "--output-fields", "b,a"], "1,2\n"), "2,1\n");
});
