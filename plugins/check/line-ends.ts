import type { ByteSource } from "tk";
import type { FileLog } from "./findings.ts";

const LF = 10, CR = 13, QUOTE = 34;
const NAMES = { "\r\n": "CR LF", "\n": "LF", "\r": "CR" } as const;
type LineEnding = keyof typeof NAMES;

/** The same bytes. The first line end outside quotes that is not `wanted` is reported, with a count of the others. */
export function watchLineEnds(source: ByteSource, wanted: LineEnding, log: FileLog): ByteSource {
  let line = 1, previous = 0, isQuoted = false, wrongCount = 0;
  let first: { line: number; found: LineEnding } | undefined;

  function ended(found: LineEnding): void {
    if (!isQuoted && found !== wanted && wrongCount++ === 0) first = { line, found };
    if (!isQuoted || found !== "\r") line++;
  }

  function finish(): void {
    if (previous === CR) ended("\r");
    if (!first) return;
    const { line, found } = first, others = wrongCount > 1 ? ` here and on ${wrongCount - 1} more` : "";
    const message = `Expected each line to end with ${NAMES[wanted]}, found ${NAMES[found]}${others}`;
    log.add("format-error", 0, () => ({ line, message }));
    [first, previous] = [undefined, 0];
  }

  return {
    name: source.name,
    size: source.size,
    close: () => source.close(),
    async read(into): Promise<number> {
      const count = await source.read(into);
      for (let at = 0; at < count; at++) {
        const byte = into[at];
        // The other half of a UTF-16 character.
        if (byte === 0) continue;
        if (byte === LF) ended(previous === CR ? "\r\n" : "\n");
        else if (previous === CR) ended("\r");
        if (byte === QUOTE) isQuoted = !isQuoted;
        previous = byte;
      }
      if (count === 0) finish();
      return count;
    },
  };
}
