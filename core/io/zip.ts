import { configure, type FileEntry, Reader, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { InputError, quoted, UsageError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import type { Archive } from "./archive.ts";
import { byteRange, type ByteSource, bytesSource, fill, readAll } from "./bytes.ts";
import { decompressed } from "./compression.ts";

/** What is inflated in one go, which can be a thousand times as much. */
const STEP_BYTES = 16 * 1024;
/** Workbooks and other documents are zips too. */
const DOCUMENT_PART = /^\/?(\[Content_Types\]\.xml|xl[\\/]workbook\.xml|mimetype)$/i;
/** What a file manager adds unasked. */
const CLUTTER = /^__MACOSX\/|(^|\/)(\.DS_Store|Thumbs\.db)$/;
const MOST_NAMED_MEMBERS = 10;

class RangeReader extends Reader<ByteSource> {
  constructor(private readonly file: ByteSource) {
    super(file);
    this.size = file.size!;
  }

  override async readUint8Array(start: number, length: number): Promise<Uint8Array> {
    if (!(start >= 0 && start <= this.size && length >= 0)) throw new Error("a part of it lies past its end");
    const bytes = new Uint8Array(Math.min(length, this.size - start));
    return bytes.subarray(0, await fill(byteRange(this.file, start), bytes));
  }
}

/** The same bytes, with `readAt`. A zip's list is at its end, so anything but a file is read whole first. */
async function seekable(source: ByteSource): Promise<ByteSource> {
  if (source.readAt) return source;
  const bytes = await readAll(source);
  function readAt(into: Uint8Array, position: number): number {
    const part = bytes.subarray(position, position + into.length);
    into.set(part);
    return part.length;
  }
  return { ...bytesSource(bytes, source.name), readAt };
}

/** The files in a zip. Whatever the library throws at a damaged one comes through. */
export async function zipEntries(source: ByteSource): Promise<FileEntry[]> {
  configure({ chunkSize: STEP_BYTES });
  const entries = await new ZipReader(new RangeReader(await seekable(source)), { useWebWorkers: false }).getEntries();
  return entries.filter((entry): entry is FileEntry => !entry.directory);
}

/** As `openArchive`, for a source that starts as a zip does. */
export async function openZip(source: ByteSource): Promise<{ source: ByteSource; archive?: Archive }> {
  const file = await seekable(source), at = { source: source.name };
  const all = await zipEntries(file).catch((error) => {
    throw damaged(error, source.name);
  });
  const again = { ...file, read: byteRange(file, 0).read };
  if (all.some(({ filename }) => DOCUMENT_PART.test(filename))) return { source: again };
  const entries = all.filter(({ filename }) => !CLUTTER.test(filename)),
    members = entries.map(({ filename }) => filename);

  function pick(wanted?: string): FileEntry {
    if (members.length === 0) throw new InputError("This zip archive holds no file", { at });
    const exact = entries.find(({ filename }) => filename === wanted);
    const found = exact
      ? [exact]
      : entries.filter(({ filename }) => wanted === undefined || filename.endsWith(`/${wanted}`));
    if (found.length === 1) return found[0];
    if (found.length === 0) {
      throw new UsageError(`No member is named ${quoted(wanted!)}`, { at, hint: suggest(wanted!, members) });
    }
    const names = found.slice(0, MOST_NAMED_MEMBERS).map(({ filename }) => `"${filename}"`).join(", ");
    throw new UsageError(`This zip archive holds ${found.length} files${wanted === undefined ? "" : " of that name"}`, {
      at,
      hint: `Pick one with --member: ${names}${
        found.length > MOST_NAMED_MEMBERS ? ", and more that `tk sniff` lists" : ""
      }`,
    });
  }
  async function open(wanted?: string): Promise<{ name: string; source: ByteSource }> {
    const entry = pick(wanted),
      name = `${source.name}:${entry.filename}`,
      member = bytesSource(inflated(entry, name), name);
    const close = async (): Promise<void> => void (await member.close(), await file.close());
    return { name: entry.filename, source: await decompressed({ ...member, size: entry.uncompressedSize, close }) };
  }
  return { source: again, archive: { members, open } };
}

async function* inflated(entry: FileEntry, source: string): AsyncGenerator<Uint8Array, void> {
  let fail: (error: unknown) => void;
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start: (controller) => void (fail = (error) => controller.error(error)),
  });
  const done = entry.getData(writable, { checkCrc32: true });
  done.catch((error) => fail(error));
  try {
    yield* readable;
    await done;
  } catch (error) {
    if (!entry.encrypted) throw damaged(error, source);
    throw new InputError("This member is encrypted", { at: { source }, hint: "Unpack it with its password first" });
  }
}

function damaged(error: unknown, source: string): Error {
  if (error instanceof UsageError || error instanceof InputError) return error;
  return new InputError(`Cannot read this zip archive: ${error instanceof Error ? error.message : error}`, {
    at: { source },
    hint: "The file is damaged or cut short",
  });
}
