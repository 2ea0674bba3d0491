import assert from "node:assert/strict";
import { covers } from "../../../core/sandbox/rights.ts";
import { shell } from "../../support/executable.ts";
import { output, withFiles } from "../../support/tk.ts";

const ROOT = new URL("../../../", import.meta.url);

/** Runs a built-in command that declares `needs`, and gives what each of its attempts came to. */
function attempt(needs, attempts, files = {}) {
  const program = `
    import { main } from "${ROOT}core/cli/main.ts";
    const attempts = { ${Object.entries(attempts).map(([name, code]) => `${name}: async () => ${code}`)} };
    async function run() {
      const results = {};
      for (const [name, act] of Object.entries(attempts)) results[name] = await act().catch((error) => error.name);
      return JSON.stringify(results);
    }
    const probe = { summary: "", input: "none", examples: [], needs: () => (${JSON.stringify(needs)}), run };
    await main([{ api: 1, name: "probe", commands: { probe } }]);`;
  return withFiles({ ...files, "probe.js": program }, async (cwd) => {
    const args = ["run", "-A", "--no-prompt", "--config", `${ROOT.pathname}deno.json`, "probe.js", "probe"];
    const env = { SECRET: "s", WANTED: "w", TZ: "UTC", TK_HOME: cwd };
    const { stdout } = await new Deno.Command(Deno.execPath(), { args, cwd, env, stderr: "inherit" }).output();
    return JSON.parse(new TextDecoder().decode(stdout));
  });
}

Deno.test("a command that declares nothing holds nothing", async () => {
  const states = '["read", "write", "net", "env", "run", "ffi", "sys", "import"]' +
    '.filter((name) => Deno.permissions.querySync({ name }).state === "granted")';
  const results = await attempt({}, {
    held: states,
    listen: 'Deno.listen({ hostname: "127.0.0.1", port: 0 }) && "listening"',
    secret: 'Deno.env.get("SECRET") ?? "unset"',
    zone: 'Deno.env.get("TZ")',
  });
  assert.deepEqual(results, { held: [], listen: "NotCapable", secret: "unset", zone: "UTC" });
});

Deno.test("a command keeps only the paths, addresses and variables that it declares", async () => {
  const results = await attempt({ read: ["in"], write: ["out"], net: ["127.0.0.1:0"], env: ["WANTED"] }, {
    inside: 'Deno.readTextFile("in/a")',
    outside: 'Deno.readTextFile("in/../b")',
    written: '(Deno.mkdirSync("out"), Deno.writeTextFileSync("out/c", "c"), Deno.readTextFile("out/c"))',
    overwritten: 'Deno.writeTextFile("in/a", "x")',
    named: 'Deno.listen({ hostname: "127.0.0.1", port: 0 }) && "listening"',
    other: 'Deno.listen({ hostname: "127.0.0.2", port: 0 }) && "listening"',
    wanted: 'Deno.env.get("WANTED")',
    program: 'new Deno.Command("true").outputSync().code',
  }, { "in/a": "a", b: "b" });
  assert.deepEqual(results, {
    inside: "a",
    outside: "UsageError",
    written: "c",
    overwritten: "UsageError",
    named: "listening",
    other: "UsageError",
    wanted: "w",
    program: "NotCapable",
  });
});

Deno.test("stacked files, links, pipes and devices work once the rest is given up", () =>
  withFiles({ "a.csv": "x\n1\n", "real/b.csv": "x\n2\n" }, async (cwd) => {
    const script = `ln -s real/b.csv b.csv && tk cat a.csv b.csv -o b.csv && cat real/b.csv &&
      cat a.csv | tk cat /dev/stdin <(cat a.csv) -o /dev/stdout | cat`;
    assert.deepEqual(await shell(script, { cwd }), { status: 0, stdout: "x\n1\n2\nx\n1\n1\n", stderr: "" });
  }));

Deno.test("--explain-permissions prints the rights and runs nothing", async () => {
  assert.equal(
    await output(["--explain-permissions", "cat", "missing.csv", "then", "head", "-o", "out.csv"]),
    "read:  missing.csv\nwrite: out.csv\nnet:   none\nenv:   none\nrun:   none\nrevoked: net, sys, run, env, ffi, import\n",
  );
});

Deno.test("a right covers what lies within it, and no more", () => {
  const cases = [
    ["read", "/no/data", "/no/data/a.csv", true],
    ["read", "/no/data", "/no/database", false],
    ["read", "/no/data", "/no/data/../b", false],
    ["net", "localhost", "LocalHost:80", true],
    ["net", "localhost:80", "localhost:81", false],
    ["net", "localhost:80", "localhost", false],
    ["net", "[::1]:80", "::1:80", true],
    ["net", "localhost", "*", false],
    ["env", "KEY", "KEY2", false],
  ];
  for (const [kind, held, wanted, expected] of cases) assert.equal(covers(kind, held, wanted), expected, wanted);
});
