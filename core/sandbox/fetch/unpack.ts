import { createTarDecoder, type ParsedTarEntry } from "modern-tar";
import { quoted } from "../../base/errors.ts";
import { type ByteSource, readChunks } from "../../io/bytes.ts";
import { decompressed } from "../../io/compression.ts";
import { kindOfPath, MODULE } from "../code.ts";

const MOST_BYTES = 128 << 20;
const MOST_ENTRIES = 50_000;

/** Copies of a source's chunks, up to the size that an archive may have. */
export async function* limited(source: ByteSource): AsyncGenerator<Uint8Array> {
  let bytes = 0;
  for await (const chunk of readChunks(source)) {
    if ((bytes += chunk.length) > MOST_BYTES) throw new Error(`its size is over the limit of ${MOST_BYTES >> 20} MiB`);
    yield chunk.slice();
  }
}

/**
 * Writes the modules of a tar archive into `folder`, which is new, and gives the package's root there. Only regular
 * files are made, so no later entry can be written through a link.
 */
export async function unpack(archive: ByteSource, folder: string): Promise<string> {
  const tar = await decompressed(archive);
  let count = 0;
  Deno.mkdirSync(folder);
  for await (const { header: { name, type, linkname }, body } of entriesOf(tar)) {
    if (++count > MOST_ENTRIES) throw new Error(`it has more than ${MOST_ENTRIES} entries`);
    const names = namesWithin(name);
    if (!names) throw new Error(`its entry ${quoted(name)} lies outside its folder`);
    if (linkname && !namesWithin(linkname, type === "symlink" ? names.slice(0, -1) : [])) {
      throw new Error(`its link ${quoted(name)} leads outside its folder`);
    }
    if (type === "file" && MODULE.test(name) && !names.some((part) => part.startsWith("."))) {
      Deno.mkdirSync([folder, ...names.slice(0, -1)].join("/"), { recursive: true });
      await Deno.writeFile([folder, ...names].join("/"), body);
    } else {
      await body.cancel();
    }
  }
  // npm and most release archives put everything in one folder.
  const top = Array.from(Deno.readDirSync(folder), ({ name }) => `${folder}/${name}`);
  return top.length === 1 && kindOfPath(top[0]) === "folder" ? top[0] : folder;
}

async function* entriesOf(tar: ByteSource): AsyncGenerator<ParsedTarEntry> {
  let failure: unknown;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      yield* limited(tar);
    } catch (error) {
      throw failure = error;
    }
  }
  try {
    yield* ReadableStream.from(chunks()).pipeThrough(createTarDecoder({ strict: true }));
  } catch (error) {
    throw failure ?? new Error(`it is not a tar archive, or is damaged (${(error as Error).message})`);
  }
}

/** The names along `path` from the folder `start`. Undefined if, on any system, it would leave the archive. */
function namesWithin(path: string, start: readonly string[] = []): string[] | undefined {
  if (/^([/\\]|[a-z]:)/i.test(path)) return undefined;
  const names = [...start];
  for (const name of path.split(/[/\\]/)) {
    if (name === ".." && names.pop() === undefined) return undefined;
    if (!["", ".", ".."].includes(name)) names.push(name);
  }
  return names;
}
