// The guards on fetching a plugin, and on one that was fetched. Those on modules are proved only with TK_BINARY.
import assert from "node:assert/strict";
import { shellIn } from "../support/plugins.ts";
import { COMMIT, printing, tarball, withServer } from "../support/sources.ts";

const ONE = printing('"one"');

Deno.test("an archive whose entry or link leads outside is refused, and leaves nothing", async () => {
  const archives = {
    "a.tgz": { "../../../../out.ts": "x" },
    "b.tgz": { "p/..\\..\\out.ts": "x" },
    "c.tgz": { "/nonexistent/out.ts": "x" },
    "d.tgz": { up: { type: "symlink", linkname: "../../../.." }, "up/out.ts": "x" },
    "e.tgz": { "out.ts": { type: "link", linkname: "../../../../kept.ts" } },
  };
  const files = { "kept.ts": "kept\n" };
  for (const [name, entries] of Object.entries(archives)) files[name] = await tarball({ "mod.ts": ONE, ...entries });
  const { stdout, stderr } = await shellIn(files, "for a in *.tgz; do tk plugin add $a; done; cat *.ts; find home");
  assert.equal(stdout, "kept\nhome\nhome/store\n");
  assert.equal(stderr.match(/^tk: Cannot fetch \w.tgz: its .* outside its folder$/gm).length, 5, stderr);
});

Deno.test("a link inside an archive is not made, so links cannot be chained to leave it", async () => {
  const entries = {
    "mod.ts": ONE,
    "a/b": { type: "symlink", linkname: ".." },
    "a/b/c": { type: "symlink", linkname: "../.." },
  };
  const files = { "p.tgz": await tarball({ ...entries, "a/b/c/out.ts": "x" }) };
  const { stdout } = await shellIn(files, "tk plugin add p.tgz > /dev/null; tk probe; find . -name out.ts -o -type l");
  assert.equal(stdout, "one\n");
});

Deno.test("an archive that unpacks to too much, or is cut short, is refused", async () => {
  const { stdout, stderr } = await shellIn(
    { "mod.ts": ONE },
    `truncate -s 129M big; tar c mod.ts big | gzip -1 > big.tgz; tk plugin add big.tgz
     tar c mod.ts | head -c 600 > cut.tar; tk plugin add cut.tar; head -c 99999 big.tgz > cut.tgz; tk plugin add cut.tgz; ls home/store`,
  );
  assert.equal(stdout, "");
  assert.match(
    stderr,
    /^tk: Cannot fetch big.tgz: .*128 MiB\ntk: Cannot fetch cut.tar: .*\ntk: Cannot fetch cut.tgz: .*\n$/,
  );
});

Deno.test("a source's text becomes no option, protocol or shell command", async () => {
  const program = '#!/bin/sh\nprintf "%s\\n" "$@" >> "$TK_HOME/../calls"\n';
  const refused = [
    "git+--upload-pack=x",
    "git+ext::x",
    "git+ssh://-oProxyCommand=x/r",
    "git+ssh://u@-oProxyCommand=x/r",
    "git+u@localhost:-x",
    "git+file:///r#--upload-pack=x",
    "git+file:///r#a:b",
    "git+https://u:secret@localhost/r",
    "npm:--registry=x",
    "npm:a@--x",
    "npm:a@file:.",
    "npm:a@b.tgz",
    "npm:a/b",
    "npm:a;b",
    "ftp://localhost/p.tgz",
  ];
  const { stdout, stderr } = await shellIn(
    { "bin/git": program, "bin/npm": program, sources: `${refused.join("\n")}\n` },
    `chmod +x bin/*; PATH=$PWD/bin:$PATH; while read -r s; do tk plugin add "$s" < /dev/null; done < sources; ls
     tk plugin add 'git+file:///r $(touch ran);x#v1' 2> /dev/null; grep -B1 touch calls; ls ran 2> /dev/null`,
  );
  assert.equal(stdout, "bin\nsources\n--\nfile:///r $(touch ran);x\n");
  assert.equal(
    stderr.match(/^tk: (.* is not a plugin's source|A source cannot hold a password)/gm).length,
    refused.length,
  );
  assert.doesNotMatch(stderr, /secret/);
});

Deno.test("a download is not redirected to what is not https", () =>
  withServer(() => Response.redirect("file:///p.tgz"), async (origin) => {
    assert.match((await shellIn({}, `tk plugin add ${origin}/p.tgz`)).stderr, /redirects to file:.*not https/);
  }));

Deno.test("a changed copy does not run until sync mends it, and sync runs no changed source", async () => {
  const { stdout, stderr } = await shellIn(
    { "p/mod.ts": ONE },
    `export TK_LOCK=tk.lock; tk plugin add p > /dev/null; echo 'console.log("ran")' >> $(echo home/store/*/mod.ts); tk probe
     tk plugin sync; tk probe; rm -r home; echo 'console.log("ran")' >> p/mod.ts; tk plugin sync; tk probe
     sed -i -E 's|"[0-9a-f]{64}"|"../../p"|' tk.lock; tk probe`,
  );
  assert.equal(stdout, "probe: ok, granted nothing\none\n");
  assert.match(
    stderr,
    /has changed since.*has changed: the SHA-256.*is not fetched.*record of plugin probe is damaged/s,
  );
  assert.doesNotMatch(stderr, /: ran/);
});

Deno.test("a fetched plugin and its packages are held as any plugin is", async () => {
  const roads = [
    'require("../../../../../secret.json")',
    'require("../../../../plugins.json")',
    'require("above")',
    'require("astray")',
    'require("fs")',
    'module.constructor.constructor("return 1")()',
    'Deno.readTextFileSync("secret.json")',
    'Deno.writeTextFileSync("out", "")',
    'Deno.env.get("TK_HOME")',
    "process.env",
  ];
  const files = {
    "secret.json": '"secret"',
    "node_modules/above/package.json": '{ "main": "../../secret.json" }',
    "r/mod.ts": printing("tried", 'import tried from "roads";'),
    "r/node_modules/astray/package.json": '{ "main": "../../../../../secret.json" }',
    "r/node_modules/roads/package.json": "{}",
    "r/node_modules/roads/index.js": `module.exports = [${[...roads, "1"].map((road) => `() => ${road}`)}]
      .map((road) => { try { road(); return "open"; } catch { return "closed"; } });`,
  };
  const script =
    `cd r; git init -q; git add -f .; ${COMMIT}; cd ..; tk plugin add git+file://$PWD/r > /dev/null; tk probe`;
  assert.deepEqual(await shellIn(files, script), {
    status: 0,
    stdout: `${"closed,".repeat(roads.length)}open\n`,
    stderr: "",
  });
});

Deno.test("a folder's main cannot lie outside it", async () => {
  const files = { "out.ts": ONE, "a/package.json": '{ "main": "../out.ts" }', "b/README": "" };
  const { stderr } = await shellIn(
    files,
    "tk plugin add a; tk plugin add b; ln -s ../out.ts b/mod.ts; tk plugin add b",
  );
  assert.match(stderr, /outside the plugin's folder.*neither a package.json.*outside the plugin's folder/s);
});
