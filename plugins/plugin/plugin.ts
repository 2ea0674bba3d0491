import {
  defineCommand,
  type PluginInfo,
  type PluginManager,
  printable,
  RecordStream,
  textSchema,
  UsageError,
} from "tk";
import { newFiles, writeNewPlugin } from "./new.ts";

export default defineCommand({
  summary: "Write, test and install plugins",
  description: [
    "new NAME: write NAME.ts, a working plugin with the command NAME, and tk.d.ts for your editor.",
    "test FILE|NAME: run the examples that a plugin declares.",
    "add FILE: install it, with the rights that --allow-read=PATH, --allow-write=PATH, --allow-net=HOST:PORT and " +
    "--allow-env=NAME grant. To update it after its code changes, add it again.",
    "list: show the installed plugins.",
    "info FILE|NAME: show what a plugin adds and what it was granted.",
    "remove NAME: forget a plugin and its grants. Its files stay.",
    "",
    "`tk --plugin FILE COMMAND` runs a plugin without installing it. docs/plugins.md says how to write one.",
  ].join("\n"),
  operands: {
    action: { type: "string", choices: ["new", "test", "add", "list", "info", "remove"], help: "What to do" },
    target: { type: "string", optional: true, placeholder: "FILE|NAME", help: "The plugin" },
  },
  input: "none",
  needs({ operands: { action, target = "" } }) {
    if (action === "new") return { write: newFiles(target) };
    // A plugin's files lie wherever it is installed from, and its examples run in temporary folders.
    return { read: ["*"], write: action === "test" ? [Deno.env.get("TMPDIR") ?? Deno.env.get("TEMP") ?? "/tmp"] : [] };
  },
  examples: [{
    task: "Start a plugin",
    args: ["new", "area"],
    files: {},
    stdout: "Wrote area.ts and tk.d.ts. Try it:\n  tk plugin test area.ts\n  tk --plugin ./area.ts area FILE\n",
  }],
  async run({ operands: { action, target }, userPlugins, create, setStatus }) {
    const plugins = userPlugins();
    if (action === "list") {
      if (target === undefined) return listing(await plugins.list());
      throw new UsageError("`plugin list` takes no operand");
    }
    if (target === undefined) throw new UsageError(`\`plugin ${action}\` needs to be told which plugin`);
    switch (action) {
      case "new":
        plugins.checkName(target);
        return await writeNewPlugin(target, create);
      case "test":
        return testReport(plugins, target, setStatus);
      case "add":
        return description(await plugins.add(target));
      case "info":
        return description(await plugins.info(target));
      case "remove":
        return await plugins.remove(target);
    }
  },
});

function grantFlags({ granted }: PluginInfo): string {
  return Object.entries(granted).flatMap(([kind, items]) => items.map((item: string) => `--allow-${kind}=${item}`))
    .join(" ");
}

function listing(plugins: readonly PluginInfo[]): RecordStream {
  return RecordStream.fromRows(
    textSchema(["name", "status", "adds", "granted", "path"]),
    plugins.map((plugin) => [plugin.name, plugin.status, plugin.adds.join(", "), grantFlags(plugin), plugin.path]),
  );
}

function description(plugin: PluginInfo): string {
  const { name, summary, path, hash, status } = plugin;
  const lines = {
    name,
    summary,
    adds: plugin.adds.join(", "),
    granted: grantFlags(plugin) || "nothing",
    path,
    sha256: hash,
    status,
  };
  return Object.entries(lines).map(([term, text]) => text ? `${`${term}:`.padEnd(9)}${printable(text)}\n` : "").join(
    "",
  );
}

async function* testReport(
  plugins: PluginManager,
  target: string,
  setStatus: (status: number) => void,
): AsyncGenerator<string> {
  let passed = 0, failed = 0;
  for await (const { command, task, failure } of plugins.test(target)) {
    yield `${failure ? "FAIL" : "ok  "} ${command}: ${task}\n`;
    if (failure) yield failure.trimEnd().split("\n").map((line) => `     ${printable(line)}\n`).join("");
    if (failure) failed++;
    else passed++;
  }
  if (passed + failed === 0) {
    throw new UsageError(`${target} declares no example to run`, { hint: "Give a command an example with `stdout`" });
  }
  yield `${passed} passed, ${failed} failed\n`;
  if (failed > 0) setStatus(1);
}
