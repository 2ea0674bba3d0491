import { type Chunks, InputError, type RecordStream, UsageError } from "tk";
import { contentDisposition } from "tk/internal";
import { PAGE_POLICY, renderPage } from "./page.ts";

export interface SiteOptions {
  readonly title: string;
  readonly previewRows: number;
  /** The address that the server listens on. */
  readonly listensOn: string;
  /** Further names that a request may ask for. */
  readonly hostNames: readonly string[];
  read(): Promise<RecordStream>;
  encode(records: RecordStream, format: string): Promise<Chunks>;
  warn(message: string, at?: InputError["details"]["at"]): void;
}

const TEXT = "text/plain; charset=utf-8";
const MEDIA_TYPES = new Map([
  ["csv", "text/csv; charset=utf-8"],
  ["tsv", "text/tab-separated-values; charset=utf-8"],
  ["json", "application/json"],
  ["jsonl", "application/x-ndjson"],
  ["ndjson", "application/x-ndjson"],
  ["xml", "application/xml"],
  ["md", "text/markdown; charset=utf-8"],
  ["html", "text/html; charset=utf-8"],
  ["table", TEXT],
  ["xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"],
  ["parquet", "application/vnd.apache.parquet"],
  ["arrow", "application/vnd.apache.arrow.file"],
  ["arrows", "application/vnd.apache.arrow.stream"],
]);
/** No other site may embed, frame or run what is served. */
const GUARDS = {
  "cache-control": "no-store",
  "content-security-policy": PAGE_POLICY,
  "cross-origin-resource-policy": "same-origin",
  "x-content-type-options": "nosniff",
};
const LOOPBACK = /^(localhost|127(\.\d+){3}|::1)$/;
const IP_ADDRESS = /^(\d+(\.\d+){3}|[\da-f.]*:[\da-f:.]*)$/;

/** Answers requests for one table. No part of a request ever names a file. */
export class Site {
  constructor(private readonly options: SiteOptions) {}

  async answer(request: Request): Promise<Response> {
    if (!this.#isOurs(request.headers.get("host") ?? "")) {
      return reply(403, "This server does not go by that name. Start it with --allow-host NAME if it should.\n");
    }
    if (!["GET", "HEAD"].includes(request.method)) return reply(405, "Only GET and HEAD.\n", { allow: "GET, HEAD" });
    const path = URL.parse(request.url)?.pathname ?? "", format = /^\/data\.([a-z0-9-]+)$/.exec(path)?.[1];
    if (path !== "/" && !format) return reply(404, "There is only / and /data.FORMAT.\n");
    try {
      const records = await this.options.read();
      if (format) return await this.#download(records, format);
      const page = await renderPage(records, this.options.title, this.options.previewRows);
      return reply(200, page, { "content-type": MEDIA_TYPES.get("html")! });
    } catch (error) {
      this.#report(error);
      return reply(500, "The table cannot be given. The reason is shown where tk serve runs.\n");
    }
  }

  /** A page elsewhere can point a name of its own at this machine, but cannot pass for an address. */
  #isOurs(header: string): boolean {
    const [, bracketed, plain] = /^(?:\[([^\]]+)\]|([^:]+))(?::\d+)?$/.exec(header.toLowerCase()) ?? [];
    const name = bracketed ?? plain ?? "", { listensOn, hostNames } = this.options;
    return LOOPBACK.test(name) || (!LOOPBACK.test(listensOn) && IP_ADDRESS.test(name)) ||
      [listensOn, ...hostNames].some((ours) => ours.toLowerCase() === name);
  }

  async #download(records: RecordStream, format: string): Promise<Response> {
    let chunks: Chunks;
    try {
      chunks = await this.options.encode(records, format);
    } catch (error) {
      await records.close();
      if (error instanceof UsageError) return reply(404, `${error.message}.\n`);
      throw error;
    }
    const pieces = copies(chunks, records);
    // What fails at once can still be told by the status. Later, the connection is broken off.
    let next = await pieces.next();
    const body = new ReadableStream<Uint8Array>({
      pull: async (controller) => {
        if (next.done) return controller.close();
        controller.enqueue(next.value);
        try {
          next = await pieces.next();
        } catch (error) {
          this.#report(error);
          controller.error(error);
        }
      },
      cancel: async () => void await pieces.return(),
    });
    const name = this.options.title.replace(/(\.\w+)?(\.gz|\.zst)?$/, "") || "data";
    return reply(200, body, {
      "content-type": MEDIA_TYPES.get(format) ?? "application/octet-stream",
      "content-disposition": contentDisposition(`${name}.${format}`),
    });
  }

  #report(error: unknown): void {
    const isLocated = error instanceof InputError || error instanceof UsageError;
    this.options.warn(error instanceof Error ? error.message : String(error), isLocated ? error.details.at : undefined);
  }
}

/** A chunk is only lent, and the server sends it later. */
async function* copies(chunks: Chunks, records: RecordStream): AsyncGenerator<Uint8Array, void> {
  try {
    for await (const chunk of chunks) {
      if (chunk.length > 0) yield typeof chunk === "string" ? new TextEncoder().encode(chunk) : new Uint8Array(chunk);
    }
  } finally {
    await records.close();
  }
}

function reply(status: number, body: BodyInit, headers: Record<string, string> = {}): Response {
  return new Response(body, { status, headers: { "content-type": TEXT, ...GUARDS, ...headers } });
}
