import { asBytes } from "../io/bytes.ts";
import { ClosedPipe, standardInput, standardOutput, writeStandardError } from "../io/files.ts";
import type { Plugin } from "../plugin/plugin.ts";
import { VERSION } from "../version.ts";
import { parseCall } from "./call.ts";
import { Lifetime } from "./lifetime.ts";
import { describeFailure } from "./messages.ts";
import { Registry } from "./registry.ts";
import { Run, type StandardStreams } from "./run.ts";
import { findScreen } from "./screen.ts";

/** Runs the process's command line, and exits. */
export async function main(plugins: readonly Plugin[]): Promise<never> {
  const plain = { input: standardInput, output: standardOutput(), error: writeStandardError, screen: findScreen() };
  const streams = Deno.stderr.isTerminal() ? (await import("./progress.ts")).withProgress(plain) : plain;
  // Not left to the event loop: a source that was stopped early may still be waiting for input.
  Deno.exit(await runCommandLine(Deno.args, plugins, streams));
}

/** Runs one command line and gives its exit status. This is the one place where errors become messages. */
export async function runCommandLine(
  args: readonly string[],
  plugins: readonly Plugin[],
  streams: StandardStreams,
): Promise<number> {
  const debug = Deno.env.get("TK_DEBUG") === "1";
  const lifetime = new Lifetime();
  try {
    return await dispatch(args, new Registry(plugins), streams, lifetime);
  } catch (error) {
    await lifetime.interrupted;
    if (error instanceof ClosedPipe) return 0;
    const { text, status } = describeFailure(error, debug);
    streams.error(text);
    return status;
  } finally {
    await lifetime.end();
    await lifetime.interrupted;
  }
}

async function dispatch(
  args: readonly string[],
  registry: Registry,
  streams: StandardStreams,
  lifetime: Lifetime,
): Promise<number> {
  const show = async (text: string): Promise<number> => {
    await streams.output.write(asBytes(text));
    return 0;
  };
  const showHelp = async (topic?: string): Promise<number> =>
    show(await (await import("./help.ts")).helpOn(topic, registry));

  if (args.length === 0 || ["help", "--help", "-h"].includes(args[0])) return await showHelp(args[1]);
  if (["--version", "-V"].includes(args[0])) return await show(`tk ${VERSION}\n`);
  const call = await parseCall(args, registry);
  const asking = call.stages.find((stage) => stage.wantsHelp);
  return await (asking ? showHelp(asking.name) : new Run(call, registry, streams, lifetime).execute());
}
