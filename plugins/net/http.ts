import { type ByteSource, bytesSource, defineTransport, InputError, printable, quoted, UsageError } from "tk";
import { type Codec, inflate, type RangeReader } from "tk/internal";
import { reasonOf } from "./address.ts";

const MOST_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const PARTIAL_CONTENT = 206;
const CODINGS = new Map<string, Codec>([["gzip", "gzip"], ["x-gzip", "gzip"], ["br", "br"], ["deflate", "deflate"], [
  "zstd",
  "zstd",
]]);
/** With this, Deno 2.9 leaves a body as it was sent. Its own gzip drops every member but the first. */
const HEADERS = { "accept-encoding": "identity" };

export default defineTransport({
  summary: "The body of an HTTP GET, as it arrives",
  needs: (address) => ({ net: endpointsOf(urlOf(address)) }),

  async open(address): Promise<ByteSource> {
    const url = urlOf(address), controller = new AbortController();
    // A password or a token in the query is not for messages.
    const name = url.origin + url.pathname;
    const response = await get(url, name, controller.signal), { body, headers } = response;
    const ranges = new AbortController();
    async function* chunks(): AsyncGenerator<Uint8Array, void> {
      try {
        yield* body ?? [];
      } catch (error) {
        if (controller.signal.aborted) return;
        throw new InputError(`The download broke off: ${reasonOf(error)}`, { at: { source: name } });
      }
    }
    let source = bytesSource(chunks(), name);
    // A server may compress what it was asked not to. A runtime that undoes that itself takes the header away.
    for (const coding of headers.get("content-encoding")?.toLowerCase().split(",").reverse() ?? []) {
      const codec = CODINGS.get(coding.trim());
      if (codec) source = bytesSource(inflate(source, codec), name);
    }
    const charset = /;\s*charset\s*=\s*"?([^\s";]+)/i.exec(headers.get("content-type") ?? "")?.[1];
    async function byRanges(): Promise<RangeReader | undefined> {
      const reader = await (await import("./ranges.ts")).rangeReader(response, name, ranges.signal);
      if (reader) controller.abort();
      return reader;
    }
    return { ...source, charset, byRanges, close: () => [controller, ranges].forEach((each) => each.abort()) };
  },
});

function urlOf(address: string): URL {
  if (URL.canParse(address)) return new URL(address);
  throw new UsageError(`${quoted(address)} is not a URL`);
}

function endpointOf({ hostname, port, protocol }: URL): string {
  return `${hostname}:${port || (protocol === "https:" ? 443 : 80)}`;
}

/** The server named, and the same one over TLS, to which most plain ones redirect. */
function endpointsOf(url: URL): string[] {
  return [endpointOf(url), ...url.port === "" ? [`${url.hostname}:443`] : []];
}

async function get(first: URL, name: string, signal: AbortSignal): Promise<Response> {
  const refuse = (reason: string, hint?: string): UsageError =>
    new UsageError(`Cannot read ${printable(name)}: ${reason}`, { hint });
  for (let url = first, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await fetch(url.href, { redirect: "manual", headers: HEADERS, signal }).catch((error) => {
      throw refuse(reasonOf(error.cause ?? error).replace(/^error sending request.*? for .*?\): /, ""));
    });
    if (response.ok && response.status !== PARTIAL_CONTENT) return response;
    await response.body?.cancel();
    if (response.ok) throw refuse("the server sent only a part of it (206), where all was asked for");
    const location = response.headers.get("location");
    if (!REDIRECTS.includes(response.status) || location === null || !URL.canParse(location, url)) {
      throw refuse(`the server answered ${response.status} ${response.statusText}`.trim());
    }
    url = new URL(location, url);
    if (!/^https?:$/.test(url.protocol) || !endpointsOf(first).includes(endpointOf(url))) {
      throw refuse("it has moved to a server that the command line does not name", `If you trust it, read ${url.href}`);
    }
  }
  throw refuse(`it redirects more than ${MOST_REDIRECTS} times`);
}
