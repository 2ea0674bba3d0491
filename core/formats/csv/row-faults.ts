import { counted } from "../../base/errors.ts";
import { BadRecords, type Complaint } from "../../io/bad-records.ts";
import { BAD_BYTE, type DecodedSource, describeBadByte, replaceBadBytes, showBadBytes } from "../../io/decode.ts";
import type { Fault, ReadOptions } from "../../io/options.ts";
import { SPACE } from "./dialect.ts";
import { describeQuoteFault, type ParsedRow } from "./parsed-row.ts";

type Finding = Pick<Fault, "kind" | "message" | "hint" | "line" | "cell">;

/** The text that rows come from. */
export type RowSource = Pick<DecodedSource, "name" | "encoding" | "hasBadBytes">;

/** Finds what is wrong with rows, and does about it what the options say. */
export class RowFaults {
  readonly #warnedOf = new Set<Fault["kind"]>();
  readonly #bad: BadRecords;

  constructor(private readonly source: RowSource, private readonly options: ReadOptions) {
    this.#bad = new BadRecords(source.name, options);
  }

  /** Whether a row that is not blank is to be read. With a `width` of 0 any number of cells will do. */
  admit(row: ParsedRow, width: number, record: number): boolean {
    const badByte = this.source.hasBadBytes ? row.raw.indexOf(BAD_BYTE) : -1;
    if (badByte < 0 && !row.fault && (row.cellCount === width || width === 0)) return true;
    const findings = this.#find(row, width, badByte), text = (): string => showBadBytes(row.raw);
    let admitted = true;
    if (this.options.onFault) {
      this.#report(findings, row, record);
    } else {
      const grave = findings.find((finding) => this.#isError(finding, row, width));
      if (grave) admitted = this.#bad.handle(this.#complaintOf(grave), text);
      else for (const finding of findings) this.#warnOnce(finding, row);
    }
    if (badByte >= 0) replaceBadBytes(row.raw);
    return admitted;
  }

  noteBlank(row: ParsedRow, record: number): void {
    if (!this.options.onFault) return;
    this.#report([{ kind: "blank row", message: "This row is blank", line: row.line }], row, record);
  }

  /** Says how many rows were dropped or mended. */
  finish(): void {
    this.#bad.finish();
  }

  #find(row: ParsedRow, width: number, badByte: number): Finding[] {
    const findings: Finding[] = [], { fault, cellCount, line } = row;
    if (badByte >= 0) {
      let cell = 1;
      while (cell < cellCount && row.startOf(cell) <= row.rowStart + badByte) cell++;
      const description = describeBadByte(row.raw, badByte, this.source.encoding);
      findings.push({ kind: "encoding", ...description, line: row.lineAt(badByte), cell });
    }
    if (fault) findings.push({ ...fault, ...describeQuoteFault(fault), cell: fault.cell + 1 });
    if (cellCount < width) {
      const message = `This row has ${cellCount} of ${width} cells`;
      findings.push({ kind: "missing cells", message, line, cell: cellCount + 1 });
    } else if (cellCount > width && width > 0) {
      findings.push({
        kind: "extra cells",
        message: `This row has ${cellCount} cells, but the table has ${counted(width, "column")}`,
        hint:
          "Put quotes around any cell that holds the delimiter, check --delimiter, --skip-lines and --skip-footer, " +
          "or go on with --on-error keep or skip",
        line,
        cell: width + 1,
      });
    }
    return findings;
  }

  #isError({ kind }: Finding, row: ParsedRow, width: number): boolean {
    if (this.options.strict || kind === "encoding" || kind === "unclosed quote") return true;
    for (let cell = width; kind === "extra cells" && cell < row.cellCount; cell++) if (!row.isEmpty(cell)) return true;
    return false;
  }

  #complaintOf({ message, hint, line }: Finding): Complaint {
    return { message, details: { at: { source: this.source.name, line }, hint } };
  }

  #warnOnce({ kind, message, line }: Finding, { dialect }: ParsedRow): void {
    if (kind === "extra cells" || this.#warnedOf.has(kind)) return;
    this.#warnedOf.add(kind);
    const gap = dialect.delimiter === SPACE ? ", at their end; if the columns are aligned, give -d aligned" : "";
    const remedy = kind === "missing cells"
      ? `short rows are padded with empty ones${gap}`
      : "quotes inside a cell are kept as text, and spaces after a closing quote are dropped";
    this.options.warn?.(`${message}; ${remedy}`, { source: this.source.name, line });
  }

  #report(findings: Finding[], row: ParsedRow, record: number): void {
    const cells = Array.from({ length: row.cellCount }, (_, cell) => showBadBytes(row.cellBytes(cell)));
    const text = showBadBytes(row.raw);
    for (const finding of findings) this.options.onFault!({ ...finding, record, cells, text });
  }
}
