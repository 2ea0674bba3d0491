import { type ByteSource, bytesSource } from "../../io/bytes.ts";
import { openFile } from "../../io/files.ts";
import { MODULE } from "../code.ts";
import { gitArchive, npmPack } from "./programs.ts";
import { cannotFetch, isSecure, type Source } from "./source.ts";
import { limited, unpack } from "./unpack.ts";

const MOST_REDIRECTS = 10;

/**
 * Puts a plugin's files in `folder`, which is empty, and gives their root. Where the source left its version open,
 * `pinned` is one that names it.
 */
export async function fetchInto(
  folder: string,
  source: Source,
  label: string,
): Promise<{ root: string; pinned?: string }> {
  async function unpacked(archive: ByteSource): Promise<string> {
    try {
      return await unpack(archive, `${folder}/files`);
    } finally {
      await archive.close();
    }
  }
  try {
    switch (source.kind) {
      case "git": {
        const { tarball, commit } = await gitArchive(source.url, source.ref ?? "HEAD", folder);
        return { root: await unpacked(await openFile(tarball)), pinned: `git+${source.url}#${source.ref ?? commit}` };
      }
      case "npm": {
        const { tarball, version } = await npmPack(source.name, source.version ?? "latest", folder);
        return { root: await unpacked(await openFile(tarball)), pinned: `npm:${source.name}@${version}` };
      }
      case "url": {
        const body = await download(source.url), main = /[\w.-]*$/.exec(source.url.pathname)![0];
        if (!MODULE.test(main)) return { root: await unpacked(body) };
        await Deno.writeFile(`${folder}/${main}`, ReadableStream.from(limited(body)));
        Deno.writeTextFileSync(`${folder}/package.json`, JSON.stringify({ main }));
        return { root: folder };
      }
      default:
        return { root: await unpacked(await openFile(source.path)) };
    }
  } catch (error) {
    const { message, cause } = error as Error;
    throw cannotFetch(label, cause instanceof Error ? cause.message : message);
  }
}

/** Unlike an input's URL, this may redirect to another server, as those of most release files do. */
async function download(url: URL): Promise<ByteSource> {
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await fetch(url.href, { redirect: "manual" }), location = response.headers.get("location");
    if (response.ok) return bytesSource(response.body ?? "", url.href);
    await response.body?.cancel();
    if (location === null) throw new Error(`the server answered ${response.status} ${response.statusText}`.trim());
    url = new URL(location, url);
    if (!isSecure(url)) throw new Error(`it redirects to ${url.href}, which is not https`);
  }
  throw new Error(`it redirects more than ${MOST_REDIRECTS} times`);
}
