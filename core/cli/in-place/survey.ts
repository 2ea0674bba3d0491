import { flagName } from "../../base/errors.ts";
import { asBytes, type Chunks, fill } from "../../io/bytes.ts";
import { type Compression, decompressed, findCompression } from "../../io/compression.ts";
import { openFile } from "../../io/files.ts";
import type { Call } from "../call.ts";
import type { Registry } from "../registry.ts";
import { type Reopen, type Rewriting, type Warn, wouldLose } from "./rewriting.ts";

/** Finds how a file is written. Throws if it holds something that would not be written back. */
export async function surveyFile(
  file: string,
  { reading, writing }: Call,
  registry: Registry,
  warn: Warn,
): Promise<Rewriting & { compression: Compression }> {
  const at = { source: file }, dropping = droppingOption(reading);
  if (dropping) throw wouldLose(`what ${dropping} leaves out`, at);
  const stored = await openFile(file),
    { codec: compression } = await findCompression(stored).finally(() => stored.close());
  const reopen: Reopen = async () => decompressed(await openFile(file)), opened = await reopen();
  try {
    const { name, source } = await registry.formatToRead(opened, file, reading);
    const to = registry.formatOf(`.${name}`) ?? name, format = await registry.format(to, "write");
    let found: Rewriting;
    if (to === "csv" || to === "tsv") {
      const options = to === "tsv" ? { delimiter: "\t", ...reading } : reading;
      found = await (await import("./csv.ts")).surveyCsv(reopen, options, writing, warn);
    } else if (to === "json" || to === "jsonl") {
      found = await (await import("./json.ts")).surveyJson(reopen, reading, to === "json");
    } else if (format.rewriting) {
      const { writing, loses } = await format.rewriting(source, reading);
      if (loses) throw wouldLose(loses, at);
      found = { writing };
    } else {
      const loss = to === "xlsx"
        ? "what else this workbook or zip holds, such as styles, formulas or other sheets"
        : `some of how this ${to} is written`;
      const verify = async (written: Chunks): Promise<void> => {
        if (!await areSame(written, reopen)) throw wouldLose(loss, at);
      };
      found = { writing: { outBinary: reading.binary }, verify };
    }
    return { ...found, writing: { to, ...found.writing }, compression };
  } finally {
    await opened.close();
  }
}

/** The option, if any, by which some of a file is not read as records. */
function droppingOption(reading: Call["reading"]): string | undefined {
  const { headerRows = 1, blankRows, onError = "fail", rejects } = reading;
  const keys = ["skipLines", "skipAfterHeader", "skipFooter", "skipRepeatedHeaders", "records", "member"] as const;
  const key = keys.find((key) => reading[key]);
  if (key) return `--${flagName(key)}`;
  if (headerRows > 1) return "--header-rows";
  if (blankRows === "stop") return "--blank-rows stop";
  return onError === "keep" || onError === "skip" && rejects === undefined ? `--on-error ${onError}` : undefined;
}

async function areSame(written: Chunks, reopen: Reopen): Promise<boolean> {
  const original = await reopen();
  try {
    for await (const chunk of written) {
      const bytes = asBytes(chunk), expected = new Uint8Array(bytes.length);
      if (await fill(original, expected) < bytes.length || bytes.some((byte, at) => byte !== expected[at])) {
        return false;
      }
    }
    return await original.read(new Uint8Array(1)) === 0;
  } finally {
    await original.close();
  }
}
