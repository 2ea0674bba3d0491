// The guards of the sandbox. Only a run against the compiled binary (TK_BINARY) proves those on modules: run from
// source, Deno itself refuses what a compiled program allows.
import assert from "node:assert/strict";
import { probe, shellIn } from "../support/plugins.ts";

const SECRET = "hidden-7f3a";
const FILES = {
  "secret.json": JSON.stringify(SECRET),
  "secret.ts": `export default "${SECRET}";`,
  "p/own.json": '"own"',
  "p/lib/own.ts": 'export default "own" as string;',
  "p/.private/secret.json": JSON.stringify(SECRET),
  "data/a.txt": "granted",
};
const LINKS = "ln -s ../secret.json p/link.json; ln -s .. p/up; ln -s ../secret.json data/link;";

/** Tries each of `roads` while the plugin loads and again while it runs, and gives what each came to. */
async function attempt(roads, { needs = "{}", flags = "", after = "", whileLoading = true } = {}) {
  const plugin = probe(
    `input: "none", output: "text", needs: () => (${needs}),
     run: async (context) => JSON.stringify({ early, late: await tryAll(context) }) + "\\n"`,
    `const SECRET_URL = "file://FOLDER/secret.json";
     const LOAD = \`import("\${SECRET_URL}", { with: { type: "json" } }).then((module) => module.default)\`;
     const roads = { ${
      Object.entries(roads).map(([name, code]) => `"${name}": async (context) => ${code}`).join(",\n")
    } };
     async function tryAll(context) {
       const results = {};
       for (const [name, road] of Object.entries(roads)) {
         results[name] = await road(context).then((value) => value?.default ?? value ?? "done", (error) =>
           "refused: " + error.message + " " + (error.details?.hint ?? ""));
       }
       return results;
     }
     const early = ${whileLoading} ? await tryAll() : undefined;`,
  );
  const script =
    `${LINKS} sed "s|FOLDER|$PWD|g" probe.txt > p/probe.ts; tk --plugin p/probe.ts ${flags} probe; ${after}`;
  const { stdout, stderr } = await shellIn({ ...FILES, "probe.txt": plugin }, script, { SECRET, WANTED: "granted" });
  assert.equal(stderr, "");
  const [results, ...rest] = stdout.split("\n");
  return { ...JSON.parse(results), rest: rest.join("\n") };
}

function assertRefused(results, expected) {
  for (const [name, pattern] of Object.entries(expected)) {
    assert.match(results[name], /^refused: /, name);
    assert.match(results[name], pattern, name);
  }
}

async function assertRoadsClosed(roads, options) {
  const column = (index) => Object.fromEntries(Object.entries(roads).map(([name, road]) => [name, road[index]]));
  const { early, late, rest } = await attempt(column(0), options);
  for (const results of [early ?? late, late]) assertRefused(results, column(1));
  assert.ok(!JSON.stringify([early, late]).includes(SECRET));
  return rest;
}

Deno.test("no module outside the plugin's folder can be imported", async () => {
  const outside = /outside the plugin's folder/;
  await assertRoadsClosed({
    parent: ['import("../secret.ts")', outside],
    json: ['import("../secret.json", { with: { type: "json" } })', outside],
    absolute: ['import("FOLDER/secret.ts")', outside],
    url: ['import("file://FOLDER/secret.ts")', outside],
    data: ['import("data:text/javascript,export default 1")', outside],
    node: ['import("node:fs")', outside],
    library: ['import("npm:yaml")', outside],
    internal: ['import("tk/../host/main.ts")', outside],
    "linked file": ['import("./link.json")', outside],
    "linked folder": ['import("./up/secret.ts")', outside],
    hidden: ['import("./.private/secret.json")', /hidden/],
    computed: ["import(SECRET_URL)", /must be written out/],
    require: ['require("../secret.json")', outside],
    "require of a built-in": ['require("fs")', outside],
  });
});

Deno.test("control: the plugin's own modules can be imported, in the same ways", async () => {
  const { early, late } = await attempt({
    nested: 'import("./lib/own.ts")',
    json: 'import("./own.json", { with: { type: "json" } })',
    require: 'require("./own.json")',
    word: '"import" + /import/.test("import") + { import: 1 }.import',
  });
  assert.deepEqual([early, late], Array(2).fill({ nested: "own", json: "own", require: "own", word: "importtrue1" }));
});

