import assert from "node:assert/strict";
import { probe, shellIn } from "../support/plugins.ts";

const EXAMPLES = new URL("../../examples/plugins/", import.meta.url).pathname;
const KEY_READER = probe(
  'input: "none", output: "text", needs: () => ({ read: ["key"] }), run: () => Deno.readTextFile("key")',
  'import "./lib.ts";',
);

Deno.test("a new plugin runs, passes its test, and is loaded only when asked for", async () => {
  const { stdout, stderr } = await shellIn(
    { "a.csv": "x\n007\n" },
    `tk plugin new my-tool > /dev/null; tk plugin test my-tool.ts; tk --plugin ./my-tool.ts my-tool a.csv
     TK_PLUGINS=my-tool.ts tk cat a.csv then my-tool --start 5 --to jsonl
     tk my-tool a.csv; tk plugin new my-tool; tk plugin new count; tk plugin new ../x; ls`,
  );
  const listed = "a.csv\nmy-tool.ts\ntk.d.ts\n";
  assert.equal(stdout, `ok   my-tool: Count from 10\n1 passed, 0 failed\nx,n\n007,1\n{"x":"007","n":5}\n${listed}`);
  assert.match(stderr, /Unknown command "my-tool".*already exists.*cannot replace the built-in.*cannot name/s);
});

Deno.test("a failing example is shown, and fails the test", async () => {
  const plugin = probe(
    'examples: [{ task: "Copy", args: [], stdin: "x\\n", stdout: "y\\n" }], run: ({ input }) => input',
  );
  const { status, stdout } = await shellIn({ "probe.ts": plugin }, "tk plugin test probe.ts");
  assert.equal(stdout, "FAIL probe: Copy\n     expected:\n     y\n     got:\n     x\n0 passed, 1 failed\n");
  assert.equal(status, 1);
});

Deno.test("a grant lasts until any of the plugin's files changes", async () => {
  const { stdout, stderr } = await shellIn(
    { "probe.ts": KEY_READER, "lib.ts": "", key: "k\n" },
    `tk plugin add probe.ts --allow-read=key > /dev/null; tk probe; echo x | tk cat then probe; tk plugin list; tk help | grep probe
     echo 'console.log("ran");' > lib.ts; tk probe; tk plugin list then select status
     : > lib.ts; tk plugin add probe.ts | grep granted; tk probe; tk plugin remove probe; tk probe; ls -A home`,
  );
  assert.equal(
    stdout,
    "k\nk\nname,status,adds,granted,path\nprobe,ok,command probe,--allow-read=key,probe.ts\n" +
      "Plugin probe:\n  probe  A probe\nstatus\nchanged\ngranted: nothing\nplugins.json\nplugins.lock\n",
  );
  assert.match(stderr, /^tk: Plugin probe has changed.*--allow-read=key.*Unknown command "probe"/s);
  assert.doesNotMatch(stderr, /: ran/);
});

Deno.test("a broken plugin or list breaks no other command, and a newer list is not overwritten", async () => {
  const { stdout, stderr } = await shellIn(
    { "probe.ts": probe("run() {}"), "a.csv": "x\n1\n" },
    `tk plugin add probe.ts > /dev/null; mv probe.ts moved.ts; tk count a.csv; tk plugin info probe | grep status
     echo '{' > home/plugins.json; tk count a.csv; tk plugin list
     echo '{"version": 2}' > home/plugins.json; tk plugin add moved.ts; cat home/plugins.json`,
  );
  assert.equal(stdout, '1\nstatus:  missing\n1\n{"version": 2}\n');
  assert.match(stderr, /^tk: home\/plugins.json: This list of plugins is damaged.*of version 2/s);
});

Deno.test("an installed format is found by its extension or name", async () => {
  const { stdout, stderr } = await shellIn(
    {},
    `tk plugin add ${EXAMPLES}nmea.ts > /dev/null; tk select utc,lat,lon ${EXAMPLES}track.nmea
     sed s/,12.9/,13.9/ ${EXAMPLES}track.nmea | tk select altitude --from=nmea`,
  );
  assert.equal(stdout, "utc,lat,lon\n09:30:15,-33.8568,151.2153\n09:31:15,-33.8557,151.21645\naltitude\n12.5\n");
  assert.match(stderr, /^tk: stdin, line 3: Plugin nmea: The checksum/);
});

Deno.test("the example commands pass their own examples", async () => {
  const script = `tk plugin test ${EXAMPLES}distance.ts && tk plugin test ${EXAMPLES}pseudonymize.ts`;
  const { status, stdout } = await shellIn({}, script);
  assert.deepEqual([status, stdout.match(/\d+ passed/g)], [0, ["1 passed", "1 passed"]]);
});

Deno.test("an unknown command runs tk-NAME from PATH, but never from the current folder", async () => {
  const program = '#!/bin/sh\necho "$@"; cat; exit 7\n';
  const { stdout } = await shellIn(
    { "bin/tk-hello": program, "bin/tk-count": program, "tk-here": program },
    `chmod +x bin/* tk-here; PATH=$PWD/bin:.::$PATH
     echo in | tk hello --plugin x --allow-read then y; echo $?; echo x | tk count; tk here; echo $?`,
  );
  assert.equal(stdout, "--plugin x --allow-read then y\nin\n7\n0\n2\n");
});

