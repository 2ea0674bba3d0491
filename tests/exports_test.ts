import assert from "node:assert/strict";
import * as tk from "../core/mod.ts";

// A name here is supported for ever: think twice before adding one, and never take one away.
const EXPORTS = `
  BadRecords Batch CellsBuilder CsvBuilder CsvParseStream CsvParser CsvReader CsvStringifyStream CsvTable InputError
  NumberKind RecordStream UsageError aggregatePartly aggregateRecords bytesSource cellText columnIndex
  compileAssignments compileExpression createGrouping createKeyTable createLineFormat createMapper createRecordPacking
  createRecordStore createSorter createTimePattern createTimeReader csvResponse defineCommand defineFormat
  definePlugin defineTransport distinctNames findColumn findUnplainNumbers formatIsoTime inTallBatches isNumeric
  joinRecords latestBySlot limitsOf loadJsonParser mergeAggregates normalizedNames parse parseBinaryFormat
  parseColumns printable quoted readAll readBinary readChunks readCsv readJson selectColumns sniffCsv sortRecords
  splitList stringify stringifyColumns suggest textSchema textSource writeBinary writeCsv writeJson
`;

Deno.test("tk exports what it has promised, and no more", () => {
  assert.deepEqual(Object.keys(tk).sort(), EXPORTS.trim().split(/\s+/));
});
