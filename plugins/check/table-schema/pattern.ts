import { printable } from "tk";
import type { Descriptor } from "../descriptor.ts";
import { MOST_COPIES, withShortRepeats } from "./long-repeats.ts";

/** Classes that mean more in XML Schema than in RE2, as they are written between brackets. */
const WIDER_CLASSES: Record<string, string> = {
  d: String.raw`\p{Nd}`,
  w: String.raw`\p{L}\p{M}\p{N}_`,
  i: String.raw`\p{L}_:`,
  c: String.raw`\p{L}\p{M}\p{N}_:.\-`,
};

function inRe2Syntax(pattern: Descriptor): string {
  const unsupported = (what: string): Error => pattern.error(`${what} is not supported in a pattern`);
  let inClass = false;
  return pattern.string().replace(/\\u[\da-f]{4}|\\.|\[:\w+:\]|\(\?<?[=!]|-\[|[[\]]/gis, (piece) => {
    if (piece.startsWith("(")) {
      if (inClass) return piece;
      throw unsupported("Look-around");
    }
    if (piece === "-[" && inClass) throw unsupported("Subtraction of classes");
    if (!piece.startsWith("\\")) {
      if (piece.length <= 2) inClass = piece !== "]";
      return piece;
    }
    if (piece.length === 6) return `\\x{${piece.slice(2)}}`;
    if (/[1-9]/.test(piece)) throw unsupported("A back-reference");
    const members = WIDER_CLASSES[piece[1].toLowerCase()], negated = piece[1] < "a";
    if (!members) return piece;
    if (!inClass) return `[${negated ? "^" : ""}${members}]`;
    return negated ? piece : members;
  });
}

/** Whether all of a text matches, in time that grows only with its length. */
export async function compilePattern(pattern: Descriptor): Promise<(text: string) => boolean> {
  const source = withShortRepeats(inRe2Syntax(pattern));
  if (source === undefined) {
    throw pattern.error(`A pattern may repeat its parts ${MOST_COPIES} times`, "Bound a length with maxLength");
  }
  const { RE2JS } = await import("re2js");
  try {
    const compiled = RE2JS.compile(source);
    return (text) => compiled.testExact(text);
  } catch (error) {
    throw pattern.error(`This pattern is bad or not supported: ${printable((error as Error).message)}`);
  }
}
