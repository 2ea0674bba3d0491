import { type ByteSource, type Context, defineCommand, type Message } from "tk";
import { DELIMITER, INERT_OPTIONS } from "../conventions/options.ts";
import { formatTime } from "../conventions/time.ts";
import { Framed } from "./_framing.ts";

interface Place {
  readonly multicast?: string;
  readonly interface?: string;
  readonly reuseAddr: boolean;
  readonly receiveBuffer?: number;
}

export default defineCommand({
  summary: "Write the datagrams that reach a UDP port, until stopped",
  input: "none",
  output: "none",
  operands: { port: { type: "string", help: "PORT, or HOST:PORT for one interface or a multicast group" } },
  options: {
    timestamp: { type: "flag", help: "Put the time of its arrival before each datagram, as a binary t" },
    ascii: { type: "flag", help: "Write that time as text, and the delimiter after it" },
    binary: { type: "flag", help: "No effect" },
    delimiter: DELIMITER,
    size: { type: "integer", min: 1, default: 16384, placeholder: "BYTES", help: "Cut a longer datagram, and say so" },
    reuseAddr: { type: "flag", aliases: ["reuseaddr"], help: "Let other programs listen on the port too" },
    multicast: { type: "string", aliases: ["group"], placeholder: "GROUP", help: "Join this multicast group" },
    interface: { type: "string", placeholder: "IP", help: "The interface to join it on" },
    receiveBuffer: { type: "size", min: 1, help: "What the system may hold, as far as it allows (default 16M)" },
    ...INERT_OPTIONS,
  },
  needs: ({ operands, options }) => ({ read: [addressOf(operands.port, options)] }),
  examples: [
    { task: "Log a lidar, with the time of each packet", args: ["2368", "--timestamp"] },
    { task: "Listen to a multicast group", args: ["4000", "--multicast", "239.1.2.3"] },
  ],
  async run(context) {
    const { options } = context, { delimiter = "," } = options;
    const source = await context.open(addressOf(context.operands.port, options), { decompress: false });
    const datagrams = cutTo(options.size, source, context);
    if (!options.timestamp) return mapped(datagrams, (messages) => Framed.of(messages).bytes);
    return mapped(datagrams, options.ascii ? (messages) => withTextTimes(messages, delimiter) : withBinaryTimes);
  },
});

function addressOf(port: string, { multicast, interface: via, reuseAddr, receiveBuffer }: Place): string {
  const place = port.replace(/^udp:/, ""), group = multicast?.includes(":") ? `[${multicast}]` : multicast;
  // With a group, a host before the port names the interface.
  const [, host, number] = /^(?:(.*):)?(.*)$/s.exec(place)!;
  if (group) via ??= host;
  const settings = [reuseAddr && "reuse", via && `interface=${via}`, receiveBuffer && `buffer=${receiveBuffer}`];
  return `udp:${group ? `${group}:${number}` : place}?${settings.filter(Boolean).join("&")}`.replace(/\?$/, "");
}

async function* cutTo(
  size: number,
  source: ByteSource,
  { warn }: Pick<Context, "warn">,
): AsyncGenerator<readonly Message[], void> {
  const at = { source: source.name };
  let cutCount = 0;
  function cut(message: Message): Message {
    const { bytes, time } = message;
    if (bytes.length <= size) return message;
    if (cutCount++ === 0) warn(`A datagram of ${bytes.length} bytes is cut to ${size}; raise --size`, at);
    return { bytes: bytes.subarray(0, size), time };
  }
  for (let messages; (messages = await source.receive!()).length > 0;) {
    // An empty one would leave a time with no record.
    yield messages.filter(({ bytes }) => bytes.length > 0).map(cut);
  }
  if (cutCount > 1) warn(`${cutCount} datagrams were cut to ${size} bytes`, at);
}

async function* mapped(
  datagrams: AsyncIterable<readonly Message[]>,
  write: (messages: readonly Message[]) => Uint8Array,
): AsyncGenerator<Uint8Array, void> {
  for await (const messages of datagrams) yield write(messages);
}

function withBinaryTimes(messages: readonly Message[]): Uint8Array {
  const output = new Uint8Array(messages.reduce((sum, { bytes }) => sum + 8 + bytes.length, 0));
  const view = new DataView(output.buffer);
  let at = 0;
  for (const { bytes, time } of messages) {
    view.setBigInt64(at, BigInt(time), true);
    output.set(bytes, at + 8);
    at += 8 + bytes.length;
  }
  return output;
}

function withTextTimes(messages: readonly Message[], delimiter: string): Uint8Array {
  const encoder = new TextEncoder();
  const stamp = (time: number): Uint8Array => encoder.encode(formatTime(BigInt(time)) + delimiter);
  return Framed.of(messages.flatMap((message) => [{ bytes: stamp(message.time) }, message])).bytes;
}
