import { isNumberOrBoolean, stripped } from "./scalars.ts";
import type { Scalar, Step } from "./tree.ts";

export interface Punctuation {
  readonly delimiter?: string;
  readonly equalSign?: string;
  readonly noBrackets?: boolean;
  readonly unquoteNumbers?: boolean;
}

const AWKWARD_NAME = /^$|^[ \t#"\ufeff]|^\$'|[ \t"]$|[/[\r\n]/;
const STEP = /\/*(?:\[(\d+)\](?=[/[]|$)|\$'([^']*)'(?=[/[]|$)|([^/[]+)|$)/y;
const SHELL_STRING = /^\$'([^']*)'$/;
const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\\": "\\\\" };
const UNESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", "\\": "\\" };

/**
 * How path-value spells paths and values.
 *
 * In `"..."` a backslash is special only before a quote, so `"C:\new"` means what it always has. That leaves no way to
 * write a line break, so such a value, and a name that would not read back, is written as the shell's `$'...'`.
 */
export class PathSyntax {
  readonly delimiter: string;
  readonly equalSign: string;

  constructor(private readonly punctuation: Punctuation = {}) {
    this.delimiter = punctuation.delimiter ?? "\n";
    this.equalSign = punctuation.equalSign ?? "=";
  }

  /** The path one step below `path`. */
  below(path: string, step: Step): string {
    if (typeof step === "number" && !this.punctuation.noBrackets) return `${path}[${step}]`;
    const name = String(step);
    const isAwkward = AWKWARD_NAME.test(name) || name.includes(this.equalSign) || name.includes(this.delimiter);
    return (path === "" ? "" : `${path}/`) + (isAwkward ? this.#shellString(name) : name);
  }

  spell(steps: readonly Step[]): string {
    return steps.reduce<string>((path, step) => this.below(path, step), "");
  }

  spellValue(text: string): string {
    if (this.punctuation.unquoteNumbers && isNumberOrBoolean(text) && !text.includes(this.delimiter)) return text;
    if (!/["\\\r\n]/.test(text)) return `"${text}"`;
    if (/[\r\n]/.test(text)) return this.#shellString(text);
    const escaped = text.replace(/\\+"?|"/g, (run, offset) => {
      if (run.endsWith('"')) return `${run.slice(0, -1).repeat(2)}\\"`;
      return offset + run.length === text.length ? run + run : run;
    });
    return `"${escaped}"`;
  }

  #shellString(text: string): string {
    const escaped = Array.from(text, (character) => {
      const isSpecial = character === "'" || character === this.delimiter || character === this.equalSign;
      return ESCAPES[character] ?? (isSpecial ? numericEscape(character) : character);
    });
    return `$'${escaped.join("")}'`;
  }
}

/** The steps of `a/b[0]/c`, or nothing if an index is malformed. */
export function parsePath(path: string): Step[] | undefined {
  const steps: Step[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < path.length;) {
    const match = STEP.exec(path);
    if (!match) return undefined;
    if (match[1] !== undefined) steps.push(Number(match[1]));
    else if (match[2] !== undefined) steps.push(unescapeShell(match[2]));
    else if (match[3] !== undefined) steps.push(match[3]);
  }
  return steps;
}

export function parseValue(spelling: string): Scalar {
  const text = stripped(spelling, " \t");
  if (text.length >= 2 && text.startsWith('"') && text.endsWith('"')) {
    return { text: unescapeQuotes(text.slice(1, -1)), isString: true };
  }
  const shell = SHELL_STRING.exec(text);
  return shell ? { text: unescapeShell(shell[1]), isString: true } : { text };
}

function unescapeQuotes(text: string): string {
  if (!text.includes("\\")) return text;
  return text.replace(/\\+"?/g, (run, offset) => {
    if (run.endsWith('"')) return `${"\\".repeat((run.length - 1) >> 1)}"`;
    return offset + run.length === text.length && run.length % 2 === 0 ? run.slice(run.length / 2) : run;
  });
}

function numericEscape(character: string): string {
  const code = character.charCodeAt(0).toString(16);
  return character < "\x80" ? `\\x${code.padStart(2, "0")}` : `\\u${code.padStart(4, "0")}`;
}

function unescapeShell(text: string): string {
  return text.replace(
    /\\(?:([nr\\])|x([\da-f]{2})|u([\da-f]{4}))/g,
    (_, letter, byte, unit) => letter ? UNESCAPES[letter] : String.fromCharCode(parseInt(byte ?? unit, 16)),
  );
}
