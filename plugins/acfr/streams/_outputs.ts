import type { ByteSink, ByteSource, Context } from "tk";
import { describeLeftOver, type Framed, readFramed } from "./_framing.ts";

export const NO_DISCARD = { type: "flag", help: "Wait for a slow client rather than have it lose records" } as const;
export const CLIENTS = { type: "integer", min: 0, help: "Start once each socket has N clients" } as const;

/** The places that a tool's records go to. A file grows as it is written, and stays however the run ends. */
export class Outputs {
  private constructor(private readonly sinks: ReadonlyMap<string, ByteSink>, private readonly mayDrop: boolean) {}

  static async open(
    context: Pick<Context, "create" | "defer">,
    addresses: readonly string[],
    { noDiscard, clients = 0 }: { noDiscard?: boolean; clients?: number },
  ): Promise<Outputs> {
    // A signal that is caught ends the run between two writes, and so between two records.
    context.defer(() => {});
    // All at once, since opening a named pipe waits for its reader.
    const sinks = new Map(
      await Promise.all(
        [...new Set(addresses)].map(async (address) =>
          [address, await context.create(address, { inPlace: true })] as const
        ),
      ),
    );
    for (const sink of sinks.values()) await sink.awaitClients?.(clients);
    return new Outputs(sinks, !noDiscard);
  }

  sendTo(address: string, records: Framed): void | Promise<void> {
    const sink = this.sinks.get(address)!;
    return sink.send ? sink.send(records.bytes, records.ends, this.mayDrop) : sink.write(records.bytes);
  }

  /** Sends everything to every output, and closes them. */
  async publish(input: AsyncIterable<Framed>): Promise<void> {
    for await (const records of input) {
      for (const address of this.sinks.keys()) await this.sendTo(address, records);
    }
    await this.close();
  }

  async close(): Promise<void> {
    await Promise.all([...this.sinks.values()].map((sink) => sink.close()));
  }
}

/** The lines or packets of standard input, or of `given`. */
export async function* inputRecords(
  context: Pick<Context, "open" | "reading" | "warn">,
  size?: number,
  given?: ByteSource,
): AsyncGenerator<Framed, void> {
  const source = given ?? await context.open("-", { decompress: false });
  const leftOver = (bytes: number): void => context.warn(describeLeftOver(bytes, size), { source: source.name });
  yield* readFramed(source, { size, limits: context.reading, endsLastLine: true, leftOver });
}
