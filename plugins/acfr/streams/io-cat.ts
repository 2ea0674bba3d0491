import { defineCommand, quoted, UsageError } from "tk";
import { INERT_OPTIONS, SIZE } from "../conventions/options.ts";
import type { Framed } from "./_framing.ts";
import { Merger } from "./_merge.ts";
import { recordsAt } from "./_sources.ts";

export default defineCommand({
  summary: "Merge files, pipes and sockets as their records arrive",
  description: "One source is copied byte for byte. Several are merged by whole lines, packets or datagrams, and a " +
    "silent one holds up no other. A source that breaks is reported, the rest go on, and the exit status is 1.",
  input: "none",
  output: "none",
  operands: {
    addresses: {
      type: "string",
      many: true,
      placeholder: "ADDRESS",
      help: "-, a file, a pipe, tcp:HOST:PORT, udp:PORT, local:PATH or any other address",
    },
  },
  options: {
    size: { ...SIZE, short: "s", help: "Merge packets of this size rather than lines" },
    roundRobin: { type: "integer", min: 1, help: "Take at most N records from each ready source in turn" },
    connectAttempts: {
      type: "string",
      aliases: ["attempts", "max-attempts", "connect-max-attempts"],
      placeholder: "N|unlimited",
      help: "How often to try each source (default 1, or unlimited with --reconnect)",
    },
    connectPeriod: { type: "number", min: 0, default: 1, placeholder: "SECONDS", help: "The wait between attempts" },
    reconnect: { type: "flag", help: "Connect again to a socket that closes or breaks" },
    follow: { type: "flag", help: "Keep reading files as they grow" },
    flush: { ...INERT_OPTIONS.flush, short: "u", aliases: ["unbuffered"] },
    verbose: { type: "flag", short: "v", help: "Report each attempt to connect, and each source that closes" },
  },
  needs: ({ operands }) => ({ read: operands.addresses }),
  examples: [
    {
      task: "Take a line from each source in turn",
      args: ["imu.csv", "gps.csv", "--round-robin", "1"],
      files: { "imu.csv": "imu,1\nimu,2\n", "gps.csv": "gps,1\ngps,2\n" },
      stdout: "imu,1\ngps,1\nimu,2\ngps,2\n",
    },
    {
      task: "Stay with two servers as they come and go",
      args: ["tcp:localhost:4000", "local:gps.sock", "--reconnect"],
    },
  ],
  run(context) {
    const { options, operands: { addresses } } = context, attempts = attemptsOf(options.connectAttempts);
    if (addresses.indexOf("-") !== addresses.lastIndexOf("-")) throw new UsageError("Standard input is named twice");
    const isAlone = addresses.length === 1;
    // With signals caught, the run ends between two records, and a pipe that has no writer yet holds nothing up.
    if (!isAlone || options.size) context.defer(() => {});
    const sources = addresses.map((address, index) =>
      recordsAt(context, address, {
        ...options,
        isAlone,
        attempts,
        periodSeconds: options.connectPeriod,
        report: options.verbose ? (event) => context.warn(`io-cat: stream ${index} (${address}): ${event}`) : undefined,
      })
    );
    const merger = new Merger(sources, context.signal);
    return options.roundRobin && !isAlone ? merger.roundRobin(options.roundRobin) : bytesOf(merger.asTheyCome());
  },
});

async function* bytesOf(merged: AsyncIterable<Framed>): AsyncGenerator<Uint8Array, void> {
  for await (const { bytes } of merged) yield bytes;
}

function attemptsOf(text?: string): number | undefined {
  if (text === undefined) return undefined;
  if (!/^(\d+|unlimited)$/.test(text)) {
    throw new UsageError(`--connect-attempts takes a whole number or unlimited, not ${quoted(text)}`);
  }
  return Number(text) || Infinity;
}
