import { type Cells, CellsBuilder, quoted, suggest, UsageError } from "tk";
import { type Archive, localName } from "./archive.ts";
import { RichText } from "./text.ts";

/** What a cell's number format says that its number is. */
export type NumberStyle = "general" | "whole" | "date" | "dateTime" | "clock" | "elapsed";

export interface Sheet {
  readonly name: string;
  readonly path: string;
  readonly isHidden: boolean;
}

export interface Workbook {
  readonly sheets: readonly Sheet[];
  /** With those that hold only a chart. */
  readonly sheetCount: number;
  readonly sharedStrings: Cells;
  /** By a cell's style index. */
  readonly styles: readonly NumberStyle[];
  readonly countsFrom1904: boolean;
}

interface Relationship {
  readonly id: string;
  readonly kind: string;
  readonly path: string;
}

export async function readWorkbook(archive: Archive): Promise<Workbook> {
  const main = (await relationshipsOf(archive, "")).find(({ kind }) => kind === "officeDocument")?.path ??
    "xl/workbook.xml";
  if (!archive.has(main)) throw new Error("it is a zip, but holds no workbook");
  const related = await relationshipsOf(archive, main), sheets: Sheet[] = [];
  const pathOf = (wanted: string): string | undefined => related.find(({ kind }) => kind === wanted)?.path;
  const sheetPaths = new Map(related.filter(({ kind }) => kind === "worksheet").map(({ id, path }) => [id, path]));
  let countsFrom1904 = false, sheetCount = 0;
  await archive.parse(main, {
    open(element, attributes): void {
      if (element === "workbookPr") countsFrom1904 ||= ["1", "true"].includes(attributes.date1904 ?? "");
      if (element !== "sheet") return;
      sheetCount++;
      const id = Object.keys(attributes).find((key) => localName(key) === "id") ?? "";
      const { name = "", state = "visible" } = attributes, path = sheetPaths.get(attributes[id] ?? "");
      if (path) sheets.push({ name, path, isHidden: state !== "visible" });
    },
  });
  if (sheets.length === 0) throw new Error("it has no sheet");
  return {
    sheets,
    sheetCount,
    countsFrom1904,
    sharedStrings: await readSharedStrings(archive, pathOf("sharedStrings")),
    styles: await readStyles(archive, pathOf("styles")),
  };
}

/** By name, else by position from 1, else by name in any case. With nothing `wanted`, the first that is not hidden. */
export function pickSheet(sheets: readonly Sheet[], wanted: string | undefined): Sheet {
  if (wanted === undefined) return sheets.find(({ isHidden }) => !isHidden) ?? sheets[0];
  const sheet = sheets.find(({ name }) => name === wanted) ?? sheets[Number(wanted) - 1] ??
    sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (sheet) return sheet;
  throw new UsageError(`No sheet is named ${quoted(wanted)}`, {
    hint: suggest(wanted, sheets.map(({ name }) => name)),
  });
}

async function relationshipsOf(archive: Archive, part: string): Promise<Relationship[]> {
  const path = part.replace(/[^/]*$/, "_rels/$&.rels"), found: Relationship[] = [];
  if (!archive.has(path)) return found;
  await archive.parse(path, {
    open(element, { Id: id = "", Type: type = "", Target: target = "" }): void {
      if (element !== "Relationship") return;
      const path = decodeURIComponent(new URL(target, `file:///${part}`).pathname.slice(1));
      found.push({ id, kind: type.slice(type.lastIndexOf("/") + 1), path });
    },
  });
  return found;
}

async function readSharedStrings(archive: Archive, path: string | undefined): Promise<Cells> {
  const strings = new CellsBuilder(), text = new RichText();
  if (!path || !archive.has(path)) return strings.finish();
  await archive.parse(path, {
    open: (element) => text.mark(element, true),
    text: (piece) => text.add(piece),
    close: (element) => element === "si" ? strings.pushText(text.take()) : text.mark(element, false),
  });
  return strings.finish();
}

async function readStyles(archive: Archive, path: string | undefined): Promise<NumberStyle[]> {
  const codes = new Map<number, string>(), formatIds: number[] = [];
  if (!path || !archive.has(path)) return [];
  let list = "";
  await archive.parse(path, {
    open(element, { numFmtId = "0", formatCode = "" }): void {
      if (element === "numFmts" || element === "cellXfs") list = element;
      else if (list === "numFmts" && element === "numFmt") codes.set(Number(numFmtId), formatCode);
      else if (list === "cellXfs" && element === "xf") formatIds.push(Number(numFmtId));
    },
    close: (element) => void (element === list && (list = "")),
  });
  return formatIds.map((id) => codes.has(id) ? styleOfCode(codes.get(id)!) : builtInStyle(id));
}

/** ECMA-376 part 1, 18.8.30. Those from 27 on are East Asian and Thai. */
function builtInStyle(id: number): NumberStyle {
  const isIn = (...ranges: [number, number][]): boolean => ranges.some(([first, last]) => id >= first && id <= last);
  if (id === 46 || id === 79) return "elapsed";
  if (isIn([18, 21], [32, 33], [45, 47], [75, 76], [78, 80])) return "clock";
  if (id === 22 || id === 77) return "dateTime";
  return isIn([14, 17], [27, 36], [50, 58], [71, 81]) ? "date" : id === 1 ? "whole" : "general";
}

export function styleOfCode(code: string): NumberStyle {
  if (code === "0") return "whole";
  // Without literal text, colours, conditions and locales. `[h]` and its like stay.
  const tokens = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^[\]]*\]|general|am\/pm/gi, "").split(";")[0];
  const hasClock = /[hs]|\[m/i.test(tokens);
  if (/[yd]/i.test(tokens)) return hasClock ? "dateTime" : "date";
  if (/\[[hms]/i.test(tokens)) return "elapsed";
  return hasClock ? "clock" : /m/i.test(tokens) ? "date" : "general";
}
