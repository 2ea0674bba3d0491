import { type Batch, printable } from "tk";
import { cellOf, excerptOfCells } from "./excerpt.ts";
import type { Details, ErrorType, FileLog } from "./findings.ts";
import type { DeclaredRule } from "./rules/declared.ts";
import type { RuleFault } from "./rules/row-rule.ts";

/** What is the same for all the rows of one file. */
export interface RowSource {
  readonly log: FileLog;
  delimiter: string;
  /** False for data that is written inside a descriptor. */
  readonly hasLines: boolean;
  /** The name of the field in each column. */
  names: readonly string[];
  /** After `then`: the files that the records came from. */
  readonly sourceFiles?: readonly string[];
}

/** A batch with the number of each row in its file, and the way to report on one. */
export class Rows {
  /**
   * @param numbers The number of each row, or just that of the first if they run on.
   * @param ragged The cells, as written, of each row that had more or fewer than the batch has columns.
   */
  constructor(
    readonly batch: Batch,
    private readonly numbers: number | Float64Array,
    private readonly source: RowSource,
    readonly ragged: ReadonlyMap<number, readonly string[]> = new Map(),
  ) {}

  get file(): string {
    return this.source.log.summary.file;
  }

  numberOf(row: number): number {
    return typeof this.numbers === "number" ? this.numbers + row : this.numbers[row];
  }

  cellCount(row: number): number {
    return this.ragged.get(row)?.length ?? this.batch.schema.length;
  }

  cell(row: number, column: number): string {
    return this.ragged.get(row)?.[column] ?? cellOf(this.batch, row, column);
  }

  /** Reports an error in a cell or, with no `column`, in the whole row. `marked` is the cell that the excerpt marks. */
  report(type: ErrorType, row: number, column: number | undefined, message: () => string, marked = column): void {
    this.source.log.add(type, this.numberOf(row), () => this.describe(row, column, message, marked));
  }

  reportBroken(rule: DeclaredRule, { row, column, message }: RuleFault): void {
    this.source.log.add("row-constraint", this.numberOf(row), () => this.describe(row, column, message), rule);
  }

  describe(row: number, column: number | undefined, message: () => string, marked = column): Details {
    const { log, delimiter, hasLines, names, sourceFiles } = this.source;
    const count = this.cellCount(row), { source, line, record } = this.batch.locate(row);
    const isInFile = source !== undefined && sourceFiles?.includes(source);
    return {
      ...isInFile && { file: source },
      line: hasLines && (isInFile || !sourceFiles) ? line : undefined,
      row: isInFile && line === undefined && record !== undefined ? record + 1 : this.numberOf(row),
      ...column === undefined ? {} : {
        field: column + 1,
        fieldName: names[column],
        cell: column < count ? this.cell(row, column) : "",
      },
      message: message() + (sourceFiles && !isInFile && source ? ` (in ${printable(source)})` : ""),
      excerpt: count === 0 ? undefined : excerptOfCells((at) => this.cell(row, at), count, delimiter, marked),
      content: log.hasBaseline ? Array.from({ length: count }, (_, at) => this.cell(row, at)) : undefined,
    };
  }

  /** Some of the rows, to report on later. Unless `withCells`, or a baseline needs those, only their places are kept. */
  keep(rows: Int32Array, withCells: boolean): Rows {
    const picked = this.batch.take(rows), numbers = Float64Array.from(rows, (row) => this.numberOf(row));
    return new Rows(
      (withCells || this.source.log.hasBaseline ? picked : picked.reshape([], [])).keep(),
      numbers,
      this.source,
    );
  }
}
