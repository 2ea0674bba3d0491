import { bytesSource, type Context, defineCommand, quoted, systemError, UsageError } from "tk";
import { INERT_OPTIONS, SIZE } from "../conventions/options.ts";
import { CLIENTS, inputRecords, NO_DISCARD, Outputs } from "./_outputs.ts";

export default defineCommand({
  summary: "Serve standard input to every client that connects",
  description: "A client gets whole lines or packets from the moment it joins. One that is too slow loses whole " +
    "records, and their number is reported. Clients are closed when the input ends.",
  input: "none",
  output: "none",
  operands: {
    addresses: {
      type: "string",
      many: true,
      placeholder: "ADDRESS",
      help: "-, a file, a pipe, tcp:PORT, local:PATH, udp:HOST:PORT or any other address",
    },
  },
  options: {
    size: { ...SIZE, short: "s", help: "Records are packets of this size rather than lines" },
    multiplier: { type: "integer", short: "m", min: 1, default: 1, help: "Send N packets as one" },
    noDiscard: NO_DISCARD,
    clients: CLIENTS,
    exec: {
      type: "string",
      placeholder: "COMMAND",
      takesRest: true,
      help: "Publish the output of this bash command, which may also follow --",
    },
    noFlush: { type: "flag", help: "No effect" },
    ...INERT_OPTIONS,
  },
  needs: ({ operands, options }) => ({ write: operands.addresses, run: options.exec === undefined ? [] : ["bash"] }),
  examples: [
    { task: "Pass on whole packets only", args: ["-", "--size", "4"], stdin: "aaaabbbbcc", stdout: "aaaabbbb" },
    { task: "Serve a feed, and log it", args: ["tcp:4000", "local:feed.sock", "feed.csv"] },
  ],
  async run(context) {
    const { options } = context, outputs = await Outputs.open(context, context.operands.addresses, options);
    const child = options.exec === undefined ? undefined : start(options.exec, context);
    const source = child && bytesSource(child.stdout, quoted(options.exec!));
    await outputs.publish(inputRecords(context, options.size && options.size * options.multiplier, source));
    const { code = 0 } = await child?.status ?? {};
    if (code !== 0) throw new UsageError(`${quoted(options.exec!)} ended with status ${code}`);
  },
});

function start(command: string, { defer }: Pick<Context, "defer">): Deno.ChildProcess {
  try {
    const child = new Deno.Command("bash", { args: ["-c", command], stdout: "piped" }).spawn();
    defer(() => child.kill());
    return child;
  } catch (error) {
    throw systemError("start bash", error);
  }
}
