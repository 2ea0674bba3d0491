import type { Plugin } from "../api/plugin.ts";
import { UsageError } from "../base/errors.ts";
import { startWorker } from "../base/start-worker.ts";
import { VERSION } from "../base/version.ts";
import type { Port, Setup } from "../exec/threads/messages.ts";
import { asBytes } from "../io/bytes.ts";
import { standardInput, statStandardStream } from "../io/files.ts";
import { identityOf } from "../io/paths.ts";
import { ClosedPipe, standardOutput, writeStandardError } from "../io/sinks.ts";
import { dropPrivileges } from "../sandbox/least-privilege.ts";
import { isReserved } from "../sandbox/reserved.ts";
import { unite } from "../sandbox/rights.ts";
import { type Call, parseCall, type Stage } from "./call.ts";
import { findUserPlugins } from "./find-plugins.ts";
import { hasLaterOption, takeHostOptions } from "./host-options.ts";
import { Lifetime, setSignalsForWriting } from "./lifetime.ts";
import { describeFailure, formatMessage } from "./messages.ts";
import { rightsOf } from "./needs.ts";
import { planOf } from "./plan.ts";
import { impliedCommand } from "./program-name.ts";
import { Registry } from "./registry.ts";
import { Run, type StandardStreams } from "./run.ts";
import { findScreen } from "./screen.ts";

const LEAST_THREADED_BYTES = 16_000_000;

/** Runs the process's command line, and exits. `entry` is the module that called this, which Workers run too. */
export async function main(plugins: readonly Plugin[], entry: URL): Promise<void> {
  if ("WorkerGlobalScope" in globalThis) {
    // Its first message must find it listening.
    const port = globalThis as unknown as Port,
      setup = new Promise<Setup>((resolve) => port.onmessage = ({ data }) => resolve(data));
    return void import("./plugin-worker.ts").then(async ({ serveWithPlugins }) =>
      serveWithPlugins(port, await setup, plugins)
    );
  }
  const args = [...impliedCommand(plugins), ...Deno.args];
  // From source, a Worker must read its own code.
  const startThread = (read: readonly string[], needsPlugins: boolean): Worker =>
    startWorker(
      needsPlugins ? entry : "engine",
      entry.pathname.endsWith(".ts") ? "inherit" : { read: read.length > 0 && [...read] },
    );
  const threading = { startThread, leastBytes: LEAST_THREADED_BYTES };
  const [stdin, stdout] = [statStandardStream("stdin"), statStandardStream("stdout")];
  const outputIdentity = stdout?.isFile ? identityOf(stdout) : undefined;
  const plain: StandardStreams = {
    input: () => standardInput(stdin),
    inputIdentity: stdin?.isFile ? identityOf(stdin) : undefined,
    output: standardOutput(stdout),
    outputFile: outputIdentity === undefined ? undefined : { identity: outputIdentity, isEmpty: stdout!.size === 0 },
    error: writeStandardError,
    screen: findScreen(),
    threading,
  };
  const streams = Deno.stderr.isTerminal() ? (await import("./progress.ts")).withProgress(plain) : plain;
  // Not left to the event loop: a source that was stopped early may still be waiting for input.
  Deno.exit(await runCommandLine(args, plugins, streams, true));
}

/**
 * Runs one command line and gives its exit status. This is the one place where errors become messages. A run that
 * `ownsProcess` gives up, for good, the rights that it does not need.
 */
export async function runCommandLine(
  args: readonly string[],
  plugins: readonly Plugin[],
  streams: StandardStreams,
  ownsProcess = false,
): Promise<number> {
  const debug = Deno.env.get("TK_DEBUG") === "1";
  const lifetime = new Lifetime(ownsProcess);
  try {
    return await dispatch(args, plugins, streams, lifetime, ownsProcess);
  } catch (error) {
    if (lifetime.interrupted || error instanceof ClosedPipe) return 0;
    const { text, status } = describeFailure(error, debug);
    streams.error(text);
    return status;
  } finally {
    await lifetime.end();
    await lifetime.interrupted;
  }
}

