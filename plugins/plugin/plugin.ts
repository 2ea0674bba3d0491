import {
  defineCommand,
  type Needs,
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
    "add SOURCE: install it, with the rights that --allow-read, --allow-write, --allow-net and --allow-env grant. " +
    "SOURCE is a file, a folder, a tarball, an https: URL, git+URL#REF or npm:NAME@VERSION. To update it, add it again.",
    "sync: fetch the plugins that are listed but not on this machine, and refuse any whose hash differs.",
    "list: show the installed plugins.",
    "info SOURCE|NAME: show what a plugin adds, what it asks for and what it was granted.",
    "remove NAME: forget a plugin and its grants. Its files stay.",
    "",
    "With --lock FILE or TK_LOCK these work on that lock file, and not on your own list: see `tk help sharing`.",
    "`tk --plugin FILE COMMAND` runs a plugin without installing it. docs/plugins.md says how to write one.",
  ].join("\n"),
  operands: {
    action: { type: "string", choices: ["new", "test", "add", "sync", "list", "info", "remove"], help: "What to do" },
    target: { type: "string", optional: true, placeholder: "SOURCE|NAME", help: "The plugin" },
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
    if (action === "list" || action === "sync") {
      if (target !== undefined) throw new UsageError(`\`plugin ${action}\` takes no operand`);
      return action === "list" ? listing(await plugins.list()) : syncReport(plugins);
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

function flagsOf(rights: Needs = {}): string[] {
  return Object.entries(rights).flatMap(([kind, items]) => items.map((item: string) => `--allow-${kind}=${item}`));
}

function grantFlags({ granted }: PluginInfo): string {
  return flagsOf(granted).join(" ");
}

function listing(plugins: readonly PluginInfo[]): RecordStream {
  return RecordStream.fromRows(
    textSchema(["name", "status", "adds", "granted", "path"]),
    plugins.map((plugin) => [plugin.name, plugin.status, plugin.adds.join(", "), grantFlags(plugin), plugin.path]),
  );
}

function description(plugin: PluginInfo): string {
  const { name, summary, source, path, hash, status, asks, replaced } = plugin;
  const lines = {
    name,
    summary,
    adds: plugin.adds.join(", "),
    asks: asks && (flagsOf(asks).join(" ") || "nothing"),
    granted: grantFlags(plugin) || "nothing",
    source,
    path,
    sha256: hash,
    status,
  };
  const changes = replaced ? changesBetween(replaced, plugin).map((change) => ["change", change]) : [];
  return [...Object.entries(lines), ...changes].filter(([, text]) => text)
    .map(([term, text]) => `${`${term}:`.padEnd(9)}${printable(text!)}\n`).join("");
}

function changesBetween(before: PluginInfo, after: PluginInfo): string[] {
  const extra = (verb: string, rights?: Needs, others?: Needs): string[] => {
    const flags = rights && others ? flagsOf(rights).filter((flag) => !flagsOf(others).includes(flag)) : [];
    return flags.length > 0 ? [`${verb} ${flags.join(" ")}`] : [];
  };
  return [
    ...before.hash === after.hash ? [] : ["its code is new"],
    ...extra("now asks for", after.asks, before.asks),
    ...extra("no longer asks for", before.asks, after.asks),
    ...extra("now has", after.granted, before.granted),
    ...extra("no longer has", before.granted, after.granted),
  ];
}

/** Shows the grants, since someone else may have written them. */
async function* syncReport(plugins: PluginManager): AsyncGenerator<string> {
  for await (const plugin of plugins.sync()) {
    yield `${printable(`${plugin.name}: ${plugin.status}, granted ${grantFlags(plugin) || "nothing"}`)}\n`;
  }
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
    throw new UsageError(`${target} declares no example to run`, {
      hint: "Give a command, function, format or rule an example",
    });
  }
  yield `${passed} passed, ${failed} failed\n`;
  if (failed > 0) setStatus(1);
}
