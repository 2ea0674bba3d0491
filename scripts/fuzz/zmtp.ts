// A ZeroMQ peer's greeting and frames, over a connection that is only memory.
import { bytesSource } from "../../core/mod.ts";
import { frame, Link, ProtocolError } from "../../plugins/net/zero/zmtp.ts";
import { joined, mutate, mutateFields } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { agree, show } from "./shared/tk.ts";

const MORE = 1, COMMAND = 4;
const GREETING = joined([0xff], new Uint8Array(8), [0x7f, 3, 1], "NULL", new Uint8Array(48));
const READY = frame(joined("\x05READY\x08Identity\0\0\0\0\x0bSocket-Type\0\0\0\x03PUB"), COMMAND);

/** The messages that arrive, then why they stopped. */
async function receive(chunks: Uint8Array[]): Promise<string[]> {
  const source = bytesSource(chunks), seen: string[] = [];
  const connection = {
    read: async (into: Uint8Array) => await source.read(into) || null,
    write: (bytes: Uint8Array) => Promise.resolve(bytes.length),
  };
  const link = new Link(connection as Deno.Conn, 1 << 20);
  try {
    await link.shakeHands("SUB");
    do for (let traffic; (traffic = link.next());) {
      if (traffic.command === undefined) seen.push(traffic.body.join());
    } while (await link.fill());
    return [...seen, link.isMidMessage ? "cut" : "ended"];
  } catch (error) {
    if (error instanceof ProtocolError || error instanceof Deno.errors.UnexpectedEof) return [...seen, error.message];
    throw error;
  }
}

export default async function (random: Random): Promise<void> {
  const messages = random.list(0, 4, () => random.list(1, 3, () => random.bytes(random.pick([0, 3, 255, 256]))));
  const frames = messages.flatMap((parts) => parts.map((part, i) => frame(part, i + 1 < parts.length ? MORE : 0)));
  const sound = joined(GREETING, READY, frame(joined("\x04PING\0\0"), COMMAND), ...frames);
  const expected = [...messages.map((parts) => joined(...parts).join()), "ended"];
  agree("Messages are changed", expected, await receive(random.chunks(sound)));
  const damaged = random.oneIn(2) ? mutateFields(random, sound) : mutate(random, sound, [..."\0\x01\x02\x03\x04\x06"]);
  show(damaged);
  agree("Chunks change what is read", await receive([damaged]), await receive(random.chunks(damaged)));
}
