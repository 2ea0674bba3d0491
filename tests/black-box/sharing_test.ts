import assert from "node:assert/strict";
import { probe, shellIn } from "../support/plugins.ts";
import { COMMIT, printing, tarball, withServer } from "../support/sources.ts";

const ONE = printing('"one"'), TWO = printing('"two"');
const passed = (stdout) => ({ status: 0, stdout, stderr: "" });

Deno.test("a folder is copied under its hash, with only what it imports", async () => {
  const files = {
    "p/package.json": '{ "main": "src/main.ts" }',
    "p/src/main.ts": printing("word", 'import word from "../word.ts";'),
    "p/word.ts": 'export default "one";',
    "p/unused.ts": "",
  };
  const script = `hash=$(tk plugin add p | sed -n 's/^sha256: *//p'); rm -r p; tk probe
    cd home/store; test "$(ls)" = $hash && cd $hash && find . -type f | sort`;
  assert.deepEqual(await shellIn(files, script), passed("one\n./package.json\n./src/main.ts\n./word.ts\n"));
});

Deno.test("a lock file works after its repository moves, from any folder, and is loaded only when named", async () => {
  const { stdout, stderr } = await shellIn(
    {
      "a/p/mod.ts": printing('await Deno.readTextFile("../key")', "", 'needs: () => ({ read: ["../key"] }),'),
      "a/single.ts": ONE.replaceAll("probe", "single"),
      "a/key": "k",
    },
    `cd a; tk plugin add $PWD/p --allow-read key --lock tk.lock > /dev/null; TK_LOCK=tk.lock tk plugin add single.ts > /dev/null
     grep -c $PWD tk.lock; tk plugin list then count; tk single; cd ..; mv a b; rm -r home; cd b/p; cp ../tk.lock ../before
     tk probe --lock ../tk.lock; tk plugin sync --lock ../tk.lock; cmp ../before ../tk.lock
     tk probe --lock ../tk.lock; TK_LOCK=../tk.lock tk single; tk plugin remove single --lock=../tk.lock; grep -c single ../tk.lock`,
  );
  assert.equal(stdout, "0\n0\nprobe: ok, granted --allow-read=b/key\nsingle: ok, granted nothing\nk\none\n0\n");
  assert.match(
    stderr,
    /^tk: Unknown command "single"\n.*\ntk: Plugin probe is not fetched\nhint: `tk plugin sync.*\n$/,
  );
});

Deno.test("a missing, damaged or newer lock file is an error, and is not overwritten", async () => {
  const { stdout, stderr } = await shellIn(
    { "p.ts": ONE, bad: "{", newer: '{"version": 2}' },
    `for lock in none bad newer; do tk --lock $lock count; echo $?; done; tk plugin sync --lock none
     tk plugin add p.ts --lock bad; tk plugin add p.ts --lock newer; cat bad newer`,
  );
  assert.equal(stdout, '2\n2\n2\n{{"version": 2}');
  assert.match(stderr, /Cannot read none.*lock file is damaged.*of version 2.*Cannot read none.*damaged.*version 2/s);
});

Deno.test("git gives a tag, a short commit or the head, and a tag that has moved is refused", async () => {
  const { stdout, stderr } = await shellIn(
    { "r/mod.ts": ONE, "two.ts": TWO },
    `cd r; git init -q; ${COMMIT}; git tag v1; first=$(git rev-parse --short HEAD); cp ../two.ts mod.ts; ${COMMIT}; cd ..
     for ref in '#v1' '' "#$first" '#v9'; do tk plugin add "git+file://$PWD/r$ref" > /dev/null && tk probe; done
     tk plugin add git+file://$PWD/r --lock head.lock | grep -cE '^source:.*#[0-9a-f]{40}'
     GIT_DIR=$PWD/r/.git GIT_WORK_TREE=$PWD/r tk plugin add "git+file://$PWD/r#v1" --lock tk.lock > /dev/null
     rm -r home; git -C r tag -f v1 > /dev/null; tk plugin sync --lock tk.lock; echo $?; ls home/store`,
  );
  assert.equal(stdout, "one\ntwo\none\n1\n2\n");
  assert.match(stderr, /^tk: Cannot fetch .*no tag, branch or commit v9\ntk: Plugin probe has changed: the SHA-256/);
});

Deno.test("a URL gives a tarball or one module, and may redirect", async () => {
  const archive = await tarball({ "p-1.0/mod.ts": ONE, "p-1.0/README": "", "p-1.0/empty.js": "" });
  await withServer(
    (path) => ({ "/p.tgz": archive, "/p.ts": TWO, "/page": "<html>".repeat(200) })[path],
    (files) =>
      withServer((path) => Response.redirect(files + path), async (origin) => {
        const { stdout, stderr } = await shellIn(
          {},
          `tk plugin add ${origin}/p.tgz --lock tk.lock > /dev/null; rm -r home; tk plugin sync --lock tk.lock
         tk --lock tk.lock probe; tk plugin info ${files}/p.ts | grep adds; tk plugin add ${files}/p.ts > /dev/null; tk probe
         tk plugin add ${files}/none; tk plugin add ${files}/page; tk plugin add ${files}/p.tgz; ls home/store | wc -l`,
        );
        assert.equal(stdout, "probe: ok, granted nothing\none\nadds:    command probe\ntwo\n2\n");
        assert.match(stderr, /answered 404.*not a tar archive.*A plugin named probe is installed from/s);
      }),
  );
});

Deno.test("npm gives a package from the user's registry, and none of its scripts runs", async () => {
  const scripts = Object.fromEntries(
    ["preinstall", "install", "postinstall", "prepare", "prepack"].map((name) => [name, 'touch "$TK_HOME/ran"']),
  );
  const declared = { name: "@acme/probe", version: "1.2.0", main: "probe.ts", scripts };
  const archive = await tarball({ "package/package.json": JSON.stringify(declared), "package/probe.ts": ONE });
  const answer = (path, origin) =>
    path === "/p.tgz" ? archive : path !== "/@acme/probe" ? undefined : Response.json({
      name: declared.name,
      "dist-tags": { latest: "1.2.0" },
      versions: { "1.2.0": { ...declared, dist: { tarball: `${origin}/p.tgz` } } },
    });
  await withServer(answer, async (origin) => {
    const { stdout, stderr } = await shellIn(
      // For this scope alone: run from source, tk's own packages come from the default registry.
      { npmrc: `@acme:registry=${origin}\n` },
      `export npm_config_cache=$PWD/cache npm_config_globalconfig=$PWD/npmrc
       tk plugin add npm:@acme/probe --lock tk.lock | grep source; ls home; rm -r home
       tk plugin sync --lock tk.lock > /dev/null; tk --lock tk.lock probe; ls home; tk plugin add npm:@acme/probe@2.0.0`,
      { npm_config_noproxy: "127.0.0.1" },
    );
    assert.equal(stdout, "source:  npm:@acme/probe@1.2.0\nplugins.lock\nstore\none\nstore\n", stderr);
    assert.match(stderr, /^tk: Cannot fetch npm:@acme\/probe@2.0.0: npm failed: .*No matching version/);
  });
});

Deno.test("info shows what a plugin asks for, and adding it again how that changed", async () => {
  const asking = (needs) =>
    probe(`options: { key: { type: "string", help: "A file" } }, needs: ({ options }) => (${needs}), run() {}`);
  const files = {
    "p/mod.ts": asking('{ read: [options.key ?? "key.txt"], env: ["A"] }'),
    "next.ts": asking('{ net: ["localhost:1"], env: ["A"] }'),
  };
  const script = `tk plugin info p | grep asks; tk plugin add p --allow-env A,B | grep -c change; cp next.ts p/mod.ts
    tk plugin add p --allow-env=A --allow-net localhost:1 | grep change; tk plugin info probe | grep asks`;
  assert.deepEqual(
    await shellIn(files, script),
    passed(`asks:    --allow-read=key.txt --allow-read=<--key> --allow-env=A
0
change:  its code is new
change:  now asks for --allow-net=localhost:1
change:  no longer asks for --allow-read=key.txt --allow-read=<--key>
change:  now has --allow-net=localhost:1
change:  no longer has --allow-env=B
asks:    --allow-net=localhost:1 --allow-env=A
`),
  );
});

Deno.test("info names the option that a host is taken from, and admits what it cannot tell", async () => {
  const asking = (needs) =>
    probe(
      `options: { url: { type: "string", required: true, help: "Where" } }, needs: ({ options }) => (${needs}), run() {}`,
    );
  const files = { "a.ts": asking("{ net: [new URL(options.url).host] }"), "b.ts": asking("JSON.parse(options.url)") };
  const { stdout } = await shellIn(files, "for p in a b; do tk plugin info $p.ts | grep asks; done");
  assert.match(stdout, /^asks: +--allow-net=<--url>\nasks: +--allow-read=<unknown> .*\n$/);
});

Deno.test("a plugin imports ES and CommonJS packages from its own node_modules", async () => {
  const files = {
    "p/mod.ts": printing(
      "[a, b, c.word, word]",
      'import a from "@s/es"; import b from "@s/es/x/b"; import c, { word } from "old";',
    ),
    "p/node_modules/@s/es/package.json": JSON.stringify({
      exports: { ".": { node: "./node.js", import: "./a.js" }, "./x/*": "./lib/*.js" },
    }),
    "p/node_modules/@s/es/a.js": 'const module = "a"; export default module;',
    "p/node_modules/@s/es/lib/b.js": 'export { word as default } from "old";',
    "p/node_modules/@s/es/node_modules/old/package.json": "{}",
    "p/node_modules/@s/es/node_modules/old/index.js": 'exports.word = "nested";',
    "p/node_modules/old/package.json": '{ "main": "lib" }',
    "p/node_modules/old/lib/index.js": 'module.exports = { word: require("./words")[0] }; false && require("./node");',
    "p/node_modules/old/lib/words.json": '["top"]',
    "p/node_modules/old/lib/node.js": 'require("fs");',
  };
  assert.deepEqual(
    await shellIn(files, "tk --plugin p/mod.ts probe; tk plugin add p > /dev/null; rm -r p; tk probe"),
    passed("a,nested,top,top\n".repeat(2)),
  );
});

Deno.test("a plugin imports lodash-es", async () => {
  await import("lodash-es/noop.js");
  const folder = new URL(".", import.meta.resolve("lodash-es/noop.js")).pathname;
  const files = { "p/mod.ts": printing('chunk([1, 2, 3], 2).join(";")', 'import { chunk } from "lodash-es";') };
  const script = `mkdir p/node_modules; cp -R '${folder}' p/node_modules/lodash-es
    tk plugin add p > /dev/null; rm -r p; tk probe`;
  assert.deepEqual(await shellIn(files, script), passed("1,2;3\n"));
});

Deno.test("help lists the tk-NAME programs that can be reached, and runs none", async () => {
  const program = "#!/bin/sh\necho ran >&2\n";
  const script = `chmod +x bin/tk-hello bin/tk-count; PATH=$PWD/bin:$PATH; tk help | grep bin/; tk help hello`;
  assert.deepEqual(
    await shellIn({ "bin/tk-hello": program, "bin/tk-count": program, "bin/tk-text": "" }, script),
    passed("  hello  bin/tk-hello\nhello is the program bin/tk-hello, which is not sandboxed. Try `tk hello --help`\n"),
  );
});

Deno.test("a plugin keeps its own --lock, also in a job", async () => {
  const plugin = probe(
    'input: "none", output: "text", options: { lock: { type: "flag", help: "Its own" } }, run: ({ options }) => `${options.lock} `',
  );
  const script = `tk --plugin p.ts probe --lock; tk plugin add p.ts --lock tk.lock > /dev/null
    tk --lock tk.lock probe --lock; tk --lock tk.lock run job.tk`;
  assert.deepEqual(await shellIn({ "p.ts": plugin, "job.tk": "probe --lock" }, script), passed("true true true "));
});

Deno.test("a rule that only a Data Package names comes from a locked or an installed plugin", async () => {
  const files = {
    "p/mod.ts":
      `export default { api: 1, name: "p", rules: { never: { summary: "", check: () => [{ row: 0, message: "No" }] } } };`,
    "a.csv": "x\n1\n",
    "datapackage.yaml": "resources:\n  - { name: a, path: a.csv, tk:rules: [never] }\n",
  };
  const script = `tk plugin add p --lock tk.lock > /dev/null; tk --lock tk.lock check datapackage.yaml | head -n 1
    tk plugin add p > /dev/null; tk check datapackage.yaml | head -n 1`;
  assert.deepEqual(await shellIn(files, script), passed("a.csv:2: row-constraint: No (never)\n".repeat(2)));
});