async function dispatch(
  commandLine: readonly string[],
  builtIn: readonly Plugin[],
  streams: StandardStreams,
  lifetime: Lifetime,
  ownsProcess: boolean,
): Promise<number> {
  const name = takeHostOptions(commandLine, true).rest[0] ?? "";
  const mayBeExternal = ownsProcess && !isReserved("command", name);
  const external = mayBeExternal ? (await import("./external.ts")).findExternal(name) : undefined;
  // What follows the name of another program is that program's.
  let { options, rest: args, repeats } = takeHostOptions(commandLine, external !== undefined);
  const run = { builtIn, streams, lifetime, ownsProcess };
  let plugins = await findUserPlugins(args, options, run);
  if ((!external || plugins?.hasCommand(name)) && hasLaterOption(args)) {
    // Whose these options are can be told only once the commands are known.
    const isOwn = await (await import("./own-flags.ts")).ownFlags(args, plugins?.registry ?? new Registry(builtIn));
    const { lock } = options;
    ({ options, rest: args, repeats } = takeHostOptions(commandLine, false, isOwn));
    if (options.lock !== lock) plugins = await findUserPlugins(args, options, run);
  }
  const denied = unite({ net: options.denyNet, write: options.denyWrite, run: options.denyRun });
  const denies = Object.values(denied).some((items) => items.length > 0);
  const registry = plugins?.registry ?? new Registry(builtIn);
  const show = async (text: string): Promise<number> => {
    await streams.output.write(asBytes(text));
    return 0;
  };
  const showHelp = async (topic?: string): Promise<number> => {
    const { helpOn, programEntries } = await import("./help.ts");
    const programs = ownsProcess ? programEntries((name) => plugins?.hasCommand(name) ?? false) : [];
    return await show(await helpOn(topic, registry, programs));
  };

  if (args.length === 0 || ["help", "--help", "-h"].includes(args[0])) return await showHelp(args[1]);
  if (["--version", "-V"].includes(args[0])) return await show(`tk ${VERSION}\n`);
  if (args[0] === "completions") {
    if (args.includes("--help") || args.includes("-h")) return await showHelp(args[0]);
    return await show(await (await import("./completions/scripts.ts")).completionsFor(args.slice(1), registry));
  }
  if (external && !plugins?.hasCommand(name)) {
    if (denies) {
      const flag = options.denyRun ? "--deny-run" : options.denyNet ? "--deny-net" : "--deny-write";
      throw new UsageError(`${external} is another program, which tk cannot hold to ${flag}`);
    }
    if (options.explainPermissions) return await show(`${external} is not confined: it has all your rights\n`);
    return await (await import("./external.ts")).runExternal(external, args.slice(1));
  }
  for (const problem of registry.hasCommand(name) ? [] : plugins?.problems ?? []) {
    streams.error(describeFailure(problem, false).text);
  }
  const call = await parseCall(args, registry);
  const asking = call.stages.find((stage) => stage.wantsHelp);
  if (asking) return await showHelp(asking.name);
  for (const message of [...repeats, ...call.stages.flatMap((stage) => stage.repeats)]) {
    streams.error(formatMessage(message));
  }
  if (call.reading.explain) return await show((await import("../plan/explain.ts")).explain(planOf(call)));
  const inPlace = call.isInPlace ? await import("./in-place/mod.ts") : undefined;
  inPlace?.checkCall(call, registry);
  const needs = await rightsOf(call, registry, denied),
    managing = plugins?.managerNeeds?.(call.stages[0].operands) ?? {};
  const rights = unite(needs, managing);
  if (denies) (await import("../sandbox/denials.ts")).ensureNotDenied(unite(needs.certain, managing), denied);
  if (options.explainPermissions) {
    return await show((await import("./explain-rights.ts")).explainRights(rights, plugins?.loaded ?? []));
  }
  await plugins?.empower([...args, ...call.stages.flatMap(({ job = [] }) => job.map(({ text }) => text))]);
  if (call.stages.at(-1)!.command.ownsScreen) streams = { ...streams, watch: undefined };
  const lingers = ownsProcess && call.stages.some(({ command }) => command.lingers);
  const hangUp = lingers ? (await import("../io/hang-up.ts")).prepareHangUp() : undefined;
  const [first] = call.stages, stray = fileAsOperand(first, rights.read, registry);
  if (stray) streams.error(formatMessage((await import("./usage-hints.ts")).describeFileAsOperand(first, stray)));
  const createUnnamed = ownsProcess && needs.createsFiles && Deno.build.os === "linux"
    ? (await import("../io/unnamed-file.ts")).bindUnnamedFiles()
    : undefined;
  if (ownsProcess && (rights.write.length > 0 || streams.outputFile)) setSignalsForWriting(rights.write.length > 0);
  if (ownsProcess) dropPrivileges(rights, denied);
  try {
    // A user's plugin may declare that it reads a file which it then only writes.
    const declaredReads = plugins?.loaded.length ? [] : rights.read;
    const start = (call: Call, others?: Partial<StandardStreams>): Promise<number> =>
      new Run(call, registry, { ...streams, hangUp, createUnnamed, ...others }, lifetime, declaredReads).execute();
    return await (inPlace ? inPlace.runInPlace(call, registry, start, streams.error) : start(call));
  } catch (error) {
    if (error instanceof UsageError) (await import("./usage-hints.ts")).explainWordAsFile(error, first);
    throw error;
  }
}

/** The last operand, if no input is named and it is a table's file that the command does not read. */
function fileAsOperand(
  { command, operands, files }: Stage,
  read: readonly string[],
  registry: Registry,
): string | undefined {
  const word = Object.values(operands).at(-1);
  if (files.length > 0 || (command.input ?? "records") !== "records" || typeof word !== "string") return undefined;
  try {
    return registry.formatOf(word) && !read.includes(word) && Deno.statSync(word).isFile ? word : undefined;
  } catch {
    return undefined;
  }
}
