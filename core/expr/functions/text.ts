import { type Cells, copyBytes, encodeText } from "../../base/cells.ts";
import { InputError, quoted } from "../../base/errors.ts";
import { firstNonUtf8 } from "../../io/utf8.ts";
import { Decimal, LEAST_LONG, roundNumeric } from "../../values/decimal.ts";
import { formatNumber } from "../../values/to-text.ts";
import type { Batch } from "../../vector/batch.ts";
import { wholeNumber } from "../arithmetic.ts";
import {
  type BoundExpression,
  checkTextLength,
  eachRow,
  MOST_TEXT,
  type RowFunction,
  TOO_MUCH_TEXT,
} from "../bound.ts";
import { contains, testText } from "../compare.ts";
import { asLists, lengthOf } from "../lists.ts";
import type { Span } from "../span.ts";
import { cellsEndWith, cellsStartWith, splitToJson } from "../text-bytes.ts";
import { changeCase, countCharacters, sliceCells, splitCells, trimCells } from "../text-kernels.ts";
import { type Numbers, type Numeric, type Texts, textsOfCells } from "../vectors.ts";
import type { BytesFunction, Definition, FunctionTable, Parameter } from "./definition.ts";

const MOST_DECIMALS = 100;

function givingText(
  usage: string,
  help: string,
  takes: Parameter[],
  row: RowFunction,
  ...aliases: string[]
): Definition {
  return { usage, help, aliases, takes, gives: "text", row };
}

function alsoOnBytes(definition: Definition, onBytes: BytesFunction): Definition {
  return { ...definition, onBytes } as Definition;
}

function trimming(help: string, atStart: boolean, atEnd: boolean, ...aliases: string[]): Definition {
  function trim(text: string, unwanted?: string): string {
    const rest = atStart ? trimStart(text, unwanted) : text;
    return atEnd ? trimEnd(rest, unwanted) : rest;
  }
  return alsoOnBytes(
    givingText("text, characters?", help, ["text"], trim, ...aliases),
    (cells, unwanted) => unwanted === undefined ? trimCells(cells, atStart, atEnd) : undefined,
  );
}

function lengthOfText(at: Span, text: BoundExpression): BoundExpression {
  function quick({ cells }: Texts): Numbers | undefined {
    const values = countCharacters(cells());
    return values && { values };
  }
  return { ...eachRow(at, "number", [text], (text) => characters(text).length, "same", quick), integer: true };
}

/** Indexed by code point, so that no character is cut in two. */
function characters(text: string): string | string[] {
  return /[\ud800-\udbff]/.test(text) ? [...text] : text;
}

function substring(text: string, start: number, length = Infinity): string {
  if (start === 0) throw new InputError("Expected a position from 1, found 0");
  const all = characters(text), from = start > 0 ? start - 1 : Math.max(0, all.length + start);
  const part = all.slice(from, from + Math.max(0, length));
  return typeof part === "string" ? part : part.join("");
}

function trimStart(text: string, unwanted?: string): string {
  if (unwanted === undefined) return text.trimStart();
  const all = [...text], first = all.findIndex((character) => !unwanted.includes(character));
  return first < 0 ? "" : all.slice(first).join("");
}

function trimEnd(text: string, unwanted?: string): string {
  if (unwanted === undefined) return text.trimEnd();
  const all = [...text];
  return all.slice(0, all.findLastIndex((character) => !unwanted.includes(character)) + 1).join("");
}

function padding(text: string, width: number, fill = " "): string {
  const missing = width - characters(text).length;
  if (missing <= 0 || fill === "") return "";
  checkTextLength(width);
  return substring(fill.repeat(Math.ceil(missing / characters(fill).length)), 1, missing);
}

function pieces(text: string, separator: string): string[] {
  return separator === "" ? [...text] : text.split(separator);
}

function split(at: Span, subject: BoundExpression, separator: BoundExpression): BoundExpression {
  const { constant } = separator, isUsual = typeof constant === "string" && constant !== "" && constant.isWellFormed();
  function quick(texts: Texts): Texts | undefined {
    const cells = texts.cells(),
      lists = firstNonUtf8(cells) < 0 ? splitToJson(cells, encodeText(constant as string), MOST_TEXT) : undefined;
    return lists && textsOfCells(lists);
  }
  const row = (text: string, separator: string): string => JSON.stringify(text ? pieces(text, separator) : []);
  return asLists(eachRow(at, "text", [subject, separator], row, "same", isUsual ? quick : undefined));
}

function splitPart(text: string, separator: string, position: number): string {
  if (position === 0) throw new InputError("Expected a position from 1, found 0");
  return pieces(text, separator).at(position > 0 ? position - 1 : position) ?? "";
}

function replace(text: string, old: string, replacement: string): string {
  if (old === "") return text;
  const kept = text.split(old);
  checkTextLength(text.length + (kept.length - 1) * (replacement.length - old.length));
  return kept.join(replacement);
}

function fixed(value: Numeric, decimals: number, numpy?: boolean): string {
  if (decimals < 0 || decimals > MOST_DECIMALS) {
    throw new InputError(`Expected 0 to ${MOST_DECIMALS} decimals, found ${quoted(String(decimals))}`);
  }
  if (typeof value === "number" && !Number.isFinite(value)) return formatNumber(value);
  if (numpy && typeof value === "number" && Math.abs(value) < 1e21) return value.toFixed(decimals);
  const isShort = typeof value === "number" && Math.abs(value) * 10 ** decimals < LEAST_LONG / 10;
  if (!isShort) return Decimal.of(value).toFixed(decimals);
  return (value < 0 ? "-" : "") + Math.abs(roundNumeric(value, decimals) as number).toFixed(decimals);
}

