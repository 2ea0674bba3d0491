import type { Example } from "../api/command.ts";
import type { ExampleResult } from "../api/manager.ts";
import type { Plugin } from "../api/plugin.ts";
import { bytesSource } from "../io/bytes.ts";
import { ensureGranted } from "../sandbox/grants.ts";
import type { Manifest } from "../sandbox/manifest.ts";
import { unite } from "../sandbox/rights.ts";
import { parseCall } from "./call.ts";
import type { HostOptions } from "./host-options.ts";
import { Lifetime } from "./lifetime.ts";
import { describeFailure } from "./messages.ts";
import { rightsOf } from "./needs.ts";
import { Run, type StandardStreams } from "./run.ts";
import { UserPlugins } from "./user-plugins.ts";

/** Runs the examples of the plugin at `path`, each in a new folder and a new sandbox. */
export async function* runExamples(
  path: string,
  manifest: Manifest,
  builtIn: readonly Plugin[],
  options: HostOptions,
): AsyncGenerator<ExampleResult> {
  const { commands, formats, functions = {}, aggregates = {}, rules } = manifest;
  const tables: Record<string, { examples?: readonly Example[] }>[] = [commands, formats, functions, aggregates, rules];
  const owners = tables.flatMap((table) =>
    Object.entries(table).map(([name, { examples = [] }]) => ({
      name,
      examples,
      lead: table === commands ? [name] : [],
    }))
  );
  for (const { name: command, examples, lead } of owners) {
    for (const example of examples.filter(({ stdout }) => stdout !== undefined)) {
      const { status, stdout, stderr } = await runExample(path, [...lead, ...example.args], example, builtIn, options);
      const failure = status !== (example.status ?? 0)
        ? `exit status ${status}, not ${example.status ?? 0}\n${stderr}`
        : stdout === example.stdout
        ? undefined
        : `expected:\n${example.stdout!.replace(/\n?$/, "\n")}got:\n${stdout}`;
      yield { command, task: example.task, failure };
    }
  }
}

async function runExample(
  path: string,
  args: readonly string[],
  { stdin = "", files = {} }: Example,
  builtIn: readonly Plugin[],
  options: HostOptions,
): Promise<{ status: number; stdout: string; stderr: string }> {
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true }), result = { status: 0, stdout: "", stderr: "" };
  const streams: StandardStreams = {
    input: () => bytesSource(stdin, "stdin"),
    output: {
      write: (chunk) => void (result.stdout += decoder.decode(chunk, { stream: true })),
      close() {},
      abort() {},
    },
    error: (text) => void (result.stderr += text),
  };
  const lifetime = new Lifetime(), plugins = new UserPlugins(builtIn, options, streams, lifetime);
  const before = Deno.cwd(), folder = Deno.makeTempDirSync({ prefix: "tk-example-" });
  lifetime.defer(() => {
    Deno.chdir(before);
    Deno.removeSync(folder, { recursive: true });
  });
  try {
    const granted = unite(plugins.granted, { read: [folder], write: [folder] });
    Deno.chdir(folder);
    for (const [name, text] of Object.entries(files)) Deno.writeTextFileSync(name, text);
    await plugins.offerFiles([path], granted);
    const call = await parseCall(args, plugins.registry);
    // The plugin wrote this command line, so its files, its -o and any built-in in it need the user's grant too.
    ensureGranted("The example", await rightsOf(call, plugins.registry), granted);
    await plugins.empower(args);
    result.status = await new Run(call, plugins.registry, streams, lifetime).execute();
  } catch (error) {
    const { text, status } = describeFailure(error, false);
    Object.assign(result, { status, stderr: result.stderr + text });
  } finally {
    await lifetime.end();
  }
  return result;
}
