import assert from "node:assert/strict";
import { asWorkbook, zipOf } from "../../support/layouts.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const sniff = async (input, ...args) => JSON.parse(await output(["sniff", ...args], input));

/** The words that a shell makes of `options`. */
function wordsOf(options) {
  const { stdout } = new Deno.Command("sh", { args: ["-c", `printf '%s\\n' ${options}`] }).outputSync();
  return new TextDecoder().decode(stdout).split("\n").slice(0, -1);
}

Deno.test("the options that sniff prints give the same table, and no message", async () => {
  for (
    const input of [
      "Stock\r\n\r\nitem;price\r\ntea;3,50\r\n",
      "# made by hand\na, b\n1, 2\n# and more\n",
      "x  y\n1  2\n",
      "'a','b'\n'x,y',2\n",
      'shop,post\nnorth,="0417"\n',
      "old\tit's $new\ng1\t10\t13\ng2\t4\t8\n",
      "Tides in May\nt    wind  rain\n1          0.5\n2    1.5   6.0\n",
      "price\n12,50\n13,75\n",
      "1,2\n5,4\n",
      Uint8Array.from("a,b\nCaf\xe9,1\n", (character) => character.charCodeAt(0)),
      await asWorkbook("Sales\ntown,n\nAlby,1\n"),
      await zipOf({ "-a $b.csv": "Stock\nitem;n\ntea;3\n" }),
    ]
  ) {
    const { options } = await sniff(input), { stdout, stderr } = await tk(["cat", ...wordsOf(options)], input);
    assert.deepEqual([stdout, stderr], [await output(["cat"], input), ""], options);
  }
});

Deno.test("sniff shows units, a repeated header and a long file's footer", async () => {
  const text = `k,v\n,kg\n${"a,1\n".repeat(40)}k,v\n${"a,1\n".repeat(30_000)}Total,9\n`;
  const { messages } = await withFiles({ "t.csv": text }, (folder) => sniff("", `${folder}/t.csv`));
  assert.deepEqual(messages.map((message) => /--skip\S+/.exec(message)[0]), [
    "--skip-after-header",
    "--skip-repeated-headers",
    "--skip-footer",
  ]);
});

Deno.test("sniff lists a workbook's sheets and a zip's members", async () => {
  const { sheets, names } = await sniff(await asWorkbook("town,n\nAlby,1\n"));
  assert.deepEqual([sheets, names], [["Ann's"], ["town", "n"]]);
  const zip = await zipOf({ "x.csv": "a\n1\n", "y.tsv": "b\tc\n2\t3\n" });
  assert.deepEqual(await sniff(zip), { format: "zip", members: ["x.csv", "y.tsv"] });
  assert.deepEqual((await sniff(zip, "--member", "y.tsv")).names, ["b", "c"]);
});

Deno.test("sniff tells of a quote that is never closed", async () => {
  for (const text of ['a,"b\n1,2\n', 'a,b\n1,"2\n3,4\n', `a,"b\n${"1,2\n".repeat(1_500_000)}`]) {
    const { columns, messages } = await sniff(text);
    assert.equal(columns, 2);
    assert.match(messages.join(), /never closed/);
  }
});
