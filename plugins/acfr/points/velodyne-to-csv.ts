import { bytesSource, defineCommand, quoted, suggest, UsageError } from "tk";
import { readBinary } from "tk/internal";
import { DELIMITER, FIELDS, INERT_OPTIONS, PRECISION, refuseTogether } from "../conventions/options.ts";
import { binarySchema } from "../conventions/records.ts";
import { BINARY_WRITING, textWriting } from "../conventions/text-format.ts";
import { Decoder, POINT_FIELDS, POINT_FORMAT } from "./velodyne/decoder.ts";
import type { Packet } from "./velodyne/packet.ts";
import { bySensorClock, type ClockCheck, numberScans, unbrokenScans } from "./velodyne/scans.ts";
import { BadPackets, capturedPackets, datagramPackets, stampedPackets } from "./velodyne/sources.ts";

const SHORT_NAMES = new Map([
  ["x", "ray/second/x"],
  ["y", "ray/second/y"],
  ["z", "ray/second/z"],
  ["r", "range"],
  ["b", "azimuth"],
  ["bearing", "azimuth"],
  ["block", "scan"],
]);

export default defineCommand({
  summary: "Turn the packets of a Velodyne VLP-16 lidar into points",
  description: "Standard input has each 1206-byte packet after a binary t, as `udp-client --timestamp` writes them. " +
    "Bad packets are counted and skipped.",
  input: "none",
  output: "none",
  options: {
    puck: { type: "flag", help: "The same as --model puck" },
    model: { type: "string", choices: ["puck", "vlp16", "vlp-16"], help: "The sensor; all three name the VLP-16" },
    pcap: { type: "flag", help: "Standard input is a pcap file" },
    udpPort: { type: "string", placeholder: "[HOST:]PORT", help: "Listen for packets here" },
    fields: { ...FIELDS, help: "The columns to write: those of --output-fields, or x, y, z, r, bearing, block" },
    binary: {
      type: "string",
      short: "b",
      optionalValue: true,
      placeholder: "[FORMAT]",
      help: "Write binary records, by default those of --output-format",
    },
    delimiter: DELIMITER,
    precision: { ...PRECISION, default: 12 },
    outputFields: { type: "flag", help: "Print the names of the default columns" },
    outputFormat: { type: "flag", aliases: ["format"], help: "Print the binary format of the chosen columns" },
    minRange: { type: "number", placeholder: "METRES", help: "Drop nearer points" },
    maxRange: { type: "number", placeholder: "METRES", help: "Drop further points" },
    outputInvalidPoints: { type: "flag", help: "Also write the firings that had no echo, with valid 0" },
    rawIntensity: { type: "flag", help: "Give reflectivity as it is, not times 255" },
    scans: {
      type: "string",
      default: ":",
      placeholder: "FROM:TO",
      help: "Only these scans, from 1; an end may be empty",
    },
    discardInvalidScans: { type: "flag", help: "Drop the scans on each side of a gap in time, and the last one" },
    ntp: {
      type: "string",
      optionalValue: true,
      placeholder: "[SECONDS[,permissive]]",
      help: "Time points by the sensor's clock. If it is off by more than SECONDS, fail or keep the stamp",
    },
    ...INERT_OPTIONS,
  },
  needs: ({ options }) => ({ read: [addressOf(options.udpPort)] }),
  examples: [
    { task: "Decode a sensor as it sends", args: ["--puck", "--udp-port", "2368", "--fields", "t,x,y,z"] },
    {
      task: "Find the binary format of some columns",
      args: ["--fields", "x,y,z,id,scan", "--output-format"],
      stdout: "d,d,d,ui,ui\n",
    },
  ],
  async run(context) {
    const { options, warn } = context, { binary, udpPort, pcap } = options;
    if (options.outputFields) return `${POINT_FIELDS}\n`;
    const { names, format, positions } = chooseColumns(options.fields || POINT_FIELDS);
    if (binary && binarySchema(binary).length !== names.length) {
      throw new UsageError(`${quoted(binary)} does not have ${names.length} fields, one for each column`);
    }
    if (options.outputFormat) return `${binary || format}\n`;
    if (!options.puck && !options.model) throw new UsageError("The model is not given", { hint: "Add --puck" });
    refuseTogether({ pcap, "udp-port": udpPort });
    const [from, to] = parseScans(options.scans), clock = options.ntp === undefined ? undefined : parseNtp(options.ntp);

    const source = await context.open(addressOf(udpPort), { decompress: pcap }), bad = new BadPackets(warn);
    async function* points(): AsyncGenerator<Uint8Array, void> {
      const read = udpPort !== undefined ? datagramPackets : pcap ? capturedPackets : stampedPackets;
      const packets: AsyncIterable<Packet[]> = read(source, bad, warn), decoder = new Decoder(options, positions);
      // Only the start of the next scan shows that one was whole.
      const scans = numberScans(
        clock ? bySensorClock(packets, clock) : packets,
        from,
        to + +options.discardInvalidScans,
      );
      try {
        for await (const group of options.discardInvalidScans ? unbrokenScans(scans) : scans) {
          yield* decoder.decode(group);
        }
      } finally {
        bad.report();
        await source.close();
      }
    }
    const records = readBinary(bytesSource(points(), "points"), { binary: format, fields: names.join(",") });
    const writing = binary === undefined
      ? textWriting(options.delimiter, { float64: options.precision })
      : { ...BINARY_WRITING, outBinary: binary || undefined };
    return records.derive(records.schema, records, writing);
  },
});

function addressOf(udpPort?: string): string {
  return udpPort === undefined ? "-" : `udp:${udpPort}`;
}

/** A name such as `ray/second` stands for all the columns under it. */
function chooseColumns(fields: string): { names: string[]; format: string; positions: number[] } {
  const names = POINT_FIELDS.split(","), all = binarySchema(POINT_FORMAT);
  const chosen = fields.split(",").flatMap((given) => {
    const path = SHORT_NAMES.get(given) ?? given, found = names.filter((name) => `${name}/`.startsWith(`${path}/`));
    if (found.length === 0) {
      const hint = suggest(given, [...names, ...SHORT_NAMES.keys()]);
      throw new UsageError(`No column is named ${quoted(given)}`, { hint });
    }
    return found.map((name) => ({ name: found.length === 1 ? given : name, position: names.indexOf(name) }));
  });
  return {
    names: chosen.map(({ name }) => name),
    format: chosen.map(({ position }) => all[position].binary).join(","),
    positions: chosen.map(({ position }) => position),
  };
}

function parseScans(text: string): [from: number, to: number] {
  const match = /^(\d*):(\d*)$/.exec(text), from = Number(match?.[1]), to = Number(match?.[2] || Infinity);
  if (from <= to) return [from, to];
  throw new UsageError(`--scans takes FROM:TO with FROM no greater than TO, not ${quoted(text)}`);
}

function parseNtp(text: string): ClockCheck {
  const match = /^(\d+\.?\d*|\.\d+)?(,permissive)?$/.exec(text);
  if (match) return { seconds: Number(match[1] ?? Infinity), isPermissive: match[2] !== undefined };
  throw new UsageError(`--ntp takes SECONDS or SECONDS,permissive, not ${quoted(text)}`);
}
