import { cellStrings, encodeText } from "../../base/cells.ts";
import { printable, UsageError } from "../../base/errors.ts";
import { expectStalls } from "../../io/interruptible.ts";
import { cellsStorage } from "../../vector/storage.ts";
import { type BoundExpression, eachRow } from "../bound.ts";
import { requiredText } from "../required-text.ts";
import { errorAt } from "../span.ts";
import { cellsMayContainCaseless } from "../text-bytes.ts";
import { cellsContain, LONGEST_SEARCH } from "../text-kernels.ts";
import { type Flags, rowsWhere, type Texts } from "../vectors.ts";
import { type FunctionTable, prepared } from "./definition.ts";

/** JavaScript's syntax, and Python's `(?i)` at the start and `(?P<name>`. */
export function regexOf(term: BoundExpression, ownFlags = ""): RegExp {
  expectStalls();
  return prepared(term, "a pattern", (text) => {
    const [lead, flags] = /^\(\?([ims]+)\)/.exec(text) ?? ["", ""];
    const source = text.slice(lead.length).replaceAll("(?P<", "(?<").replace(/\\(.)/gs, relaxedEscape);
    try {
      return new RegExp(source, [...new Set(`u${flags}${ownFlags}`)].join(""));
    } catch (error) {
      throw new UsageError(`Bad pattern: ${printable((error as Error).message.split(": ").at(-1)!.toLowerCase())}`);
    }
  });
}

/** Unicode mode refuses needless escapes such as `\-`, which other languages allow. */
function relaxedEscape(escape: string, character: string): string {
  return /[ -\/:-@[-`{-~]/.test(character) ? `\\x${character.charCodeAt(0).toString(16)}` : escape;
}

function groupCount({ source, flags }: RegExp): number {
  return new RegExp(`|${source}`, flags).exec("")!.length - 1;
}

/**
 * Sets the flag of each row that matches. Only the cells that have the text which every match needs, and whose flag is not
 * set yet, are made into strings.
 */
export function matcherOf(regex: RegExp): (texts: Texts, flags?: Uint8Array) => Flags {
  const required = requiredText(regex).slice(0, LONGEST_SEARCH).replace(/[\ud800-\udbff]$/, "");
  const caseless = regex.ignoreCase && required !== "" ? encodeText(required) : undefined;
  return (texts, flags) => {
    const cells = texts.cells(), values = flags ?? new Uint8Array(cells.starts.length);
    const candidates = caseless ? cellsMayContainCaseless(cells, caseless) : cellsContain(cells, required);
    if (!candidates.includes(1)) return { values };
    for (let row = 0; flags && row < flags.length; row++) candidates[row] &= ~flags[row];
    const rows = rowsWhere(candidates, 1);
    const strings = cellStrings(rows.length < values.length ? cellsStorage(cells).cells!(rows) : cells);
    for (let i = 0; i < rows.length; i++) values[rows[i]] = +regex.test(strings[i]);
    return { values };
  };
}

export const REGEX_FUNCTIONS: FunctionTable = {
  matches: {
    usage: "text, pattern",
    help: "Whether the pattern matches anywhere in text",
    aliases: ["regex_match"],
    takes: ["text"],
    build(at, subject, pattern): BoundExpression {
      const regex = regexOf(pattern);
      return eachRow(at, "bool", [subject], (text) => regex.test(text), "same", matcherOf(regex));
    },
  },
  regex_extract: {
    usage: "text, pattern, group?",
    help: "A group of the first match, or null: by default the first group if there is one, or else all (0)",
    takes: ["text", "text", "number"],
    build(at, subject, pattern, groupTerm?: BoundExpression): BoundExpression {
      const regex = regexOf(pattern), groups = groupCount(regex);
      const group = groupTerm ? groupTerm.constant : Math.min(groups, 1);
      if (typeof group !== "number" || !Number.isInteger(group) || group < 0 || group > groups) {
        throw errorAt(groupTerm!.at, `Expected a group number from 0 to ${groups}`);
      }
      return eachRow(at, "text", [subject], (text) => regex.exec(text)?.[group] ?? null);
    },
  },
  regex_replace: {
    usage: "text, pattern, new",
    help: "With every match replaced by new, in which $1 or \\1 stands for a group and $$ for $",
    takes: ["text"],
    insertsFrom: 2,
    build(at, subject, pattern, replacement): BoundExpression {
      const regex = regexOf(pattern, "g");
      if (typeof replacement.constant !== "string") {
        // A cell is data: its "$1" stays as it is.
        return eachRow(at, "text", [subject, replacement], (text, cell) => text.replace(regex, () => cell));
      }
      const template = replacement.constant.replace(/\\([1-9])/g, "$$0$1");
      return eachRow(at, "text", [subject], (text) => text.replace(regex, template));
    },
  },
};
