import assert from "node:assert/strict";
import { Registry } from "../../core/cli/registry.ts";
import { PLUGINS } from "../../main.ts";
import { startTk } from "../support/executable.ts";
import { tk, withFiles } from "../support/tk.ts";

/** Only a process of its own can have a working folder of its own. */
function runInFolder(args, { files, stdin = "" }) {
  return withFiles(files, async (cwd) => {
    const child = startTk(args, { cwd, env: { TK_HOME: `${cwd}/.home` } });
    await ReadableStream.from([new TextEncoder().encode(stdin)]).pipeTo(child.stdin).catch(() => {});
    const { code, stdout, stderr } = await child.output();
    return { status: code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
  });
}

const registry = new Registry(PLUGINS);
for (const name of registry.names("commands")) {
  const { examples } = await registry.command(name);
  Deno.test(`${name} has an example`, () => assert.ok(examples.length > 0));
  for (const example of examples.filter(({ stdout }) => stdout !== undefined)) {
    Deno.test(`${name}: ${example.task}`, async () => {
      const args = [name, ...example.args];
      const { status, stdout, stderr } = await (example.files ? runInFolder(args, example) : tk(args, example.stdin));
      assert.deepEqual(
        { status, stdout },
        { status: example.status ?? 0, stdout: example.stdout },
        stderr || undefined,
      );
    });
  }
}
