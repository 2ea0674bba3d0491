import { packTar } from "modern-tar";
import { probe } from "./plugins.ts";

export const COMMIT = "git add -A && git -c user.name=t -c user.email=t@example.com commit -qm change";

/** A plugin whose command `probe` prints the value of `expression`. */
export function printing(expression, topLevel = "", members = "") {
  return probe(`input: "none", output: "text", ${members} run: async () => ${expression} + "\\n"`, topLevel);
}

/** A gzipped tar of files by name. An object in place of a file's text gives members of its header. */
export async function tarball(files) {
  const tar = await packTar(
    Object.entries(files).map(([name, content]) => {
      if (typeof content !== "string") return { header: { name, size: 0, ...content } };
      const body = new TextEncoder().encode(content);
      return { header: { name, size: body.length }, body };
    }),
  );
  return await new Response(new Blob([tar]).stream().pipeThrough(new CompressionStream("gzip"))).bytes();
}

/** Serves on loopback while `use` runs. `answer` is given the path and the origin, and gives a body or a Response. */
export async function withServer(answer, use) {
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname, origin } = new URL(request.url), body = answer(decodeURIComponent(pathname), origin);
    return body instanceof Response ? body : new Response(body, { status: body === undefined ? 404 : 200 });
  });
  return await use(`http://127.0.0.1:${server.addr.port}`);
}
