import { quoted, type ReadOptions, type RecordStream, suggest } from "tk";
import type { Descriptor } from "./descriptor.ts";

/** A reader's guesses would hide a stray line above the header, or explain away a wrong quote. */
export const NO_GUESSES = { skipLines: 0, comment: "", quote: '"', escape: "double" } as const;

export const READING_PROPERTY = "tk:reading";
const GUESSED = ["encoding", "skipLines", "comment", "quote", "escape"] as const;
const KEYS = [...GUESSED, "blankRows"] as const;

/** The property by which a schema declares what a check would not guess of these records' file, if there is any. */
export function declareReading(
  { hints: { delimited } }: RecordStream,
  blankRows?: ReadOptions["blankRows"],
): Record<string, ReadOptions> {
  if (!delimited) return {};
  const unusual = GUESSED.filter((key) =>
    key === "encoding" ? !delimited.encoding.startsWith("utf-") : delimited[key] !== NO_GUESSES[key]
  );
  const reading = { ...Object.fromEntries(unusual.map((key) => [key, delimited[key]])), ...blankRows && { blankRows } };
  return Object.keys(reading).length === 0 ? {} : { [READING_PROPERTY]: reading };
}

/** The reverse of `declareReading`. */
export function declaredReading(schema?: Descriptor): ReadOptions {
  const declared = schema?.find(READING_PROPERTY);
  return Object.fromEntries(
    Object.keys(declared?.object() ?? {}).map((key) => {
      const setting = declared!.get(key);
      if (!KEYS.some((known) => known === key)) {
        throw setting.error(`${quoted(key)} is not supported`, suggest(key, KEYS));
      }
      if (key === "escape") return [key, setting.choice(key, ["double", "backslash"])];
      if (key === "blankRows") return [key, setting.choice(key, ["skip", "keep", "stop"])];
      return [key, key === "skipLines" ? setting.count() : setting.string()];
    }),
  );
}
