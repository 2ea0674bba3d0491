import { type ByteSource, type Context, InputError, UsageError } from "tk";
import { readChunks } from "tk/internal";
import { describeLeftOver, Framed, readFramed } from "./_framing.ts";
import { sleep } from "./_sleep.ts";

export type Reader = Pick<Context, "open" | "reading" | "signal" | "warn" | "setStatus">;

export interface SourceOptions {
  readonly size?: number;
  /** Whether bytes may pass as they come, with no regard to records. */
  readonly isAlone?: boolean;
  readonly attempts?: number;
  readonly periodSeconds?: number;
  readonly reconnect?: boolean;
  readonly follow?: boolean;
  /** Told of each step in the life of the connection. */
  report?(event: string): void;
}

/**
 * The records at an address. One that cannot be opened ends the run. One that breaks later is reported and ends only
 * itself, or is opened again.
 */
export async function* recordsAt(
  context: Reader,
  address: string,
  options: SourceOptions,
): AsyncGenerator<Framed, void> {
  const { signal } = context, { size, reconnect, periodSeconds = 1 } = options;
  function fault(message: string): void {
    if (signal.aborted) return;
    context.warn(`${address === "-" ? "stdin" : address}: ${message}`);
    context.setStatus(1);
  }
  const attempts = options.attempts ?? (reconnect ? Infinity : 1);
  while (!signal.aborted) {
    const source = await openPatiently(context, address, attempts, options);
    const comesBack = reconnect && source.live;
    try {
      if (options.isAlone && size === undefined && !comesBack && !source.receive) yield* unframed(source, context);
      else {
        yield* readFramed(source, {
          size,
          limits: context.reading,
          // A file may simply lack its last line feed; a peer that leaves one out was most likely cut off.
          endsLastLine: !source.live,
          leftOver: (bytes) => fault(describeLeftOver(bytes, size)),
        });
      }
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof InputError) || (options.isAlone && !comesBack)) throw error;
      fault(error.message + (error.details.hint ? `. ${error.details.hint}` : ""));
    }
    options.report?.("closed");
    if (!comesBack) return;
    await sleep(periodSeconds * 1000, signal);
  }
}

async function openPatiently(
  { open, signal }: Reader,
  address: string,
  attempts: number,
  { periodSeconds = 1, follow, report }: SourceOptions,
): Promise<ByteSource> {
  for (let attempt = 1;; attempt++) {
    report?.(`connecting, attempt ${attempt} of ${attempts === Infinity ? "unlimited" : attempts}...`);
    try {
      const source = await open(address, { decompress: false, follow });
      report?.("connected");
      return source;
    } catch (error) {
      report?.("failed to connect");
      if (!(error instanceof UsageError) || attempt >= attempts) throw error;
      await sleep(periodSeconds * 1000, signal);
      if (signal.aborted) throw error;
    }
  }
}

/** Nothing says that these bytes are lines, but where they look it, a peer that leaves within one is told of. */
async function* unframed(source: ByteSource, { warn }: Reader): AsyncGenerator<Framed, void> {
  let isText: boolean | undefined, lastByte = 10;
  for await (const chunk of readChunks(source)) {
    isText ??= chunk.subarray(0, 1024).every((byte) => byte >= 9);
    lastByte = chunk[chunk.length - 1];
    yield new Framed(chunk);
  }
  if (source.live && isText && lastByte !== 10) {
    warn("The connection closed within a line, so the last record may be cut short", { source: source.name });
  }
}
