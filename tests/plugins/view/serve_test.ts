import assert from "node:assert/strict";
import { Site } from "../../../plugins/view/serve/site.ts";
import { startTk } from "../../support/executable.ts";
import { output, withFiles } from "../../support/tk.ts";

async function serving(args, stdin, use) {
  const child = startTk(["serve", "--port", "0", ...args], { stdout: "null" });
  const messages = child.stderr.pipeThrough(new TextDecoderStream()).getReader();
  try {
    await ReadableStream.from([new TextEncoder().encode(stdin)]).pipeTo(child.stdin);
    const { value } = await messages.read();
    assert.match(value, /http:\/\/127\.0\.0\.1:\d+\//);
    await use(/http:\S+/.exec(value)[0]);
  } finally {
    child.kill();
    await Promise.all([child.status, messages.cancel()]);
  }
}

const textAt = async (url) => await (await fetch(url)).text();

Deno.test("serve gives a page and downloads of one file as it now is, and nothing else", () =>
  withFiles(
    { "a.csv": "<b>,n\n<script>x</script>,1\n", "secret.csv": "s\n1\n" },
    (folder) =>
      serving([`${folder}/a.csv`], "", async (site) => {
        const page = await textAt(site);
        assert.match(page, /1 record, 2 columns/);
        assert.match(page, /<td>&#60;script&#62;x/);
        assert.doesNotMatch(page, /<script|<b>/);
        Deno.writeTextFileSync(`${folder}/a.csv`, "a,b\n1,2\n");
        for (const [, link] of page.matchAll(/href="(data\.\w+)"/g)) {
          const response = await fetch(site + link);
          assert.deepEqual([response.status, (await response.bytes()).length > 0], [200, true], link);
        }
        assert.equal(await textAt(`${site}data.json`), '[\n{"a":"1","b":"2"}\n]\n');
        assert.equal(await output(["cat"], await (await fetch(`${site}data.xlsx`)).bytes()), "a,b\n1,2\n");
        for (const path of ["secret.csv", "a.csv", "data.nope", "data.csv/..%2fsecret.csv"]) {
          const response = await fetch(site + path);
          await response.body.cancel();
          assert.equal(response.status, 404, path);
        }

        Deno.writeTextFileSync(`${folder}/a.csv`, `a,b\n${"1,2\n".repeat(200_000)}1,2,3\n`);
        await assert.rejects(textAt(`${site}data.csv`), "a download that fails must not look complete");
      }),
  ));

Deno.test("a pipe is held, so that it can be downloaded twice at once", () => {
  const csv = `n\n${Array.from({ length: 100_000 }, (_, n) => `${n}\n`).join("")}`;
  return serving([], csv, async (site) => {
    for (const text of await Promise.all([textAt(`${site}data.csv`), textAt(`${site}data.csv`)])) {
      assert.ok(text === csv);
    }
  });
});

Deno.test("a request for a name that is not the server's is refused", async () => {
  const isAnswered = async (listensOn, host) => {
    const site = new Site({ listensOn, hostNames: ["Lab.example"] });
    return (await site.answer(new Request("http://127.0.0.1/none", { headers: { host } }))).status !== 403;
  };
  for (const host of ["localhost:8000", "127.0.0.1", "[::1]:1", "lab.example"]) {
    assert.ok(await isAnswered("127.0.0.1", host), host);
  }
  for (const host of ["", "other.example", "localhost.other.example", "127.0.0.1.other.example", "192.0.2.1"]) {
    assert.ok(!await isAnswered("127.0.0.1", host), host);
  }
  assert.ok(await isAnswered("0.0.0.0", "192.0.2.1:8000"));
  assert.ok(!await isAnswered("0.0.0.0", "other.example:8000"));
});

Deno.test("a download keeps its file's name, and a long cell is cut between characters", () =>
  withFiles(
    { "名簿.csv": `a,b\n${"x".repeat(499)}😀,${"y".repeat(499)}e\u0301\n` },
    (folder) =>
      serving([`${folder}/名簿.csv`], "", async (site) => {
        assert.match(await textAt(site), /<td>x{499}…<\/td><td>y{499}…<\/td>/);
        const response = await fetch(`${site}data.json`);
        await response.body.cancel();
        assert.equal(
          response.headers.get("content-disposition"),
          `attachment; filename="__.json"; filename*=UTF-8''${encodeURIComponent("名簿")}.json`,
        );
      }),
  ));
