import assert from "node:assert/strict";
import { asText, asWorkbook, follow } from "../../../support/layouts.ts";
import { output, tk, withFiles } from "../../../support/tk.ts";

const STATEMENT = "day,payee,amount\n2024-02-01,Baker,-4.5\n2024-02-03,Wages,900\n2024-02-07,Rent,-640\n";

for (const [holder, save] of Object.entries({ text: asText, workbook: asWorkbook })) {
  Deno.test(`${holder}: the header is found under a preamble`, async () => {
    const years = "area,crop,2021,2022,2023\nHills,Rye,51,55,60\nMarsh,Rye,70,72,69\n";
    for (
      const [preamble, table] of [
        ["Source,Crop census\n\nRevised,2024-01-05\n\n", years],
        ["Crop census,,,,\n", years],
        ["Branch: 17,From: 1 Feb,To: 29 Feb\n", STATEMENT],
        ["Account,4711,EUR\n", STATEMENT],
        ["Account,Currency,Holder\n4711,EUR,Ann\n\n", STATEMENT],
        [`${"Gain,2\n".repeat(7)}\n`, STATEMENT],
        ["Members\n", "name,town,role\nAnn,Oslo,chair\n"],
      ]
    ) {
      const { stdout, stderr } = await tk(["cat"], await save(preamble + table));
      assert.equal(stdout, table, preamble);
      assert.match(stderr, new RegExp(`^tk: stdin, line 1: Skipped ${preamble.split("\n").length - 1} line[^\n]*\n$`));
    }
  });

  Deno.test(`${holder}: a doubt about the header names an option that settles it`, async () => {
    const [header, ...records] = STATEMENT.split(/(?<=\n)/), body = records.join("");
    for (
      const [saved, option, table] of [
        [body, /--no-header/, body],
        ["ann@a.example,Ann\nbo@b.example,Bo\n", /--no-header/, "ann@a.example,Ann\nbo@b.example,Bo\n"],
        [`${header},,EUR\n${body}`, /--skip-after-header \d/, STATEMENT],
        [`${header}date,text,number\nUTC,,EUR\n${body}`, /--skip-after-header \d/, STATEMENT],
        [`${header}2024-01-31,Opening balance,50\n${body}`, /--skip-after-header \d/, STATEMENT],
        ["t,flow\ns,l/s\n1,3.5\n", /--header-rows \d/, "t s,flow l/s\n1,3.5\n"],
        [
          "town,Sold,Sold\n,2022,2023\nAlby,1,5\nBrill,7,2\n",
          /--header-rows \d/,
          "town,Sold 2022,Sold 2023\nAlby,1,5\nBrill,7,2\n",
        ],
        [",In,,Out,\ntown,a,b,a,b\nAlby,1,9,3,4\n", /--header-rows \d/, "town,In a,In b,Out a,Out b\nAlby,1,9,3,4\n"],
        [`Holder,Ann,Oslo\nAccount,4711,EUR\n${STATEMENT}`, /--skip-lines \d/, STATEMENT],
        [STATEMENT + STATEMENT, /--skip-repeated-headers/, STATEMENT + body],
      ]
    ) assert.deepEqual(await follow(option, await save(saved)), [table, ""], saved);
  });

  Deno.test(`${holder}: a clean start gives no message`, async () => {
    for (
      const table of [
        STATEMENT,
        "team,2023,2024\nreds,1,2\nblues,2000,2010\n",
        "town,2023\nAlby,12\nBrill,15\n",
        "sample,400,450,500\na,0.1,0.3,0.2\nb,0.5,0.2,0.4\n",
        "area,2024-01-31,2024-02-29\nHills,1,2\nMarsh,5,1\n",
        ",0,1\n0,0.5,0.25\n1,0.1,0.75\n",
        "name,age,kg\nAnn,NA,unknown\nBo,3,15\nCy,4,17\n",
        "word\nword\nverb\n",
      ]
    ) {
      assert.deepEqual(await tk(["cat"], await save(table)).then(({ stdout, stderr }) => [stdout, stderr]), [
        table,
        "",
      ]);
    }
  });

  Deno.test(`${holder}: what is given about the header is not doubted`, async () => {
    const units = await save("t,flow\ns,l/s\n1,3.5\n");
    for (const given of [["--header-rows", "1"], ["--skip-after-header", "0"]]) {
      assert.deepEqual(await tk(["count", ...given], units).then(({ stdout, stderr }) => [stdout, stderr]), [
        "2\n",
        "",
      ]);
    }
    assert.equal(await output(["cat", "--header-rows", "2", "--fields", "a,b"], units), "a,b\n1,3.5\n");
    assert.equal(
      await output(["cat", "--header-rows", "2"], await save("Sold,,\na,b,c\n1,2,7\n")),
      "Sold a,Sold b,Sold c\n1,2,7\n",
    );
    assert.equal((await tk(["cat", "--header-rows", "2", "--no-header"], units)).status, 2);
  });

  Deno.test(`${holder}: a repeated header takes its units along, and only there`, async () => {
    const saved = await save("t,v\ns,m\n1,2\ns,m\nt,v\ns,m\n3,4\n");
    assert.equal(
      await output(["cat", "--skip-repeated-headers", "--skip-after-header", "1"], saved),
      "t,v\n1,2\ns,m\n3,4\n",
    );
  });
}

