import assert from "node:assert/strict";
import { hasOpenFileIn, shell, startTk } from "../support/executable.ts";
import { withFiles } from "../support/tk.ts";

const namesIn = (folder) => [...Deno.readDirSync(folder)].map((entry) => entry.name);

Deno.test("a closed pipe ends the run silently, and head ends its source", async () => {
  const closed = await shell(
    "yes 1,2 | tk cat --no-header | head -n 1; echo ${PIPESTATUS[1]}; yes 1,2 | tk head -n 1 --no-header",
  );
  assert.deepEqual(closed, { status: 0, stdout: "1,2\n0\n1,2\n", stderr: "" });
});

Deno.test("a full disk is exit status 2", { ignore: Deno.build.os !== "linux" }, async () => {
  const { status, stderr } = await shell("echo a | tk cat > /dev/full");
  assert.equal(status, 2);
  assert.match(stderr, /No space left/);
});

Deno.test("a live record comes out before the next goes in", async () => {
  const child = startTk(["filter", "v > 1"], { stderr: "null" });
  const writer = child.stdin.getWriter(), reader = child.stdout.pipeThrough(new TextDecoderStream()).getReader();
  let seen = "";
  for (const [sent, expected] of [["v\n2\n", "v\n2\n"], ["1\n3\n", "v\n2\n3\n"]]) {
    await writer.write(new TextEncoder().encode(sent));
    while (seen.length < expected.length) seen += (await reader.read()).value;
    assert.equal(seen, expected);
  }
  await writer.close();
  await reader.cancel();
  assert.equal((await child.status).code, 0);
});

for (const signal of ["SIGINT", "SIGKILL"]) {
  Deno.test(
    `${signal} during -o leaves the old file whole, and no other`,
    { ignore: Deno.build.os !== "linux" },
    () =>
      withFiles({ "out.csv": "old\n" }, async (cwd) => {
        const child = startTk(["cat", "-o", "out.csv"], { cwd, stdout: "null", stderr: "null" });
        const writer = child.stdin.getWriter();
        await writer.write(new TextEncoder().encode("a\n1\n"));
        while (!hasOpenFileIn(cwd, child.pid)) await new Promise((resolve) => setTimeout(resolve, 20));
        child.kill(signal);
        assert.equal((await child.status).success, false);
        await writer.close();
        assert.equal(Deno.readTextFileSync(`${cwd}/out.csv`), "old\n");
        assert.deepEqual(namesIn(cwd), ["out.csv"]);
      }),
  );
}
