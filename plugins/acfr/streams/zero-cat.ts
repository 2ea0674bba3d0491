import { defineCommand, UsageError } from "tk";
import { INERT_OPTIONS, refuseTogether, SIZE } from "../conventions/options.ts";
import { Merger } from "./_merge.ts";
import { CLIENTS, inputRecords, NO_DISCARD, Outputs } from "./_outputs.ts";
import { sleep } from "./_sleep.ts";
import { recordsAt } from "./_sources.ts";
import { ENDPOINTS, WAIT_AFTER_CONNECT, zeroAddress } from "./_zero.ts";

interface Roles {
  readonly publish: boolean;
  readonly bind: boolean;
  readonly connect: boolean;
  readonly topic: readonly string[];
}

export default defineCommand({
  summary: "Subscribe to ZeroMQ publishers, and write their messages until stopped",
  description: "A publisher may start later, or leave and come back. Messages are written whole, with nothing added.",
  input: "none",
  output: "none",
  operands: { endpoints: ENDPOINTS },
  options: {
    topic: { type: "string", many: true, placeholder: "PREFIX", help: "Only the messages that start with this" },
    bind: { type: "flag", help: "Have publishers connect to this subscriber" },
    server: { type: "string", placeholder: "ADDRESS", help: "Serve the messages here, as io-publish would" },
    publish: { type: "flag", help: "Publish standard input instead, as zero-publish does" },
    connect: { type: "flag", help: "With --publish: connect to a subscriber that binds" },
    size: { ...SIZE, short: "s", help: "With --publish: a message is a packet of this size rather than a line" },
    noDiscard: NO_DISCARD,
    clients: CLIENTS,
    waitAfterConnect: WAIT_AFTER_CONNECT,
    buffer: { type: "integer", short: "b", help: "No effect: queues are bounded in bytes" },
    quietInterrupt: { type: "flag", help: "No effect" },
    ...INERT_OPTIONS,
  },
  needs({ operands, options }) {
    const addresses = addressesOf(operands.endpoints, options);
    return options.publish ? { write: addresses } : { read: addresses, write: [options.server ?? "-"] };
  },
  examples: [{ task: "Merge the feeds of two machines", args: ["tcp://rover:5555", "tcp://mast:5555"] }],
  async run(context) {
    const { options, signal } = context, addresses = addressesOf(context.operands.endpoints, options);
    const outputs = await Outputs.open(context, options.publish ? addresses : [options.server ?? "-"], options);
    if (options.publish) {
      await sleep((options.waitAfterConnect ?? 0) * 1000, signal);
      return await outputs.publish(inputRecords(context, options.size));
    }
    const sources = addresses.map((address) => recordsAt(context, address, { isAlone: addresses.length === 1 }));
    await outputs.publish(new Merger(sources, signal).asTheyCome());
  },
});

function addressesOf(endpoints: readonly string[], { publish, bind, connect, topic }: Roles): string[] {
  refuseTogether({ bind, connect });
  if (!publish && endpoints.includes("-")) throw new UsageError("`-` is an endpoint only with --publish");
  const topics = topic.map((prefix) => `topic=${encodeURIComponent(prefix)}`);
  return endpoints.map((endpoint) =>
    zeroAddress(endpoint, publish ? [connect && "connect"] : [bind && "bind", ...topics])
  );
}
