import { defineTransport, InputError, limitsOf, type TransportContext } from "tk";
import { type Address, needsOf, parseAddress } from "../address.ts";
import { Audience } from "../audience.ts";
import { Inbox } from "../inbox.ts";
import { connect, hangUp, listen } from "../sockets.ts";
import { Condition } from "../waiting.ts";
import { publishTo } from "./publisher.ts";
import { subscribeTo } from "./subscriber.ts";
import { Link, ProtocolError } from "./zmtp.ts";

const SETTINGS = { read: ["bind", "topic"], write: ["connect"] };
const INBOX_BYTES = 1024 * 1024;
const LONGEST_SUBSCRIPTION_BYTES = 64 * 1024;
/** The wait before connecting again doubles from the first of these to the second. */
const FIRST_RETRY_MS = 50, LONGEST_RETRY_MS = 500;

export default defineTransport({
  summary: "ZeroMQ: reading subscribes, and writing publishes",
  needs(text, use) {
    const address = parseAddress(text, SETTINGS[use]);
    return needsOf(address, binds(address, use) ? "bind" : "reach");
  },

  async open(text, context) {
    const address = parseAddress(text, SETTINGS.read), inbox = new Inbox(text, INBOX_BYTES);
    const topics = address.settings.has("topic") ? address.settings.getAll("topic") : [""];
    const { maxRecordBytes } = limitsOf(context.reading), isBound = binds(address, "read");
    const stop = await meetPeers(address, isBound, context, async (connection, peer) => {
      try {
        await subscribeTo(new Link(connection, maxRecordBytes), topics, inbox, context, `${text}: ${peer}`);
      } catch (error) {
        if (isBound || !(error instanceof ProtocolError)) throw error;
        // The one peer that there is would only do the same again.
        inbox.close(new InputError(`The peer ${error.message}`, { at: { source: text } }));
      }
    });
    return inbox.source(() => (stop.meeting(), stop.talking()));
  },

  async create(text, context) {
    const address = parseAddress(text, SETTINGS.write), audience = new Audience(text, context);
    const stop = await meetPeers(
      address,
      binds(address, "write"),
      context,
      (connection, peer) => publishTo(new Link(connection, LONGEST_SUBSCRIPTION_BYTES), audience, peer),
    );
    return audience.sink(stop.meeting, stop.talking);
  },
});

/** A publisher binds and a subscriber connects, unless the address says otherwise. */
function binds({ settings }: Address, use: "read" | "write"): boolean {
  return use === "read" ? settings.has("bind") : !settings.has("connect");
}

/** Has `talk` deal with each peer that connects, or else with the one at `address`, however often that comes back. */
async function meetPeers(
  address: Address,
  isBound: boolean,
  context: TransportContext,
  talk: (connection: Deno.Conn, peer: string) => Promise<void>,
): Promise<{ meeting(): void; talking(): void }> {
  const connections = new Set<Deno.Conn>();
  const talking = (): void => connections.forEach(hangUp);
  async function meet(connection: Deno.Conn, peer: string): Promise<void> {
    connections.add(connection);
    await talk(connection, peer).catch((error) => {
      if (error instanceof ProtocolError) context.warn(`${peer} ${error.message}`, { source: address.text });
    });
    connections.delete(connection);
    hangUp(connection);
  }
  if (isBound) return { meeting: await listen(address, context, meet), talking };

  const stopped = new Condition();
  let isStopped = false;
  (async () => {
    for (let waitMs = FIRST_RETRY_MS; !isStopped; await stopped.until(() => isStopped, waitMs)) {
      const connection = await connect(address).catch(() => undefined);
      waitMs = connection ? FIRST_RETRY_MS : Math.min(2 * waitMs, LONGEST_RETRY_MS);
      if (connection) await (isStopped ? hangUp(connection) : meet(connection, "the peer"));
    }
  })();
  return { meeting: () => (isStopped = true, stopped.notify()), talking };
}
