/**
 * The public API of tk: all that a plugin or a program can import, and all supported for ever. docs/plugins.md and
 * docs/library.md list it. What is marked as internal is left out of the published types, and may change.
 */

// Declaring a plugin
export { type AggregateFunction, defineAggregate, defineFunction, type ScalarFunction } from "./api/functions.ts";
export type { FileRule, Profile, Rule, RuleFailure } from "./api/checks.ts";
export { type Command, type Context, defineCommand, type Example, type Needs } from "./api/command.ts";
/** @internal */
export type { PluginInfo, PluginManager } from "./api/manager.ts";
export type { OperandSpec, OptionSpec } from "./api/parameters.ts";
export { defineFormat, definePlugin, defineTransport } from "./api/plugin.ts";
export type { Format, Plugin, Transport, TransportContext } from "./api/plugin.ts";

// Errors
export { InputError, type Location, printable, quoted, UsageError } from "./base/errors.ts";
export { BadRecords } from "./io/bad-records.ts";
export { systemError } from "./io/files.ts";
export { type Limits, limitsOf } from "./base/limits.ts";
export { suggest } from "./base/suggest.ts";

// Records
export { Batch, type ColumnRef, type Origin } from "./vector/batch.ts";
export { type Cells, CellsBuilder, cellText } from "./base/cells.ts";
export { NumberKind, type ParsedNumbers } from "./values/numbers.ts";
export { distinctNames, findColumn, normalizedNames, textSchema } from "./vector/schema.ts";
export { isNumeric } from "./values/types.ts";
export type { Field, Row, Schema } from "./vector/schema.ts";
export type { FieldType, FixedType, Value, Values } from "./values/types.ts";
export { selectColumns, splitList } from "./vector/selection.ts";
export type { ColumnData } from "./vector/storage.ts";
export type { TypedData } from "./values/types.ts";
export { RecordStream } from "./api/record-stream.ts";
export { createTimePattern, formatIsoTime, type TimePattern } from "./values/time.ts";

// Computing
export { compileAssignments, compileExpression } from "./expr/mod.ts";
export type { AssignmentOptions, Assignments, Expression, ExpressionOptions } from "./expr/mod.ts";
export { createGrouping, createKeyTable, createRecordStore, createSorter } from "./exec/mod.ts";
export type { Aggregate, Grouping, KeyTable } from "./exec/mod.ts";
export type { AggregationPlan, JoinOptions } from "./plan/fragment.ts";
export type { RecordStore, Sorter, Spilling } from "./exec/mod.ts";
export type { SortKey } from "./plan/fragment.ts";

// Bytes
export { bytesSource } from "./io/bytes.ts";
export type { ByteSink, ByteSource, Chunks, Message } from "./io/bytes.ts";

// Formats
export { type BinaryLayout, parseBinaryFormat } from "./formats/binary/layout.ts";
export type { CsvDescription } from "./formats/csv/detect/describe.ts";
export type { Fault, ReadOptions, WriteOptions } from "./io/options.ts";
export { createJsonParser, type JsonBuilder } from "./formats/json/mod.ts";
export type { LineFormat } from "./api/readers.ts";
export type { RecordPacking } from "./formats/lines/mod.ts";

export * from "./api/library/mod.ts";
