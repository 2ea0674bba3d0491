import assert from "node:assert/strict";
import fc from "fast-check";
import { bytesSource, readCsv } from "../../../../core/mod.ts";
import { asText, asWorkbook, follow } from "../../../support/layouts.ts";
import { threadingOf } from "../../../support/threads.ts";
import { output, tk, withFiles } from "../../../support/tk.ts";

const HEADER = "day,payee,amount\n", RECORDS = "2024-02-01,Baker,-4.5\n2024-02-03,Wages,900\n2024-02-07,Rent,-640\n";
const STATEMENT = HEADER + RECORDS;

for (const [holder, save] of Object.entries({ text: asText, workbook: asWorkbook })) {
  Deno.test(`${holder}: a footer is told, with the count that drops it`, async () => {
    for (
      const footer of [
        "Total,,255.5\n",
        "Card Total,,1\n",
        ",Summe,255.5\n",
        ",,255.5\n",
        "2024-02-29,Closing balance,3000\n",
        "Number of rows,3,\n",
        "\nOpening balance,,10\nClosing balance,,265.5\n\nThis is no advice.\nPrinted 2024-03-01\n",
        "Source: the ledger,,\n",
      ]
    ) {
      for (const table of [STATEMENT, HEADER + RECORDS.repeat(1500)]) {
        const saved = await save(table + footer);
        assert.deepEqual(await follow(/--skip-footer \d/, saved), [table, ""], footer);
        const line = table.split("\n").length + Number(footer[0] === "\n");
        assert.match((await tk(["count"], saved)).stderr, new RegExp(`line ${line}: .*--skip-footer`));
      }
    }
  });

  Deno.test(`${holder}: a last record that only resembles a footer gives no message`, async () => {
    for (
      const table of [
        "film,gross\nUp,1\nCars,5\nTotal Recall,7\n",
        "name,qty\nAnn,1\nBo,2\nAna Lima,\n",
        "a,b\n1,2\n3,4\n,5\n",
        "group,n\nmen,1\nTotal,4\nwomen,2\nTotal,9\n",
        `${STATEMENT}2024-02-09,TOTAL,-45\n`,
        `${STATEMENT}2024-02-09,New Balance,-80\n`,
        "who,id,from,amount\nme,,,\n,1,App balance,5\n,2,Card,6\n",
      ]
    ) assert.equal((await tk(["cat"], await save(table))).stderr, "", table);
    assert.equal((await tk(["cat", "--skip-footer", "0"], await save(`${STATEMENT}Total,,1\n`))).stderr, "");
  });

  Deno.test(`${holder}: the footer is that of the table which a blank row ends`, async () => {
    const saved = await save(`${STATEMENT}Total,,255.5\n\n${RECORDS}`), stop = ["cat", "--blank-rows", "stop"];
    assert.match((await tk(stop, saved)).stderr, /line 5: .*--skip-footer 1/);
    assert.equal(await output([...stop, "--skip-footer", "1"], saved), STATEMENT);
  });
}

Deno.test("prose in a long last cell is no footer", async () => {
  const cell = `"${"1,2,3\n".repeat(20_000)}\nSource: a letter\nTotal,,9\nThe end"`;
  assert.equal((await tk(["count"], `${STATEMENT}2024-02-09,${cell},5\n`)).stderr, "");
});

Deno.test("a skipped footer gives no type to a sheet's column", async () => {
  const saved = await asWorkbook("id,n\n1,5\n2,6\nTotal,11\n");
  assert.equal(await output(["tail", "-n", "1", "--skip-footer", "1", "--to", "jsonl"], saved), '{"id":2,"n":6}\n');
});

Deno.test("a footer is told before its cells end the run", async () => {
  const { status, stderr } = await tk(["group", "", "sum(n)"], "n,k\n1,a\n2,b\nEnd of report,\n");
  assert.equal(status, 1);
  assert.match(stderr, /^tk: stdin, line 4: .*--skip-footer 1/);
});

Deno.test("--skip-footer counts records, wherever the chunks end, and refuses nothing in them", async () => {
  const record = fc.constantFrom("1,2\n", '"a\n\nb",3\n', "4,5\n\n", '6,"x,""y"""\n'),
    body = fc.array(record, { maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(
      body,
      fc.integer({ min: 0, max: 3 }),
      fc.integer({ min: 1, max: 9000 }),
      fc.nat(1),
      async (last, count, size, isLong) => {
        const records = [...Array(isLong * 2000).fill('7,"8\n9"\n'), ...last], footer = Array(count).fill("a,b,c\n");
        const bytes = new TextEncoder().encode(`x,y\n${[...records, ...footer].join("")}`),
          step = isLong ? size + 500 : size % 7 + 1;
        const chunks = Array.from(
          { length: Math.ceil(bytes.length / step) },
          (_, at) => bytes.subarray(at * step, (at + 1) * step),
        );
        const expected = await output(["cat"], `x,y\n${records.join("")}`);
        assert.equal(
          await output(["cat", "-d", ",", "--skip-lines", "0", "--skip-footer", `${count}`], chunks),
          expected,
        );
      },
    ),
    { seed: 1, numRuns: 60 },
  );
  assert.equal(await output(["cat", "--skip-footer", "9"], STATEMENT), HEADER);
});

Deno.test("a live record comes out once the footer's length of records has followed it", async () => {
  async function* live() {
    yield "k,v\na,1\nb,2\n";
    await new Promise(() => {});
  }
  const { first } = await (await readCsv(bytesSource(live()), { skipFooter: 1 })).peek();
  assert.deepEqual([...first.rows()], [{ k: "a", v: "1" }]);
});

Deno.test("threads and shards change nothing about a footer or a repeated header", async () => {
  const body = RECORDS.repeat(2000), footer = "Subtotal,,1\nTotal,,2\nClosing balance,,3\n";
  await withFiles({ "a.csv": HEADER + body + footer, "b.csv": HEADER + body + HEADER + body }, async (folder) => {
    for (
      const [file, options, message] of [
        ["a.csv", [], /line 6002: The last 3 rows/],
        ["a.csv", ["--skip-footer", "3"], /^$/],
        ["b.csv", [], /line 6002: This row repeats/],
        ["b.csv", ["--skip-repeated-headers"], /^$/],
      ]
    ) {
      for (const command of [["count"], ["cat"], ["frequency", "payee"]]) {
        const args = [...command, `${folder}/${file}`, ...options], alone = await tk(args);
        assert.match(alone.stderr, message);
        assert.deepEqual(await tk([...args, "--threads", "3"], "", undefined, threadingOf(9000)), alone);
      }
    }
    const shards = ["1/2", "2/2"].map((shard) =>
      output(["count", `${folder}/a.csv`, "--skip-footer", "3", "--shard", shard])
    );
    assert.deepEqual(await Promise.all(shards), ["3000\n", "3000\n"]);
  });
});

Deno.test("NULs after the last row are ignored aloud, and NULs between rows stay", async () => {
  const padding = "\0".repeat(300_000);
  for (const text of ["t,v\n1,5\n", "t,v\n1,5", `t,v\n${"1,5\n".repeat(50_000)}`]) {
    const { stdout, stderr } = await tk(["cat"], text + padding);
    assert.equal(stdout, `${text.trimEnd()}\n`);
    assert.match(stderr, /^tk: stdin: Ignored 300000 NUL bytes[^\n]*\n$/);
  }
  const chunks = ["t,v\n1,a", "\0\0", "\0", "b\0", "c\n"];
  assert.equal(await output(["cat", "--encoding", "utf-8"], chunks), chunks.join(""));
});