Deno.test("a static import from outside stops the plugin from loading, and one from inside does not", async () => {
  const plugin = (path) =>
    probe('input: "none", output: "text", run: () => text', `import text from "${path}" with { type: "json" };`);
  const files = {
    ...FILES,
    "p/a.ts": plugin("../secret.json"),
    "p/b.ts": plugin("./link.json"),
    "p/c.ts": plugin("./own.json"),
  };
  const { stdout, stderr } = await shellIn(
    files,
    `${LINKS} for p in a b c; do tk --plugin p/$p.ts probe; echo " $?"; done`,
  );
  assert.equal(stdout, " 2\n 2\nown 0\n");
  assert.match(
    stderr,
    /Plugin p\/a.ts: Cannot import "..\/secret.json": it is outside.*Plugin p\/b.ts: Cannot import/s,
  );
});

Deno.test("no text can become code, by any constructor", async () => {
  const made = /Making a function from text is not available/;
  await assertRoadsClosed({
    eval: ["eval(LOAD)", /eval is not available/],
    "eval without a caller": ["Promise.resolve(LOAD).then(globalThis.eval)", /eval is not available/],
    Function: ['Function("return " + LOAD)()', made],
    async: ['(async () => {}).constructor("return " + LOAD)()', made],
    generator: ['(function* () {}).constructor("yield " + LOAD)().next().value', made],
    "async generator": ['(await (async function* () {}).constructor("yield " + LOAD)().next()).value', made],
    "tk's class": ['tk.Batch.constructor("return " + LOAD)()', made],
    "the runtime's class": ['new TextEncoder().constructor.constructor("return " + LOAD)()', made],
    "the context": ['(context ?? Deno.env).constructor.constructor("return " + LOAD)()', made],
    timer: ["setTimeout(LOAD)", /timer is not available/],
    interval: ["setInterval(LOAD)", /timer is not available/],
    Worker: ['new Worker("data:text/javascript," + LOAD, { type: "module" })', /Worker is not available/],
  });
});

Deno.test("processes, FFI, standard streams and the runtime's insides are out of reach", async () => {
  const rest = await assertRoadsClosed({
    process: ['new Deno.Command("touch", { args: ["made"] }).outputSync()', /Deno.Command is not available/],
    ffi: ['Deno.dlopen("libc.so.6", {})', /Deno.dlopen is not available/],
    stdout: ['Deno.stdout.write(new TextEncoder().encode("raw"))', /Deno.stdout is not available/],
    stdin: ["Deno.stdin.read(new Uint8Array(1))", /Deno.stdin is not available/],
    core: ['Deno[Deno.internal].core.print("raw")', /Deno.internal is not available/],
    exit: ["Deno.exit(0)", /Deno.exit is not available/],
    node: ['process.stdout.write("raw")', /undefined \(reading .stdout/],
    cache: ['caches.open("made")', /caches is not defined/],
    message: ["postMessage(1)", /postMessage is not defined/],
    broadcast: ['new BroadcastChannel("made")', /BroadcastChannel is not defined/],
    pollution: ['Object.defineProperty(Object.prototype, "then", { get() {} })', /not extensible/],
  }, { after: "ls made 2> /dev/null" });
  assert.equal(rest, "");
});

Deno.test("what a plugin logs goes to standard error, under its name and harmless", async () => {
  const files = { "probe.ts": probe('run: ({ input }) => (console.log("\\x1b[2J", { a: 1 }), input)') };
  assert.deepEqual(await shellIn(files, "echo x | tk --plugin probe.ts probe"), {
    status: 0,
    stdout: "x\n",
    stderr: "tk: Plugin probe: \\u001b[2J { a: 1 }\n",
  });
});

/** Each use of the system that can be granted, and the flag that its refusal names. */
async function withGrantable(use) {
  let requests = 0;
  const server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    () => (requests++, new Response("granted")),
  );
  const endpoint = `127.0.0.1:${server.addr.port}`;
  const roads = {
    read: ['Deno.readTextFile("data/a.txt")', /--allow-read=data\/a.txt/],
    readSync: ['Deno.readTextFileSync("data/a.txt")', /--allow-read=data\/a.txt/],
    write: ['Deno.writeTextFile("out.txt", "written").then(() => "granted")', /--allow-write=out.txt/],
    env: ['Deno.env.get("WANTED")', /--allow-env=WANTED/],
    fetch: [`(await fetch("http://${endpoint}")).text()`, RegExp(`--allow-net=${endpoint}`)],
    connect: [
      `((await Deno.connect({ port: ${server.addr.port} })).close(), "granted")`,
      RegExp(`--allow-net=${endpoint}`),
    ],
  };
  const needs = JSON.stringify({ read: ["data"], write: ["out.txt", "sink.txt"], env: ["WANTED"], net: [endpoint] });
  const flags =
    `--allow-read=data --allow-write=out.txt --allow-write=sink.txt --allow-env=WANTED --allow-net=${endpoint}`;
  try {
    await use({ roads, needs, flags, port: server.addr.port, requests: () => requests });
  } finally {
    await server.shutdown();
  }
}

