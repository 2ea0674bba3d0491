import assert from "node:assert/strict";
import { shellIn } from "../support/plugins.ts";
import { printing, withServer } from "../support/sources.ts";

const FILES = { "in.csv": "x\n2\n1\n" };

Deno.test("a call that needs what is denied is refused before it starts", async () => {
  let requests = 0;
  await withServer(() => (requests++, "x\n1\n"), async (origin) => {
    const calls = [
      `--deny-net cat ${origin}/a.csv`,
      `cat ${origin}/a.csv --deny-net=localhost:1,127.0.0.1`,
      `plugin add ${origin}/p.tgz --deny-net`,
      "cat in.csv --deny-write -o out.csv",
      "--deny-write=. sort x --in-place in.csv",
      "--deny-write plugin add p.ts",
      "--deny-run plugin add git+file:///r",
      "--deny-run io-publish out.csv --exec date",
      "--deny-run hello",
      "--deny-write --plugin p.ts --allow-write out.csv probe",
    ];
    const { stdout, stderr } = await shellIn(
      {
        ...FILES,
        "p.ts": printing(1, "", 'needs: () => ({ write: ["out.csv"] }),'),
        "bin/tk-hello": "#!/bin/sh\necho ran",
      },
      `chmod +x bin/*; PATH=$PWD/bin:$PATH; ${calls.map((call) => `tk ${call}; printf $?; `).join("")} ls; cat in.csv`,
    );
    assert.equal(stdout, `${"2".repeat(calls.length)}bin\nin.csv\np.ts\nx\n2\n1\n`);
    assert.equal(stderr.match(/^tk: .*--deny-/gm).length, calls.length, stderr);
  });
  assert.equal(requests, 0);
});

Deno.test("a call that needs nothing denied runs, and a sort fails only when it must spill", async () => {
  const { stdout, stderr } = await shellIn(
    FILES,
    `tk --deny-net --deny-run --deny-write sort x in.csv; tk --deny-write plugin list then count
     tk --deny-write=other cat in.csv -o out.csv; cat out.csv; seq 500000 > big; tk --deny-write sort 1 big --no-header --memory 1M`,
  );
  assert.equal(stdout, "x\n1\n2\n0\nx\n2\n1\n");
  assert.match(stderr, /^tk: .*temporary file, which --deny-write forbids\n$/);
});

Deno.test("a run that reads <(command) gives up every other right", { ignore: Deno.build.os !== "linux" }, async () => {
  const script =
    `tk --explain-permissions cat <(:) | tail -n 1; tk join <(cat in.csv) --on x <(cat in.csv) -o out.csv; cat out.csv
    tk count /proc/self/fd/7 7< <(cat in.csv); tk count /dev/fd/7 7< in.csv
    tk check in.csv --schema <(echo '{"fields": [{"name": "x"}]}') > /dev/null; echo $?`;
  assert.deepEqual(await shellIn(FILES, script), {
    status: 0,
    stdout: "revoked: write, net, sys, run, env, ffi, import\nx\n2\n1\n2\n2\n0\n",
    stderr: "",
  });
});

Deno.test("a grant takes a list, with or without =, and a path that has a comma stays whole", async () => {
  const { stdout, stderr } = await shellIn(
    { ...FILES, "p.ts": printing(1), "a,b": "" },
    `tk --allow-read c,d plugin add p.ts --allow-read=a,b --allow-write ./e,./f --allow-write=g,h --allow-env=G,H | grep granted
     tk --allow-net count in.csv; tk --allow-net probe; tk count --allow-read; tk count --allow-env --to json`,
  );
  assert.equal(
    stdout,
    "granted: --allow-read=c --allow-read=d --allow-read=a,b --allow-write=e --allow-write=f --allow-write=g --allow-write=h --allow-write=g,h " +
      "--allow-env=G --allow-env=H\n",
  );
  assert.equal(stderr.match(/^tk: Write what is granted/gm).length, 4);
});
