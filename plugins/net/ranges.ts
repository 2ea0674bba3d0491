import { InputError } from "tk";
import type { RangeReader } from "tk/internal";
import { reasonOf } from "./address.ts";

const PARTIAL_CONTENT = 206;
/** A shorter body is as quickly read whole. */
const LEAST_BYTES = 256 << 10;
/** Files that are read by ranges have their table of contents at their end. */
const TAIL_BYTES = 64 << 10;

/**
 * A way to read any part of what `whole` holds, if its server sends ranges. It must also name the file's version, or the
 * parts could be of different files.
 */
export async function rangeReader(
  whole: Response,
  name: string,
  signal: AbortSignal,
): Promise<RangeReader | undefined> {
  const size = Number(whole.headers.get("content-length")), tag = whole.headers.get("etag");
  const validator = tag && !tag.startsWith("W/") ? "etag" : "last-modified", version = whole.headers.get(validator);
  if (!(size >= LEAST_BYTES) || version === null || whole.headers.has("content-encoding")) return undefined;

  /** Undefined if the server sent anything else. */
  async function fetchRange(start: number, end: number): Promise<Uint8Array<ArrayBuffer> | undefined> {
    const headers = { "accept-encoding": "identity", range: `bytes=${start}-${end - 1}`, "if-range": version! };
    const response = await fetch(whole.url, { redirect: "manual", headers, signal });
    const isAsked = response.status === PARTIAL_CONTENT && (response.headers.get(validator) ?? version) === version &&
      response.headers.get("content-range") === `bytes ${start}-${end - 1}/${size}`;
    const bytes = isAsked ? await response.bytes() : void await response.body?.cancel();
    return bytes?.length === end - start ? bytes : undefined;
  }

  const tailStart = size - TAIL_BYTES, tail = await fetchRange(tailStart, size).catch(() => undefined);
  async function read(start: number, end: number): Promise<Uint8Array<ArrayBuffer>> {
    if (start >= tailStart || start === end) return tail!.slice(start - tailStart, end - tailStart);
    const at = { source: name },
      bytes = await fetchRange(start, end).catch((error) => {
        throw new InputError(`The download broke off: ${reasonOf(error.cause ?? error)}`, { at });
      });
    if (bytes) return bytes;
    throw new InputError("The file changed on the server while it was read, or the server stopped sending it", { at });
  }
  return tail && { size, read };
}
