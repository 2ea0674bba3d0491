import assert from "node:assert/strict";
import { Batch, defineCommand, RecordStream } from "tk";
import { PLUGINS } from "../../../main.ts";
import { probe } from "../../support/plugins.ts";
import { tk, withFiles } from "../../support/tk.ts";

/** `commands` are added to the built-in ones. */
function sandboxed(source, args, stdin = "x\n1\n", commands = {}) {
  return withFiles({ "probe.ts": source }, async (folder) => {
    const plugins = [...PLUGINS, { api: 1, name: "test", commands }];
    const { status, stdout, stderr } = await tk(["--plugin", `${folder}/probe.ts`, ...args], stdin, plugins);
    return { status, stdout, stderr: stderr.replaceAll(`${folder}/`, "") };
  });
}

const builtIn = (run) => defineCommand({ summary: "", examples: [], input: "none", run });

Deno.test("a rule is started for each file with its arguments, and what it gives is checked", async () => {
  const source = `export default { api: 1, name: "probe", rules: { most: { summary: "", start({ name, schema, args }) {
    let sum = 0;
    return {
      check: (batch) => (sum += batch.numbers(0)[0]) > args[0] ? [{ row: 0, message: "over" }] : [],
      end: () => args[0] ? [{ column: schema[0].name, message: name + sum }] : "fine",
    };
  } } } };`;
  const drive = builtIn(async function* ({ host }) {
    const rule = await host.findRule("most"), schema = [{ name: "x", type: "float64" }];
    const batch = Batch.fromRows(schema, [[2]]);
    for (const [name, most] of [["a", 3], ["b", 9], ["c", 0]]) {
      const run = await rule.start({ name, schema, args: [most] });
      yield `${JSON.stringify([await run.check(batch), await run.check(batch), await run.end()].flat())}\n`;
    }
  });
  assert.deepEqual(await sandboxed(source, ["drive"], "", { drive }), {
    status: 2,
    stdout: '[{"row":0,"message":"over"},{"column":"x","message":"a4"}]\n[{"column":"x","message":"b4"}]\n',
    stderr: "tk: Plugin probe gave a malformed result: a rule's end gives an array of failures\n",
  });
});

Deno.test("self is the confined global object", async () => {
  const source = probe(`output: "text", run: () => String([self === globalThis, self.postMessage, self.process])`);
  assert.equal((await sandboxed(source, ["probe"])).stdout, "true,,");
});

Deno.test("a misspelled key is announced with the nearest, and a key of the API is not", async () => {
  const source = probe(`descripton: "", parallel: true, run: ({ input }) => input`).replace("api:", "rule: {}, api:");
  assert.equal(
    (await sandboxed(source, ["probe"])).stderr,
    'tk: Plugin probe.ts: plugin has the unknown key "rule", which is ignored. Did you mean "rules"?\n' +
      'tk: Plugin probe.ts: plugin.commands.probe has the unknown key "descripton", which is ignored. ' +
      'Did you mean "description"?\n',
  );
});

Deno.test("a crash shows the plugin's own stack", async () => {
  const source = probe("run() { fail(); }", "function fail() { throw new Error('Oh'); }");
  assert.equal(
    (await sandboxed(source, ["probe"])).stderr,
    "tk: Plugin probe failed at probe.ts:2: Error: Oh\n    at probe.ts:2\n    at probe.ts:6\n",
  );
});

Deno.test("fields may depend on the call", async () => {
  const source = probe(`operands: { name: { type: "string", help: "" } },
    fields: ({ operands }) => ({ [operands.name]: "float64" }),
    run: ({ operands, mapRows }) => mapRows({ z: "float64" }, (row) => ({ z: 2 * row[operands.name] }))`);
  assert.equal((await sandboxed(source, ["probe", "y"], "x,y\n1,2\n")).stdout, "x,y,z\n1,2,4\n");
  assert.match((await sandboxed(source, ["probe", "w"])).stderr, /lacks the field "w"/);
});

for (const concurrency of [undefined, 3]) {
  Deno.test(`async rows keep their order and a concurrency of ${concurrency ?? 1}, up to the first that fails`, async () => {
    const source = probe(
      `fields: { x: "float64" }, run: ({ mapRows }) => mapRows({ most: "int32" }, async ({ x }) => {
        most = Math.max(most, ++busy);
        await new Promise((resolve) => setTimeout(resolve, 30 - 3 * x));
        busy--;
        if (x > 5) throw new tk.InputError("Not " + x);
        return x === 2 ? null : { most };
      }, { concurrency: ${concurrency} })`,
      "let busy = 0, most = 0;",
    );
    assert.deepEqual(await sandboxed(source, ["probe"], "x\n1\n2\n3\n4\n5\n6\n7\n8\n"), {
      status: 1,
      stdout: `x,most\n${[1, 3, 4, 5].map((x) => `${x},${concurrency ?? 1}\n`).join("")}`,
      stderr: "tk: stdin, line 7: Plugin probe: Not 6\n",
    });
  });
}

Deno.test("a column that a plugin only passes on is not decoded", async () => {
  const loaded = [], schema = ["seen", "passed", "shown"].map((name) => ({ name, type: "float64" }));
  const deferred = ({ name }) => ({ length: 1, load: () => (loaded.push(name), Float64Array.of(1)) });
  const make = builtIn(() => new RecordStream(schema, [Batch.of(schema, schema.map(deferred))]));
  const source = probe(`fields: { seen: "float64" }, run: ({ mapRows }) => mapRows({}, () => ({}))`);
  const { stdout } = await sandboxed(source, ["make", "then", "probe", "then", "select", "shown"], "", { make });
  assert.deepEqual({ stdout, loaded }, { stdout: "shown\n1\n", loaded: ["seen", "shown"] });
});
