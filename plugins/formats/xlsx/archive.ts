import type { FileEntry } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { SaxesParser } from "saxes";
import { type ByteSource, InputError, type Limits, quoted } from "tk";
import { loadZip } from "tk/internal";
import { checkInflatedSize } from "../shared/reading.ts";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Is told of an XML part as it is read. Names come without their namespace prefix. */
export interface XmlVisitor {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
}

/** The zip that a workbook is. Its parts are inflated as they are parsed, and never held whole. */
export class Archive {
  private constructor(private readonly entries: Map<string, FileEntry>, private readonly limits: Limits) {}

  static async open(source: ByteSource, limits: Limits): Promise<Archive> {
    const files = await (await loadZip()).zipEntries(source);
    return new Archive(new Map(files.map((entry) => [partKey(entry.filename), entry])), limits);
  }

  has(path: string): boolean {
    return this.entries.has(partKey(path));
  }

  async parse(path: string, visitor: XmlVisitor): Promise<void> {
    const entry = this.entries.get(partKey(path)), { limits } = this;
    if (!entry) throw new Error(`it has no part ${quoted(path)}`);
    checkInflatedSize(`The part ${quoted(path)}`, entry.uncompressedSize, limits);
    const parser = new SaxesParser({ position: false });
    let depth = 0, inflated = 0, lastTagAt = 0, decoder: TextDecoder | undefined;
    parser.on("opentag", ({ name, attributes }) => {
      if (++depth > limits.maxNesting) {
        throw new InputError(`XML is nested more than ${limits.maxNesting} deep`, { hint: "Raise --max-nesting" });
      }
      lastTagAt = inflated;
      visitor.open(localName(name), attributes as Attributes);
    });
    parser.on("closetag", ({ name }) => (depth--, visitor.close?.(localName(name))));
    for (const event of ["text", "cdata"] as const) parser.on(event, (text) => visitor.text?.(text));

    function write(chunk: Uint8Array): void {
      // The size that a zip declares may be false.
      checkInflatedSize(`The part ${quoted(path)}`, inflated += chunk.length, limits);
      decoder ??= new TextDecoder({ 0xff: "utf-16le", 0xfe: "utf-16be" }[chunk[0]] ?? "utf-8", { fatal: true });
      parser.write(decoder.decode(chunk, { stream: true }));
      if (inflated - lastTagAt <= limits.maxRecordBytes) return;
      throw new InputError(`A cell inflates past the limit of ${limits.maxRecordBytes} bytes`, {
        hint: "If you trust the file, raise --max-record-bytes",
      });
    }
    await entry.getData(new WritableStream({ write }), { checkCrc32: true });
    parser.close();
  }
}

function partKey(path: string): string {
  return path.replaceAll("\\", "/").replace(/^\//, "").toLowerCase();
}

export function localName(name: string): string {
  const colon = name.indexOf(":");
  return colon < 0 ? name : name.slice(colon + 1);
}
