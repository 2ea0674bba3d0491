import assert from "node:assert/strict";
import * as tk from "../core/mod.ts";

// A name here is supported for ever: think twice before adding one, and never take one away.
const VALUES = `
  defineAggregate defineFunction
  BadRecords Batch CellsBuilder CsvBuilder CsvParseStream CsvParser CsvReader CsvStringifyStream CsvTable InputError
  NumberKind RecordStream UsageError bytesSource cellText compileAssignments compileExpression createGrouping
  createJsonParser createKeyTable createLineFormat createMapper createRecordPacking createRecordStore createSorter
  createTimePattern csvResponse defineCommand defineFormat definePlugin defineTransport distinctNames findColumn
  formatIsoTime isNumeric limitsOf normalizedNames parse parseBinaryFormat parseColumns printable quoted readAll
  readBinary readChunks readCsv readJson selectColumns sniffCsv splitList stringify stringifyColumns suggest systemError
  textSchema textSource writeBinary writeCsv writeJson
`.trim().split(/\s+/);
const TYPES = `
  Aggregate AggregateFunction AggregationPlan AssignmentOptions Assignments BinaryLayout ByteSink ByteSource Cells Chunks ColumnData
  ColumnRef ColumnSpec ColumnType Columns Command Context CsvDescription CsvDimensions CsvHandlers CsvInput CsvOptions
  CsvRecordOptions CsvResponseOptions CsvRowOptions CsvValue CsvWriteOptions Example Expression ExpressionOptions Fault
  Field FieldType FileRule FixedType Format Grouping JoinOptions JsonBuilder KeyTable Limits LineFormat Location Mapped Mapper
  MapperField Message Needs OperandSpec OptionSpec Origin ParsedNumbers Plugin Profile ReadOptions RecordPacking
  RecordStore Row Rule RuleFailure ScalarFunction Schema Shape SortKey Sorter Spilling TimePattern Transport TransportContext TypedData
  Value Values WriteOptions
`.trim().split(/\s+/);

const read = (path) => Deno.readTextFileSync(new URL(`../${path}`, import.meta.url));

Deno.test("tk exports what it has promised, and no more", () => {
  assert.deepEqual(Object.keys(tk).sort(), VALUES.toSorted());
});

Deno.test("the published types have the same values, the types promised, and nothing internal", () => {
  const declarations = read("npm/built/tk.d.mts"), ofPrograms = ["check", "scan", "type CheckReport", "type Scan"];
  const names = /^export \{([^}]*)\}/m.exec(declarations)[1].match(/(type )?\w+/g);
  assert.deepEqual(names.sort(), [...VALUES, ...ofPrograms, ...TYPES.map((name) => `type ${name}`)].sort());
  assert.doesNotMatch(
    declarations,
    /@internal|#private|private (?!constructor)|\bimport\(|\b(Column|Storage|Division)\b/,
  );
});

Deno.test("the manual names every export", () => {
  const manual = (read("docs/plugins.md") + read("docs/library.md")).replace(/```[^]*?```/g, "");
  assert.deepEqual(Object.keys(tk).filter((name) => !manual.includes(`\`${name}\``)), []);
});