function concat(at: Span, ...terms: BoundExpression[]): BoundExpression {
  const run = (batch: Batch): Texts => {
    const parts = terms.map((term) => (term.run(batch) as Texts).cells());
    const offsets = new Int32Array(batch.length + 1);
    for (let row = 0; row < batch.length; row++) {
      let length = 0;
      for (const { starts, ends } of parts) length += ends[row] - starts[row];
      if (offsets[row] + length > MOST_TEXT) throw batch.error(TOO_MUCH_TEXT, row);
      offsets[row + 1] = offsets[row] + length;
    }
    const joined: Cells = {
      bytes: new Uint8Array(offsets[batch.length]),
      starts: offsets.subarray(0, -1),
      ends: offsets.slice(0, -1),
    };
    for (const { bytes, starts, ends } of parts) {
      for (let row = 0; row < batch.length; row++) {
        joined.ends[row] = copyBytes(bytes, starts[row], ends[row], joined.bytes, joined.ends[row]);
      }
    }
    return textsOfCells(joined);
  };
  return { at, type: "text", run };
}

export const TEXT_FUNCTIONS: FunctionTable = {
  len: {
    usage: "text",
    help: "The number of characters, or of a list's items",
    aliases: ["length", "char.str_len"],
    takes: ["text"],
    build: (at, subject) => lengthOf(subject, (text) => lengthOfText(at, text)),
  },
  upper: alsoOnBytes(
    givingText("text", "In upper case", ["text"], (text) => text.toUpperCase(), "char.upper"),
    (cells) => changeCase(cells, "a"),
  ),
  lower: alsoOnBytes(
    givingText("text", "In lower case", ["text"], (text) => text.toLowerCase(), "char.lower"),
    (cells) => changeCase(cells, "A"),
  ),
  normalize: givingText(
    "text",
    "With each accented letter in its composed form (Unicode's NFC)",
    ["text"],
    (text) => text.normalize(),
  ),
  trim: trimming("Without white space, or the given characters, at either end", true, true, "strip", "char.strip"),
  ltrim: trimming("As trim, at the start only", true, false, "lstrip"),
  rtrim: trimming("As trim, at the end only", false, true, "rstrip"),
  contains: { usage: "text, part", help: "Whether part is in text", takes: ["text"], build: contains },
  startswith: {
    usage: "text, part",
    help: "Whether text starts with part",
    aliases: ["starts_with", "char.startswith"],
    takes: ["text"],
    build: (at, text, part) => testText(at, cellsStartWith, text, part),
  },
  endswith: {
    usage: "text, part",
    help: "Whether text ends with part",
    aliases: ["ends_with", "char.endswith"],
    takes: ["text"],
    build: (at, text, part) => testText(at, cellsEndWith, text, part),
  },
  position: {
    usage: "text, part",
    help: "Where part first starts, from 1, or 0 if nowhere",
    takes: ["text"],
    gives: "integer",
    row: (text, part) => text.includes(part) ? characters(text.slice(0, text.indexOf(part))).length + 1 : 0,
  },
  occurrences: {
    usage: "text, part",
    help: "How often part occurs, without overlap",
    aliases: ["char.count"],
    takes: ["text"],
    gives: "integer",
    row: (text, part) => pieces(text, part).length + (part === "" ? 1 : -1),
  },
  replace: {
    ...givingText("text, old, new", "With every old replaced by new", ["text"], replace, "char.replace"),
    insertsFrom: 2,
  },
  substr: alsoOnBytes(
    givingText(
      "text, start, length?",
      "The characters from start, which counts from 1, or from the end if negative",
      ["text", "whole"],
      substring,
    ),
    (cells, start, length = Infinity) => sliceCells(cells, start, length),
  ),
  left: alsoOnBytes(
    givingText("text, n", "The first n characters", ["text", "whole"], (text, n) => substring(text, 1, n)),
    (cells, n) => sliceCells(cells, 1, n),
  ),
  right: alsoOnBytes(
    givingText("text, n", "The last n characters", ["text", "whole"], (text, n) => n > 0 ? substring(text, -n) : ""),
    (cells, n) => n > 0 ? sliceCells(cells, -n, Infinity) : undefined,
  ),
  split: {
    usage: "text, separator",
    help: "The pieces as a list, which for empty text is empty",
    takes: ["text"],
    build: split,
  },
  split_part: alsoOnBytes(
    givingText(
      "text, separator, n",
      "The nth piece, from 1, or from the end if negative",
      ["text", "text", "whole"],
      splitPart,
    ),
    splitCells,
  ),
  concat: {
    usage: "a, b, ...",
    help: "The arguments joined; null adds nothing",
    takes: ["text"],
    insertsFrom: 1,
    build: concat,
  },
  lpad: givingText(
    "text, width, fill?",
    "Filled at the start, by default with spaces; never cut",
    ["text", "whole", "text"],
    (text, width, fill) => padding(text, width, fill) + text,
  ),
  rpad: givingText(
    "text, width, fill?",
    "As lpad, at the end",
    ["text", "whole", "text"],
    (text, width, fill) => text + padding(text, width, fill),
  ),
  fixed: {
    usage: "x, decimals",
    help: "A number as text with exactly so many decimals, rounded as by round",
    takes: ["number", "whole"],
    build: (at, ...args) =>
      eachRow(at, "text", args, (x, decimals) => fixed(x, Number(wholeNumber(decimals)), at.numpy)),
  },
};
