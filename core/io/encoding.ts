import { InputError, quoted, UsageError } from "../base/errors.ts";
import type { ByteSource } from "./bytes.ts";
import { dropBytes } from "./drop.ts";
import type { ReadOptions } from "./options.ts";
import { peek } from "./peek.ts";
import { isCutCharacter, utf8Checker } from "./utf8.ts";

/** How much of an input every guess about it is made from. */
export const SAMPLE_BYTES = 64 * 1024;

export interface Encoding {
  /** The WHATWG name, in lower case. */
  readonly name: string;
  readonly bomBytes: number;
  /** A byte that is not UTF-8 is a fault, and is not read as Windows-1252. */
  readonly isExact: boolean;
}

export interface FoundEncoding {
  readonly encoding: Encoding;
  /** The bytes after the byte-order mark. */
  readonly source: ByteSource;
  /** Whether the source fell silent before it had given a full sample. */
  readonly isLive: boolean;
}

const MARKS = [
  { name: "utf-8", bytes: [0xef, 0xbb, 0xbf] },
  { name: "utf-16le", bytes: [0xff, 0xfe] },
  { name: "utf-16be", bytes: [0xfe, 0xff] },
];

export function hasLineEnd(bytes: Uint8Array): boolean {
  return bytes.includes(10) || bytes.includes(13);
}

export async function findEncoding(input: ByteSource, options: ReadOptions): Promise<FoundEncoding> {
  const given = options.encoding === undefined ? undefined : encodingNamed(options.encoding);
  const { sample, ended, source } = await peek(input, SAMPLE_BYTES, (bytes) => hasLineEnd(bytes) || bytes.length > 3);
  const mark = MARKS.find(({ bytes }) => bytes.every((byte, at) => sample[at] === byte));
  const at = { source: input.name };
  let name = given ?? mark?.name;
  // The label utf-16 leaves the byte order to the mark.
  if (mark?.name === "utf-16be" && /^\s*(utf-16|ucs-2|unicode)\s*$/i.test(options.encoding ?? "")) name = mark.name;
  if (given === undefined && /^(255,254,0,0|0,0,254,255)$/.test(sample.subarray(0, 4).join())) {
    throw new InputError("This is UTF-32, which tk does not read", { at, hint: "Convert it with iconv -f utf-32" });
  }
  if (name === undefined && input.charset !== undefined) name = sentEncoding(input, sample, ended, options);
  if (name === undefined && !isPlainUtf8(sample, ended)) {
    name = await (await import("./guess-encoding.ts")).guessEncoding(sample, ended, at, options);
  }
  name ??= "utf-8";
  const bomBytes = mark?.name === name ? mark.bytes.length : 0;
  return {
    encoding: { name, bomBytes, isExact: given !== undefined || options.onFault !== undefined },
    source: dropBytes(source, bomBytes),
    isLive: !ended && sample.length < SAMPLE_BYTES,
  };
}

/** Servers often give one charset for all their files, so UTF-8 that shows itself to be that is still read as such. */
function sentEncoding(
  { name: source, charset }: ByteSource,
  sample: Uint8Array,
  ended: boolean,
  { warn }: ReadOptions,
): string | undefined {
  const name = knownEncoding(charset!);
  if (name === undefined || name === "utf-8") return undefined;
  if (name.startsWith("utf-") || !isPlainUtf8(sample, ended) || sample.every((byte) => byte < 128)) return name;
  warn?.(`This was sent as ${name}, but is read as the UTF-8 that it seems; if that is wrong, give --encoding`, {
    source,
  });
  return "utf-8";
}

function isPlainUtf8(sample: Uint8Array, ended: boolean): boolean {
  const end = utf8Checker(sample)(0);
  return (end === sample.length || (!ended && isCutCharacter(sample, end))) && !sample.subarray(0, 1024).includes(0);
}

function knownEncoding(label: string): string | undefined {
  // Spellings that other tools take, such as latin-1, utf_16_le, utf-8-sig and cp932.
  const bare = label.toLowerCase().replace(/[-_](sig|bom)$/, "").replace(/[-_ ]/g, "");
  const usual = bare.replace(/^utf/, "utf-").replace("cp932", "ms932").replace("macroman", "macintosh");
  for (const candidate of [label, bare, usual]) {
    try {
      return new TextDecoder(candidate).encoding;
    } catch {
      // The next spelling may be known.
    }
  }
}

export function encodingNamed(label: string): string {
  const name = knownEncoding(label);
  if (name !== undefined) return name;
  throw new UsageError(`No encoding is named ${quoted(label)}`, {
    hint: "Use a WHATWG label, such as utf-8, utf-16le, windows-1252, iso-8859-2, shift_jis or gbk",
  });
}