Deno.test("a live record passes through a plugin at once, and waiting for it is not the plugin's time", async () => {
  const { stdout } = await shellIn(
    {
      "probe.ts": probe(
        'fields: { x: "int32" }, run: ({ mapRows }) => mapRows({ y: "int32" }, ({ x }) => ({ y: -x }))',
      ),
    },
    `coproc tk --plugin probe.ts --plugin-timeout 2 probe
     printf 'x\\n1\\n' >&\${COPROC[1]}; read -t 20 header <&\${COPROC[0]}; read -t 20 first <&\${COPROC[0]}
     sleep 2; echo 2 >&\${COPROC[1]}; read -t 20 second <&\${COPROC[0]}; echo $header $first $second; kill $COPROC_PID`,
  );
  assert.equal(stdout, "x,y 1,-1 2,-2\n");
});

Deno.test("a run that forgets its return, or gives a value outside its type, is the plugin's fault", async () => {
  const run = (members) => shellIn({ "p.ts": probe(members) }, "printf 'x\\n1\\n' | tk --plugin ./p.ts probe");
  const fields = 'fields: { x: "float64" }, run';
  const faults = [
    [`${fields}({ mapRows }) { mapRows({ y: "uint8" }, () => ({ y: 1 })); }`, 2, /Plugin probe: .*did not return/],
    ["run({ input }) { input.map(input.schema, (batch) => batch); }", 2, /Plugin probe: .*did not return/],
    ["async run({ input }) { for await (const _ of input); }", 0, /Plugin probe: Its run returned nothing/],
    ['output: "none", async run({ input }) { for await (const _ of input); }', 0, /^$/],
    [
      `${fields}: ({ mapRows }) => mapRows({ y: "uint8" }, () => ({ y: 300 }))`,
      2,
      /line 2: Plugin probe: .*"300".*uint8/,
    ],
    [
      `${fields}: ({ mapColumns }) => mapColumns({ y: "int32" }, () => ({ y: [0.5] }))`,
      2,
      /Plugin probe: .*"0.5".*int32/,
    ],
  ];
  for (const [members, status, message] of faults) {
    const result = await run(members);
    assert.match(result.stderr, message);
    assert.equal(result.status, status);
  }
});

Deno.test("a plugin keeps the names that later built-ins took, and its own options", async () => {
  const plugin = `export default {
    api: 1,
    name: "mine",
    commands: {
      run: {
        summary: "My run",
        output: "text",
        options: { set: { type: "string", help: "" }, inPlace: { type: "flag", help: "" } },
        run: ({ options }) => JSON.stringify(options) + "\\n",
      },
    },
    aliases: { window: "run" },
    formats: { vertical: { summary: "Mine", write: () => ["my vertical\\n"] } },
  };`;
  const { stdout, stderr } = await shellIn(
    { "mine.ts": plugin, "a.csv": "x\n1\n" },
    `tk --plugin ./mine.ts run a.csv --set 1 --in-place; tk plugin add mine.ts > /dev/null
     tk cat a.csv then window; tk cat a.csv --to vertical; tk help | grep '^ *run '; tk plugin list then select status`,
  );
  assert.equal(stderr, "");
  assert.equal(
    stdout.replace(/ +/g, " "),
    '{"set":"1","inPlace":true}\n{"inPlace":false}\nmy vertical\n run My run\nstatus\nok\n',
  );
});

Deno.test("a tk-NAME program keeps a name that a later built-in took, and no name of the first release", async () => {
  const program = '#!/bin/sh\necho mine "$@"\n';
  const { stdout } = await shellIn(
    { "bin/tk-run": program, "bin/tk-count": program },
    `chmod +x bin/*; PATH=$PWD/bin:$PATH; tk run --plugin x; printf 'a\\n1\\n' | tk count`,
  );
  assert.equal(stdout, "mine --plugin x\n1\n");
});

Deno.test("a job finds an installed plugin's format, and a plugin's expression has the constants of --set", async () => {
  const plugin = probe(`async run({ input, reading }) {
    const { matches } = await tk.compileExpression("x > limit", input.schema, reading);
    return input.map(input.schema, (batch) => batch.take(matches(batch)));
  }`);
  const format = 'export default { api: 1, name: "f", formats: { mine: { summary: "", write: () => ["mine\\n"] } } };';
  const { stdout, stderr } = await shellIn(
    { "probe.ts": plugin, "f.ts": format, "a.csv": "x\n1\n3\n", "job.tk": "cat --to mine" },
    "tk --plugin ./probe.ts probe a.csv --set limit=2; tk plugin add f.ts > /dev/null; tk run job.tk a.csv",
  );
  assert.deepEqual([stdout, stderr], ["x\n3\nmine\n", ""]);
});
