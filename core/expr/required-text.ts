/** The parts of a pattern: an escape, a class, a count in braces, or one character. */
const PART = /\\(?:[pPu]\{[^}]*\}|k<[^>]*>|x..|u....|c.|\d+|.)|\[(?:\\.|[^\]\\])*\]|\{[^}]*\}|./gsu;

/** The longest text that every match of a regular expression has in it. It may be empty. If case is ignored, it is ASCII. */
export function requiredText({ source, ignoreCase }: RegExp): string {
  let depth = 0, longest = "", run: string[] = [];
  for (const part of [...source.match(PART)!, "$"]) {
    const character = depth === 0 ? literalOf(part) : undefined;
    if (character !== undefined && !(ignoreCase && character > "\x7f")) {
      run.push(character);
      continue;
    }
    if (part === "|" && depth === 0) return "";
    // What these follow may not be there.
    if (/^[*?{]/.test(part)) run.pop();
    if (run.join("").length > longest.length) longest = run.join("");
    run = [];
    depth += part === "(" ? 1 : part === ")" ? -1 : 0;
  }
  return longest;
}

function literalOf(part: string): string | undefined {
  if (/^\\x[0-7].$/.test(part)) return String.fromCharCode(parseInt(part.slice(2), 16));
  // A byte that is not UTF-8 is matched as U+FFFD.
  return /^[^\\^$.*+?()[\]{}|\ufffd]$/u.test(part) && part.isWellFormed() ? part : /^\[([\w .@-])\]$/.exec(part)?.[1];
}
