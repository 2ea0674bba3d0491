import { defineCommand } from "tk";
import { INERT_OPTIONS, SIZE } from "../conventions/options.ts";
import { CLIENTS, inputRecords, NO_DISCARD, Outputs } from "./_outputs.ts";
import { sleep } from "./_sleep.ts";
import { ENDPOINTS, WAIT_AFTER_CONNECT, zeroAddress } from "./_zero.ts";

export default defineCommand({
  summary: "Publish standard input over ZeroMQ, a message for each line or packet",
  description: "Two numbers in place of endpoints are comma's `zero-publish SIZE PORT`, which serves packets over " +
    "plain TCP.",
  input: "none",
  output: "none",
  operands: { endpoints: ENDPOINTS },
  options: {
    size: { ...SIZE, short: "s", help: "A message is a packet of this size rather than a line" },
    connect: { type: "flag", help: "Connect to a subscriber that binds" },
    noDiscard: NO_DISCARD,
    clients: CLIENTS,
    waitAfterConnect: WAIT_AFTER_CONNECT,
    ...INERT_OPTIONS,
  },
  needs: ({ operands, options }) => ({ write: planOf(operands.endpoints, options).addresses }),
  examples: [{ task: "Publish to any machine that subscribes", args: ["tcp://*:5555"] }],
  async run(context) {
    const { options } = context, { addresses, size } = planOf(context.operands.endpoints, options);
    const outputs = await Outputs.open(context, addresses, options);
    await sleep((options.waitAfterConnect ?? 0) * 1000, context.signal);
    await outputs.publish(inputRecords(context, size));
  },
});

function planOf(
  endpoints: readonly string[],
  { size, connect }: { size?: number; connect: boolean },
): { addresses: string[]; size?: number } {
  if (/^[1-9]\d* \d+$/.test(endpoints.join(" "))) {
    return { addresses: [`tcp:${endpoints[1]}`], size: Number(endpoints[0]) };
  }
  return { addresses: endpoints.map((endpoint) => zeroAddress(endpoint, [connect && "connect"])), size };
}
