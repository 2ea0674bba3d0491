import type { TransportContext } from "tk";
import { type Inbox, nowMicros } from "../inbox.ts";
import { writeAll } from "../sockets.ts";
import { frame, type Link, pong } from "./zmtp.ts";

/** Puts a publisher's messages in `inbox` until the connection ends. The publisher does the filtering by `topics`. */
export async function subscribeTo(
  link: Link,
  topics: readonly string[],
  inbox: Inbox,
  { warn }: TransportContext,
  peer: string,
): Promise<void> {
  await link.shakeHands("SUB");
  for (const topic of topics) await writeAll(link.connection, frame(new TextEncoder().encode(`\x01${topic}`)));
  do {
    const time = nowMicros();
    for (let traffic; (traffic = link.next());) {
      if (traffic.command === undefined) inbox.add({ bytes: traffic.body, time });
      else if (traffic.command === "PING") await writeAll(link.connection, pong(traffic.body));
    }
    await inbox.room();
  } while (await link.fill().catch(() => false));
  if (link.isMidMessage && !inbox.isClosed) warn(`${peer} left in the middle of a message, which is dropped`);
}
