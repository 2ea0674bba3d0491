import { type Context, systemError } from "tk";
import assets from "./built/page.ts";
import type { Picked, PickReply, PickRequest, SceneRequest } from "./protocol.ts";
import type { Scene } from "./scene.ts";

const MEDIA_TYPES = new Map([["html", "text/html"], ["css", "text/css"], ["js", "text/javascript"]]);
const GUARDS = {
  "cache-control": "no-store",
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; frame-ancestors 'none'",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "same-origin",
  "x-content-type-options": "nosniff",
};
/** Any port, since ssh may forward from another. */
const LOOPBACK = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/;
const LONGEST_REQUEST_BYTES = 65_536, PATIENCE_MS = 20_000;
/** A page that was reloaded, or left for a moment, is back within this time. */
const RETURN_MS = 20_000;

/** Serves the page, and the scene to that page alone. No part of a request ever names a file. */
export class Server {
  readonly address: string;
  readonly #token = crypto.randomUUID().replaceAll("-", "");
  readonly #left = Promise.withResolvers<void>();
  #leaving?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly scene: Scene,
    port: number,
    signal: Context["signal"],
    private readonly print: (picked: Picked) => void,
  ) {
    try {
      const options = { hostname: "127.0.0.1", port, signal, onListen(): void {} };
      const { addr } = Deno.serve(
        options,
        (request) => this.#answer(request).catch(() => reply(400, "Bad request.\n")),
      );
      this.address = `http://127.0.0.1:${addr.port}/${this.#token}/`;
    } catch (error) {
      throw systemError(`listen on port ${port}`, error);
    }
    signal.addEventListener("abort", () => {
      clearTimeout(this.#leaving);
      scene.changed();
    });
  }

  /** Settles when the last page has been closed. */
  get left(): Promise<void> {
    return this.#left.promise;
  }

  async #answer(request: Request): Promise<Response> {
    const { method, headers } = request, host = headers.get("host") ?? "", origin = headers.get("origin");
    const [, token, name] = new URL(request.url).pathname.split("/");
    const isOwnPage = origin === `http://${host}` || (origin === null && method === "GET");
    if (!LOOPBACK.test(host) || !isOwnPage || !sameText(token, this.#token) || name === undefined) {
      return reply(403, "Open the whole address that view-points printed.\n");
    }
    if (method === "GET") {
      if (this.#leaving !== undefined) {
        clearTimeout(this.#leaving);
        this.#leaving = setTimeout(this.#left.resolve, RETURN_MS);
      }
      const file = name || "index.html";
      if (!Object.hasOwn(assets, file)) return reply(404, "There is no such file.\n");
      return reply(200, assets[file as keyof typeof assets], MEDIA_TYPES.get(file.split(".")[1]));
    }
    if (!(Number(headers.get("content-length") ?? NaN) <= LONGEST_REQUEST_BYTES)) return reply(413, "Too long.\n");
    const asked = await request.json();
    if (name === "scene") return reply(200, await this.#update(asked), "application/octet-stream");
    if (name === "pick") return reply(200, JSON.stringify(this.#pick(asked)), "application/json");
    if (name !== "leave") return reply(404, "There is no such request.\n");
    this.#leaving ??= setTimeout(this.#left.resolve, RETURN_MS);
    // Any other page asks again at once, and so shows that it is there.
    this.scene.changed();
    return reply(200, "");
  }

  async #update(asked: SceneRequest): Promise<Uint8Array<ArrayBuffer>> {
    this.#leaving = void clearTimeout(this.#leaving);
    await this.scene.changeFrom(asked.version, PATIENCE_MS);
    return this.scene.updateFor(asked);
  }

  #pick(asked: PickRequest): PickReply {
    const picked = this.scene.pick(asked);
    if (picked && picked !== "gone" && asked.prints) this.print(picked);
    return picked;
  }
}

/** Takes as long wherever they differ. */
function sameText(given: string, secret: string): boolean {
  let difference = given.length ^ secret.length;
  for (let at = 0; at < secret.length; at++) difference |= given.charCodeAt(at) ^ secret.charCodeAt(at);
  return difference === 0;
}

function reply(status: number, body: BodyInit, type = "text/plain"): Response {
  const mediaType = type.startsWith("text/") ? `${type}; charset=utf-8` : type;
  return new Response(body, { status, headers: { "content-type": mediaType, ...GUARDS } });
}
