/** The public API of tk: all that a plugin or a program can import. */

export { InputError, type Location, printable, quoted, UsageError } from "./errors.ts";
export { type Limits, limitsOf } from "./limits.ts";
export { suggest } from "./suggest.ts";

export { Batch, type ColumnRef, type Origin } from "./record/batch.ts";
export { type Cells, CellsBuilder, cellText } from "./record/cells.ts";
export { findUnplainNumbers } from "./record/number-shapes.ts";
export { NumberKind, type ParsedNumbers } from "./record/numbers.ts";
export { columnIndex, distinctNames, findColumn, isNumeric, normalizedNames, textSchema } from "./record/schema.ts";
export type { Field, FieldType, FixedType, Row, Schema, Value, Values } from "./record/schema.ts";
export { selectColumns, splitList } from "./record/selection.ts";
export type { ColumnData, TypedData } from "./record/storage.ts";
export { createTimeReader } from "./record/time.ts";
export { RecordStream } from "./record/stream.ts";
export { formatIsoTime } from "./record/time.ts";

export { type ByteSink, type ByteSource, bytesSource, type Chunks, readAll, readChunks } from "./io/bytes.ts";
export type { Message } from "./io/bytes.ts";
export { BadRecords } from "./io/bad-records.ts";
export { textSource } from "./io/decode.ts";
export type { Fault, ReadOptions, WriteOptions } from "./io/options.ts";

export type { Profile, Rule, RuleFailure } from "./plugin/checks.ts";
export { type Command, type Context, defineCommand, type Example, type Needs } from "./plugin/command.ts";
export type { ExampleResult, PluginInfo, PluginManager } from "./plugin/manager.ts";
export type { OperandSpec, OptionSpec } from "./plugin/parameters.ts";
export { defineFormat, definePlugin, defineTransport } from "./plugin/plugin.ts";
export type { Format, Plugin, Transport, TransportContext } from "./plugin/plugin.ts";

export { compileAssignments, compileExpression } from "./expr/api.ts";
export type { AssignmentOptions, Assignments, Expression, ExpressionOptions } from "./expr/api.ts";

export { aggregateRecords, createGrouping, createKeyTable } from "./operators/mod.ts";
export { aggregatePartly, inTallBatches, mergeAggregates } from "./operators/mod.ts";
export { createRecordStore, createSorter, joinRecords, latestBySlot, sortRecords } from "./operators/mod.ts";
export type { Aggregate, Aggregation, AggregationPlan, Grouping, KeyTable } from "./operators/mod.ts";
export type { JoinOptions, RecordStore, Sorter, SortKey, Spilling } from "./operators/mod.ts";

export { type BinaryLayout, parseBinaryFormat } from "./binary/layout.ts";
export { readBinary } from "./binary/reader.ts";
export { writeBinary } from "./binary/writer.ts";
export { readCsv, sniffCsv } from "./csv/reader.ts";
export type { CsvDescription } from "./csv/detect/describe.ts";
export { writeCsv } from "./csv/writer.ts";
export { type JsonBuilder, loadJsonParser, readJson, writeJson } from "./json/mod.ts";
export { createLineFormat, createRecordPacking, type LineFormat, type RecordPacking } from "./lines/mod.ts";
export { createTimePattern } from "./record/time-pattern-api.ts";

export * from "./library/mod.ts";
