import type { Reader, Writer } from "./format.ts";

/** The readers that need a parser are apart from their writers, which need none. */
const READERS = {
  "path-value": () => import("./path-value.ts"),
  json: async () => (await import("./json-reader.ts")).load(),
  xml: () => import("./xml-reader.ts"),
  ini: () => import("./ini.ts"),
  info: () => import("./info.ts"),
  yaml: () => import("./yaml-reader.ts"),
  toml: () => import("./toml-reader.ts"),
};

const WRITERS = {
  ...READERS,
  json: () => import("./json-writer.ts"),
  xml: () => import("./xml-writer.ts"),
  yaml: () => import("./yaml-writer.ts"),
  toml: () => import("./toml-writer.ts"),
};

export type FormatName = keyof typeof READERS;
export const FORMAT_NAMES = Object.keys(READERS) as FormatName[];

export async function loadReader(name: FormatName): Promise<Reader> {
  return (await READERS[name]()).read;
}

export async function loadWriter(name: FormatName): Promise<Writer> {
  return (await WRITERS[name]()).write;
}

/** JSON, XML and path-value are told apart by how they start. The others look too much like them, and need a name. */
export function guessFormat(text: string, fileName: string): FormatName {
  const extension = /\.(ini|info|toml|ya?ml)(?:\.gz)?$/i.exec(fileName)?.[1].toLowerCase();
  if (extension) return extension === "yml" ? "yaml" : extension as FormatName;
  const start = text.trimStart();
  if (start.startsWith("<") && !/^<xml(?:attr|text)>/.test(start)) return "xml";
  return start.startsWith("{") || /^\[(?!\d+\]\s*\S)/.test(start) ? "json" : "path-value";
}
