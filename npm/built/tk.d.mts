// Made by `deno task package`.
/** Checks a table or a Data Package. Faults in the data are reported, and a bad schema is thrown. */
declare function check(source: Source, { schema, rules, ...reading }?: CheckOptions): Promise<CheckReport>;

/** A file's path, several paths, or the bytes themselves, such as a Node or Web stream. */
type Source = string | readonly string[] | Uint8Array | Chunks;

/** Output in pieces. tk is done with a piece by the time that it asks for the next. */
type Chunks = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

interface CheckOptions extends ReadOptions {
    /** A Table Schema, or the path of one. */
    schema?: string | object;
    /** Expressions that each record must meet. */
    rules?: readonly string[];
}

/** How to read records. What is not given is detected; what is given is never second-guessed. */
interface ReadOptions extends Partial<Limits>, ValueOptions {
    /** The name of a format. */
    from?: string;
    /**
     * One character, `tab` or `space`. With a space after it, as in `", "`, spaces that start a cell are not data.
     * `aligned` cuts lines at the gutters that they share.
     */
    delimiter?: string;
    /** The widths of fixed-width columns, in characters, such as `11,12,6`. */
    widths?: string;
    /** One character, or `none`. `="` also reads a cell such as `="0417"` as the text inside. */
    quote?: string;
    escape?: "double" | "backslash";
    /** A WHATWG label. A byte that it does not allow is then a fault. */
    encoding?: string;
    /** Lines to drop before the header. Given, even as 0, no title is looked for. */
    skipLines?: number;
    /** How many rows hold the names, which are joined with spaces. Given, even as 1, the header is not doubted. */
    headerRows?: number;
    /** Rows to drop under the header, such as units. */
    skipAfterHeader?: number;
    skipRepeatedHeaders?: boolean;
    /** Records to drop at the end. Given, even as 0, no footer is looked for. */
    skipFooter?: number;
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
    /** RFC 4180: no dialect is guessed, and a stray quote or a row of another width is a fault. */
    strict?: boolean;
    /** How many threads may read a large file. */
    threads?: number;
    /** `K/N`: the host gives a command only the Kth of N parts of each input. */
    shard?: string;
    onError?: "fail" | "skip" | "keep";
    /** Keys of JSON whose objects stay one cell each, instead of becoming columns such as `pos.x`. */
    wholeKeys?: readonly string[];
    /** The keys, joined by dots, that lead to the list of records in a JSON document. */
    records?: string;
    /** The sheet of a workbook, by name or by position from 1. The host takes `*` for all. */
    sheet?: string;
    /** The table or view of a database. */
    table?: string;
    /** Gives each cell of a workbook's merged range the value of its first. */
    fillMerged?: boolean;
    /** The file in a zip archive that the host opens. */
    member?: string;
    /** From `--set`, so that these options can be given to `compileExpression` as they are. */
    constants?: Readonly<Record<string, number | bigint | string | boolean>>;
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

/** What tk refuses to go past. Each has a flag that raises it. */
interface Limits {
    maxRecordBytes: number;
    maxColumns: number;
    maxNesting: number;
    /** What a part of a workbook, or a block of a columnar file, may unpack to. */
    maxInflatedBytes: number;
}

/** The reading options that bear on values. */
interface ValueOptions {
    decimal?: string;
    dateFormat?: string;
    /** The texts that stand for a missing value in any column, separated by commas. The empty string says that none does. */
    null?: string;
    /** Such as 1900: where years of two digits lie. */
    century?: number;
    /** The zone of times that are written without one, such as `Europe/Berlin` or `+02:00`. */
    zone?: string;
}

/** Where in the input something was found. Lines and records count from 1, bytes from 0. */
interface Location {
    source?: string;
    line?: number;
    /** The place in the line, from 1, in text that has no columns of its own. */
    character?: number;
    record?: number;
    byte?: number;
    column?: string;
}

/** Something wrong with the structure of one row of delimited text. */
interface Fault {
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

/** What `tk check --report json` prints. */
interface CheckReport {
    valid: boolean;
    /** All are counted, but only the first 1,000 are listed. */
    errorCount: number;
    errors: {
        type: string;
        file: string;
        line: number | null;
        row: number | null;
        fieldName: string | null;
        cell: string | null;
        message: string;
    }[];
}

/** A chain of commands. Each method gives a longer one, and nothing is read until `rows` or `write` is called. */
declare class Scan {
    private constructor();
    filter(expression: string): Scan;
    map(statements: string): Scan;
    select(columns: string): Scan;
    sort(keys: string): Scan;
    group(keys: string, aggregates: string): Scan;
    /** Any other table verb, with the words that follow it on a command line. */
    pipe(command: string, ...args: string[]): Scan;
    /** Replaces the file only on success, in the format of its extension. */
    write(path: string, options?: WriteOptions): Promise<void>;
    /** Leaving the loop early stops the reading. */
    rows(): AsyncGenerator<Row, void>;
}

/** How to write records. */
interface WriteOptions {
    /** The name of a format. */
    to?: string;
    outDelimiter?: string;
    outEscape?: "double" | "backslash";
    /** A binary format string. */
    outBinary?: string;
    /** For Parquet's pages. */
    outCompression?: "snappy" | "zstd" | "gzip" | "none";
    /** The table of a database. */
    outTable?: string;
    /** What to do if the database has that table. By default, fail. */
    ifExists?: "fail" | "append" | "replace";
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

type Row = Record<string, Value>;

/** One cell as a JavaScript value. 64-bit integers and times are bigints. */
type Value = string | number | bigint | boolean | Uint8Array | null;

/** Reads a source as the command line does, with its detection and in any of its formats but SQLite. */
declare function scan(source: Source, options?: ReadOptions): Scan;

/** An aggregate of one or two arguments, for `group` and `window`. */
interface AggregateFunction<Takes extends ArgumentTypes = ArgumentTypes, Returns extends ExternalType = ExternalType> extends Signature<Takes, Returns> {
    /** Gives one value for all the records of a group, of which there is at least one. */
    compute(columns: ColumnsOf<Takes>): NoInfer<NewValue<Returns>>;
}

type ArgumentTypes = Readonly<Record<string, ExternalType>>;

type ExternalType = "float64" | "int64" | "string" | "bool" | "time";

interface Signature<Takes, Returns> {
    readonly summary: string;
    /** Its arguments in order, such as `{ x: "float64" }`. A record in which one is empty is left out. */
    readonly takes: Takes;
    readonly returns: Returns;
    /** For `tk plugin test`. Their `args` start with a command. */
    readonly examples?: readonly Example[];
}

/** A use of a command. Help and the reference show it, and a test runs it. */
interface Example {
    readonly task: string;
    /** What follows the command's name. In an example of anything but a command, what follows `tk`. */
    readonly args: readonly string[];
    readonly stdin?: string;
    /** Files in the folder where it runs, by name. */
    readonly files?: Readonly<Record<string, string>>;
    /** Left out only where the output differs from run to run, or the command does not end; it is then not run. */
    readonly stdout?: string;
    /** The exit status, if not 0. */
    readonly status?: number;
}

type ColumnsOf<Fields> = {
    [Name in keyof Fields]: ColumnOf<Bare<Fields[Name]>>;
};

type ColumnOf<Type> = Type extends FixedType ? (typeof ARRAY_TYPES)[Type]["prototype"] : readonly ValueOf<Type>[];

type FixedType = keyof typeof ARRAY_TYPES;

/** The array that holds a column of each fixed-width type. A bool is 0 or 1; a time is microseconds since 1970 UTC. */
declare const ARRAY_TYPES: {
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

type ValueOf<Type> = Type extends "string" ? string : Type extends "bytes" ? Uint8Array : Type extends "bool" ? boolean : Type extends "int64" | "uint64" | "time" ? bigint : number;

type Bare<Spec> = Spec extends `${infer Type}?` ? Type : Spec;

type NewValue<Type> = ValueOf<Type> | (Type extends "int64" | "uint64" ? number : never) | null;

declare function defineAggregate<const Takes extends ArgumentTypes, const Returns extends ExternalType>(declaration: AggregateFunction<Takes, Returns>): AggregateFunction;

declare function defineFunction<const Takes extends ArgumentTypes, const Returns extends ExternalType>(declaration: ScalarFunction<Takes, Returns>): ScalarFunction;

/** A function for expressions. A record's result must depend on its arguments alone. */
interface ScalarFunction<Takes extends ArgumentTypes = ArgumentTypes, Returns extends ExternalType = ExternalType> extends Signature<Takes, Returns> {
    /** Gives a value for each record of a batch. */
    compute(columns: ColumnsOf<Takes>): NoInfer<NewColumn<Returns>>;
}

type NewColumn<Type> = ColumnOf<Type> | readonly NewValue<Type>[];

/** A rule that takes arguments, as in `--rule 'NAME(3, "kg")'`, or that remembers a file's earlier records. */
interface FileRule extends Omit<Rule, "check"> {
    /** Is called once for each file and each use of the rule. */
    start(file: RuleFile): RuleRun | Promise<RuleRun>;
}

/** A test that an expression cannot state, for `tk check --rule NAME`. */
interface Rule {
    readonly summary: string;
    /** For `tk plugin test`. Their `args` start with a command. */
    readonly examples?: readonly Example[];
    check(batch: Batch): readonly RuleFailure[] | Promise<readonly RuleFailure[]>;
}

/**
 * Many records of one schema. Columns are decoded when first asked for, and picking rows or columns copies no cell.
 *
 * A batch from a stream is valid until the stream is asked for the next one; after that it throws. `keep()` gives a copy
 * that stays valid. Arrays that a batch returns may be kept, and must not be changed.
 */
declare class Batch {
    private constructor();
    readonly schema: Schema;
    readonly length: number;
    /** A batch of the given columns, one for each field. `origin` lets errors say where a record came from. */
    static of(schema: Schema, columns: readonly ColumnData[], origin?: Origin): Batch;
    /** A batch of rows, each an object by field name or an array by position. What a row lacks is null. */
    static fromRows(schema: Schema, rows: readonly (Partial<Row> | readonly Value[])[], origin?: Origin): Batch;
    /** A column as the bytes of its text. */
    cells(column: ColumnRef): Cells;
    /** A column as text. Null is the empty string. */
    strings(column: ColumnRef): readonly string[];
    /** A column as floats, with NaN for null. Text that is no number is a located error. */
    numbers(column: ColumnRef): Float64Array;
    /** As `numbers`, but says what each cell was instead of refusing text. */
    tryNumbers(column: ColumnRef): ParsedNumbers;
    /**
     * The rows whose cells are not plainly numbers: an optional sign and digits, within 32 bytes. `allow` adds one point
     * among the digits, or the empty cell. No value is worked out, so this is several times faster than `tryNumbers`.
     */
    unplainNumbers(column: ColumnRef, allow: {
        point: boolean;
        empty: boolean;
    }): Int32Array;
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

type Schema = readonly Field[];

interface Field {
    readonly name: string;
    readonly type: FieldType;
    /** The item of a binary format string that the field was read with, such as `s[8]`. */
    readonly binary?: string;
    /** The nested keys that the field was read from, such as `pos` and `x` for `pos.x`. */
    readonly path?: readonly string[];
}

type FieldType = FixedType | "string" | "bytes";

/** The ways to give a batch a column. Text may stand for any type: it keeps its spelling and is read when needed. */
type ColumnData = Cells | TypedData | Values | readonly (Value | undefined)[] | DeferredData;

/** A column as UTF-8 text, with no quoting or escaping: cell `row` is `bytes[starts[row] .. ends[row])`. */
interface Cells {
    readonly bytes: Uint8Array;
    readonly starts: Int32Array;
    readonly ends: Int32Array;
    /** 1 where a format that can tell said "missing" rather than "empty". Such a cell has no text. */
    readonly nulls?: Uint8Array;
    /** A `Literal` for each JSON value of another kind than its column's, and 0 for the rest. */
    readonly literals?: Uint8Array;
}

/** A column of a fixed-width type. Where `nulls` has a 1, the value means nothing. */
interface TypedData {
    readonly values: Values;
    readonly nulls?: Uint8Array;
}

type Values = Int8Array | Int16Array | Int32Array | BigInt64Array | Uint8Array | Uint16Array | Uint32Array | BigUint64Array | Float32Array | Float64Array;

/** A column that is costly to decode, and so is decoded only if it is used. */
interface DeferredData {
    readonly length: number;
    load(): ColumnData;
}

/** Where a batch's records came from. */
interface Origin {
    locate(row: number): Location;
    /** An origin that gives the same answers once the reader has reused its memory. */
    keep?(): Origin;
}

/** A column by its position from 0, or by its name. */
type ColumnRef = number | string;

interface ParsedNumbers {
    /** NaN where the cell is empty or text. */
    readonly values: Float64Array;
    /** A `NumberKind` for each cell. */
    readonly kinds: Uint8Array;
    /** Bit `1 << kind` is set if any cell is of that kind. */
    readonly seen: number;
}

/** The data is at fault: exit status 1. */
declare class InputError extends TkError {
    name: string;
    constructor(message: string, details?: ErrorDetails);
}

/** An error meant for the user. The host prints it and exits with `status`. */
declare class TkError extends Error {
    readonly details: ErrorDetails;
    readonly status: number;
    constructor(message: string, details: ErrorDetails, status: number);
}

interface ErrorDetails {
    at?: Location;
    /** What the user can try. */
    hint?: string;
    /** Lines shown under the message, such as an expression with a caret. */
    excerpt?: string;
    /** The row of the batch at fault, so that the rows before it can still be written. */
    row?: number;
}

/** A record that breaks a rule. */
interface RuleFailure {
    /** The record's place in the batch, from 0. */
    readonly row: number;
    /** The name of the column at fault, if it is just one. */
    readonly column?: string;
    readonly message: string;
}

interface RuleFile {
    readonly name: string;
    readonly schema: Schema;
    readonly args: readonly (string | number | boolean | null)[];
}

/** One rule at work on one file. It is given the batches in order. */
interface RuleRun extends Pick<Rule, "check"> {
    /** What is wrong with the file as a whole. */
    end?(): readonly Omit<RuleFailure, "row">[] | Promise<readonly Omit<RuleFailure, "row">[]>;
}

/** All that a kind of file must be, for `tk check --profile NAME`. It is plain data. */
interface Profile {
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

interface Command<Options extends OptionSpecs = OptionSpecs, Operands extends OperandSpecs = OperandSpecs> {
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
    /**
     * Says that `run` has no effect but what it returns, so that other threads may run it too. A large file is then spread
     * over them for as far as it passes only through `map` to a writer or to `inParts`. Sandboxed commands use one thread.
     */
    readonly parallel?: boolean;
    /** Asked before the run, which then gives up every other right. */
    needs?(call: Arguments<Options, Operands> & {
        readonly files: readonly string[];
    }): Needs | Promise<Needs>;
    readonly examples: readonly Example[];
    run(context: Context<Options, Operands>): Output | Promise<Output>;
}

type OptionSpecs = Readonly<Record<string, OptionSpec>>;

/** An option. Its key in camel case gives the flag: `outDir` is `--out-dir`. */
interface OptionSpec extends ParameterSpec {
    readonly short?: string;
    /** Other long flags, as they are typed but without the dashes. */
    readonly aliases?: readonly string[];
    readonly required?: boolean;
    /** The words after `--`, joined by spaces, are its value too. For an option that takes a command line. */
    readonly takesRest?: boolean;
    /** Its text may be left out, and is then empty: where it comes last, or before another option. */
    readonly optionalValue?: boolean;
}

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

type OperandSpecs = Readonly<Record<string, OperandSpec>>;

interface OperandSpec extends ParameterSpec {
    readonly optional?: boolean;
}

/** Fields by name. A type that ends in `?` lets an empty cell reach the command. */
type FieldSpecs = Readonly<Record<string, FieldType | `${FieldType}?`>>;

interface Arguments<Options, Operands> {
    readonly options: OptionValues<Options>;
    readonly operands: OperandValues<Operands>;
}

type OptionValues<Specs> = {
    -readonly [Key in keyof Specs]: Given<Specs[Key], Specs[Key] extends {
        required: true;
    } ? never : undefined>;
};

type Given<Spec, Missing> = Spec extends {
    type: "flag";
} ? boolean : Spec extends {
    many: true;
} ? Single<Spec>[] : Spec extends {
    default: unknown;
} ? Single<Spec> : Single<Spec> | Missing;

type Single<Spec> = Spec extends {
    choices: readonly (infer Choice)[];
} ? Choice : Spec extends {
    type: "string";
} ? string : number;

type OperandValues<Specs> = {
    -readonly [Key in keyof Specs]: Given<Specs[Key], Specs[Key] extends {
        optional: true;
    } ? undefined : never>;
};

/** What a run touches besides its FILE operands, its `-o` and the standard streams. `*` stands for any. */
interface Needs {
    /** Addresses and folders to read. */
    readonly read?: readonly string[];
    /** Addresses and folders to write. A built-in with any may also read them, and make temporary files. */
    readonly write?: readonly string[];
    /** `HOST:PORT` to connect to or listen on, other than through an address. */
    readonly net?: readonly string[];
    /** Environment variables. */
    readonly env?: readonly string[];
}

interface Context<Options = OptionSpecs, Operands = OperandSpecs> extends Arguments<Options, Operands> {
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
    /** Tells the user something on standard error. */
    warn(message: string, at?: Location): void;
    /** Sets the exit status of a run that otherwise succeeds. */
    setStatus(status: number): void;
    /** Has `cleanUp` called when the run ends: done, failed or interrupted. */
    defer(cleanUp: () => void | Promise<void>): void;
}

/** Batches that are read one at a time, once, and the operators that work on them. */
declare class RecordStream extends BatchStream {
    /** Records from rows: an array, a generator or a Web Stream. Rows that have arrived are never held back. */
    static fromRows(schema: Schema, rows: Iterable<AnyRow> | AsyncIterable<AnyRow>, hints?: StreamHints): RecordStream;
    /** What one `aggregate` of all their inputs would give, from the lines that `aggregatePartly` gave. */
    static fromPartials(sources: AsyncIterable<ByteSource>): Promise<RecordStream>;
    /** The records in order of `keys`. Those that tie keep their order. Without `spilling`, all are held in memory. */
    sort(keys: readonly SortKey[], spilling?: Spilling): RecordStream;
    /**
     * Joins these records to a table that is held in memory. The result has their order and columns, then the other's
     * columns without its keys; the other's unmatched records come last. A key with an empty cell matches nothing.
     */
    join(other: RecordStream, options: JoinOptions): Promise<RecordStream>;
    /** Reads all the records, and gives what the plan makes of them. */
    aggregate(plan: AggregationPlan): Promise<RecordStream>;
    /** Reads all the records, and gives the state that the plan has come to, as a line for `fromPartials`. */
    aggregatePartly(plan: AggregationPlan, shard?: string): Promise<string>;
    /**
     * Of the records given to each slot, the last, in the order they came. `slotsOf` gives each record a slot from 0, or
     * -1 to drop it. Memory grows with the number of slots, not with the input.
     */
    latestBySlot(slotsOf: (batch: Batch) => Int32Array): RecordStream;
    /**
     * A reader's batch holds only a few records of a very wide table. This puts them together, for a command that works on
     * every column of every batch and need not answer at once.
     */
    inTallBatches(): RecordStream;
    toWebStream(): ReadableStream<Row>;
    protected create(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, hints: StreamHints): this;
}

/** A schema, and batches that are read one at a time, once. Leaving the loop early ends the source. */
declare class BatchStream implements AsyncIterable<Batch> {
    readonly schema: Schema;
    readonly hints: StreamHints;
    constructor(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, hints?: StreamHints);
    /** Batches with at least one record. */
    [Symbol.asyncIterator](): AsyncGenerator<Batch, void>;
    /** A stream made from this one: it is written the same way, and closing it closes this one. */
    derive(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, writing?: WriteOptions): this;
    /**
     * Changes each batch. `change` must keep no state: when it refuses a row, it is called again with the rows before
     * that one, so that they still come out. For work with state, pass a generator to `derive`.
     */
    map(schema: Schema, change: (batch: Batch) => Batch): this;
    /** The first record, if there is one, and a stream to use from now on that still has it. */
    peek(): Promise<Peeked<this>>;
    /**
     * Has several threads do `work` on parts of a large file, in a command declared `parallel`. There may be no parts at
     * all, and there is always a rest. `work` must have no effect but its result.
     */
    inParts<Result>(work: PartWork<Result, this>, _partBytes?: number): Parts<Result, this>;
    count(): Promise<number>;
    rows(): AsyncGenerator<Row, void>;
    close(): Promise<void>;
    /** A stream of this one's class. */
    protected create(schema: Schema, batches: AsyncIterable<Batch> | Iterable<Batch>, hints: StreamHints): this;
}

interface StreamHints {
    /** How the records are written where the user says nothing, such as with no header if they came with none. */
    readonly writing?: WriteOptions;
    /** For delimited text: how it is being read, whether that was given or detected. */
    readonly delimited?: Required<Pick<ReadOptions, "delimiter" | "encoding" | "quote" | "escape" | "comment" | "skipLines">>;
    /** For delimited text that is yet to be read: has `seen` called at each blank row. */
    watchBlankRows?(seen: () => void): void;
    /** Counts the records faster than reading them would. */
    count?(): Promise<number>;
    /** Frees the source, whether or not it was read. */
    close?(): void | Promise<void>;
}

interface Peeked<Stream> {
    first?: Batch;
    records: Stream;
}

/**
 * Turns one part into plain data. Bytes are best put in `room`, which is passed between threads without a copy, and given
 * as the result or as its `bytes`.
 */
type PartWork<Result, Stream = BatchStream> = (records: Stream, room: Uint8Array) => Promise<Result>;

/** The results of the leading parts of a stream, in order. Each is valid until the next is asked for. */
interface Parts<Result, Stream = BatchStream> extends AsyncIterable<Result> {
    /** The records after the last result that was taken. They must be read, in the ordinary way. */
    rest(): Stream;
}

type AnyRow = Partial<Row> | readonly Value[];

/** Bytes to read, from a file, a pipe or a socket. The reader brings the memory, so nothing is copied twice. */
interface ByteSource {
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
    /** May be called more than once, and while a read waits. */
    close(): void | Promise<void>;
}

interface Message {
    readonly bytes: Uint8Array;
    /** When it arrived, in microseconds since 1970. */
    readonly time: number;
}

/** Ascending, the order is numbers by value, NaN, dates by time, then text by code point. Empty cells are last either way. */
interface SortKey {
    readonly column: number;
    readonly descending?: boolean;
    /** Compares even numbers as text. */
    readonly text?: boolean;
}

/** Lets an operator go past its memory. */
interface Spilling {
    /** About how many bytes to hold before writing to disk. */
    readonly memory: number;
    /** Where to make temporary files. The command must have declared that it reads and writes there. */
    readonly folder: string;
    /** `Context.defer`, which is given the closing of those files. */
    defer(cleanUp: () => void): void;
}

interface JoinOptions {
    readonly kind?: JoinKind;
    /** Pairs of key columns: one of the input, and one of the other table. */
    readonly on: readonly (readonly [number, number])[];
}

/**
 * Which records a join gives. `inner`: each pair that matches. `left`, `right` and `full`: also the input's, the other
 * table's or both's records that match nothing. `semi` and `anti`: the input's records that do, or do not, match.
 */
type JoinKind = "inner" | "left" | "right" | "full" | "semi" | "anti";

/** What to aggregate, as plain data, so that it can be sent to wherever a part of the input is. */
type AggregationPlan = {
    kind: "group";
    keys: readonly number[];
    statements: string;
    limits?: Partial<Limits>;
    zone?: string;
    constants?: ReadOptions["constants"];
} | {
    kind: "frequency";
    keys: readonly number[];
} | ({
    kind: "stats";
} & SummaryOptions);

/** What a summary has besides the usual. Each takes memory in proportion to the input. */
interface SummaryOptions {
    readonly median?: boolean;
    /** Fractions from 0 to 1. */
    readonly quantiles?: readonly number[];
    readonly distinct?: boolean;
}

interface ByteSink {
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

/** What a command gives: records, text or bytes, or nothing. */
type Output = RecordStream | string | Uint8Array | Chunks | void;

/** Declares a command, and infers the types of its options, operands and fields. */
declare function defineCommand<const Options extends OptionSpecs = Record<never, never>, const Operands extends OperandSpecs = Record<never, never>, const Fields extends FieldSpecs | undefined = undefined>(declaration: Declaration<Options, Operands, Fields>): Command;

type Declaration<Options extends OptionSpecs, Operands extends OperandSpecs, Fields> = Omit<Command<Options, Operands>, "fields" | "run"> & {
    /** The fields that its input must have, or a function that gives them for a call. With them come `mapRows` and `mapColumns`. */
    readonly fields?: Fields | ((call: Arguments<Options, Operands>) => Fields);
    run(context: Context<Options, Operands> & (Fields extends FieldSpecs ? FieldViews<Fields> : unknown)): Output | Promise<Output>;
};

/**
 * Two ways to compute fields from those that a command declares. Each of `added` replaces the column of its name or is
 * appended, and other cells are written as they were read. Where a declared field without `?` is empty, so are they.
 */
interface FieldViews<Fields> {
    /**
     * A record at a time, in order. `null` drops the record. An InputError is given the record's place. An async `compute`
     * is at work on up to `concurrency` records at once, by default one.
     */
    mapRows<const Added extends NewFields>(added: Added, compute: (row: RowOf<Fields>) => NoInfer<NewRow<Added> | null | Promise<NewRow<Added> | null>>, options?: {
        readonly concurrency?: number;
    }): RecordStream;
    /** A batch at a time, as typed arrays, which must not be changed. `batch.nulls(name)` tells which cells are empty. */
    mapColumns<const Added extends NewFields>(added: Added, compute: (columns: ColumnsOf<Fields>, batch: Batch) => NoInfer<NewColumns<Added>>): RecordStream;
}

type NewFields = Readonly<Record<string, FieldType>>;

type RowOf<Fields> = {
    [Name in keyof Fields]: ValueOf<Bare<Fields[Name]>> | (Fields[Name] extends `${string}?` ? null : never);
};

type NewRow<Added> = {
    [Name in keyof Added]: NewValue<Added[Name]>;
};

type NewColumns<Added> = {
    [Name in keyof Added]: NewColumn<Added[Name]> | Extract<ColumnData, {
        nulls?: unknown;
    }>;
};

declare function defineFormat(format: Format): Format;

/** Turns bytes into records, records into bytes, or both. */
interface Format {
    readonly summary: string;
    /** For `tk plugin test`. Their `args` start with a command. */
    readonly examples?: readonly Example[];
    /** Says that outputs written with `noOutHeader` can be put end to end, so that several threads may write. */
    readonly appends?: boolean;
    read?(source: ByteSource, options: ReadOptions): RecordStream | Promise<RecordStream>;
    write?(records: RecordStream, options: WriteOptions): Chunks | Promise<Chunks>;
}

declare function definePlugin(plugin: Plugin): Plugin;

interface Plugin {
    /** The version of this API that the plugin was written for. */
    readonly api: typeof API_VERSION;
    readonly name: string;
    /** The heading over its commands in help. */
    readonly summary?: string;
    readonly commands?: Readonly<Record<string, Lazy<Command>>>;
    /** Other names for its commands. */
    readonly aliases?: Readonly<Record<string, string>>;
    /** A format's name is also the file extension that picks it. */
    readonly formats?: Readonly<Record<string, Lazy<Format>>>;
    /** Further file extensions, without the dot, and the format that each picks. */
    readonly extensions?: Readonly<Record<string, string>>;
    readonly transports?: Readonly<Record<string, Lazy<Transport>>>;
    /** For expressions. */
    readonly functions?: Readonly<Record<string, ScalarFunction>>;
    readonly aggregates?: Readonly<Record<string, AggregateFunction>>;
    /** For `tk check`. */
    readonly rules?: Readonly<Record<string, Lazy<Rule | FileRule>>>;
    readonly profiles?: Readonly<Record<string, Lazy<Profile>>>;
}

/** Raised only by a change that would break a plugin. */
declare const API_VERSION = 1;

/** The thing itself, or a function that imports a module whose default export it is. */
type Lazy<Thing> = Thing | (() => Promise<{
    default: Thing;
}>);

/** Reaches the addresses that start with its name and a colon. It is given the whole address. */
interface Transport {
    readonly summary: string;
    needs?(address: string, use: "read" | "write"): Needs | Promise<Needs>;
    open?(address: string, context: TransportContext): ByteSource | Promise<ByteSource>;
    create?(address: string, context: TransportContext): ByteSink | Promise<ByteSink>;
}

type TransportContext = Pick<Context, "reading" | "signal" | "warn" | "defer">;

declare function defineTransport(transport: Transport): Transport;

/** Spells out the characters that would let text drive a terminal or forge a line of a log. */
declare function printable(text: string): string;

/** A user's text as a message shows it: in quotes, harmless and short. */
declare function quoted(text: string): string;

/** The call or the system is at fault: exit status 2. */
declare class UsageError extends TkError {
    name: string;
    constructor(message: string, details?: ErrorDetails);
}

/** Does what `onError` says with the records that a reader finds at fault, and keeps count. */
declare class BadRecords {
    constructor(source: string | undefined, options: ReadOptions);
    /** Throws `error`, or says whether its record is kept. `written` gives the record's text. */
    handle(error: Complaint, written: () => string): boolean;
    finish(): void;
}

/** An error, or just what one would say: making one takes longer than reading a row. */
type Complaint = Pick<InputError, "message" | "details">;

/** What the system threw, as the UsageError "Cannot ACTION: its reason". */
declare function systemError(action: string, error: unknown, hint?: string): Error;

declare function limitsOf(given?: Partial<Limits>): Limits;

/** A hint for a name that matched nothing: the nearest known name, or else the known ones. */
declare function suggest(name: string, known: readonly string[]): string | undefined;

/** Builds a column of text, one cell at a time. */
declare class CellsBuilder {
    length: number;
    constructor(expectedCells?: number);
    get byteLength(): number;
    pushBytes(bytes: Uint8Array, start?: number, end?: number): void;
    pushText(text: string): void;
    pushNull(): void;
    finish(): Cells;
}

declare function cellText({ bytes, starts, ends }: Cells, row: number): string;

/** What a cell turned out to be when it was read as a number. */
declare const NumberKind: {
    readonly integer: 0;
    readonly decimal: 1;
    readonly empty: 2;
    readonly text: 3;
};

/** The names in order, each repeat given the first free suffix of `_2`, `_3` and so on. */
declare function distinctNames(names: readonly string[]): string[];

/** The column with this name: exactly, or else ignoring case, outer spaces and the kind of space. Several such columns are an error. */
declare function findColumn(schema: Schema, name: string): number | undefined;

/** The normalised names, made distinct. A name with nothing left of it is its column's position. */
declare function normalizedNames(names: readonly string[]): string[];

declare function textSchema(names: readonly string[]): Schema;

declare function isNumeric(type: FieldType): boolean;

/**
 * The columns that a list such as `id,3,a:c,temp_*` picks, in its order. An item is a name, a position from 1, a
 * range with either end open, a glob, or `...` for all that no other item picks; where it could be several, a name wins.
 */
declare function selectColumns(schema: Schema, list: string): number[];

/** Splits at commas. Backticks protect an item, and stay on it; a doubled backtick inside is one backtick. */
declare function splitList(list: string): string[];

/** Reads and writes times by a strftime pattern, in UTC. */
declare function createTimePattern(pattern: string): Promise<TimePattern>;

/** Times, in microseconds since 1970, as text of one pattern. */
interface TimePattern {
    /** Undefined for text that does not fit. */
    read(text: string): bigint | undefined;
    write(time: bigint): string;
}

/** ISO 8601 in UTC, with six decimals unless the second is whole. */
declare function formatIsoTime(time: bigint): string;

/** Compiles statements such as `a = x * 2; b += a`. Each sees what those before it assigned. */
declare function compileAssignments(text: string, schema: Schema, options?: AssignmentOptions): Promise<Assignments>;

interface AssignmentOptions extends ExpressionOptions {
    /** Start values of names that keep, from one record to the next, the number last assigned to them. */
    readonly variables?: Readonly<Record<string, number | bigint>>;
}

interface ExpressionOptions extends Partial<Limits> {
    /** Values by name. A column of the same name hides one. */
    readonly constants?: Readonly<Record<string, number | bigint | string | boolean>>;
    /** The zone of calendar functions, and of times that name none. By default UTC. */
    readonly zone?: string;
    /** Follows numpy where tables differ from it: arithmetic is binary, names match only exactly, and -0 keeps its sign. */
    readonly numpy?: boolean;
}

interface Assignments {
    /** The input's fields, with those assigned to replaced or appended. */
    readonly schema: Schema;
    /** The names assigned to, in order of first assignment. */
    readonly assigned: string[];
    /** Fit for `RecordStream.map`: a call that throws changes no variable. */
    apply(batch: Batch): Batch;
}

/** Compiles an expression for batches of one schema. A mistake in it is a UsageError that points into the text. */
declare function compileExpression(text: string, schema: Schema, options?: ExpressionOptions): Promise<Expression>;

interface Expression {
    readonly type: FieldType;
    /** The positions of the columns that it reads. */
    readonly columns: number[];
    /** The result as `Batch.reshape` takes it: a position if the expression is a bare column. */
    evaluate(batch: Batch): number | ColumnData;
    /** The rows where it is true. */
    matches(batch: Batch): Int32Array;
}

/** An aggregation by key whose aggregates are given as data rather than as text. */
declare function createGrouping(schema: Schema, keys: readonly number[], aggregates: readonly Aggregate[]): Promise<Grouping>;

/** One result for each group. Of a `time` column, means and quantiles are times, and spreads are in microseconds. */
interface Aggregate {
    /** The name of the result's column. */
    readonly name: string;
    readonly function: keyof typeof AGGREGATES;
    /** The column to work on. Only `count` can do without, and then counts records. */
    readonly column?: number;
    /** For `min_by` and `max_by`: the key's column. For `corr`: the second column. */
    readonly other?: number;
    /** For `string_agg`. The default is a comma. */
    readonly separator?: string;
    /** For `stddev`, `variance`, `skew` and `kurtosis`: of the population, rather than estimated from a sample. */
    readonly population?: boolean;
    /** For `quantile`: from 0 to 1. */
    readonly fraction?: number;
    /** For `quantile` and `median`. The default is `linear`. */
    readonly method?: QuantileMethod;
    /** Keeps all the digits of a float, rather than 15. */
    readonly unrounded?: boolean;
}

/** For `group`, and for `window`, where each is over the record's whole partition. */
declare const AGGREGATES: {
    readonly count: {
        readonly usage: "x?";
        readonly help: "How many records there are, or how many have a value for x";
    };
    readonly sum: {
        readonly usage: "x";
        readonly help: "The sum, exact for decimals";
    };
    readonly mean: {
        readonly usage: "x";
        readonly help: "The mean";
    };
    readonly min: {
        readonly usage: "x";
        readonly help: "The least value";
    };
    readonly max: {
        readonly usage: "x";
        readonly help: "The greatest value";
    };
    readonly stddev: {
        readonly usage: "x";
        readonly help: "The standard deviation of a sample";
    };
    readonly variance: {
        readonly usage: "x";
        readonly help: "The variance of a sample";
    };
    readonly skew: {
        readonly usage: "x";
        readonly help: "The skewness of a sample";
    };
    readonly kurtosis: {
        readonly usage: "x";
        readonly help: "The kurtosis of a sample, not the excess: 3 for a normal distribution";
    };
    readonly median: {
        readonly usage: "x";
        readonly help: "The middle value, or the mean of the two";
    };
    readonly quantile: {
        readonly usage: "x, fraction";
        readonly help: "The value that this fraction of the values lie below";
    };
    readonly mode: {
        readonly usage: "x";
        readonly help: "The commonest value. Of several, the least number or else the first text";
    };
    readonly first: {
        readonly usage: "x";
        readonly help: "The first value";
    };
    readonly last: {
        readonly usage: "x";
        readonly help: "The last value";
    };
    readonly distinct: {
        readonly usage: "x";
        readonly help: "How many different values there are";
    };
    readonly min_by: {
        readonly usage: "x, key";
        readonly help: "x in the record with the least key, of those that have both";
    };
    readonly max_by: {
        readonly usage: "x, key";
        readonly help: "x in the record with the greatest key, of those that have both";
    };
    readonly string_agg: {
        readonly usage: "x, separator?";
        readonly help: "The values as one text, with commas or the separator between them";
    };
    readonly list: {
        readonly usage: "x";
        readonly help: "The values as a list";
    };
    readonly corr: {
        readonly usage: "x, y";
        readonly help: "Pearson's correlation, over the records that have both";
    };
};

/**
 * Where the quantile `p` of `n` sorted values lies, counting from 1. `linear` is at 1 + p(n - 1) and `exclusive` at
 * p(n + 1), both between neighbours; `nearest` is the value at pn, rounded up.
 */
type QuantileMethod = "linear" | "exclusive" | "nearest";

/** One record for each key, in the order they are first seen: the key as it was first spelled, then the aggregates. */
interface Grouping {
    readonly size: number;
    /** Gives each record's group, which is its row in what `finish` gives. */
    add(batch: Batch): Int32Array;
    finish(): Batch;
}

/** A table that numbers distinct keys, each of one cell for each of `types`. */
declare function createKeyTable(types: readonly FieldType[]): Promise<KeyTable>;

/**
 * Numbers distinct keys from 0, in the order they are first seen. Text is compared by its bytes, any other type by
 * value, and null is the same as empty.
 */
interface KeyTable {
    readonly size: number;
    /** The id of each record's key. A key not seen before gets the next id. */
    intern(batch: Batch, columns: readonly number[]): Int32Array;
    /** The id of each record's key, or -1 where the table lacks it. */
    find(batch: Batch, columns: readonly number[]): Int32Array;
    /** The rows where the latest `intern`, which gave `ids`, first saw a key. `known` is the size before that call. */
    firstRows(ids: Int32Array, known: number): Int32Array;
}

/** A place to hold up to 2 GB of records. */
declare function createRecordStore(schema: Schema): Promise<RecordStore>;

/** Holds records, numbered from 0 in the order they were added, and gives any of them back. */
interface RecordStore {
    readonly length: number;
    add(batch: Batch): void;
    /** The given records, valid until the next `retain`. Row -1 gives a record of nulls. */
    take(rows: Int32Array): Batch;
    /** As `take`, in batches of a comfortable size. */
    batches(rows: Int32Array): Iterable<Batch>;
    /** Drops all but the given records, which are in ascending order, and numbers those anew from 0. */
    retain(rows: Int32Array): void;
}

/** A stable sort that can be filled and drained many times. Without `spilling`, it holds all that it is given. */
declare function createSorter(schema: Schema, keys: readonly SortKey[], spilling?: Spilling): Promise<Sorter>;

/** A stable sort: records are added, and then drained in order. It is then empty, and can be used again. */
interface Sorter {
    add(batch: Batch): void;
    /** Each batch is valid until the next is asked for. */
    drain(): AsyncIterable<Batch>;
}

/** A source that gives text, bytes, or chunks of either, such as a Web Stream's. */
declare function bytesSource(content: string | Uint8Array | Chunks, name?: string): ByteSource;

/** Records are packed with no padding, little-endian. */
interface BinaryLayout {
    readonly fields: readonly BinaryField[];
    readonly recordBytes: number;
}

/** One field of a fixed-width record. `code` is its item in a format string, such as `d` or `s[8]`. */
interface BinaryField {
    readonly code: string;
    readonly type: FieldType;
    readonly offset: number;
    readonly size: number;
}

/** Reads a format string such as `t,3d,s[32]` or `%t%d`. */
declare function parseBinaryFormat(format: string, givenLimits?: Partial<Limits>): BinaryLayout;

/** How a delimited text is written. */
interface CsvDescription {
    /** A WHATWG name. */
    encoding: string;
    bom: boolean;
    /** One character, or `aligned`. */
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
    /** What a reader would say of the layout, such as that there are units or a footer. */
    messages: string[];
    /** The options that ask for this very reading, quoted for a shell. */
    options: string;
}

/** A parser of whole documents into a tree of the caller's making, with the spelling of numbers kept. */
declare function createJsonParser(): Promise<(<Node>(text: string, builder: JsonBuilder<Node>) => Node)>;

/** Makes the caller's own tree of a JSON document. Offsets are into the document's text. */
interface JsonBuilder<Node> {
    /** A string's text, or the spelling of a number, `true`, `false` or `null`. */
    scalar(text: string, isString: boolean): Node;
    /** An empty object or array; the outermost has depth 1. It may throw, to limit the depth. */
    container(isObject: boolean, depth: number, offset: number): Node;
    /** Called in the document's order. An item of an array has no name. */
    add(parent: Node, name: string | undefined, child: Node, offset: number): void;
    /** The error to throw for malformed text. */
    error(message: string, offset: number): Error;
}

/** Text with a record on each line, split at every delimiter: no header, no quoting, no encoding. */
interface LineFormat extends Pick<DelimitedLines, "delimiter" | "write" | "join" | "split" | "isEven"> {
    read(source: ByteSource, options?: ReadOptions): Promise<RecordStream>;
}

/**
 * Text with a record on each line, split at every delimiter: no header, no quoting, no encoding. Only empty lines are
 * skipped. The first line sets how many columns there are, yet a line of any width is written as it was read.
 */
declare class DelimitedLines {
    /** The character itself, however it was named. */
    readonly delimiter: string;
    constructor(delimiter: string);
    read(source: ByteSource, options?: ReadOptions): Promise<BatchStream>;
    /** A batch's lines, in pieces. */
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

/** What `DelimitedLines`'s `join` and `split` are for text, for binary: a record as one cell and back, every bit kept. */
declare class RecordPacking {
    constructor(schema: Schema);
    join(batch: Batch): Cells;
    /** The records of `batch`, with the fields of `packed` for their columns. */
    split(batch: Batch, packed: Cells): Batch;
}

/** Builds CSV a value at a time. A row ends when it has a value for each column. */
declare class CsvBuilder {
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

/** The default is commas, LF and quotes only where needed. */
interface CsvWriteOptions {
    delimiter?: string;
    quote?: string;
    quoteAll?: boolean;
    crlf?: boolean;
}

/** What can be written as a field. Null and undefined are empty, and a date is ISO 8601. */
type CsvValue = string | number | bigint | boolean | Date | null | undefined;

/** `stringify` for `pipeThrough`: rows in, the text of each out. */
declare class CsvStringifyStream {
    readonly writable: WritableStream<readonly CsvValue[] | object>;
    readonly readable: ReadableStream<string>;
    constructor(options?: CsvStringifyOptions);
}

interface CsvStringifyOptions extends CsvWriteOptions {
    /** The header, and the keys to write of objects. By default the first object's keys, and no header for arrays. */
    columns?: readonly string[];
}

/** Writes rows, each an array of values or an object, as CSV. */
declare function stringify(rows: Iterable<readonly CsvValue[] | object>, options?: CsvStringifyOptions): string;

type Columns<Specs> = Specs extends ColumnType ? Record<string, ArrayOf<Specs>> : {
    -readonly [Key in keyof Specs]: ArrayOf<Specs[Key]>;
};

type ColumnType = FixedType | "string";

type ArrayOf<Spec> = Spec extends {
    type: infer Type;
} ? ArrayOf<Type> : Spec extends FixedType ? InstanceType<(typeof ARRAY_TYPES)[Spec]> : string[];

interface ColumnSpec {
    readonly type: ColumnType;
    /** A name, or a number from 0. By default, the key that the spec is under. */
    readonly column?: string | number;
    /** What an empty cell is read as. By default "" for strings and NaN for floats; for other types, an error. */
    readonly empty?: string | number | bigint;
}

/** Reads columns into typed arrays: those that `specs` name, or with one type all, under their normalised names. */
declare function parseColumns<const Specs extends ColumnSpecs | ColumnType>(input: CsvInput, specs: Specs, options?: CsvRecordOptions): Columns<Specs>;

type ColumnSpecs = Readonly<Record<string, ColumnType | ColumnSpec>>;

/** All of an input, or its chunks. */
type CsvInput = CsvChunk | Iterable<CsvChunk>;

/** Text, or its bytes. Chunks may be cut anywhere. */
type CsvChunk = string | Uint8Array;

/** For the readers that give typed values by column. */
interface CsvRecordOptions extends CsvOptions {
    /** Whether the first row has the columns' names, which is the default; or the names, if it has not. */
    header?: boolean | readonly string[];
}

/** How the input is spelled. Nothing is detected: the default is RFC 4180, read leniently. */
interface CsvOptions extends Pick<ReadOptions, Shared | "maxRecordBytes" | "maxColumns"> {
    /** One character, or several that each separate fields. */
    delimiter?: string | readonly string[];
    /** A WHATWG label, for chunks that are bytes. The default is UTF-8. */
    encoding?: string;
    /** What errors call the input. */
    name?: string;
}

type Shared = "quote" | "escape" | "comment" | "skipLines" | "trim" | "strict" | "blankRows" | "warn";

/** Writes columns of one length as CSV, under their keys unless `header` is false. NaN is an empty cell. */
declare function stringifyColumns(columns: Readonly<Record<string, ArrayLike<CsvValue>>>, options?: CsvWriteOptions & {
    header?: boolean;
}): string;

/** Makes a reader of records as objects of a declared shape. Columns that the shape does not name are never decoded. */
declare function createMapper<const Fields extends Shape>(shape: Fields): Mapper<Mapped<Fields>, ContextOf<Fields>>;

type Shape = Readonly<Record<string, keyof ValueTypes | MapperField>>;

interface ValueTypes {
    string: string;
    number: number;
    /** A whole number that a float holds exactly. */
    integer: number;
    bigint: bigint;
    boolean: boolean;
    date: Date;
}

type MapperField = {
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

interface Mapper<Item, Context = unknown> {
    parse(input: CsvInput, ...options: MapperArguments<Context>): Item[];
    /** The objects as their chunks arrive, in bounded memory. */
    stream(chunks: AsyncIterable<CsvChunk> | CsvInput, ...options: MapperArguments<Context>): AsyncGenerator<Item, void>;
}

type MapperArguments<Context> = unknown extends Context ? [options?: CsvRecordOptions & {
    context?: unknown;
}] : [options: CsvRecordOptions & {
    context: Context;
}];

/** The objects that a shape describes. */
type Mapped<Fields> = {
    -readonly [Key in keyof Fields]: Present<Fields[Key]> | (Fields[Key] extends {
        optional: true;
    } ? null : never);
};

type Present<Field> = Field extends {
    convert(...values: never): infer Result;
} ? Result : ValueTypes[(Field extends {
    type: infer Type;
} ? Type : Field) & keyof ValueTypes];

/** What all the converters of a shape need their context to be. */
type ContextOf<Fields> = {
    [Key in keyof Fields]: (context: Fields[Key] extends {
        convert: (value: never, context: infer Context) => unknown;
    } ? Context : unknown) => void;
}[keyof Fields] extends (context: infer All) => void ? All : never;

/** For the readers that give rows as they are, with no header. */
interface CsvRowOptions extends CsvOptions {
    /** A row with another number of fields than the first is an error. */
    sameWidth?: boolean;
    /** An empty field is null, unless it is quoted. */
    emptyAsNull?: boolean;
}

interface CsvDimensions {
    readonly rows: number;
    /** The most fields in any row. */
    readonly columns: number;
}

interface CsvHandlers<Field = string> {
    onField?(field: Field, column: number): void;
    /** Called after the record's fields. A blank row that is kept has none. The array is the handler's to keep. */
    onRecord?(fields: Field[], line: number): void;
}

/** A push parser: give it chunks cut anywhere, and it calls its handlers as each record is completed. */
declare class CsvParser<const Options extends CsvRowOptions = Record<never, never>> {
    constructor(handlers?: CsvHandlers<CsvField<Options>>, options?: Options);
    push(chunk: CsvChunk): this;
    /** Reads the last record, which needs no line end. */
    end(): CsvDimensions;
}

/** The type of a field under the given options. */
type CsvField<Options> = Options extends {
    emptyAsNull: infer Flag;
} ? Flag extends false ? string : string | null : string;

/** Reads CSV as an array of rows: each an array of fields or, with `header`, an object. */
declare function parse<const Options extends CsvObjectOptions = Record<never, never>>(input: CsvInput, options?: Options & Pick<CsvObjectOptions, "onBadRow">): CsvRow<Options>[];

/** With `header`, each row is an object, and must have a field for each name. */
interface CsvObjectOptions extends CsvRowOptions, Pick<CsvRecordOptions, "header"> {
    /** Is given each row of the wrong width, which is then skipped and no longer thrown. */
    onBadRow?(error: InputError, fields: (string | null)[]): void;
}

type CsvRow<Options> = Options extends {
    header: readonly (infer Name extends string)[];
} ? Record<Name, CsvField<Options>> : Options extends {
    header: true;
} ? Record<string, CsvField<Options>> : CsvField<Options>[];

/** `parse` for `pipeThrough`: chunks in, rows out. */
declare class CsvParseStream<const Options extends CsvStreamOptions = Record<never, never>> {
    readonly writable: WritableStream<CsvChunk>;
    readonly readable: ReadableStream<StreamedRow<Options>>;
    constructor(options?: Options & Pick<CsvObjectOptions, "onBadRow">);
}

/** With the options of the class of this name in Deno's standard library. */
interface CsvStreamOptions extends CsvObjectOptions {
    /** Another name for `delimiter`. */
    separator?: string;
    /** The first row is no record. It names the columns, unless `columns` does. Rows are then objects. */
    skipFirstRow?: boolean;
    /** The columns' names. Rows are then objects. */
    columns?: readonly string[];
    /** How many fields each row must have. 0 is as many as the first, and a negative number is any. */
    fieldsPerRecord?: number;
    /** Spaces that start a field are not data. */
    trimLeadingSpace?: boolean;
    /** Where it is false, a quote inside an unquoted field is an error, as with `strict`. */
    lazyQuotes?: boolean;
}

type StreamedRow<Options> = Options extends {
    columns: readonly (infer Name extends string)[];
} ? Record<Name, CsvField<Options>> : Options extends {
    skipFirstRow: true;
} ? Record<string, CsvField<Options>> : CsvRow<Options>;

/** Reads and writes lines that are split at every `delimiter`, with no quoting. */
declare function createLineFormat(delimiter?: string): Promise<LineFormat>;

/** Every field of `schema` must have a fixed width. */
declare function createRecordPacking(schema: Schema): Promise<RecordPacking>;

/** All of a source, for formats that cannot be read in pieces. Closes the source. */
declare function readAll(source: Input, maxBytes?: number): Promise<Uint8Array>;

/** A source, or what `bytesSource` makes one of, such as a Node or Web stream. */
type Input = ByteSource | string | Uint8Array | Chunks;

/** Reads fixed-width records laid out by `options.binary`, and named by `options.fields`. */
declare function readBinary(source: Input, options: ReadOptions): RecordStream;

/** A source's bytes as they arrive. Closes the source. */
declare function readChunks(source: Input): AsyncGenerator<Uint8Array, void>;

/** Reads delimited text, detecting what `options` leave open. It resolves once the header has arrived. */
declare function readCsv(source: Input, options?: ReadOptions): Promise<RecordStream>;

/** Reads JSON Lines or, with `asArray`, JSON. Nested keys become columns such as `pos.x`. */
declare function readJson(source: Input, options?: ReadOptions & {
    asArray?: boolean;
}): Promise<RecordStream>;

/** Says how `readCsv` would read a source, from its start alone. Closes the source. */
declare function sniffCsv(source: Input, options?: ReadOptions): Promise<CsvDescription>;

/**
 * A source's text as UTF-8 with no byte-order mark, from `options.encoding` or else the encoding that it seems to have.
 * Input that is not text, and a byte that a given encoding does not allow, are located errors.
 */
declare function textSource(source: Input, options?: ReadOptions): Promise<ByteSource>;

/** Writes fixed-width records laid out by `options.outBinary`, or else by the fields' own types. */
declare function writeBinary(records: RecordStream, options?: WriteOptions): AsyncGenerator<Uint8Array, void>;

/** Writes delimited text: UTF-8, commas, LF and quotes only where needed, unless `options` say otherwise. */
declare function writeCsv(records: RecordStream, options?: WriteOptions): AsyncGenerator<Uint8Array, void>;

/** Writes one object a line: as JSON Lines, or with `asArray` as the items of one JSON array. */
declare function writeJson(records: RecordStream, options?: WriteOptions & {
    asArray?: boolean;
}): AsyncGenerator<Uint8Array | string, void>;

/** A pull reader. It holds one chunk and one record, and makes a string only of a field that is asked for. */
declare class CsvReader<const Options extends CsvRowOptions = Record<never, never>> {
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

/** A download of records as CSV, written as the client reads it. A client that leaves ends the source. */
declare function csvResponse(records: RecordStream | Items, options?: CsvResponseOptions): Response;

/** Objects whose values are `CsvValue`s, or arrays of those. */
type Items = Iterable<object> | AsyncIterable<object>;

interface CsvResponseOptions {
    /** What the browser saves it as. Any text is safe here. */
    filename?: string;
    /** The keys to write, or the header for arrays. By default the first object's keys, and no header for arrays. */
    columns?: readonly string[];
    delimiter?: string;
    /** Adds a byte-order mark, and a `'` before text that a spreadsheet would run as a formula. */
    excel?: boolean;
    headers?: ConstructorParameters<typeof Headers>[0];
}

/** CSV held as bytes and an index, where any cell can be had by its place. A header is row 0. */
declare class CsvTable {
    /** The most fields in any row. */
    readonly columnCount: number;
    constructor(input: CsvInput, options?: Omit<CsvRowOptions, "emptyAsNull">);
    get rowCount(): number;
    /** A cell's text. Both count from 0. A cell that a short row lacks is empty, and one outside the table an error. */
    get(row: number, column: number): string;
}

export {
  check,
  type CheckReport,
  type Scan,
  scan,
  type AggregateFunction,
  defineAggregate,
  defineFunction,
  type ScalarFunction,
  type FileRule,
  type Profile,
  type Rule,
  type RuleFailure,
  type Command,
  type Context,
  defineCommand,
  type Example,
  type Needs,
  type OperandSpec,
  type OptionSpec,
  defineFormat,
  definePlugin,
  defineTransport,
  type Format,
  type Plugin,
  type Transport,
  type TransportContext,
  InputError,
  type Location,
  printable,
  quoted,
  UsageError,
  BadRecords,
  systemError,
  type Limits,
  limitsOf,
  suggest,
  Batch,
  type ColumnRef,
  type Origin,
  type Cells,
  CellsBuilder,
  cellText,
  NumberKind,
  type ParsedNumbers,
  distinctNames,
  findColumn,
  normalizedNames,
  textSchema,
  isNumeric,
  type Field,
  type Row,
  type Schema,
  type FieldType,
  type FixedType,
  type Value,
  type Values,
  selectColumns,
  splitList,
  type ColumnData,
  type TypedData,
  RecordStream,
  createTimePattern,
  formatIsoTime,
  type TimePattern,
  compileAssignments,
  compileExpression,
  type AssignmentOptions,
  type Assignments,
  type Expression,
  type ExpressionOptions,
  createGrouping,
  createKeyTable,
  createRecordStore,
  createSorter,
  type Aggregate,
  type Grouping,
  type KeyTable,
  type AggregationPlan,
  type JoinOptions,
  type RecordStore,
  type Sorter,
  type Spilling,
  type SortKey,
  bytesSource,
  type ByteSink,
  type ByteSource,
  type Chunks,
  type Message,
  type BinaryLayout,
  parseBinaryFormat,
  type CsvDescription,
  type Fault,
  type ReadOptions,
  type WriteOptions,
  createJsonParser,
  type JsonBuilder,
  type LineFormat,
  type RecordPacking,
  CsvBuilder,
  CsvStringifyStream,
  type CsvValue,
  type CsvWriteOptions,
  stringify,
  type Columns,
  type ColumnSpec,
  type ColumnType,
  parseColumns,
  stringifyColumns,
  createMapper,
  type Mapped,
  type Mapper,
  type MapperField,
  type Shape,
  type CsvInput,
  type CsvOptions,
  type CsvRecordOptions,
  type CsvRowOptions,
  type CsvDimensions,
  type CsvHandlers,
  CsvParser,
  parse,
  CsvParseStream,
  createLineFormat,
  createRecordPacking,
  readAll,
  readBinary,
  readChunks,
  readCsv,
  readJson,
  sniffCsv,
  textSource,
  writeBinary,
  writeCsv,
  writeJson,
  CsvReader,
  csvResponse,
  type CsvResponseOptions,
  CsvTable,
};
