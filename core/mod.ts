/**
 * The public API of tk: all that a plugin or a program can import, and all supported for ever. docs/plugins.md and
 * docs/library.md list it. What is marked as internal is left out of the published types, and may change.
 */

// Declaring a plugin
export type { Profile, Rule, RuleFailure } from "./plugin/checks.ts";
export { type Command, type Context, defineCommand, type Example, type Needs } from "./plugin/command.ts";
/** @internal */
export type { PluginInfo, PluginManager } from "./plugin/manager.ts";
export type { OperandSpec, OptionSpec } from "./plugin/parameters.ts";
export { defineFormat, definePlugin, defineTransport } from "./plugin/plugin.ts";
export type { Format, Plugin, Transport, TransportContext } from "./plugin/plugin.ts";

// Errors
export { InputError, type Location, printable, quoted, UsageError } from "./errors.ts";
export { BadRecords } from "./io/bad-records.ts";
export { systemError } from "./io/files.ts";
export { type Limits, limitsOf } from "./limits.ts";
export { suggest } from "./suggest.ts";

// Records
export { Batch, type ColumnRef, type Origin } from "./record/batch.ts";
export { type Cells, CellsBuilder, cellText } from "./record/cells.ts";
export { NumberKind, type ParsedNumbers } from "./record/numbers.ts";
export { distinctNames, findColumn, isNumeric, normalizedNames, textSchema } from "./record/schema.ts";
export type { Field, FieldType, FixedType, Row, Schema, Value, Values } from "./record/schema.ts";
export { selectColumns, splitList } from "./record/selection.ts";
export type { ColumnData, TypedData } from "./record/storage.ts";
export { RecordStream } from "./record/stream.ts";
export { createTimePattern, formatIsoTime, type TimePattern } from "./record/time.ts";

// Computing
export { compileAssignments, compileExpression } from "./expr/mod.ts";
export type { AssignmentOptions, Assignments, Expression, ExpressionOptions } from "./expr/mod.ts";
export { createGrouping, createKeyTable, createRecordStore, createSorter } from "./operators/mod.ts";
export type { Aggregate, AggregationPlan, Grouping, JoinOptions, KeyTable } from "./operators/mod.ts";
export type { RecordStore, Sorter, SortKey, Spilling } from "./operators/mod.ts";

// Bytes
export { bytesSource } from "./io/bytes.ts";
export type { ByteSink, ByteSource, Chunks, Message } from "./io/bytes.ts";

// Formats
export { type BinaryLayout, parseBinaryFormat } from "./binary/layout.ts";
export type { CsvDescription } from "./csv/detect/describe.ts";
export type { Fault, ReadOptions, WriteOptions } from "./io/options.ts";
export { createJsonParser, type JsonBuilder } from "./json/mod.ts";
export type { LineFormat, RecordPacking } from "./lines/mod.ts";

export * from "./library/mod.ts";
