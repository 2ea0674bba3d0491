import type { Audience, Client, Parcel } from "../audience.ts";
import { writeAll } from "../sockets.ts";
import { headerBytes, type Link, pong, ProtocolError, putFrame, type Traffic } from "./zmtp.ts";

const MOST_SUBSCRIPTIONS = 1000;

/** Most subscribers want everything, and share one framing of it. */
const framedInFull = new WeakMap<Parcel, Parcel>();

/** Serves one subscriber until the connection ends. It counts as a client from its first subscription. */
export async function publishTo(link: Link, audience: Audience, peer: string): Promise<void> {
  await link.shakeHands("PUB");
  const topics: Uint8Array[] = [];
  let client: Client | undefined;
  try {
    do {
      for (let traffic; (traffic = link.next());) {
        if (traffic.command !== "PING") changeTopics(topics, traffic);
        // Through its queue, or the answer could land in the middle of a message.
        else if (!client) await writeAll(link.connection, pong(traffic.body));
        else if (!client.isFull) client.enqueue({ bytes: pong(traffic.body), ends: [] });
        if (topics.length > 0) client ??= audience.admit(link.connection, peer, (parcel) => pack(parcel, topics));
      }
    } while (await link.fill());
  } finally {
    client?.leave();
  }
}

/** Version 3.0 subscribes by a message that starts with 1 and cancels by one with 0; 3.1 has commands. */
function changeTopics(topics: Uint8Array[], { command, body }: Traffic): void {
  const action = command ?? ["CANCEL", "SUBSCRIBE"][body[0]], topic = body.slice(command === undefined ? 1 : 0);
  if (action === "SUBSCRIBE" && topics.push(topic) > MOST_SUBSCRIPTIONS) {
    throw new ProtocolError(`has more than ${MOST_SUBSCRIPTIONS} subscriptions`);
  }
  if (action !== "CANCEL") return;
  const index = topics.findIndex((held) => held.length === topic.length && startsWith(held, topic));
  if (index >= 0) topics.splice(index, 1);
}

function startsWith(bytes: Uint8Array, prefix: Uint8Array): boolean {
  return prefix.every((byte, at) => bytes[at] === byte);
}

function pack(parcel: Parcel, topics: readonly Uint8Array[]): Parcel {
  if (topics.every(({ length }) => length > 0)) {
    return framed(parcel, (record) => topics.some((topic) => startsWith(record, topic)));
  }
  if (!framedInFull.has(parcel)) framedInFull.set(parcel, framed(parcel, () => true));
  return framedInFull.get(parcel)!;
}

/** A message for each record that is wanted. */
function framed({ bytes, ends }: Parcel, isWanted: (record: Uint8Array) => boolean): Parcel {
  const records = ends.map((end, index) => bytes.subarray(index === 0 ? 0 : ends[index - 1], end)).filter(isWanted);
  const frames = new Uint8Array(records.reduce((sum, { length }) => sum + headerBytes(length) + length, 0));
  let at = 0;
  return { bytes: frames, ends: records.map((record) => at = putFrame(frames, at, record)) };
}
