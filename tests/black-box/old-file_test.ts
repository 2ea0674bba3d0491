import assert from "node:assert/strict";
import { probe, shellIn } from "../support/plugins.ts";

const ignore = Deno.build.os !== "linux";
const FILES = {
  "out.csv": "old\n",
  "small.ts": probe("run() {}").replaceAll("probe", "small"),
  "large.ts": probe('description: "words ".repeat(800_000), run() {}'),
};
const WRITERS = {
  "-o": ["true", "seq 900000 | tk cat -o out.csv", "out.csv"],
  "a spilling sort": ["true", "seq 900000 | tk sort 1 --memory 1M --temp-dir . -o out.csv", "out.csv"],
  "plugin add": ["tk plugin add small.ts", "tk plugin add large.ts", "home/plugins.json"],
};

// A write past `ulimit -f` fails as on a full disk, whether or not its signal was ignored.
for (const [name, [prepare, write, file]] of Object.entries(WRITERS)) {
  Deno.test(`the old file is whole if tk runs out of room during ${name}`, { ignore }, async () => {
    const attempt = (trap) => `(${trap}; ulimit -c 0 -f 4000; ${write}); echo $?; cmp before ${file}`;
    const { stdout, stderr } = await shellIn(
      FILES,
      `${prepare} > /dev/null; cp ${file} before
      ${attempt("trap '' XFSZ")}; find . -name '*tk-*'
      ${attempt("true")}; find . -name '*tk-*'`,
    );
    assert.equal(stdout, "2\n2\n", stderr);
    assert.match(stderr, /^tk: Cannot .*File too large/m);
  });
}
