import { type ByteSource, defineTransport, InputError } from "tk";
import { needsOf, parseAddress, reasonOf } from "./address.ts";
import { Audience } from "./audience.ts";
import { connect, hangUp, listen } from "./sockets.ts";

export default defineTransport({
  summary: "A TCP or Unix socket: reading connects to it, and writing serves it",
  needs: (text, use) => needsOf(parseAddress(text), use === "read" ? "reach" : "bind"),

  async open(text): Promise<ByteSource> {
    const connection = await connect(parseAddress(text));
    let isOpen = true;
    function fail(error: unknown): number {
      if (!isOpen) return 0;
      throw new InputError(`The connection broke: ${reasonOf(error)}`, { at: { source: text } });
    }
    return {
      name: text,
      live: true,
      read: (into) => connection.read(into).then((count) => count ?? 0, fail),
      close: () => (isOpen = false, hangUp(connection)),
    };
  },

  async create(text, context) {
    const audience = new Audience(text, context);
    const stop = await listen(parseAddress(text), context, (connection, peer) => {
      audience.admit(connection, peer);
      ignoreInput(connection).catch(() => hangUp(connection));
    });
    return audience.sink(stop);
  },
});

const IGNORED = new Uint8Array(4096);

/** Closing a socket that has unread input would reset it. The end of that input does not mean that the client has left. */
async function ignoreInput(connection: Deno.Conn): Promise<void> {
  while (await connection.read(IGNORED) !== null);
}
