import assert from "node:assert/strict";
import { output, tk } from "../../support/tk.ts";

const convert = (from, to, text, ...args) => output(["cat", "--from", from, "--to", to, ...args], text);

async function refusal(from, to, text) {
  const { status, stderr } = await tk(["cat", "--from", from, "--to", to], text);
  assert.equal(status, 1, text);
  return stderr;
}

Deno.test("RDB has comments only above the data, typed columns and no quoting", async () => {
  const text = '# a\tb\n  # c\n\nstar, name\tmag\tseen\n10S< a name\t5n\t20d\n"Vega\t0.030\t2020-01-01\n#2\t\tx\n';
  const expected =
    '{"star, name":"\\"Vega","mag":0.030,"seen":"2020-01-01"}\n{"star, name":"#2","mag":null,"seen":"x"}\n';
  assert.equal(await convert("rdb", "jsonl", text), expected);
  assert.equal(await convert("rdb", "jsonl", [...text.replaceAll("\n", "\r\n")]), expected);
  assert.equal(await convert("rdb", "rdb", "a\tb\n3s\tn\nx\t1.0\n"), "a\tb\nS\tN\nx\t1.0\n");
  assert.equal(await convert("rdb", "csv", "a\nS"), "a\n");
});

Deno.test("RDB refuses what it cannot read or hold", async () => {
  assert.match(await refusal("rdb", "csv", "#\na\tb\nVega\t1\n"), /line 3: Expected a type, found "Vega"/);
  assert.match(await refusal("rdb", "csv", "a\tb\n1\t2\n"), /line 2: Expected a type/);
  assert.match(await refusal("rdb", "json", "#\na\nN\n1\nIce\n"), /line 5, column "a"/);
  assert.match(await refusal("csv", "rdb", 'a,b\n1,"x\ty"\n'), /line 2, column "b": RDB cannot hold a tab/);
});

Deno.test("XML keeps every cell on the way out and in", async () => {
  const csv = 'a,<b>\n"x<y & ""z""]]>", \n"1\r\n2",é\n"",\n';
  const xml = await convert("csv", "xml", csv);
  assert.ok(xml.includes("<line><value>a</value><value>&lt;b&gt;</value></line>"));
  assert.equal(await convert("xml", "csv", [...xml]), csv);
  const spelled = "<csvFile><!-- c --><line><value>&#65;<![CDATA[<]]></value><value/></line></csvFile>";
  assert.equal(await convert("xml", "jsonl", spelled, "--no-header"), '{"1":"A<","2":""}\n');
});

Deno.test("XML refuses other shapes, entities and control characters", async () => {
  const inTable = (text) => `<csvFile><line><value>a</value></line>\n${text}</csvFile>`;
  assert.match(await refusal("xml", "csv", inTable("<row/>")), /line 2: Expected <line>/);
  assert.match(await refusal("xml", "csv", inTable("<line>x</line>")), /line 2: The text "x"/);
  assert.match(
    await refusal("xml", "csv", inTable("<line><value/><value>2</value></line>")),
    /line 2: This line has 2/,
  );
  assert.match(await refusal("xml", "csv", "<csvFile><line>"), /unclosed tag/);
  const entity = `<!DOCTYPE csvFile [<!ENTITY e "x">]>${inTable("<line><value>&e;</value></line>")}`;
  assert.match(await refusal("xml", "csv", entity), /line 2: Bad XML: undefined entity/);
  assert.match(await refusal("csv", "xml", "a\nx\x01\n"), /line 2, column "a": XML cannot hold/);
});

Deno.test("XML skips or keeps a long line when told to", async () => {
  const line = (...cells) => `<line>${cells.map((cell) => `<value>${cell}</value>`).join("")}</line>\n`;
  const xml = `<csvFile>${line("a")}${line(1)}${line(2, 3)}${line(4)}</csvFile>`;
  const read = (onError) => tk(["cat", "--from", "xml", "--on-error", onError], xml);
  assert.equal((await read("fail")).stdout, "a\n1\n");
  assert.equal((await read("keep")).stdout, 'a\n1\n"2,3"\n4\n');
  const { stdout, stderr } = await read("skip");
  assert.equal(stdout, "a\n1\n4\n");
  assert.match(stderr, /line 3: .*skipped\n.*Skipped 1 bad row/);
});

Deno.test("Markdown and HTML keep text as text", async () => {
  const csv = 'a_b,n\n"<i>|*x* [l](u) _y_ &lt; \\\n2",R&D\n';
  assert.equal(
    await convert("csv", "md", csv),
    "| a_b | n |\n| --- | --- |\n| &lt;i&gt;\\|\\*x\\* \\[l\\](u) \\_y\\_ &amp;lt; \\\\<br>2 | R&D |\n",
  );
  assert.ok(
    (await convert("csv", "html", csv)).includes("<td>&lt;i&gt;|*x* [l](u) _y_ &amp;lt; \\<br>2</td><td>R&amp;D</td>"),
  );
});

const LIST_HEADER = "URL,Title,Selection,Folder,Timestamp";

Deno.test("a reading list keeps the last entry of a URL, at that entry's place, and says so", async () => {
  const text =
    `${LIST_HEADER}\nhttp://a.test/,Old,,Unread,1\nhttp://b.test/,B,,Starred,2\nhttp://a.test/,New,,Unread,3\n`;
  const { stdout, stderr } = await tk(["cat", "--from", "reading-list"], text);
  assert.equal(stdout, `${LIST_HEADER}\nhttp://b.test/,B,,Archive,2\nhttp://a.test/,New,,Unread,3\n`);
  assert.match(stderr, /same URL: 1\n.*Archive.*: 1\n/);
});

Deno.test("a reading list is written with its exact header, from columns found by name", async () => {
  const { stdout, stderr } = await tk(["cat", "--to", "reading-list"], "title,url,stars\nA,http://a.test/,5\n");
  assert.equal(stdout, `${LIST_HEADER}\r\nhttp://a.test/,A,,Archive,\r\n`);
  assert.match(stderr, /no place for "stars"/);
  assert.match(await refusal("csv", "reading-list", "URL\n/page\n"), /line 2, column "URL": Expected an absolute URL/);
  assert.match(await refusal("reading-list", "csv", "a\n1\n"), /needs a column named URL/);
});

Deno.test("a first RDB record that looks like Excel's sep= line is a record", async () => {
  assert.equal(await output(["cat", "--from", "rdb"], "a\nS\nsep=;\nx\n"), "a\nsep=;\nx\n");
});

Deno.test("RDB refuses names that would not be read back as its header", async () => {
  for (const record of ['{"#a":1}', '{"\ufeffa":1}', '{" ":1,"":2}']) {
    const { status, stderr } = await tk(["cat", "--from", "jsonl", "--to", "rdb"], record);
    assert.match(stderr, /RDB cannot hold the name/);
    assert.equal(status, 1);
  }
});

Deno.test("a very long cell is escaped as its short parts are", async () => {
  const part = 'a_b _c_ <d> &amp; & "e"\r\n|é😀 ', cell = (text) => `x\n"${text.replaceAll('"', '""')}"\n`;
  for (const format of ["html", "markdown", "xml"]) {
    const written = (times) => output(["cat", "--to", format], cell(`START ${part.repeat(times)}END`));
    const [before, escaped, after] = (await written(1)).split(/(?<=START )|(?=END)/);
    assert.ok(await written(9000) === before + escaped.repeat(9000) + after, format);
  }
});
