// Made by `deno task package`.
declare module "tk-types/mod" {
/** The public API of tk: all that a plugin or a program can import. */
export { InputError, type Location, printable, quoted, UsageError } from "tk-types/errors";
export { type Limits, limitsOf } from "tk-types/limits";
export { suggest } from "tk-types/suggest";
export { Batch, type ColumnRef, type Origin } from "tk-types/record/batch";
export { type Cells, CellsBuilder, cellText } from "tk-types/record/cells";
export { findUnplainNumbers } from "tk-types/record/number-shapes";
export { NumberKind, type ParsedNumbers } from "tk-types/record/numbers";
export { columnIndex, distinctNames, findColumn, isNumeric, normalizedNames, textSchema } from "tk-types/record/schema";
export type { Field, FieldType, FixedType, Row, Schema, Value, Values } from "tk-types/record/schema";
export { selectColumns, splitList } from "tk-types/record/selection";
export type { ColumnData, TypedData } from "tk-types/record/storage";
export { createTimeReader } from "tk-types/record/time";
export { RecordStream } from "tk-types/record/stream";
export { formatIsoTime } from "tk-types/record/time";
export { type ByteSink, type ByteSource, bytesSource, type Chunks, readAll, readChunks } from "tk-types/io/bytes";
export type { Message } from "tk-types/io/bytes";
export { BadRecords } from "tk-types/io/bad-records";
export { textSource } from "tk-types/io/decode";
export type { Fault, ReadOptions, WriteOptions } from "tk-types/io/options";
export type { Profile, Rule, RuleFailure } from "tk-types/plugin/checks";
export { type Command, type Context, defineCommand, type Example, type Needs } from "tk-types/plugin/command";
export type { ExampleResult, PluginInfo, PluginManager } from "tk-types/plugin/manager";
export type { OperandSpec, OptionSpec } from "tk-types/plugin/parameters";
export { defineFormat, definePlugin, defineTransport } from "tk-types/plugin/plugin";
export type { Format, Plugin, Transport, TransportContext } from "tk-types/plugin/plugin";
export { compileAssignments, compileExpression } from "tk-types/expr/api";
export type { AssignmentOptions, Assignments, Expression, ExpressionOptions } from "tk-types/expr/api";
export { aggregateRecords, createGrouping, createKeyTable } from "tk-types/operators/mod";
export { aggregatePartly, inTallBatches, mergeAggregates } from "tk-types/operators/mod";
export { createRecordStore, createSorter, joinRecords, latestBySlot, sortRecords } from "tk-types/operators/mod";
export type { Aggregate, Aggregation, AggregationPlan, Grouping, KeyTable } from "tk-types/operators/mod";
export type { JoinOptions, RecordStore, Sorter, SortKey, Spilling } from "tk-types/operators/mod";
export { type BinaryLayout, parseBinaryFormat } from "tk-types/binary/layout";
export { readBinary } from "tk-types/binary/reader";
export { writeBinary } from "tk-types/binary/writer";
export { readCsv, sniffCsv } from "tk-types/csv/reader";
export type { CsvDescription } from "tk-types/csv/detect/describe";
export { writeCsv } from "tk-types/csv/writer";
export { type JsonBuilder, loadJsonParser, readJson, writeJson } from "tk-types/json/mod";
export { createLineFormat, createRecordPacking, type LineFormat, type RecordPacking } from "tk-types/lines/mod";
export { createTimePattern } from "tk-types/record/time-pattern-api";
export * from "tk-types/library/mod";
}
declare module "tk-types/errors" {
/** Where in the input something was found. Lines and records count from 1, bytes from 0. */
export interface Location {
    source?: string;
    line?: number;
    /** The place in the line, from 1, in text that has no columns of its own. */
    character?: number;
    record?: number;
    byte?: number;
    column?: string;
}
export interface ErrorDetails {
    at?: Location;
    /** What the user can try. */
    hint?: string;
    /** Lines shown under the message, such as an expression with a caret. */
    excerpt?: string;
    /** The row of the batch at fault, so that the rows before it can still be written. */
    row?: number;
}
/** An error meant for the user. The host prints it and exits with `status`. */
export class TkError extends Error {
    readonly details: ErrorDetails;
    readonly status: number;
    constructor(message: string, details: ErrorDetails, status: number);
}
/** The data is at fault: exit status 1. */
export class InputError extends TkError {
    name: string;
    constructor(message: string, details?: ErrorDetails);
}
/** The call or the system is at fault: exit status 2. */
export class UsageError extends TkError {
    name: string;
    constructor(message: string, details?: ErrorDetails);
}
/** Spells out the characters that would let text drive a terminal or forge a line of a log. */
export function printable(text: string): string;
/** A user's text as a message shows it: in quotes, harmless and short. */
export function quoted(text: string): string;
export function describeLocation({ source, line, character, record, byte, column }: Location): string;
}
declare module "tk-types/limits" {
/** What tk refuses to go past. Each has a flag that raises it. */
export interface Limits {
    maxRecordBytes: number;
    maxColumns: number;
    maxNesting: number;
    /** What a part of a workbook, or a block of a columnar file, may unpack to. */
    maxInflatedBytes: number;
}
export function limitsOf(given?: Partial<Limits>): Limits;
}
declare module "tk-types/suggest" {
/** A hint for a name that matched nothing: the nearest known name, or else the known ones. */
export function suggest(name: string, known: readonly string[]): string | undefined;
export function nearestName(name: string, known: readonly string[]): string | undefined;
}
declare module "tk-types/record/batch" {
import { InputError, type Location } from "tk-types/errors";
import { type Cells } from "tk-types/record/cells";
import { Column } from "tk-types/record/column";
import { type ParsedNumbers } from "tk-types/record/numbers";
import { type FixedType, type Row, type Schema, type Value } from "tk-types/record/schema";
import { type ColumnData, type TypedData } from "tk-types/record/storage";
/** A column by its position from 0, or by its name. */
export type ColumnRef = number | string;
/** Where a batch's records came from. */
export interface Origin {
    locate(row: number): Location;
    /** An origin that gives the same answers once the reader has reused its memory. */
    keep?(): Origin;
}
/** A reader lends its memory to a batch until it is asked for the next one. */
export interface Lease {
    readonly expired: boolean;
}
/** What a batch is made of. For readers and writers inside core/. */
export interface BatchParts {
    readonly columns: readonly Column[];
    readonly origin?: Origin;
    /** The row of `origin` for each row, if they differ. */
    readonly originRows?: Int32Array;
    readonly leases?: readonly Lease[];
}
/**
 * Many records of one schema. Columns are decoded when first asked for, and picking rows or columns copies no cell.
 *
 * A batch from a stream is valid until the stream is asked for the next one; after that it throws. `keep()` gives a copy
 * that stays valid. Arrays that a batch returns must not be changed; all but those of `cells` may be kept.
 */
export class Batch {
    readonly schema: Schema;
    readonly length: number;
    /** @internal */
    constructor(schema: Schema, length: number, parts: BatchParts);
    /** A batch of the given columns, one for each field. `origin` lets errors say where a record came from. */
    static of(schema: Schema, columns: readonly ColumnData[], origin?: Origin): Batch;
    /** A batch of rows, each an object by field name or an array by position. What a row lacks is null. */
    static fromRows(schema: Schema, rows: readonly (Partial<Row> | readonly Value[])[], origin?: Origin): Batch;
    /** @internal */
    get parts(): BatchParts;
    /** A column as the bytes of its text, valid as long as the batch is. */
    cells(column: ColumnRef): Cells;
    /** A column as text. Null is the empty string. */
    strings(column: ColumnRef): readonly string[];
    /** A column as floats, with NaN for null. Text that is no number is a located error. */
    numbers(column: ColumnRef): Float64Array;
    /** As `numbers`, but says what each cell was instead of refusing text. */
    tryNumbers(column: ColumnRef): ParsedNumbers;
    /** One of `numbers`, but a bigint where the cell is an integer that a float cannot hold. */
    exactNumber(column: ColumnRef, row: number): number | bigint;
    /** A column in the array of a fixed-width type, by default its own. A value that does not fit is a located error. */
    typed(column: ColumnRef, type?: FixedType): TypedData;
    /** 1 for each null or empty cell, or undefined if there is none. */
    nulls(column: ColumnRef): Uint8Array | undefined;
    value(column: ColumnRef, row: number): Value;
    /** Every record as an object by field name: the friendly view, and the slow one. */
    rows(): Row[];
    /** A column in memory of its own, as `Batch.of` takes it and as a Worker can be sent it. */
    data(column: ColumnRef): Cells | TypedData;
    /** The given rows, in the given order. `rows` must not be changed afterwards. */
    take(rows: Int32Array): Batch;
    slice(start: number, end?: number): Batch;
    /** The same records under another schema. Each column is one of this batch, by position, or new data. */
    reshape(schema: Schema, sources: readonly (number | ColumnData)[]): Batch;
    /** This batch's columns, then those of another of the same length, or of several. */
    beside(others: Batch | readonly Batch[], schema?: Schema): Batch;
    /**
     * Says which columns of other batches each column's text was copied from, if any, so that its numbers and dates are
     * still read as they were there.
     */
    copiedFrom(sourcesOf: (column: number) => readonly (readonly [Batch, number])[]): Batch;
    /** A copy that stays valid, and holds no more memory than its own cells take. */
    keep(): Batch;
    /** Where a record, or one cell of it, came from. */
    locate(row: number, column?: ColumnRef): Location;
    /** A located error about a record, or one cell of it, for the caller to throw. */
    error(message: string, row: number, column?: ColumnRef, hint?: string): InputError;
}
}
declare module "tk-types/record/cells" {
/** A column as UTF-8 text, with no quoting or escaping: cell `row` is `bytes[starts[row] .. ends[row])`. */
export interface Cells {
    readonly bytes: Uint8Array;
    readonly starts: Int32Array;
    readonly ends: Int32Array;
    /** 1 where a format that can tell said "missing" rather than "empty". Such a cell has no text. */
    readonly nulls?: Uint8Array;
    /** A `Literal` for each JSON value of another kind than its column's, and 0 for the rest. */
    readonly literals?: Uint8Array;
}
/** What a cell's text is: JSON as it stands, such as `7` or `[1,2]`, or the text of a string. */
export const Literal: {
    readonly json: 1;
    readonly string: 2;
};
export function encodeText(text: string): Uint8Array;
export function decodeText(bytes: Uint8Array, start?: number, end?: number): string;
export function cellText({ bytes, starts, ends }: Cells, row: number): string;
/** All cells as strings. They are decoded in one call and sliced, so each may keep the others' text alive. */
export function cellStrings(cells: Cells): string[];
/** Copies a range of bytes, and returns where the copy ends. */
export function copyBytes(from: Uint8Array, start: number, end: number, to: Uint8Array, at: number): number;
export function viewOf(bytes: Uint8Array): DataView;
/** As `copyBytes`, but by words, for a caller that copies many ranges and so can afford a view of each side. */
export function copyWords(from: DataView, start: number, end: number, to: DataView, at: number): number;
/** A copy that owns its memory, with the cells back to back. */
export function compactCells({ bytes, starts, ends, nulls, literals }: Cells): Cells;
/** Bytes as cells of one width. Their offsets are shared between calls. */
export function evenCells(bytes: Uint8Array, width: number): Cells;
/** Builds a column of text, one cell at a time. */
export class CellsBuilder {
    length: number;
    constructor(expectedCells?: number);
    get byteLength(): number;
    pushBytes(bytes: Uint8Array, start?: number, end?: number): void;
    pushText(text: string): void;
    pushNull(): void;
    finish(): Cells;
}
/** A longer copy of a typed array, at least doubled so that appending stays linear. */
export function grown<Items extends {
    length: number;
    set(items: Items): void;
}>(items: Items, length: number): Items;
}
declare module "tk-types/record/column" {
import { type Cells } from "tk-types/record/cells";
import { type ParsedNumbers } from "tk-types/record/numbers";
import { type FieldType, type FixedType, type Value } from "tk-types/record/schema";
import { type Spelling } from "tk-types/record/spelling";
import type { Storage, TypedData } from "tk-types/record/storage";
/** Some rows of a storage, decoded in each way at most once. Its errors carry a row; the batch adds the place. */
export class Column {
    readonly storage: Storage;
    readonly type: FieldType;
    readonly rows?: Int32Array | undefined;
    constructor(storage: Storage, type: FieldType, rows?: Int32Array | undefined);
    get spelling(): Spelling;
    cells(): Cells;
    strings(): string[];
    parsed(): ParsedNumbers;
    exactNumber(row: number): number | bigint;
    typed(type: FixedType): TypedData;
    nulls(): Uint8Array | undefined;
    value(row: number): Value;
    /** The column as it is stored, in memory that no reader will reuse. */
    owned(): Cells | TypedData;
}
}
declare module "tk-types/record/numbers" {
import { type Cells } from "tk-types/record/cells";
import type { Spelling } from "tk-types/record/spelling";
/** What a cell turned out to be when it was read as a number. */
export const NumberKind: {
    readonly integer: 0;
    readonly decimal: 1;
    readonly empty: 2;
    readonly text: 3;
};
export interface ParsedNumbers {
    /** NaN where the cell is empty or text. */
    readonly values: Float64Array;
    /** A `NumberKind` for each cell. */
    readonly kinds: Uint8Array;
    /** Bit `1 << kind` is set if any cell is of that kind. */
    readonly seen: number;
}
/** Reads a column of text as numbers, correctly rounded, `into` an array or a new one. An error is given its row. */
export function parseNumbers(cells: Cells, spelling: Spelling, into?: Float64Array): ParsedNumbers;
/** Runs `read`, and says in any InputError which row it was about. */
export function atRow<Result>(row: number, read: () => Result): Result;
/** The plain twin of the kernel. An integer that a float cannot hold comes back as a bigint. */
export function readNumberCell(text: string, spelling: Spelling): {
    kind: number;
    value: number | bigint;
};
}
declare module "tk-types/record/spelling" {
import type { ReadOptions } from "tk-types/io/options";
import { type DecimalMark } from "tk-types/record/number-spelling";
/**
 * How one column of text spells numbers and times. Either reader may throw an InputError for text that could mean two
 * things; the batch adds the place.
 */
export interface Spelling {
    /** The decimal mark of numbers that need no more thought, which the kernel reads by itself. Undefined if unsure. */
    readonly decimal: DecimalMark | undefined;
    /** Any other number respelled with a point and nothing around or between its digits, or undefined. */
    plainNumber(text: string): string | undefined;
    readTime(text: string): bigint | undefined;
    /** Says that `readTime` takes ISO 8601 as such, so that it need not be asked about that. */
    readonly readsIso?: boolean;
    /** The same for two spellings of a run only if they read all text alike. */
    readonly habits?: string;
}
/** For text of which nothing is known. */
export const PLAIN_SPELLING: Spelling;
/** As much of a spelling as `--decimal` and `--date-format` give. */
export function givenSpelling({ decimal, dateFormat }: ReadOptions): Partial<Spelling>;
}
declare module "tk-types/io/options" {
import type { Location } from "tk-types/errors";
import type { Limits } from "tk-types/limits";
/** Something wrong with the structure of one row of delimited text. */
export interface Fault {
    readonly kind: "encoding" | "stray quote" | "unclosed quote" | "missing cells" | "extra cells" | "blank row";
    readonly message: string;
    readonly hint?: string;
    /** The physical line: of the quote or the byte at fault, or else where the row starts. */
    readonly line: number;
    /** The row's number. The header is 1, and blank rows count; comments and lines above the header do not. */
    readonly record: number;
    /** From 1: the cell at fault, or the first that is missing or extra. Undefined for a blank row. */
    readonly cell?: number;
    /** All the cells that the row has, however many. */
    readonly cells: readonly string[];
    /** The row as it was written, without its line end. A byte that is not text is shown as `\xE9`. */
    readonly text: string;
}
/** How to read records. What is not given is detected; what is given is never second-guessed. */
export interface ReadOptions extends Partial<Limits> {
    /** The name of a format. */
    from?: string;
    /** One character, `tab` or `space`. With a space after it, as in `", "`, spaces that start a cell are not data. */
    delimiter?: string;
    /** One character, or `none`. */
    quote?: string;
    escape?: "double" | "backslash";
    /** A WHATWG label. A byte that it does not allow is then a fault. */
    encoding?: string;
    /** Lines to drop before the header. Given, even as 0, no title is looked for. */
    skipLines?: number;
    /** What a comment line starts with. The empty string says that there are none. */
    comment?: string;
    blankRows?: "skip" | "keep" | "stop";
    trim?: boolean;
    noHeader?: boolean;
    /** Names for input with no header, separated by commas. */
    fields?: string;
    /** A binary format string such as `t,3d,s[8]`. */
    binary?: string;
    /** Types by column, such as `a=int,b=float`. */
    types?: string;
    infer?: boolean;
    decimal?: string;
    dateFormat?: string;
    /** RFC 4180: no dialect is guessed, and a stray quote or a row of another width is a fault. */
    strict?: boolean;
    /** How many threads may read a large file. */
    threads?: number;
    /** `K/N`: the host gives a command only the Kth of N parts of each input. */
    shard?: string;
    onError?: "fail" | "skip" | "keep";
    /** Keys of JSON whose objects stay one cell each, instead of becoming columns such as `pos.x`. */
    wholeKeys?: readonly string[];
    /** The sheet of a workbook, by name or by position from 1. */
    sheet?: string;
    /** Told of what the user should know but that stops nothing. */
    warn?(message: string, at?: Location): void;
    /** Given each record that `onError: "skip"` drops, as it was written. */
    reject?(record: string, reason: string, at: Location): void;
    /**
     * Told of every fault in delimited text, in place of any error, warning or `onError`; reading goes on. A fault is told
     * before the batch that holds its row. That row is mended: missing cells are null (see `Cells.nulls`), extra ones are
     * cut, a bad byte is U+FFFD, and a blank row is as `blankRows` says. A quote inside an unquoted cell is a fault only
     * if `strict`. With this given, `batch.locate(row).record` numbers each record as `Fault.record` does.
     */
    onFault?(fault: Fault): void;
}
/** How to write records. */
export interface WriteOptions {
    /** The name of a format. */
    to?: string;
    outDelimiter?: string;
    outEscape?: "double" | "backslash";
    /** A binary format string. */
    outBinary?: string;
    quoteAll?: boolean;
    crlf?: boolean;
    noOutHeader?: boolean;
    excel?: boolean;
    /** The characters that fit on a line, for output that people read. No limit if absent. */
    width?: number;
    /** Whether that output may use a terminal's colours. */
    color?: boolean;
    warn?(message: string, at?: Location): void;
}
}
declare module "tk-types/record/number-spelling" {
/** Numbers as people write them: with a decimal point or comma, and marks between the thousands. */
export type DecimalMark = "." | ",";
/** The number with a point and no other mark, if `mark` is its decimal mark. */
export function respellNumber(written: string, mark: DecimalMark): string | undefined;
export function isNumberText(text: string): boolean;
/** The marks that some cell of a column can only be read with. A column that is mostly words shows none. */
export function marksShownBy(cells: readonly string[]): DecimalMark[];
/** Reads a number by itself. `settle` is asked for the mark only if there are two readings. */
export function respellEitherWay(text: string, settle: () => DecimalMark | undefined): string | undefined;
}
declare module "tk-types/record/schema" {
/** The array that holds a column of each fixed-width type. A bool is 0 or 1; a time is microseconds since 1970 UTC. */
export const ARRAY_TYPES: {
    readonly bool: Uint8ArrayConstructor;
    readonly int8: Int8ArrayConstructor;
    readonly int16: Int16ArrayConstructor;
    readonly int32: Int32ArrayConstructor;
    readonly int64: BigInt64ArrayConstructor;
    readonly uint8: Uint8ArrayConstructor;
    readonly uint16: Uint16ArrayConstructor;
    readonly uint32: Uint32ArrayConstructor;
    readonly uint64: BigUint64ArrayConstructor;
    readonly float32: Float32ArrayConstructor;
    readonly float64: Float64ArrayConstructor;
    readonly time: BigInt64ArrayConstructor;
};
export type FixedType = keyof typeof ARRAY_TYPES;
export type FieldType = FixedType | "string" | "bytes";
export type Values = Int8Array | Int16Array | Int32Array | BigInt64Array | Uint8Array | Uint16Array | Uint32Array | BigUint64Array | Float32Array | Float64Array;
/** One cell as a JavaScript value. 64-bit integers and times are bigints. */
export type Value = string | number | bigint | boolean | Uint8Array | null;
export type Row = Record<string, Value>;
export interface Field {
    readonly name: string;
    readonly type: FieldType;
    /** The item of a binary format string that the field was read with, such as `s[8]`. */
    readonly binary?: string;
    /** The nested keys that the field was read from, such as `pos` and `x` for `pos.x`. */
    readonly path?: readonly string[];
}
export type Schema = readonly Field[];
export function isFixed(type: FieldType): type is FixedType;
export function isNumeric(type: FieldType): boolean;
export function textSchema(names: readonly string[]): Schema;
/** The names of columns that have no header: 1, 2, and so on. */
export function positionalNames(count: number): string[];
/** The names in order, each repeat given the first free suffix of `_2`, `_3` and so on. */
export function distinctNames(names: readonly string[]): string[];
export function looseName(name: string): string;
/** Lower case, with one `_` for each run of other characters than letters and digits, and none at the ends. */
export function normalizedName(name: string): string;
/** The normalised names, made distinct. A name with nothing left of it is its column's position. */
export function normalizedNames(names: readonly string[]): string[];
/** The column with this name: exactly, or else ignoring case and outer spaces. Several such columns are an error. */
export function findColumn(schema: Schema, name: string): number | undefined;
/** As `findColumn`, but a miss is an error that suggests the nearest name. */
export function columnIndex(schema: Schema, name: string): number;
}
declare module "tk-types/record/storage" {
import { type Cells } from "tk-types/record/cells";
import type { ParsedNumbers } from "tk-types/record/numbers";
import { type Field, type Value, type Values } from "tk-types/record/schema";
import type { Spelling } from "tk-types/record/spelling";
/** A column of a fixed-width type. Where `nulls` has a 1, the value means nothing. */
export interface TypedData {
    readonly values: Values;
    readonly nulls?: Uint8Array;
}
/** A column that is costly to decode, and so is decoded only if it is used. */
export interface DeferredData {
    readonly length: number;
    load(): ColumnData;
}
/** The ways to give a batch a column. Text may stand for any type: it keeps its spelling and is read when needed. */
export type ColumnData = Cells | TypedData | Values | readonly (Value | undefined)[] | DeferredData;
/** Records as they lay in the input, which a writer of the same layout can copy without looking at their cells. */
export interface Block {
    /** Says how the bytes are laid out. Undefined if copying them would not give what that layout's writer gives. */
    readonly layout: string | undefined;
    /** Each record's bytes from the start of one cell to the end of another. */
    span(first: number, last: number, rows?: Int32Array): Cells;
}
/** Where a column's data lies. It has `cells` or `typed`, which give the chosen `rows`, or all. */
export interface Storage {
    cells?(rows?: Int32Array): Cells;
    typed?(rows?: Int32Array): TypedData;
    readonly spelling?: Spelling;
    /** Its text already read as numbers or times, where that is to be had more cheaply than its `cells`. */
    numbers?(rows?: Int32Array): ParsedNumbers | undefined;
    times?(rows?: Int32Array): TypedData | undefined;
    readonly block?: Block;
    /** The column's place in `block`. */
    readonly position?: number;
    /** Set if some cells are null, which `block` writes as empty. */
    readonly mayHaveNulls?: boolean;
}
export function gatherIndexes(items: Int32Array, rows: Int32Array): Int32Array;
export function gather<Items extends Values>(items: Items, rows: Int32Array): Items;
export function cellsStorage(cells: Cells, spelling?: Spelling): Storage;
export function dataLength(data: ColumnData): number;
export function storageOf(data: ColumnData, field: Field): Storage;
}
declare module "tk-types/record/number-shapes" {
import type { Cells } from "tk-types/record/cells";
/**
 * The rows whose cells are not plainly numbers: an optional sign and digits, within 32 bytes. `allow` adds one point
 * among the digits, or the empty cell. No value is worked out, so this is several times faster than `tryNumbers`.
 */
export function findUnplainNumbers(cells: Cells, allow: {
    point: boolean;
    empty: boolean;
}): Int32Array;
}
declare module "tk-types/record/selection" {
import { type Schema } from "tk-types/record/schema";
/** Splits at commas. Backticks protect an item, and stay on it; a doubled backtick inside is one backtick. */
export function splitList(list: string): string[];
/**
 * The columns that a list such as `id,3,a:c,temp_*` picks, in its order. An item is a name, a position from 1, a
 * range with either end open, or a glob; where it could be several, a name wins.
 */
export function selectColumns(schema: Schema, list: string): number[];
}
declare module "tk-types/record/time" {
/** A moment by the calendar, in UTC. Months and days count from 1. */
export interface CivilTime {
    year: number;
    month: number;
    day: number;
    hour: number;
    minute: number;
    second: number;
    microsecond: number;
}
export function daysSince1970(year: number, month: number, day: number): number;
/** Microseconds since 1970, or undefined if the calendar has no such moment. */
export function timeFromCivil({ year, month, day, hour, minute, second, microsecond }: CivilTime): bigint | undefined;
export function civilFromTime(time: bigint): CivilTime;
/** Reads ISO 8601, basic or extended. No zone means UTC; digits past the microsecond are cut. */
export function parseIsoTime(text: string): bigint | undefined;
/** ISO 8601 in UTC, with six decimals unless the second is whole. */
export function formatIsoTime(time: bigint): string;
/** Reads text by a strptime pattern as microseconds since 1970. It gives undefined for text that does not fit. */
export function createTimeReader(pattern: string): Promise<(text: string) => bigint | undefined>;
}
declare module "tk-types/record/stream" {
import { InputError } from "tk-types/errors";
import type { ReadOptions, WriteOptions } from "tk-types/io/options";
import { Batch } from "tk-types/record/batch";
import type { Divider, Division, Parts, PartWork } from "tk-types/record/division";
import type { Row, Schema, Value } from "tk-types/record/schema";
export interface StreamHints {
    /** How the records are written where the user says nothing, such as with no header if they came with none. */
    readonly writing?: WriteOptions;
    /** For delimited text: how it is being read, whether that was given or detected. */
    readonly delimited?: Required<Pick<ReadOptions, "delimiter" | "encoding" | "quote" | "escape" | "comment" | "skipLines">>;
    /** @internal Its numbers and booleans are spelled as in JSON. */
    readonly isJson?: boolean;
    /** @internal */
    readonly division?: Division;
    /** @internal */
    readonly divider?: Divider;
    /** Counts the records faster than reading them would. */
    count?(): Promise<number>;
    /** Frees the source, whether or not it was read. */
    close?(): void | Promise<void>;
}
type AnyRow = Partial<Row> | readonly Value[];
/** A schema, and batches that are read one at a time, once. Leaving the loop early ends the source. */
export class RecordStream implements AsyncIterable<Batch> {
    readonly schema: Schema;
    private readonly batches;
    readonly hints: StreamHints;
    constructor(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, hints?: StreamHints);
    /** Records from rows: an array, a generator or a Web Stream. Rows that have arrived are never held back. */
    static fromRows(schema: Schema, rows: Iterable<AnyRow> | AsyncIterable<AnyRow>, hints?: StreamHints): RecordStream;
    /** Batches with at least one record. */
    [Symbol.asyncIterator](): AsyncGenerator<Batch, void>;
    /** A stream made from this one: it is written the same way, and closing it closes this one. */
    derive(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, writing?: WriteOptions): RecordStream;
    /**
     * Changes each batch. `change` must keep no state: when it refuses a row, it is called again with the rows before
     * that one, so that they still come out. For work with state, pass a generator to `derive`.
     */
    map(schema: Schema, change: (batch: Batch) => Batch): RecordStream;
    /** The first record, if there is one, and a stream to use from now on that still has it. */
    peek(): Promise<{
        first?: Batch;
        records: RecordStream;
    }>;
    /**
     * Has several threads do `work` on parts of a large file, in a command declared `parallel`. There may be no parts at
     * all, and there is always a rest. `work` must have no effect but its result.
     */
    inParts<Result>(work: PartWork<Result>, partBytes?: number): Parts<Result>;
    count(): Promise<number>;
    rows(): AsyncGenerator<Row, void>;
    toWebStream(): ReadableStream<Row>;
    close(): Promise<void>;
}
/** Finds the first row that `change` refuses, whichever column it looks at first, and changes the rows before that. */
export function changeUpToFailure<Result>(batch: Batch, change: (batch: Batch) => Result): {
    result?: Result;
    failure?: InputError;
};
export {};
}
declare module "tk-types/record/division" {
import type { ByteSource } from "tk-types/io/bytes";
import type { RecordStream } from "tk-types/record/stream";
/** How much of a table has been read, counted from its first record. */
export interface Progress {
    readonly lines: number;
    readonly records: number;
}
export interface PartStart extends Progress {
    /** The offset in the file. */
    readonly byte: number;
}
export interface Part {
    readonly records: RecordStream;
    /** What this part alone has held so far. */
    progress(): Progress;
}
/** How a format reads stretches of one input apart from each other. */
export interface Division {
    /** The offset of the first record. */
    readonly firstByte: number;
    /** Its line, in a format whose records cannot be located by their offsets. */
    readonly firstLine?: number;
    /** Guesses the last place in `bytes`, which lie at offset `byte`, where a record ends. Gives 0 if it cannot. */
    cut(bytes: Uint8Array, byte: number): number;
    /**
     * Reads from the start of a record. On trial, the stretch must end with a record, and anything that the user would
     * be told of is an error instead. So a part that passes its trial proves that the next one starts at a record.
     */
    read(source: ByteSource, start: PartStart, onTrial: boolean): Part;
}
/** Turns one part into plain data. Bytes are best put in `room`, which is passed between threads without a copy. */
export type PartWork<Result> = (records: RecordStream, room: Uint8Array) => Promise<Result>;
/** The results of the leading parts of a stream, in order. Each is valid until the next is asked for. */
export interface Parts<Result> extends AsyncIterable<Result> {
    /** The records after the last result that was taken. They must be read, in the ordinary way. */
    rest(): RecordStream;
}
/** The host's side: it is found on a source that is worth spreading over threads. */
export interface Divider {
    /** Undefined if it is too late to divide the source. */
    inParts<Result>(division: Division, work: PartWork<Result>, partBytes?: number): Parts<Result> | undefined;
}
/** For a trial, in place of a warning. */
export function failTrial(): never;
}
declare module "tk-types/io/bytes" {
import type { Divider } from "tk-types/record/division";
/** Bytes to read, from a file, a pipe or a socket. The reader brings the memory, so nothing is copied twice. */
export interface ByteSource {
    /** What messages call it. */
    readonly name: string;
    /** The length in bytes, known only where all of it is at hand and a read never waits. */
    readonly size?: number;
    /** Puts what has arrived at the start of `into`, waiting for one byte at least. Gives 0 only at the end. */
    read(into: Uint8Array): number | Promise<number>;
    /** As `read`, but from a given byte. Only a file has it, and once it is used `read` must not be. */
    readAt?(into: Uint8Array, position: number): number | Promise<number>;
    /** The same bytes from their start, which a compressed file can give. Once it is used `read` must not be. */
    again?(): ByteSource;
    /** As `read`, but holds up the whole process while it waits. Much cheaper where a byte is read at a time. */
    readBlocking?(into: Uint8Array): number;
    /** Says that it has no end of its own, as a socket has none. The host then takes an interrupt for its end. */
    readonly live?: boolean;
    /**
     * Where bytes come as datagrams or messages: all that have arrived, waiting for one at least. Gives none only at the
     * end, which after `close` follows those that had arrived. Use either this or `read`.
     */
    receive?(): Promise<readonly Message[]>;
    /** @internal */
    readonly divider?: Divider;
    /** May be called more than once, and while a read waits. */
    close(): void | Promise<void>;
}
export interface Message {
    readonly bytes: Uint8Array;
    /** When it arrived, in microseconds since 1970. */
    readonly time: number;
}
export interface ByteSink {
    /** Writes all of `chunk`, whose memory the caller may reuse once this has settled. */
    write(chunk: Uint8Array): void | Promise<void>;
    /**
     * As `write`, where it matters which bytes make a record: each ends at the next offset in `ends`. With `mayDrop`, a
     * slow client loses whole records rather than hold up the writer.
     */
    send?(records: Uint8Array, ends: readonly number[], mayDrop: boolean): void | Promise<void>;
    /** Where it serves clients: settles once this many are connected. */
    awaitClients?(count: number): Promise<void>;
    /** Ends a successful run. A file is put in place only now. */
    close(): void | Promise<void>;
    /** Ends a failed run, and leaves behind nothing half-written that can be taken back. */
    abort(): void | Promise<void>;
}
/** Output in pieces. A piece is valid until the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;
export function asBytes(chunk: Uint8Array | string): Uint8Array;
/** A source that gives text, bytes, or chunks of either, such as a Web Stream's. */
export function bytesSource(content: string | Uint8Array | Chunks, name?: string): ByteSource;
/** A new reader of a file from its start, which lasts until `source` closes. Undefined for what is read only once. */
export function fromStart(source: ByteSource): ByteSource | undefined;
/** Some of a source that has `readAt`. Closing it leaves that source open. */
export function byteRange(source: ByteSource, from: number, to?: number): ByteSource;
/** Reads until `into` is full or the source ends, and gives how many bytes that was. */
export function fill(source: ByteSource, into: Uint8Array): Promise<number>;
/** A source's bytes as they arrive. Each chunk is valid until the next is asked for. Closes the source. */
export function readChunks(source: ByteSource): AsyncGenerator<Uint8Array, void>;
/** All of a source, for formats that cannot be read in pieces. Closes the source. */
export function readAll(source: ByteSource, maxBytes?: number): Promise<Uint8Array>;
}
declare module "tk-types/io/bad-records" {
import { InputError } from "tk-types/errors";
import type { ReadOptions } from "tk-types/io/options";
/** An error, or just what one would say: making one takes longer than reading a row. */
export type Complaint = Pick<InputError, "message" | "details">;
/** Does what `onError` says with the records that a reader finds at fault, and keeps count. */
export class BadRecords {
    private readonly source;
    private readonly options;
    constructor(source: string | undefined, options: ReadOptions);
    /** Throws `error`, or says whether its record is kept. `written` gives the record's text. */
    handle(error: Complaint, written: () => string): boolean;
    finish(): void;
}
}
declare module "tk-types/io/decode" {
import type { ByteSource } from "tk-types/io/bytes";
import { type Encoding, type FoundEncoding } from "tk-types/io/encoding";
import type { ReadOptions } from "tk-types/io/options";
/**
 * A byte that UTF-8 never has. With two hex digits after it, it stands for a byte that the encoding does not allow, so
 * that a reader can say which row and cell held it. The three take the room of U+FFFD.
 */
export const BAD_BYTE = 255;
/** Text in any encoding, as UTF-8. Text that already is, is checked where the reader has it put, and never copied. */
export class DecodedSource implements ByteSource {
    private readonly source;
    readonly encoding: Encoding;
    private readonly options;
    readonly name: string;
    readonly size: number | undefined;
    /** Whether it has given a `BAD_BYTE`. */
    hasBadBytes: boolean;
    /** `source` starts after any byte-order mark. */
    constructor(source: ByteSource, encoding: Encoding, options: ReadOptions);
    read(into: Uint8Array): Promise<number>;
    close(): void | Promise<void>;
}
/** What to say of the `BAD_BYTE` at `at`. */
export function describeBadByte(bytes: Uint8Array, at: number, encoding: Encoding): {
    message: string;
    hint: string;
};
/** Text for people, with each `BAD_BYTE` shown as `\xE9`. */
export function showBadBytes(bytes: Uint8Array): string;
export function replaceBadBytes(bytes: Uint8Array): void;
/** Finds a source's encoding, and gives it as UTF-8 with `BAD_BYTE` marks. */
export function openText(source: ByteSource, options: ReadOptions): Promise<Omit<FoundEncoding, "source"> & {
    source: DecodedSource;
}>;
/**
 * A source's text as UTF-8 with no byte-order mark, from `options.encoding` or else the encoding that it seems to have.
 * Input that is not text, and a byte that a given encoding does not allow, are located errors.
 */
export function textSource(source: ByteSource, options?: ReadOptions): Promise<ByteSource>;
}
declare module "tk-types/io/encoding" {
import type { ByteSource } from "tk-types/io/bytes";
import type { ReadOptions } from "tk-types/io/options";
/** How much of an input every guess about it is made from. */
export const SAMPLE_BYTES: number;
export interface Encoding {
    /** The WHATWG name, in lower case. */
    readonly name: string;
    readonly bomBytes: number;
    /** A byte that is not UTF-8 is a fault, and is not read as Windows-1252. */
    readonly isExact: boolean;
}
export interface FoundEncoding {
    readonly encoding: Encoding;
    /** The bytes after the byte-order mark. */
    readonly source: ByteSource;
    /** Whether the source fell silent before it had given a full sample. */
    readonly isLive: boolean;
}
export function hasLineEnd(bytes: Uint8Array): boolean;
export function findEncoding(input: ByteSource, options: ReadOptions): Promise<FoundEncoding>;
}
declare module "tk-types/plugin/checks" {
import type { ReadOptions } from "tk-types/io/options";
import type { Batch } from "tk-types/record/batch";
/** A record that breaks a rule. */
export interface RuleFailure {
    /** The record's place in the batch, from 0. */
    readonly row: number;
    /** The name of the column at fault, if it is just one. */
    readonly column?: string;
    readonly message: string;
}
/** A test that an expression cannot state, for `tk check --rule NAME`. */
export interface Rule {
    readonly summary: string;
    check(batch: Batch): readonly RuleFailure[] | Promise<readonly RuleFailure[]>;
}
/** All that a kind of file must be, for `tk check --profile NAME`. It is plain data. */
export interface Profile {
    readonly summary: string;
    /** How such a file is read. The command line's options come first. */
    readonly reading?: Omit<ReadOptions, "warn" | "reject">;
    /** What each record must end with. */
    readonly lineEnding?: "\r\n" | "\n";
    /** A Table Schema. */
    readonly schema?: Readonly<Record<string, unknown>>;
    /** Each is an expression or the name of a `Rule`. */
    readonly rules?: readonly string[];
}
}
declare module "tk-types/plugin/command" {
import type { Location } from "tk-types/errors";
import type { ByteSink, ByteSource, Chunks } from "tk-types/io/bytes";
import type { ReadOptions, WriteOptions } from "tk-types/io/options";
import type { RecordStream } from "tk-types/record/stream";
import type { Profile, Rule } from "tk-types/plugin/checks";
import type { FieldSpecs, FieldViews } from "tk-types/plugin/fields";
import type { PluginManager } from "tk-types/plugin/manager";
import type { OperandSpecs, OperandValues, OptionSpecs, OptionValues } from "tk-types/plugin/parameters";
/** What a run touches besides its FILE operands, its `-o` and the standard streams. `*` stands for any. */
export interface Needs {
    /** Addresses and folders to read. */
    readonly read?: readonly string[];
    /** Addresses and folders to write. A built-in with any may also read them, and make temporary files. */
    readonly write?: readonly string[];
    /** `HOST:PORT` to connect to or listen on, other than through an address. */
    readonly net?: readonly string[];
    /** Environment variables. */
    readonly env?: readonly string[];
    /** Programs to start. */
    readonly run?: readonly string[];
}
/** A use of a command. Help and the reference show it, and a test runs it. */
export interface Example {
    readonly task: string;
    /** What follows the command's name. */
    readonly args: readonly string[];
    readonly stdin?: string;
    /** Files in the folder where it runs, by name. */
    readonly files?: Readonly<Record<string, string>>;
    /** Left out only where the output differs from run to run, or the command does not end; it is then not run. */
    readonly stdout?: string;
    /** The exit status, if not 0. */
    readonly status?: number;
}
/** What a command gives: records, text or bytes, or nothing. */
export type Output = RecordStream | string | Uint8Array | Chunks | void;
export interface Arguments<Options, Operands> {
    readonly options: OptionValues<Options>;
    readonly operands: OperandValues<Operands>;
}
export interface Context<Options = OptionSpecs, Operands = OperandSpecs> extends Arguments<Options, Operands> {
    /** The records to work on. Only for a command whose `input` is `records`. */
    readonly input: RecordStream;
    /** The records of the command before `then`, if it gave records. Use this or the address `-`, not both. */
    readonly upstream?: RecordStream;
    /** The FILE operands, or `-` if there is none. */
    readonly files: readonly string[];
    /** The reading options and limits on the command line. */
    readonly reading: ReadOptions;
    /** The writing options on the command line, and `-o` as `output`. */
    readonly writing: WriteOptions & {
        readonly output?: string;
    };
    /** Aborted when the run is interrupted or ends, for whatever reason. */
    readonly signal: AbortSignal;
    /**
     * The bytes at an address. `-` is standard input, or what the command before `then` gives. With `follow`, a file is
     * read as it grows.
     */
    open(address: string, options?: {
        decompress?: boolean;
        follow?: boolean;
    }): Promise<ByteSource>;
    /** The records at an address, read by `options`, or else by `reading`. */
    read(address: string, options?: ReadOptions): Promise<RecordStream>;
    /**
     * A sink at an address. The host aborts it if the command does not close it. With `inPlace`, a file is emptied now and
     * grows as it is written, as a log should.
     */
    create(address: string, options?: {
        inPlace?: boolean;
    }): Promise<ByteSink>;
    /** Records as the bytes of a format: the one in `options`, or else in `writing`, or else CSV. */
    encode(records: RecordStream, options?: WriteOptions): Promise<Chunks>;
    /** The rule that a plugin offers under this name, if one does. */
    findRule(name: string): Promise<Rule> | undefined;
    /** The profile that a plugin offers under this name. */
    profile(name: string): Promise<Profile>;
    /** The user's plugins. Only for the built-in `plugin` command. */
    userPlugins(): PluginManager;
    /** Tells the user something on standard error. */
    warn(message: string, at?: Location): void;
    /** Sets the exit status of a run that otherwise succeeds. */
    setStatus(status: number): void;
    /** Keeps the run going, after its output has ended, until `work` settles. Only for a built-in that `lingers`. */
    linger?(work: Promise<void>): void;
    /** Has `cleanUp` called when the run ends: done, failed or interrupted. */
    defer(cleanUp: () => void | Promise<void>): void;
}
export interface Command<Options extends OptionSpecs = OptionSpecs, Operands extends OperandSpecs = OperandSpecs> {
    /** One line, for the list of commands. */
    readonly summary: string;
    readonly description?: string;
    /** A command's own option hides a shared one of the same name or letter. */
    readonly options?: Options;
    /** In order. They come before any FILE. */
    readonly operands?: Operands;
    /**
     * - `records`, the default: takes FILE operands and the reading options; the host opens them as `input`.
     * - `files`: takes the same, and opens `files` itself.
     * - `none`: takes neither. It may still open `-`.
     */
    readonly input?: "records" | "files" | "none";
    /** The fields that its input must have, such as `{ x: "float64" }`. With them come `mapRows` and `mapColumns`. */
    readonly fields?: FieldSpecs;
    /** Which shared options it takes: all for writing (`records`, the default), only `-o` (`text`), or `none`. */
    readonly output?: "records" | "text" | "none";
    /** Asked before the run, which then gives up every other right. */
    /**
     * Says that `run` has no effect but what it returns, so that other threads may run it too. A large file is then spread
     * over them for as far as it passes only through `map` to a writer or to `inParts`. Sandboxed commands use one thread.
     */
    readonly parallel?: boolean;
    needs?(call: Arguments<Options, Operands> & {
        readonly files: readonly string[];
    }): Needs | Promise<Needs>;
    /** Says that `run` calls `linger`. */
    readonly lingers?: boolean;
    readonly examples: readonly Example[];
    run(context: Context<Options, Operands>): Output | Promise<Output>;
}
type Declaration<Options extends OptionSpecs, Operands extends OperandSpecs, Fields> = Omit<Command<Options, Operands>, "fields" | "run"> & {
    readonly fields?: Fields;
    run(context: Context<Options, Operands> & (Fields extends FieldSpecs ? FieldViews<Fields> : unknown)): Output | Promise<Output>;
};
/** Declares a command, and infers the types of its options, operands and fields. */
export function defineCommand<const Options extends OptionSpecs = Record<never, never>, const Operands extends OperandSpecs = Record<never, never>, const Fields extends FieldSpecs | undefined = undefined>(declaration: Declaration<Options, Operands, Fields>): Command;
export {};
}
declare module "tk-types/plugin/fields" {
import type { Batch } from "tk-types/record/batch";
import type { ARRAY_TYPES, FieldType, FixedType } from "tk-types/record/schema";
import type { ColumnData } from "tk-types/record/storage";
import type { RecordStream } from "tk-types/record/stream";
/** Fields by name. A type that ends in `?` lets an empty cell reach the command. */
export type FieldSpecs = Readonly<Record<string, FieldType | `${FieldType}?`>>;
export type NewFields = Readonly<Record<string, FieldType>>;
type Bare<Spec> = Spec extends `${infer Type}?` ? Type : Spec;
type ValueOf<Type> = Type extends "string" ? string : Type extends "bytes" ? Uint8Array : Type extends "bool" ? boolean : Type extends "int64" | "uint64" | "time" ? bigint : number;
export type RowOf<Fields> = {
    [Name in keyof Fields]: ValueOf<Bare<Fields[Name]>> | (Fields[Name] extends `${string}?` ? null : never);
};
type ColumnOf<Type> = Type extends FixedType ? (typeof ARRAY_TYPES)[Type]["prototype"] : readonly ValueOf<Type>[];
export type ColumnsOf<Fields> = {
    [Name in keyof Fields]: ColumnOf<Bare<Fields[Name]>>;
};
type NewValue<Type> = ValueOf<Type> | (Type extends "int64" | "uint64" ? number : never) | null;
type NewRow<Added> = {
    [Name in keyof Added]: NewValue<Added[Name]>;
};
type NewColumns<Added> = {
    [Name in keyof Added]: ColumnOf<Added[Name]> | readonly NewValue<Added[Name]>[] | Extract<ColumnData, {
        nulls?: unknown;
    }>;
};
/**
 * Two ways to compute fields from those that a command declares. Each of `added` replaces the column of its name or is
 * appended, and other cells are written as they were read. Where a declared field without `?` is empty, so are they.
 */
export interface FieldViews<Fields> {
    /** A record at a time, in order. `null` drops the record. An InputError is given the record's place. */
    mapRows<const Added extends NewFields>(added: Added, compute: (row: RowOf<Fields>) => NoInfer<NewRow<Added>> | null): RecordStream;
    /** A batch at a time, as typed arrays, which must not be changed. `batch.nulls(name)` tells which cells are empty. */
    mapColumns<const Added extends NewFields>(added: Added, compute: (columns: ColumnsOf<Fields>, batch: Batch) => NoInfer<NewColumns<Added>>): RecordStream;
}
export {};
}
declare module "tk-types/plugin/manager" {
import type { Needs } from "tk-types/plugin/command";
export interface PluginInfo {
    readonly name: string;
    readonly path: string;
    /** `ok`, or why it cannot run. */
    readonly status: string;
    readonly summary?: string;
    /** Such as `command distance` and `format nmea`. */
    readonly adds: readonly string[];
    /** SHA-256 of its code. */
    readonly hash: string;
    readonly granted: Needs;
}
export interface ExampleResult {
    readonly command: string;
    readonly task: string;
    /** How the result differs from the declared one, if it does. */
    readonly failure?: string;
}
/** What `tk plugin` is made of. Grants are the command line's `--allow-` options. */
export interface PluginManager {
    /** Refuses a name that a new command cannot have. */
    checkName(name: string): void;
    add(path: string): Promise<PluginInfo>;
    remove(name: string): Promise<void>;
    list(): Promise<PluginInfo[]>;
    /** Of an installed plugin, or of a file. */
    info(nameOrPath: string): Promise<PluginInfo>;
    /** Runs the examples that give their output. */
    test(nameOrPath: string): AsyncIterable<ExampleResult>;
}
}
declare module "tk-types/plugin/parameters" {
interface ParameterSpec {
    /** `size` is a number of bytes with an optional K, M or G. */
    readonly type: "string" | "integer" | "number" | "size" | "flag";
    readonly help: string;
    /** What help calls the value, such as `FILE`. */
    readonly placeholder?: string;
    readonly default?: string | number;
    readonly choices?: readonly string[];
    readonly min?: number;
    readonly max?: number;
    /** May be given several times, and is an array. Of the operands, only the last may be. */
    readonly many?: boolean;
}
/** An option. Its key in camel case gives the flag: `outDir` is `--out-dir`. */
export interface OptionSpec extends ParameterSpec {
    readonly short?: string;
    /** Other long flags, as they are typed but without the dashes. */
    readonly aliases?: readonly string[];
    readonly required?: boolean;
    /** The words after `--`, joined by spaces, are its value too. For an option that takes a command line. */
    readonly takesRest?: boolean;
    /** Its text may be left out, and is then empty: where it comes last, or before another option. */
    readonly optionalValue?: boolean;
}
export interface OperandSpec extends ParameterSpec {
    readonly optional?: boolean;
    /** Tells an optional operand from a FILE: a word that does not match is left for what follows. */
    readonly pattern?: RegExp;
}
export type OptionSpecs = Readonly<Record<string, OptionSpec>>;
export type OperandSpecs = Readonly<Record<string, OperandSpec>>;
type Single<Spec> = Spec extends {
    choices: readonly (infer Choice)[];
} ? Choice : Spec extends {
    type: "string";
} ? string : number;
type Given<Spec, Missing> = Spec extends {
    type: "flag";
} ? boolean : Spec extends {
    many: true;
} ? Single<Spec>[] : Spec extends {
    default: unknown;
} ? Single<Spec> : Single<Spec> | Missing;
export type OptionValues<Specs> = {
    -readonly [Key in keyof Specs]: Given<Specs[Key], Specs[Key] extends {
        required: true;
    } ? never : undefined>;
};
export type OperandValues<Specs> = {
    -readonly [Key in keyof Specs]: Given<Specs[Key], Specs[Key] extends {
        optional: true;
    } ? undefined : never>;
};
export {};
}
declare module "tk-types/plugin/plugin" {
import type { ByteSink, ByteSource, Chunks } from "tk-types/io/bytes";
import type { ReadOptions, WriteOptions } from "tk-types/io/options";
import type { RecordStream } from "tk-types/record/stream";
import type { Profile, Rule } from "tk-types/plugin/checks";
import type { Command, Context, Needs } from "tk-types/plugin/command";
/** Turns bytes into records, records into bytes, or both. */
export interface Format {
    readonly summary: string;
    /** Says that outputs written with `noOutHeader` can be put end to end, so that several threads may write. */
    readonly appends?: boolean;
    read?(source: ByteSource, options: ReadOptions): RecordStream | Promise<RecordStream>;
    write?(records: RecordStream, options: WriteOptions): Chunks | Promise<Chunks>;
}
export type TransportContext = Pick<Context, "reading" | "signal" | "warn" | "defer">;
/** Reaches the addresses that start with its name and a colon. It is given the whole address. */
export interface Transport {
    readonly summary: string;
    needs?(address: string, use: "read" | "write"): Needs | Promise<Needs>;
    open?(address: string, context: TransportContext): ByteSource | Promise<ByteSource>;
    create?(address: string, context: TransportContext): ByteSink | Promise<ByteSink>;
}
/** The thing itself, or a function that imports a module whose default export it is. */
export type Lazy<Thing> = Thing | (() => Promise<{
    default: Thing;
}>);
/** Raised only by a change that would break a plugin. */
export const API_VERSION = 1;
export interface Plugin {
    /** The version of this API that the plugin was written for. */
    readonly api: typeof API_VERSION;
    readonly name: string;
    /** The heading over its commands in help. */
    readonly summary?: string;
    /**
     * Its commands stand in for programs of the same names. A link to tk that is named after one is that command, and help
     * lists them apart. Only for a plugin that is built in.
     */
    readonly standalone?: boolean;
    readonly commands?: Readonly<Record<string, Lazy<Command>>>;
    /** Other names for its commands. */
    readonly aliases?: Readonly<Record<string, string>>;
    /** A format's name is also the file extension that picks it. */
    readonly formats?: Readonly<Record<string, Lazy<Format>>>;
    /** Further file extensions, without the dot, and the format that each picks. */
    readonly extensions?: Readonly<Record<string, string>>;
    /** First bytes, a character each, and the format that they pick where no extension does. */
    readonly signatures?: Readonly<Record<string, string>>;
    readonly transports?: Readonly<Record<string, Lazy<Transport>>>;
    /** For `tk check`. */
    readonly rules?: Readonly<Record<string, Lazy<Rule>>>;
    readonly profiles?: Readonly<Record<string, Lazy<Profile>>>;
}
export function definePlugin(plugin: Plugin): Plugin;
export function defineFormat(format: Format): Format;
export function defineTransport(transport: Transport): Transport;
}
declare module "tk-types/expr/api" {
/** The public face of the expression language. The language itself is loaded on first use. */
import type { Limits } from "tk-types/limits";
import type { Batch } from "tk-types/record/batch";
import type { FieldType, Schema } from "tk-types/record/schema";
import type { ColumnData } from "tk-types/record/storage";
export interface ExpressionOptions extends Partial<Limits> {
    /** Values by name. A column of the same name hides one. */
    readonly constants?: Readonly<Record<string, number | bigint | string | boolean>>;
    /** Follows numpy where tables differ from it: names match only exactly, and a result of -0 keeps its sign. */
    readonly numpy?: boolean;
}
export interface AssignmentOptions extends ExpressionOptions {
    /** Start values of names that keep, from one record to the next, the number last assigned to them. */
    readonly variables?: Readonly<Record<string, number | bigint>>;
}
export interface Expression {
    readonly type: FieldType;
    /** The positions of the columns that it reads. */
    readonly columns: number[];
    /** The result as `Batch.reshape` takes it: a position if the expression is a bare column. */
    evaluate(batch: Batch): number | ColumnData;
    /** The rows where it is true. */
    matches(batch: Batch): Int32Array;
}
export interface Assignments {
    /** The input's fields, with those assigned to replaced or appended. */
    readonly schema: Schema;
    /** The names assigned to, in order of first assignment. */
    readonly assigned: string[];
    /** Fit for `RecordStream.map`: a call that throws changes no variable. */
    apply(batch: Batch): Batch;
}
/** Compiles an expression for batches of one schema. A mistake in it is a UsageError that points into the text. */
export function compileExpression(text: string, schema: Schema, options?: ExpressionOptions): Promise<Expression>;
/** Compiles statements such as `a = x * 2; b += a`. Each sees what those before it assigned. */
export function compileAssignments(text: string, schema: Schema, options?: AssignmentOptions): Promise<Assignments>;
}
declare module "tk-types/operators/mod" {
/** The public face of the operators. Each is loaded on first use. */
import type { ByteSource } from "tk-types/io/bytes";
import type { Limits } from "tk-types/limits";
import type { Batch } from "tk-types/record/batch";
import type { FieldType, Schema } from "tk-types/record/schema";
import { RecordStream } from "tk-types/record/stream";
import type { Aggregate } from "tk-types/operators/aggregate/functions";
import type { Grouping } from "tk-types/operators/aggregate/grouping";
import type { SummaryOptions } from "tk-types/operators/aggregate/summary";
import type { JoinOptions } from "tk-types/operators/join";
import type { KeyTable } from "tk-types/operators/key-table";
import type { SortKey } from "tk-types/operators/sort/sort-keys";
import type { Sorter, Spilling } from "tk-types/operators/sort/sorter";
import type { RecordStore } from "tk-types/operators/store/record-store";
export type { Aggregate, Grouping, JoinOptions, KeyTable, RecordStore, Sorter, SortKey, Spilling };
/** A result built from batches, in one place or in several. Where the input is cut does not change it. */
export interface Aggregation<State = unknown> {
    add(batch: Batch): void;
    /** Plain data: objects, arrays, typed arrays, numbers and strings. */
    state(): State;
    /** Takes in the state of an aggregation made the same way, whose input came after all of this one's. */
    merge(state: State): void;
    finish(): Batch;
}
/** What to aggregate, as plain data, so that it can be sent to wherever a part of the input is. */
export type AggregationPlan = {
    kind: "group";
    keys: readonly number[];
    statements: string;
    limits?: Partial<Limits>;
} | {
    kind: "frequency";
    keys: readonly number[];
} | {
    kind: "stats";
} & SummaryOptions;
export function createAggregation(schema: Schema, plan: AggregationPlan): Promise<Aggregation>;
/** Reads all of `input`, and gives what the plan makes of it. */
export function aggregateRecords(input: RecordStream, plan: AggregationPlan): Promise<RecordStream>;
/** Reads all of `input`, and gives the state that the plan has come to, as a line for `mergeAggregates`. */
export function aggregatePartly(input: RecordStream, plan: AggregationPlan, shard?: string): Promise<string>;
/** What one aggregation of all their inputs would give, from the lines that `aggregatePartly` gave. */
export function mergeAggregates(sources: AsyncIterable<ByteSource>): Promise<RecordStream>;
/** An aggregation by key whose aggregates are given as data rather than as text. */
export function createGrouping(schema: Schema, keys: readonly number[], aggregates: readonly Aggregate[]): Promise<Grouping>;
/** A table that numbers distinct keys, each of one cell for each of `types`. */
export function createKeyTable(types: readonly FieldType[]): Promise<KeyTable>;
/** A place to hold up to 2 GB of records. */
export function createRecordStore(schema: Schema): Promise<RecordStore>;
/** A stable sort that can be filled and drained many times. Without `spilling`, it holds all that it is given. */
export function createSorter(schema: Schema, keys: readonly SortKey[], spilling?: Spilling): Promise<Sorter>;
/** The records in order of `keys`. Those that tie keep the order they came in. */
export function sortRecords(input: RecordStream, keys: readonly SortKey[], spilling?: Spilling): RecordStream;
/**
 * Joins a stream to a table that is held in memory. The result has the input's order and columns, then the other's
 * columns without its keys; the other's unmatched records come last. A key with an empty cell matches nothing.
 */
export function joinRecords(input: RecordStream, other: RecordStream, options: JoinOptions): Promise<RecordStream>;
/**
 * Of the records given to each slot, the last, in the input's order. `slotsOf` gives each record a slot from 0, or -1
 * to drop it. Memory grows with the number of slots, not with the input.
 */
export function latestBySlot(input: RecordStream, slotsOf: (batch: Batch) => Int32Array): RecordStream;
/**
 * A reader's batch holds only a few records of a very wide table. This puts them together, for a command that works on
 * every column of every batch and need not answer at once.
 */
export function inTallBatches(input: RecordStream): RecordStream;
}
declare module "tk-types/operators/aggregate/functions" {
import type { Column } from "tk-types/record/column";
import type { Schema } from "tk-types/record/schema";
import { type Accumulator } from "tk-types/operators/aggregate/accumulator";
import { type QuantileMethod } from "tk-types/operators/aggregate/ranks";
export const AGGREGATE_FUNCTIONS: readonly ["count", "sum", "mean", "min", "max", "stddev", "variance", "skew", "kurtosis", "median", "quantile", "mode", "first", "last", "distinct"];
/** One result for each group. Of a `time` column, means and quantiles are times, and spreads are in microseconds. */
export interface Aggregate {
    /** The name of the result's column. */
    readonly name: string;
    readonly function: typeof AGGREGATE_FUNCTIONS[number];
    /** The column to work on. Only `count` can do without, and then counts records. */
    readonly column?: number;
    /** For `stddev`, `variance`, `skew` and `kurtosis`: of the population, rather than estimated from a sample. */
    readonly population?: boolean;
    /** For `quantile`: from 0 to 1. */
    readonly fraction?: number;
    /** For `quantile` and `median`. The default is `linear`. */
    readonly method?: QuantileMethod;
    /** Keeps all the digits of a float, rather than 15. */
    readonly unrounded?: boolean;
}
/** The accumulators that a list of aggregates needs. Those that need the same one share it. */
export class Accumulators {
    private readonly schema;
    constructor(schema: Schema);
    get all(): Accumulator[];
    /** Makes what `aggregate` needs, and gives the function that reads its result for `count` groups. */
    plan(aggregate: Aggregate): (count: number) => Column;
}
}
declare module "tk-types/operators/aggregate/accumulator" {
import type { Batch } from "tk-types/record/batch";
import { Column } from "tk-types/record/column";
import type { FieldType } from "tk-types/record/schema";
import { type ColumnData } from "tk-types/record/storage";
/**
 * Running results over one column, for groups numbered from 0. `groups` gives the group of each record, or of each
 * entry of a state; `count` is how many groups there now are.
 */
export interface Accumulator<State = unknown> {
    add(batch: Batch, groups: Int32Array, count: number): void;
    /** Plain data that shares no memory with the accumulator. */
    state(count: number): State;
    /** Takes in the state of input that came after all that was added so far. */
    merge(state: State, groups: Int32Array, count: number): void;
}
export function resultColumn(type: FieldType, data: ColumnData): Column;
/** A result for each group, null where `compute` gives none. If `type` is `time`, they are microseconds. */
export function numberColumn(count: number, compute: (group: number) => number | undefined, type?: FieldType): Column;
/** Whole numbers below 2^53 as a column of int64. */
export function countColumn(counts: Float64Array): Column;
}
declare module "tk-types/operators/aggregate/ranks" {
import type { Batch } from "tk-types/record/batch";
import type { Accumulator } from "tk-types/operators/aggregate/accumulator";
/**
 * Where the quantile `p` of `n` sorted values lies, counting from 1. `linear` is at 1 + p(n - 1) and `exclusive` at
 * p(n + 1), both between neighbours; `nearest` is the value at pn, rounded up.
 */
export type QuantileMethod = "linear" | "exclusive" | "nearest";
interface RanksState {
    values: Float64Array;
    groups: Int32Array;
}
/** Holds every number, for the results that depend on their order. */
export class Ranks implements Accumulator<RanksState> {
    private readonly column;
    constructor(column: number);
    add(batch: Batch, groups: Int32Array): void;
    state(): RanksState;
    merge(state: RanksState, groups: Int32Array): void;
    quantile(group: number, count: number, fraction: number, method: QuantileMethod): number | undefined;
    /** The most frequent number, and of several the least. */
    mode(group: number, count: number): number | undefined;
}
export {};
}
declare module "tk-types/operators/aggregate/grouping" {
import { Batch } from "tk-types/record/batch";
import { type Schema } from "tk-types/record/schema";
import type { Keys } from "tk-types/operators/keys";
import type { Aggregation } from "tk-types/operators/mod";
import { type RawCells } from "tk-types/operators/raw-cells";
import { type Aggregate } from "tk-types/operators/aggregate/functions";
interface GroupingState {
    keys: Keys;
    keyCells: RawCells[];
    accumulators: unknown[];
}
/** One record for each key, in the order they are first seen: the key as it was first spelled, then the aggregates. */
export class Grouping implements Aggregation<GroupingState> {
    private readonly schema;
    private readonly keys;
    private readonly aggregates;
    /** With no `keys`, there is one group, even of no records. */
    constructor(schema: Schema, keys: readonly number[], aggregates: readonly Aggregate[]);
    get size(): number;
    /** Gives each record's group, which is its row in what `finish` gives. */
    add(batch: Batch): Int32Array;
    state(): GroupingState;
    merge({ keys, keyCells, accumulators }: GroupingState): void;
    finish(): Batch;
}
export {};
}
declare module "tk-types/operators/keys" {
import type { Batch } from "tk-types/record/batch";
import { type FieldType } from "tk-types/record/schema";
/**
 * Keys back to back, as 32-bit words. Each has a header, its length in words and a word for whoever holds it, and then
 * its cells. Two keys are the same exactly when their cells' words are.
 */
export interface Keys {
    readonly count: number;
    readonly words: Int32Array;
}
/** Keys and a hash of each, which holds for this thread only. */
export interface HashedKeys extends Keys {
    readonly hashes: Int32Array;
}
export const HEADER_WORDS = 2;
/**
 * The key of each record, valid until the next call. A column is compared as its entry in `types` says: text by its
 * bytes, anything else by value. Null is the same as empty. `prefixes` gives each key one more word, in front.
 */
export function encodeKeys(batch: Batch, columns: readonly number[], types: readonly FieldType[], prefixes?: Int32Array): HashedKeys;
export function hashKeys({ count, words }: Keys): HashedKeys;
}
declare module "tk-types/operators/raw-cells" {
import type { Batch } from "tk-types/record/batch";
import { Column } from "tk-types/record/column";
import { type Field } from "tk-types/record/schema";
import type { Spelling } from "tk-types/record/spelling";
/** What a raw cell's bytes are. The first two match `Cells.nulls`, and a `Literal` has `binary` added to it. */
export const Form: {
    readonly text: 0;
    readonly null: 1;
    readonly binary: 2;
};
export const FORM_BITS = 3;
/** A column as the bytes it is stored in, text or not, so that one piece of code can hold any cell unchanged. */
export interface RawCells {
    readonly bytes: Uint8Array;
    readonly starts: Int32Array;
    readonly ends: Int32Array;
    /** The `Form` of each cell. Without it, all are text. */
    readonly forms?: Uint8Array;
}
export function rawCells(batch: Batch, column: number): RawCells;
/** The reverse of `rawCells`. Text is not copied. */
export function restoreColumn(raw: RawCells, field: Field, spelling?: Spelling): Column;
}
declare module "tk-types/operators/aggregate/summary" {
import { Batch } from "tk-types/record/batch";
import { type Schema } from "tk-types/record/schema";
import type { Aggregation } from "tk-types/operators/mod";
/** What a summary has besides the usual. Each takes memory in proportion to the input. */
export interface SummaryOptions {
    readonly median?: boolean;
    /** Fractions from 0 to 1. */
    readonly quantiles?: readonly number[];
    readonly distinct?: boolean;
}
interface ColumnState {
    count: number;
    empty: number;
    seen: number;
    accumulators: unknown[];
}
/** One record for each column: its name and type, how many cells are filled and empty, and aggregates of them. */
export class Summary implements Aggregation<ColumnState[]> {
    constructor(schema: Schema, { median, quantiles, distinct }?: SummaryOptions);
    add(batch: Batch): void;
    state(): ColumnState[];
    merge(state: ColumnState[]): void;
    finish(): Batch;
}
export {};
}
declare module "tk-types/operators/join" {
import type { Batch } from "tk-types/record/batch";
import { type Schema } from "tk-types/record/schema";
import type { RecordStream } from "tk-types/record/stream";
/**
 * Which records a join gives. `inner`: each pair that matches. `left`, `right` and `full`: also the input's, the other
 * table's or both's records that match nothing. `semi` and `anti`: the input's records that do, or do not, match.
 */
export type JoinKind = "inner" | "left" | "right" | "full" | "semi" | "anti";
export interface JoinOptions {
    readonly kind?: JoinKind;
    /** Pairs of key columns: one of the input, and one of the other table. */
    readonly on: readonly (readonly [number, number])[];
}
/** A hash join, which holds the other table and streams the input. */
export class Join {
    readonly schema: Schema;
    constructor(input: Schema, other: Schema, { kind, on }: JoinOptions);
    run(input: RecordStream, other: RecordStream): AsyncGenerator<Batch, void>;
}
}
declare module "tk-types/operators/key-table" {
import type { Batch } from "tk-types/record/batch";
import type { FieldType } from "tk-types/record/schema";
import { type Keys } from "tk-types/operators/keys";
/**
 * Numbers distinct keys from 0, in the order they are first seen. A key is one cell for each of `types`: text is
 * compared by its bytes, any other type by value, and null is the same as empty.
 */
export class KeyTable {
    readonly types: readonly FieldType[];
    constructor(types: readonly FieldType[]);
    get size(): number;
    /** The id of each record's key. A key not seen before gets the next id. `groups` keeps keys apart by a number. */
    intern(batch: Batch, columns: readonly number[], groups?: Int32Array): Int32Array;
    /** The id of each record's key, or -1 where the table lacks it. */
    find(batch: Batch, columns: readonly number[]): Int32Array;
    /** The rows where the latest `intern`, which gave `ids`, first saw a key. `known` is the size before that call. */
    firstRows(ids: Int32Array, known: number): Int32Array;
    /** The keys in order of id, as plain data. */
    state(): Keys;
    /** Interns the keys of another table's `state`, and gives the id that each has here. */
    merge(keys: Keys): Int32Array;
}
}
declare module "tk-types/operators/sort/sort-keys" {
import type { Batch } from "tk-types/record/batch";
/** Ascending, the order is numbers by value, NaN, then text by code point. Empty cells are last either way. */
export interface SortKey {
    readonly column: number;
    readonly descending?: boolean;
    /** Compares even numbers as text. */
    readonly text?: boolean;
}
/**
 * Each record's keys as one run of signed words, which compare word by word as the records do. No run is the start of
 * another. Record `row` has those from `offsets[row]` to `offsets[row + 1]`.
 */
export class SortKeys {
    private readonly keys;
    words: Int32Array<ArrayBuffer>;
    offsets: Int32Array<ArrayBuffer>;
    length: number;
    constructor(keys: readonly SortKey[]);
    get byteLength(): number;
    add(batch: Batch): void;
}
}
declare module "tk-types/operators/sort/sorter" {
import type { Batch } from "tk-types/record/batch";
import type { Schema } from "tk-types/record/schema";
import { type SortKey } from "tk-types/operators/sort/sort-keys";
/** Lets a sort go past its memory. */
export interface Spilling {
    /** About how many bytes to hold before writing a sorted run to disk. */
    readonly memory: number;
    /** Where to make a temporary folder. The command must have declared that it reads and writes there. */
    readonly folder: string;
    /** `Context.defer`, which is given the removal of that folder. */
    defer(cleanUp: () => void): void;
}
/** A stable sort: records are added, and then drained in order. It is then empty, and can be used again. */
export class Sorter {
    private readonly spilling?;
    constructor(schema: Schema, keys: readonly SortKey[], spilling?: Spilling | undefined);
    add(batch: Batch): void;
    /** Each batch is valid until the next is asked for. */
    drain(): AsyncGenerator<Batch, void>;
}
}
declare module "tk-types/operators/store/record-store" {
import type { Batch } from "tk-types/record/batch";
import type { Cells } from "tk-types/record/cells";
import type { Schema } from "tk-types/record/schema";
import { Packer } from "tk-types/operators/store/packer";
export const MOST_STORE_BYTES: number;
/** Holds many records, numbered from 0 in the order they were added, and gives any of them back as a batch. */
export class RecordStore {
    readonly schema: Schema;
    /** @internal */
    readonly packer: Packer;
    constructor(schema: Schema);
    get length(): number;
    get byteLength(): number;
    add(batch: Batch): void;
    /** The given records, valid until the next `retain`. Row -1 gives a record of nulls. */
    take(rows: Int32Array): Batch;
    /** As `take`, in batches of a comfortable size. */
    batches(rows: Int32Array): Generator<Batch, void>;
    /** Drops all but the given records, which are in ascending order, and numbers those anew from 0. */
    retain(rows: Int32Array): void;
    /** @internal The records as they are packed, in slices that stop once they have `sliceBytes`. */
    packedSlices(rows: Int32Array, sliceBytes: number): Generator<Cells, void>;
}
}
declare module "tk-types/operators/store/packer" {
import { Batch, type Lease } from "tk-types/record/batch";
import { type Cells } from "tk-types/record/cells";
import type { Schema } from "tk-types/record/schema";
/** Turns each record into one run of bytes and back, changing no cell. */
export class Packer {
    readonly schema: Schema;
    constructor(schema: Schema);
    /** The records back to back, in pieces that are each valid until the next. `lengths` is filled as they come. */
    pack(batch: Batch, lengths: Int32Array): Iterable<Uint8Array>;
    /** The record that stands for no record. */
    absent(): Uint8Array;
    /** Packed records as a batch, which holds on to their bytes for as long as `lease` lasts. */
    unpack({ bytes, starts, ends }: Cells, lease?: Lease): Batch;
}
}
declare module "tk-types/binary/layout" {
import { type Limits } from "tk-types/limits";
import type { Field, FieldType } from "tk-types/record/schema";
/** One field of a fixed-width record. `code` is its item in a format string, such as `d` or `s[8]`. */
export interface BinaryField {
    readonly code: string;
    readonly type: FieldType;
    readonly offset: number;
    readonly size: number;
}
/** Records are packed with no padding, little-endian. */
export interface BinaryLayout {
    readonly fields: readonly BinaryField[];
    readonly recordBytes: number;
}
/** The int64 that stands for no time in a `t`, and in the seconds of an `lt`. */
export const NO_TIME: bigint;
/** Names the bytes of packed records, for a block that holds them. */
export const PACKED = "packed";
/** Reads a format string such as `t,3d,s[32]` or `%t%d`. */
export function parseBinaryFormat(format: string, givenLimits?: Partial<Limits>): BinaryLayout;
/** The item of a format string that holds a field, if its type has a fixed width. */
export function binaryCodeOf({ type, binary }: Field): string | undefined;
}
declare module "tk-types/binary/reader" {
import type { ByteSource } from "tk-types/io/bytes";
import type { ReadOptions } from "tk-types/io/options";
import { RecordStream } from "tk-types/record/stream";
/** Reads fixed-width records laid out by `options.binary`. A field that `options.fields` does not name gets its position. */
export function readBinary(source: ByteSource, options: ReadOptions): RecordStream;
}
declare module "tk-types/binary/writer" {
import type { WriteOptions } from "tk-types/io/options";
import type { Batch } from "tk-types/record/batch";
import { type Cells } from "tk-types/record/cells";
import { type Schema } from "tk-types/record/schema";
import type { RecordStream } from "tk-types/record/stream";
import { type BinaryField, type BinaryLayout } from "tk-types/binary/layout";
/** Writes fixed-width records laid out by `options.outBinary`, or else by the fields' own types. */
export function writeBinary(records: RecordStream, options?: WriteOptions): AsyncGenerator<Uint8Array, void>;
/** A batch's bytes in `fields`, a run of columns at a time. Columns that were read in that layout are not decoded. */
export function packRuns(batch: Batch, fields: readonly BinaryField[]): Cells[];
export function outputLayout(schema: Schema, format?: string): BinaryLayout;
}
declare module "tk-types/csv/reader" {
import type { ByteSource } from "tk-types/io/bytes";
import type { ReadOptions } from "tk-types/io/options";
import { RecordStream } from "tk-types/record/stream";
import type { CsvDescription } from "tk-types/csv/detect/describe";
/** Reads delimited text, detecting what `options` leave open. It resolves once the header has arrived. */
export function readCsv(source: ByteSource, options?: ReadOptions): Promise<RecordStream>;
/** Says how `readCsv` would read a source, from its start alone. Closes the source. */
export function sniffCsv(source: ByteSource, options?: ReadOptions): Promise<CsvDescription>;
}
declare module "tk-types/csv/detect/describe" {
import type { ReadOptions } from "tk-types/io/options";
import type { OpenedTable } from "tk-types/csv/layout";
/** How a delimited text is written. */
export interface CsvDescription {
    /** A WHATWG name. */
    encoding: string;
    bom: boolean;
    delimiter: string;
    /** Whether spaces at the start of a cell are padding, as with a comma and a space between cells. */
    skipInitialSpace: boolean;
    quote: string | null;
    escape: "double" | "backslash";
    /** `none` if the text is one line with no end. */
    lineEnding: "lf" | "crlf" | "cr" | "lfcr" | "mixed" | "none";
    comment: string | null;
    /** The lines above the header. */
    skipLines: number;
    /** Whether the first row looks like names. It is read as the header all the same, unless the options say there is none. */
    header: boolean;
    columns: number;
    names: string[];
}
export function describe(table: OpenedTable, options: ReadOptions): CsvDescription;
}
declare module "tk-types/csv/layout" {
import type { ByteSource } from "tk-types/io/bytes";
import { type Encoding } from "tk-types/io/encoding";
import type { ReadOptions } from "tk-types/io/options";
import { type Schema } from "tk-types/record/schema";
import { type Dialect } from "tk-types/csv/dialect";
import { type Sample } from "tk-types/csv/guess";
import { type RowSource } from "tk-types/csv/row-faults";
/** All that is known of a table before its first record. It is plain data, which a Worker can be sent. */
export interface TableLayout {
    readonly encoding: Encoding;
    readonly dialect: Dialect;
    readonly schema: Schema;
    /** The lines above the header, or above the first record if there is no header. */
    readonly skippedLines: number;
    /** Where the records start. `byte` is an offset in the file only if that is UTF-8. */
    readonly body: {
        readonly byte: number;
        readonly line: number;
        readonly record: number;
        readonly endToSwallow: number;
    };
    /** The first records, as UTF-8. They settle how each column spells numbers and dates, once that is asked. */
    readonly sample: Sample;
}
export interface OpenedTable {
    readonly layout: TableLayout;
    /** The text from the first record on. */
    readonly body: ByteSource & RowSource;
    /** The text from which the layout was found, titles and header included. */
    readonly head: Sample;
}
/** Reads a source as far as its header, and finds what `options` leave open. */
export function openTable(input: ByteSource, options: ReadOptions): Promise<OpenedTable>;
}
declare module "tk-types/csv/dialect" {
import type { ReadOptions } from "tk-types/io/options";
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const BACKSLASH = 92;
/** How one file spells its cells and rows. */
export interface Dialect {
    readonly delimiter: number;
    /** Further bytes that separate cells just as `delimiter` does. */
    readonly otherDelimiters?: readonly number[];
    /** Undefined if nothing quotes. */
    readonly quote: number | undefined;
    /** The byte that line numbers count. CR and LF both end a row, whichever this is. */
    readonly lineEnd: number;
    /** A backslash protects the next character, and `\n`, `\t` and the like stand for control characters. */
    readonly backslash?: boolean;
    /** Spaces and tabs that are not data: those before a cell, or on both sides. Inside quotes they always are. */
    readonly trim?: "start" | "both";
    /** What a comment line starts with. */
    readonly comment?: string;
    /** Nobody said that there are comments, so a line that could as well be a record is one. */
    readonly commentIsGuess?: boolean;
    /** A quote anywhere but where RFC 4180 allows it is an error. */
    readonly strict?: boolean;
    /** No quote is an error: the parser makes the best of the row, and says what was wrong in its `fault`. */
    readonly recover?: boolean;
}
/** The byte that an option such as `--delimiter` names. */
export function characterOption(flag: string, text: string): number;
/** The dialect that `options` name, with RFC 4180's for the rest. */
export function dialectOf(options: ReadOptions): Dialect;
/** What a byte can mean, as bits. */
export const Role: {
    readonly delimiter: 1;
    readonly lineEnd: 2;
    readonly quote: 4;
    readonly escape: 8;
    readonly padding: 16;
};
/** The `Role` of each byte. */
export function rolesOf({ delimiter, otherDelimiters, quote, backslash }: Dialect): Uint8Array;
/** Names the bytes that the CSV writer gives by default, for a block that already holds them. */
export function csvLayout(delimiter: number): string;
}
declare module "tk-types/csv/guess" {
import type { ReadOptions } from "tk-types/io/options";
import { type Dialect } from "tk-types/csv/dialect";
/** The start of a text, as UTF-8. */
export interface Sample {
    readonly bytes: Uint8Array;
    /** Whether it is all there is. If not, its last row may be cut. */
    readonly isWhole: boolean;
}
export interface Guess {
    readonly dialect: Dialect;
    /** What stands above the table. */
    readonly titleBytes: number;
    readonly titleLines: number;
    /** The number of columns, if a damaged header gives another. */
    readonly width?: number;
    /** What the user should be told. Lines count from 0 at the start of the sample. */
    readonly notes: readonly {
        readonly message: string;
        readonly line: number;
    }[];
}
/** The delimiters that are looked for besides the space, the plainest first. */
export const DELIMITERS = ",\t;|";
/** What `options` leave open of the dialect. Undefined asks for a longer sample, which `canGrow` says is at hand. */
export function guessDialect(sample: Sample, given: Dialect, options: ReadOptions, canGrow: boolean): Promise<Guess | undefined>;
}
declare module "tk-types/csv/row-faults" {
import { type DecodedSource } from "tk-types/io/decode";
import type { ReadOptions } from "tk-types/io/options";
import { type ParsedRow } from "tk-types/csv/parsed-row";
/** The text that rows come from. */
export type RowSource = Pick<DecodedSource, "name" | "encoding" | "hasBadBytes">;
/** Finds what is wrong with rows, and does about it what the options say. */
export class RowFaults {
    private readonly source;
    private readonly options;
    constructor(source: RowSource, options: ReadOptions);
    /** Whether a row that is not blank is to be read. With a `width` of 0 any number of cells will do. */
    admit(row: ParsedRow, width: number, record: number): boolean;
    noteBlank(row: ParsedRow, record: number): void;
    /** Says how many rows were dropped or mended. */
    finish(): void;
}
}
declare module "tk-types/csv/parsed-row" {
import { type CellsBuilder } from "tk-types/record/cells";
import { type Dialect } from "tk-types/csv/dialect";
/** What is known of a cell, as bits. */
export const CellFlag: {
    readonly quoted: 1;
    readonly hasDoubledQuotes: 2;
    readonly hasBackslashes: 4;
};
export interface QuoteFault {
    readonly kind: "stray quote" | "unclosed quote";
    /** From 0. */
    readonly cell: number;
    readonly line: number;
}
/** The row that the plain parser is on. All of it is valid until the parser moves or is fed. */
export class ParsedRow {
    readonly dialect: Dialect;
    /** The line where the row starts. */
    line: number;
    cellCount: number;
    /** What was wrong with the row's quotes, if the parser read it anyway. */
    fault: QuoteFault | undefined;
    /** The buffer that holds the row. */
    bytes: Uint8Array;
    /** Where the row starts in `bytes`. */
    rowStart: number;
    /** The row's bytes, without its line end. */
    rowLength: number;
    protected starts: Int32Array;
    protected ends: Int32Array;
    protected flags: Uint8Array;
    protected readonly roles: Uint8Array;
    constructor(dialect: Dialect);
    /** The row as it was written. */
    get raw(): Uint8Array;
    /** Whether the row has nothing but delimiters. */
    isBlank(): boolean;
    /** Whether the row is a line of spaces, or the Ctrl-Z that ends a DOS file. Only one column could have such a record. */
    looksBlank(): boolean;
    isEmpty(cell: number): boolean;
    isQuoted(cell: number): boolean;
    text(cell: number): string;
    /** The text of a cell as UTF-8. */
    cellBytes(cell: number): Uint8Array;
    /** Appends the text of a cell. */
    copyCell(cell: number, to: CellsBuilder): void;
    /** Where a cell's text starts in `bytes`. */
    startOf(cell: number): number;
    /** Where a cell's text ends in `bytes`, once it has been unescaped there. That spoils `raw`, and `rewind`. */
    settle(cell: number): number;
    /** The line of the byte that is `offset` into the row. */
    lineAt(offset: number): number;
}
export function describeQuoteFault({ kind, cell }: QuoteFault): {
    message: string;
    hint: string;
};
}
declare module "tk-types/csv/writer" {
import type { WriteOptions } from "tk-types/io/options";
import type { RecordStream } from "tk-types/record/stream";
/** Writes delimited text: UTF-8, commas, LF and quotes only where needed, unless `options` say otherwise. */
export function writeCsv(records: RecordStream, options?: WriteOptions): AsyncGenerator<Uint8Array, void>;
}
declare module "tk-types/json/mod" {
import type { ByteSource } from "tk-types/io/bytes";
import type { ReadOptions, WriteOptions } from "tk-types/io/options";
import type { RecordStream } from "tk-types/record/stream";
import type { JsonBuilder } from "tk-types/json/document";
export type { JsonBuilder };
/** Reads JSON Lines or, with `asArray`, JSON. Nested keys become columns such as `pos.x`. */
export function readJson(source: ByteSource, options?: ReadOptions & {
    asArray?: boolean;
}): Promise<RecordStream>;
/** Writes one object a line: as JSON Lines, or with `asArray` as the items of one JSON array. */
export function writeJson(records: RecordStream, options?: WriteOptions & {
    asArray?: boolean;
}): AsyncGenerator<Uint8Array | string, void>;
/** A parser of whole documents into a tree of the caller's making, with the spelling of numbers kept. */
export function loadJsonParser(): Promise<(<Node>(text: string, builder: JsonBuilder<Node>) => Node)>;
}
declare module "tk-types/json/document" {
/** Makes the caller's own tree of a JSON document. Offsets are into the document's text. */
export interface JsonBuilder<Node> {
    /** A string's text, or the spelling of a number, `true`, `false` or `null`. */
    scalar(text: string, isString: boolean): Node;
    /** An empty object or array; the outermost has depth 1. It may throw, to limit the depth. */
    container(isObject: boolean, depth: number, offset: number): Node;
    /** Called in the document's order. An item of an array has no name. */
    add(parent: Node, name: string | undefined, child: Node, offset: number): void;
    /** The error to throw for malformed text. */
    error(message: string, offset: number): Error;
}
/** Unlike `JSON.parse`, this keeps the spelling of numbers, repeated names, and the order of names such as `"2"`. */
export function parseJson<Node>(text: string, builder: JsonBuilder<Node>): Node;
}
declare module "tk-types/lines/mod" {
/** Records as whole runs of bytes, for tools that pass them on untouched. The code is loaded on first use. */
import type { Schema } from "tk-types/record/schema";
import type { LineFormat } from "tk-types/lines/line-format";
import type { RecordPacking } from "tk-types/lines/record-packing";
export type { LineFormat, RecordPacking };
/** Reads and writes lines that are split at every `delimiter`, with no quoting. */
export function createLineFormat(delimiter?: string): Promise<LineFormat>;
/** Every field of `schema` must have a fixed width. */
export function createRecordPacking(schema: Schema): Promise<RecordPacking>;
}
declare module "tk-types/lines/line-format" {
import type { ByteSource } from "tk-types/io/bytes";
import type { ReadOptions } from "tk-types/io/options";
import type { Batch } from "tk-types/record/batch";
import type { Cells } from "tk-types/record/cells";
import type { Schema } from "tk-types/record/schema";
import type { RecordStream } from "tk-types/record/stream";
/**
 * Text with a record on each line, split at every delimiter: no header, no quoting, no encoding. Only empty lines are
 * skipped. The first line sets how many columns there are, yet a line of any width is written as it was read.
 */
export class LineFormat {
    /** The character itself, however it was named. */
    readonly delimiter: string;
    constructor(delimiter: string);
    read(source: ByteSource, options?: ReadOptions): Promise<RecordStream>;
    /** A batch's lines, in pieces that are each valid until the next is asked for. */
    write(batch: Batch): Iterable<Uint8Array>;
    /** Each record as one cell: its line. */
    join(batch: Batch): Cells;
    /**
     * The records of `batch`, with `lines` split into `schema` for their columns. The last column holds all the rest of
     * a longer line; a shorter line has null for each cell that it lacks.
     */
    split(batch: Batch, lines: Cells, schema: Schema): Batch;
    /** Whether each column is sure to hold exactly one cell of every line. */
    isEven(batch: Batch): boolean;
}
}
declare module "tk-types/lines/record-packing" {
import { Batch } from "tk-types/record/batch";
import { type Cells } from "tk-types/record/cells";
import type { Schema } from "tk-types/record/schema";
/** What `LineFormat`'s `join` and `split` are for text, for binary: a record as one cell and back, every bit kept. */
export class RecordPacking {
    private readonly schema;
    constructor(schema: Schema);
    join(batch: Batch): Cells;
    /** The records of `batch`, with the fields of `packed` for their columns. */
    split(batch: Batch, packed: Cells): Batch;
}
}
declare module "tk-types/record/time-pattern-api" {
/** Reads and writes times by a strftime pattern, in UTC. `read` gives undefined for text that does not fit. */
export function createTimePattern(pattern: string): Promise<{
    read(text: string): bigint | undefined;
    write(time: bigint): string;
}>;
}
declare module "tk-types/library/mod" {
/** CSV for programs: thin layers over the command line's scanner. See docs/library.md. */
export { CsvBuilder, CsvStringifyStream, type CsvValue, type CsvWriteOptions, stringify } from "tk-types/library/builder";
export { type Columns, type ColumnSpec, type ColumnType, parseColumns, stringifyColumns } from "tk-types/library/columns";
export { createMapper, type Mapped, type Mapper, type MapperField, type Shape } from "tk-types/library/mapper";
export type { CsvInput, CsvOptions, CsvRecordOptions, CsvRowOptions } from "tk-types/library/options";
export { type CsvDimensions, type CsvHandlers, CsvParser, CsvParseStream, parse } from "tk-types/library/parser";
export { CsvReader } from "tk-types/library/reader";
export { csvResponse, type CsvResponseOptions } from "tk-types/library/response";
export { CsvTable } from "tk-types/library/table";
}
declare module "tk-types/library/builder" {
/** What can be written as a field. Null and undefined are empty, and a date is ISO 8601. */
export type CsvValue = string | number | bigint | boolean | Date | null | undefined;
/** The default is commas, LF and quotes only where needed. */
export interface CsvWriteOptions {
    delimiter?: string;
    quote?: string;
    quoteAll?: boolean;
    crlf?: boolean;
}
export function valueText(value: CsvValue): string;
/** Builds CSV a value at a time. A row ends when it has a value for each column. */
export class CsvBuilder {
    /** `columns` is their number, or their names, which are then the first row. */
    constructor(columns: number | readonly string[], options?: CsvWriteOptions);
    push(value?: CsvValue): this;
    /** Adds text as it is, which must already be a valid field. */
    pushRaw(text: string): this;
    /** Ends a row that has been started, with empty values. */
    fillUpRow(): this;
    /** Fills up the last row, and gives the text since the last call. */
    finish(): string;
}
/** Writes rows, each an array of values, as CSV. */
export function stringify(rows: Iterable<readonly CsvValue[]>, options?: CsvWriteOptions): string;
/** `stringify` for `pipeThrough`: rows in, the text of each out. */
export class CsvStringifyStream {
    readonly writable: WritableStream<readonly CsvValue[]>;
    readonly readable: ReadableStream<string>;
    constructor(options?: CsvWriteOptions);
}
}
declare module "tk-types/library/columns" {
import { ARRAY_TYPES, type FixedType } from "tk-types/record/schema";
import { type CsvValue, type CsvWriteOptions } from "tk-types/library/builder";
import { type CsvInput, type CsvRecordOptions } from "tk-types/library/options";
export type ColumnType = FixedType | "string";
export interface ColumnSpec {
    readonly type: ColumnType;
    /** A name, or a number from 0. By default, the key that the spec is under. */
    readonly column?: string | number;
    /** What an empty cell is read as. By default "" for strings and NaN for floats; for other types, an error. */
    readonly empty?: string | number | bigint;
}
export type ColumnSpecs = Readonly<Record<string, ColumnType | ColumnSpec>>;
type ArrayOf<Spec> = Spec extends {
    type: infer Type;
} ? ArrayOf<Type> : Spec extends FixedType ? InstanceType<(typeof ARRAY_TYPES)[Spec]> : string[];
export type Columns<Specs> = Specs extends ColumnType ? Record<string, ArrayOf<Specs>> : {
    -readonly [Key in keyof Specs]: ArrayOf<Specs[Key]>;
};
/** Reads columns into typed arrays: those that `specs` name, or with one type all, under their normalised names. */
export function parseColumns<const Specs extends ColumnSpecs | ColumnType>(input: CsvInput, specs: Specs, options?: CsvRecordOptions): Columns<Specs>;
/** Writes columns of one length as CSV, under their keys unless `header` is false. NaN is an empty cell. */
export function stringifyColumns(columns: Readonly<Record<string, ArrayLike<CsvValue>>>, options?: CsvWriteOptions & {
    header?: boolean;
}): string;
export {};
}
declare module "tk-types/library/options" {
import { type Dialect } from "tk-types/csv/dialect";
import type { ReadOptions } from "tk-types/io/options";
/** Text, or its bytes in UTF-8. Chunks may be cut anywhere. */
export type CsvChunk = string | Uint8Array;
/** All of an input, or its chunks. */
export type CsvInput = CsvChunk | Iterable<CsvChunk>;
type Shared = "quote" | "escape" | "comment" | "skipLines" | "trim" | "strict" | "blankRows" | "warn";
/** How the input is spelled. Nothing is detected: the default is RFC 4180, read leniently. */
export interface CsvOptions extends Pick<ReadOptions, Shared | "maxRecordBytes" | "maxColumns"> {
    /** One character, or several that each separate fields. */
    delimiter?: string | readonly string[];
    /** What errors call the input. */
    name?: string;
}
/** For the readers that give rows as they are, with no header. */
export interface CsvRowOptions extends CsvOptions {
    /** A row with another number of fields than the first is an error. */
    sameWidth?: boolean;
    /** An empty field is null, unless it is quoted. */
    emptyAsNull?: boolean;
}
/** For the readers that give typed values by column. */
export interface CsvRecordOptions extends CsvOptions {
    /** Whether the first row has the columns' names, which is the default; or the names, if it has not. */
    header?: boolean | readonly string[];
}
/** The type of a field under the given options. */
export type CsvField<Options> = Options extends {
    emptyAsNull: infer Flag;
} ? Flag extends false ? string : string | null : string;
export function chunksOf(input: CsvInput): Iterable<CsvChunk>;
export function libraryDialect({ delimiter, quote, escape, comment, trim, strict }: CsvOptions): Dialect;
export {};
}
declare module "tk-types/library/mapper" {
import { type CsvChunk, type CsvInput, type CsvRecordOptions } from "tk-types/library/options";
interface ValueTypes {
    string: string;
    number: number;
    /** A whole number that a float holds exactly. */
    integer: number;
    bigint: bigint;
    boolean: boolean;
    date: Date;
}
export type MapperField = {
    [Type in keyof ValueTypes]: {
        readonly type: Type;
        /** A name, or a number from 0. By default, the key that the field is under. */
        readonly column?: string | number;
        /** Null where the cell is empty or the column absent. Otherwise either is an error. */
        readonly optional?: boolean;
        /** Called, in the order of the records, for each value that is not null. */
        readonly convert?: (value: ValueTypes[Type], context: never) => unknown;
    };
}[keyof ValueTypes];
export type Shape = Readonly<Record<string, keyof ValueTypes | MapperField>>;
type Present<Field> = Field extends {
    convert(...values: never): infer Result;
} ? Result : ValueTypes[(Field extends {
    type: infer Type;
} ? Type : Field) & keyof ValueTypes];
/** The objects that a shape describes. */
export type Mapped<Fields> = {
    -readonly [Key in keyof Fields]: Present<Fields[Key]> | (Fields[Key] extends {
        optional: true;
    } ? null : never);
};
/** What all the converters of a shape need their context to be. */
type ContextOf<Fields> = {
    [Key in keyof Fields]: (context: Fields[Key] extends {
        convert: (value: never, context: infer Context) => unknown;
    } ? Context : unknown) => void;
}[keyof Fields] extends (context: infer All) => void ? All : never;
type MapperArguments<Context> = unknown extends Context ? [options?: CsvRecordOptions & {
    context?: unknown;
}] : [options: CsvRecordOptions & {
    context: Context;
}];
export interface Mapper<Item, Context = unknown> {
    parse(input: CsvInput, ...options: MapperArguments<Context>): Item[];
    /** The objects as their chunks arrive, in bounded memory. */
    stream(chunks: AsyncIterable<CsvChunk> | CsvInput, ...options: MapperArguments<Context>): AsyncGenerator<Item, void>;
}
/** Makes a reader of records as objects of a declared shape. Columns that the shape does not name are never decoded. */
export function createMapper<const Fields extends Shape>(shape: Fields): Mapper<Mapped<Fields>, ContextOf<Fields>>;
export {};
}
declare module "tk-types/library/parser" {
import { type CsvChunk, type CsvField, type CsvInput, type CsvRowOptions } from "tk-types/library/options";
import { Scanner } from "tk-types/library/scanner";
export interface CsvHandlers<Field = string> {
    onField?(field: Field, column: number): void;
    /** Called after the record's fields. A blank row that is kept has none. The array is the handler's to keep. */
    onRecord?(fields: Field[], line: number): void;
}
export interface CsvDimensions {
    readonly rows: number;
    /** The most fields in any row. */
    readonly columns: number;
}
/** A push parser: give it chunks cut anywhere, and it calls its handlers as each record is completed. */
export class CsvParser<const Options extends CsvRowOptions = Record<never, never>> {
    constructor(handlers?: CsvHandlers<CsvField<Options>>, options?: Options);
    push(chunk: CsvChunk): this;
    /** Reads the last record, which needs no line end. */
    end(): CsvDimensions;
}
export function fieldOf({ parser }: Scanner, cell: number, emptyAsNull?: boolean): string | null;
/** Reads CSV as an array of rows, each an array of fields. */
export function parse<const Options extends CsvRowOptions = Record<never, never>>(input: CsvInput, options?: Options): CsvField<Options>[][];
/** `parse` for `pipeThrough`: chunks in, rows out. */
export class CsvParseStream<const Options extends CsvRowOptions = Record<never, never>> {
    readonly writable: WritableStream<CsvChunk>;
    readonly readable: ReadableStream<CsvField<Options>[]>;
    constructor(options?: Options);
}
}
declare module "tk-types/library/scanner" {
import { PlainParser } from "tk-types/csv/plain-parser";
import { ScannedRows } from "tk-types/csv/vector-scanner";
import { type CsvChunk, type CsvRowOptions } from "tk-types/library/options";
/** Rows that the vector kernel read. They are valid until the next stretch is asked for. */
export interface Stretch {
    readonly rows: ScannedRows;
    strings(column: number): string[];
}
/** Drives the vector scanner and the plain parser over chunks, with no waiting. */
export class Scanner {
    private readonly options;
    readonly parser: PlainParser;
    readonly name: string;
    /** The number of fields that rows are expected to have. The kernel is used only once this is set. */
    width: number;
    /** Whether a blank row has ended the input. */
    stopped: boolean;
    constructor(options: CsvRowOptions, useVectors: boolean);
    /** Takes a chunk, or with none the end. Gives stretches, and undefined each time the parser must be drained. */
    feed(chunk?: CsvChunk): Generator<Stretch | undefined, void>;
    /** Moves the parser to its next row, by the rules for empty lines and for the width. */
    nextRow(): boolean;
    get isEmptyLine(): boolean;
}
}
declare module "tk-types/csv/plain-parser" {
import { InputError, type Location } from "tk-types/errors";
import type { Limits } from "tk-types/limits";
import { type Dialect } from "tk-types/csv/dialect";
import { ParsedRow } from "tk-types/csv/parsed-row";
/**
 * Reads CSV a byte at a time, from chunks cut anywhere. It reads all that the vector scanner leaves, and is that
 * scanner's oracle in tests. `feed` it, then call `next` until it gives false. Blank rows are rows; comments are not.
 */
export class PlainParser extends ParsedRow {
    private readonly limits;
    private readonly source;
    /** How many cells a row should have, or 0 if that is not known. It only helps to read damaged rows. */
    width: number;
    /** The second half of a CRLF or LF CR, should it come next. */
    endToSwallow: number;
    /** How many comment lines it has passed, and the first one's line. */
    readonly comments: {
        count: number;
        firstLine: number;
    };
    constructor(dialect: Dialect, limits: Limits, source: string);
    /** Bytes fed but not yet given as a row. */
    get pendingBytes(): number;
    feed(chunk: Uint8Array): void;
    end(): void;
    /** Hands back the pending bytes, which start at a row on `line`. They are valid until the next `feed`. */
    takePending(): Uint8Array;
    /** Has `next` give the current row again. */
    rewind(): void;
    /** Moves to the next row, if all of it has arrived. */
    next(): boolean;
}
export function recordTooLong({ maxRecordBytes }: Limits, at: Location, insideQuotes?: boolean): InputError;
}
declare module "tk-types/csv/vector-scanner" {
import type { Location } from "tk-types/errors";
import { type Window } from "tk-types/io/window";
import type { Origin } from "tk-types/record/batch";
import { type Cells } from "tk-types/record/cells";
import type { Block } from "tk-types/record/storage";
import { type Dialect } from "tk-types/csv/dialect";
/** Where and how a scan starts. */
export interface ScanStart {
    readonly source: string;
    readonly line: number;
    /** The number of the first row, if rows are to be numbered. */
    readonly record?: number;
    /** How many of the window's bytes the kernel may look at. */
    readonly length: number;
    /** Leaves blank rows to the plain parser, rather than dropping them. */
    readonly stopsAtBlank?: boolean;
    readonly endToSwallow?: number;
    /** When only counting, leaves rows with no delimiter to the plain parser. */
    readonly stopsAtLoneCell?: boolean;
}
/** The rows at the start of a window that the vector kernel could read. Valid until the window changes. */
export class ScannedRows implements Block, Origin {
    private readonly dialect;
    private readonly start;
    readonly count: number;
    readonly consumedBytes: number;
    readonly lineCount: number;
    /** Whether it stopped at a row that the plain parser must read, rather than for want of bytes. */
    readonly refused: boolean;
    readonly endToSwallow: number;
    readonly layout: string | undefined;
    /** With a `width` of 0 the rows are only counted, and may have any width. */
    constructor(window: Window, dialect: Dialect, width: number, start: ScanStart);
    cells(column: number, rows?: Int32Array): Cells;
    span(first: number, last: number, rows?: Int32Array): Cells;
    locate(row: number): Location;
    keep(): Origin;
}
export function lineOrigin(source: string, lines: ArrayLike<number>, recordOf?: (row: number) => number): Origin;
/** How many of `bytes`, which start at a row, come before the first that only the plain parser understands. */
export function scannableLength(bytes: Uint8Array, { backslash, comment, trim, delimiter }: Dialect): number;
}
declare module "tk-types/io/window" {
import { Arena } from "tk-types/kernels/arena";
import type { Lease } from "tk-types/record/batch";
/** Small enough that a window, its index and its output stay in a core's own cache. */
export const WINDOW_BYTES: number;
/**
 * The memory that a reader reads into, at address 0 of an arena so that kernels need no copy. It is lent to one batch at
 * a time. The arena's reserved bytes past the window are the reader's to lay out.
 */
export class Window {
    readonly arena: Arena;
    /** How many bytes it holds. */
    length: number;
    get bytes(): Uint8Array;
    /** Holds until the window next changes. */
    get lease(): Lease;
    /** Adds what `read` gives, and says whether there was any. */
    fill(read: (into: Uint8Array) => number | Promise<number>): Promise<boolean>;
    append(bytes: Uint8Array): void;
    /** Drops the first `count` bytes, and ends the lease. */
    discard(count: number): void;
    close(): void;
}
}
declare module "tk-types/kernels/arena" {
/** Kernels load and store whole vectors, so they may touch this much past the end of a region. */
export const SLACK_BYTES = 64;
/** A WebAssembly module from `built/`, compiled on first use. `Exports` types its functions. */
export class Kernel<Exports> {
    private readonly base64;
    constructor(base64: string);
    instantiate(memory: WebAssembly.Memory): Exports;
}
/**
 * Memory that kernels can address. The first `reservedBytes` belong to the owner; the rest is scratch for one kernel
 * call at a time. An arena never grows, because growing would detach every view of it.
 */
export class Arena {
    readonly reservedBytes: number;
    readonly scratchBytes: number;
    readonly bytes: Uint8Array;
    readonly words: Int32Array;
    constructor(reservedBytes: number, scratchBytes: number);
    kernel<Exports>(kernel: Kernel<Exports>): Exports;
    holds(view: ArrayBufferView): boolean;
    clearScratch(): void;
    /** The address of `byteLength` bytes of scratch. */
    allocate(byteLength: number): number;
    /** The address of `view`, which is first copied to scratch if it lies elsewhere. */
    stage(view: ArrayBufferView): number;
}
/** The scratch that one `allocate` or `stage` of this size takes. */
export function scratchFor(byteLength: number): number;
export function arenaHolding(view: ArrayBufferView): Arena | undefined;
/**
 * An arena with clear scratch for one kernel call: `home`, where the data already lies, if the call fits there, or
 * else one that all callers share. `scratchNeeded` is asked about each; results must be copied out of the shared one.
 */
export function workspace(home: Arena | undefined, scratchNeeded: (arena?: Arena) => number): Arena;
}
declare module "tk-types/library/reader" {
import { type CsvChunk, type CsvField, type CsvInput, type CsvRowOptions } from "tk-types/library/options";
/** A pull reader. It holds one chunk and one record, and makes a string only of a field that is asked for. */
export class CsvReader<const Options extends CsvRowOptions = Record<never, never>> {
    constructor(input: CsvInput | AsyncIterable<CsvChunk>, options?: Options);
    /** The line where the current record starts. */
    get line(): number;
    /** Moves to the next record, past any fields left in this one, and says whether there is one. */
    nextRecord(): Promise<boolean>;
    /** `nextRecord` for input that is not asynchronous. */
    nextRecordSync(): boolean;
    /** The record's next field, or undefined if it has no more. */
    nextField(): CsvField<Options> | undefined;
    /** Passes the record's next field, and says whether there was one. */
    skipField(): boolean;
    /** Ends the input early. */
    close(): Promise<void>;
}
}
declare module "tk-types/library/response" {
import { RecordStream } from "tk-types/record/stream";
/** Objects whose values are `CsvValue`s, or arrays of those. */
type Items = Iterable<object> | AsyncIterable<object>;
export interface CsvResponseOptions {
    /** What the browser saves it as. Any text is safe here. */
    filename?: string;
    /** The keys to write, or the header for arrays. By default the first object's keys, and no header for arrays. */
    columns?: readonly string[];
    delimiter?: string;
    /** Adds a byte-order mark, and a `'` before text that a spreadsheet would run as a formula. */
    excel?: boolean;
    headers?: HeadersInit;
}
/** A download of records as CSV, written as the client reads it. A client that leaves ends the source. */
export function csvResponse(records: RecordStream | Items, options?: CsvResponseOptions): Response;
export {};
}
declare module "tk-types/library/table" {
import { type CsvInput, type CsvRowOptions } from "tk-types/library/options";
/** CSV held as bytes and an index, where any cell can be had by its place. A header is row 0. */
export class CsvTable {
    /** The most fields in any row. */
    readonly columnCount: number;
    constructor(input: CsvInput, options?: Omit<CsvRowOptions, "emptyAsNull">);
    get rowCount(): number;
    /** A cell's text. Both count from 0. A cell that a short row lacks is empty, and one outside the table an error. */
    get(row: number, column: number): string;
}
}