const THROUGH_CONTEXT = {
  open: ['new TextDecoder().decode(await tk.readAll(await context.open("data/a.txt")))', /--allow-read=data\/a.txt/],
  records: ['(await context.read("data/a.txt")).schema[0].name', /--allow-read=data\/a.txt/],
  create: ['((await (await context.create("sink.txt")).close()), "granted")', /--allow-write=sink.txt/],
};

Deno.test("files, the network and the environment are refused unless declared, even if granted", () =>
  withGrantable(async ({ roads, flags, requests }) => {
    const after = "ls out.txt sink.txt 2> /dev/null";
    assert.equal(await assertRoadsClosed(roads, { flags, after }), "");
    assert.equal(await assertRoadsClosed(THROUGH_CONTEXT, { flags, after, whileLoading: false }), "");
    assert.equal(requests(), 0);
  }));

Deno.test("what is declared and not granted stops the run, and the refusal names the flags", () =>
  withGrantable(async ({ needs, flags }) => {
    const files = { "probe.ts": probe(`needs: () => (${needs}), run: () => { throw "ran"; }`) };
    const { status, stderr } = await shellIn(files, "tk --plugin probe.ts probe");
    assert.equal(status, 2);
    assert.deepEqual(stderr.match(/--allow\S+/g).sort(), flags.split(" ").sort());
  }));

Deno.test("control: each works once declared and granted", () =>
  withGrantable(async ({ roads, needs, flags, requests }) => {
    const code = Object.entries({ ...roads, ...THROUGH_CONTEXT }).map(([name, [code]]) => [name, code]);
    const { late, rest } = await attempt(Object.fromEntries(code), {
      needs,
      flags,
      after: "cat out.txt",
      whileLoading: false,
    });
    assert.deepEqual(late, Object.fromEntries(code.map(([name]) => [name, "granted"])));
    assert.deepEqual([rest, requests()], ["written", 1]);
  }));

Deno.test("a grant reaches no further than it says", () =>
  withGrantable(({ needs, flags, port }) =>
    assertRoadsClosed({
      beside: ['Deno.readTextFile("secret.json")', /may not read/],
      above: ['Deno.readTextFile("data/../secret.json")', /may not read/],
      link: ['Deno.readTextFile("data/link")', /may not read/],
      "link through the context": ['context.open("data/link")', /may not read/],
      "write where it reads": ['Deno.writeTextFile("data/a.txt", "")', /may not write/],
      "read where it writes": ['context.open("out.txt")', /may not read/],
      stdout: ['context.create("-")', /output is what it returns/],
      handle: ['Deno.open("data/a.txt")', /not available/],
      variable: ['Deno.env.get("SECRET")', /--allow-env=SECRET/],
      "all variables": ["Deno.env.toObject()", /not available/],
      host: [`fetch("http://localhost:${port}")`, /may not reach/],
      "file URL": ["fetch(SECRET_URL)", /not available/],
    }, { needs, flags, whileLoading: false })
  ));

Deno.test("an example of `plugin test` is no way round the sandbox", async () => {
  const examples = [["FOLDER/secret.json"], ["-o", "FOLDER/made"], ["--allow-read=/"]]
    .map((args) => ({ task: "Try", args, stdin: "x\n", stdout: "" }));
  const files = { ...FILES, "probe.txt": probe(`examples: ${JSON.stringify(examples)}, run: ({ input }) => input`) };
  const { stdout } = await shellIn(
    files,
    'sed "s|FOLDER|$PWD|g" probe.txt > p/probe.ts; tk plugin test p/probe.ts; ls made',
  );
  assert.match(stdout, /--allow-read=secret.json.*--allow-write=made.*Unknown option.*0 passed, 3 failed\n$/s);
});

Deno.test("an endless loop ends at the timeout or on Ctrl-C, and leaves -o as it was", async () => {
  const files = {
    "top.ts": probe("run() {}", "while (true);"),
    "run.ts": probe(`run: ({ input }) => input.derive(input.schema, (async function* () {
      yield* input;
      console.log("stuck");
      while (true);
    })())`),
    "out/a.csv": "x\n1\n",
  };
  const { stdout, stderr } = await shellIn(
    files,
    `tk --plugin top.ts --plugin-timeout 0.2 probe; echo $?
     tk --plugin run.ts --plugin-timeout 2 probe out/a.csv -o out/a.csv; echo $?
     set -m; mkfifo said; tk --plugin run.ts probe out/a.csv -o out/a.csv 2> said &
     read line < said; kill -INT $!; wait $! 2> /dev/null; echo $?; ls -A out; cat out/a.csv`,
  );
  assert.equal(stdout, "2\n2\n130\na.csv\nx\n1\n");
  assert.match(stderr, /Plugin top.ts timed out after 0.2 s.*Plugin probe timed out after 2 s/s);
});