Deno.test("a table of its own above a wider one is not skipped", async () => {
  const { status, stderr } = await tk(
    ["cat"],
    `id,kind,n\n1,a,5\n2,b,6\n\nday,payee,amount,fee\n2024-02-01,Baker,4,0\n`,
  );
  assert.equal(status, 1);
  assert.doesNotMatch(stderr, /Skipped/);
});

Deno.test("count says when the first row is far too narrow to be the header", async () => {
  assert.deepEqual(await follow(/--skip-lines \d and --no-header/, "Gauge 4\n1,2,3\n7,5,6\n"), ["1,2,3\n7,5,6\n", ""]);
  assert.match((await tk(["count"], "Gauge 4\n1,2,3\n7,5,6\n")).stderr, /The first row has 1 cell/);
});

Deno.test("R's row names are a first column with no name", async () => {
  for (
    const [text, first] of [
      ["old\tnew\ng1\t10\t13\ng2\t4\t8\n", ["g1", "g2"]],
      ['"old" "new"\n"1" 10 13\n"2" 4 8\n', ["1", "2"]],
      ["old;new\ng1;10;13\ng2;4;8\n", ["g1", "g2"]],
    ]
  ) {
    const { stdout, stderr } = await tk(["cat"], text);
    assert.equal(stdout, `,old,new\n${first[0]},10,13\n${first[1]},4,8\n`);
    assert.match(stderr, /row names/);
    assert.equal((await tk(["check"], text)).status, 1);
  }
  for (const damaged of ["item,price\ntea,3,50\njam,4,20\n", "a\tb\nx\t1\t2\nx\t3\t4\n"]) {
    assert.equal((await tk(["cat"], damaged)).status, 1, damaged);
  }
});

Deno.test("a repeated header is found far down, after a byte-order mark, and never inside a cell", async () => {
  const records = "10,20\n".repeat(100_000);
  for (const header of ["a,b", "first,second"]) {
    const text = `${header}\n${records}1,"x\n${header}\ny"\n\ufeff${header}\n${records}`;
    for (const command of ["count", "cat"]) {
      assert.match((await tk([command], text)).stderr, /^tk: stdin, line 100005: This row repeats the header[^\n]*\n$/);
    }
    assert.equal(await output(["count", "--skip-repeated-headers"], text), "200001\n");
  }
});

Deno.test("in a name, a no-break space is a space", async () => {
  assert.equal(await output(["select", "unit cost"], "item,unit\u00a0cost\nink,3\n"), "unit\u00a0cost\n3\n");
  assert.equal(await output(["filter", "`a b` > 1"], "a\u202fb\n1\n2\n"), "a\u202fb\n2\n");
});

Deno.test("join does not take rows from the other table for the input's sake", async () => {
  await withFiles({ "other.csv": "k,name\na,Ann\nb,Bo\n" }, async (folder) => {
    const args = ["join", `${folder}/other.csv`, "--on", "k", "--skip-footer", "1", "--skip-after-header", "1"];
    assert.equal(await output(args, "k,v\n,kg\na,1\nb,2\nTotal,3\n"), "k,v,name\na,1,Ann\nb,2,Bo\n");
  });
});
