import { defineCommand, quoted, UsageError } from "tk";
import { RECORD_OPTIONS, refuseTogether } from "../conventions/options.ts";
import type { Opener } from "../conventions/records.ts";
import { parseTime } from "../conventions/time.ts";
import { CLIENTS, NO_DISCARD, Outputs } from "./_outputs.ts";
import { Pace } from "./_pace.ts";
import { parseTrack, Track } from "./_track.ts";

export default defineCommand({
  summary: "Replay logs at the pace of their timestamps",
  description:
    "Sources are merged by time, the earlier argument first on a tie. Each record is due at a time counted " +
    "from the first, so delays do not add up.",
  input: "none",
  output: "none",
  operands: {
    specs: {
      type: "string",
      many: true,
      optional: true,
      placeholder: "INPUT;OUTPUT",
      help: "Two addresses, by default -;-, then any of ;fields=NAMES ;binary=FORMAT ;delimiter=CHAR ;offset=SECONDS",
    },
  },
  options: {
    ...RECORD_OPTIONS,
    speed: { type: "number", placeholder: "X", help: "Play X times faster" },
    slowdown: { type: "number", aliases: ["slow"], placeholder: "X", help: "Play X times slower" },
    from: { type: "string", placeholder: "TIME", help: "Skip the records before this time" },
    to: { type: "string", placeholder: "TIME", help: "Stop after this time" },
    clients: CLIENTS,
    noDiscard: NO_DISCARD,
    quiet: { type: "flag", help: "Do not warn of lagging behind" },
    noFlush: { type: "flag", help: "No effect" },
  },
  needs({ operands }) {
    const specs = operands.specs.map(parseTrack);
    return { read: specs.map(({ input }) => input), write: specs.map(({ output }) => output) };
  },
  examples: [
    {
      task: "Play part of a log ten times faster",
      args: ["--speed", "10", "--from", "20240312T081500.5"],
      stdin: "20240312T081500,1\n20240312T081500.5,2\n20240312T081501,3\n",
      stdout: "20240312T081500.5,2\n20240312T081501,3\n",
    },
    {
      task: "Serve two logs in step, once each has a client",
      args: ["imu.csv;tcp:4000", "scans.bin;tcp:4001;binary=t,3d", "--clients", "1"],
    },
  ],
  async run(context) {
    const { options, operands } = context, pace = new Pace(speedOf(options), context, options.quiet);
    const specs = (operands.specs.length > 0 ? operands.specs : ["-"]).map(parseTrack);
    const inputs = specs.map(({ input }) => input);
    if (inputs.indexOf("-") !== inputs.lastIndexOf("-")) throw new UsageError("Standard input is named twice");
    const overwritten = specs.find(({ output }) => output !== "-" && inputs.includes(output));
    if (overwritten) throw new UsageError(`${quoted(overwritten.output)} is both an input and an output`);
    const range = { from: timeOf("--from", options.from), to: timeOf("--to", options.to) };
    // With signals caught, a named pipe that has no writer yet holds up no other.
    context.defer(() => {});
    // Files are opened first, so that a missing one empties no output. Their first records are waited for later.
    const openers = await Promise.all(inputs.map(async (input): Promise<Opener> => {
      if (input === "-") return context;
      const source = await context.open(input, { decompress: false });
      return { reading: context.reading, open: () => Promise.resolve(source) };
    }));
    const outputs = await Outputs.open(context, specs.map(({ output }) => output), options);
    const tracks = await Promise.all(specs.map((spec, index) => Track.open(openers[index], spec, options, range)));
    for (let playing; (playing = tracks.filter(({ time }) => time !== undefined)).length > 0;) {
      const track = playing.reduce((first, other) => other.time! < first.time! ? other : first);
      let limit = await pace.reach(track.time!);
      for (const other of playing) {
        const turnEnd = playing.indexOf(other) < playing.indexOf(track) ? other.time! - 1n : other.time!;
        if (other !== track && turnEnd < limit) limit = turnEnd;
      }
      await outputs.sendTo(track.output, track.takeUpTo(limit));
      await track.refill();
    }
    await outputs.close();
  },
});

function speedOf({ speed, slowdown }: { speed?: number; slowdown?: number }): number {
  refuseTogether({ speed, slowdown });
  if ((speed ?? slowdown ?? 1) <= 0) {
    throw new UsageError(`--${speed === undefined ? "slowdown" : "speed"} must be above 0`);
  }
  return speed ?? 1 / (slowdown ?? 1);
}

function timeOf(flag: string, text?: string): bigint | undefined {
  const time = text === undefined ? undefined : parseTime(text);
  if (time !== undefined || text === undefined) return time;
  throw new UsageError(`${flag} takes a time such as 20240312T081500.25, not ${quoted(text)}`);
}
