import { definePlugin } from "tk";
import { readBinary, readCsv, readJson, writeBinary, writeCsv, writeJson } from "tk/internal";

export default definePlugin({
  api: 1,
  name: "formats",
  formats: {
    csv: { summary: "Delimited text", appends: true, read: readCsv, write: writeCsv },
    tsv: {
      summary: "Delimited text with tabs",
      appends: true,
      read: (source, options) => readCsv(source, { delimiter: "\t", ...options }),
      write: (records, options) => writeCsv(records, { outDelimiter: "\t", ...options }),
    },
    binary: {
      summary: "Fixed-width records, laid out by --binary or --out-binary",
      appends: true,
      read: readBinary,
      write: writeBinary,
    },
    json: {
      summary: "A JSON array of objects",
      read: (source, options) => readJson(source, { ...options, asArray: true }),
      write: (records, options) => writeJson(records, { ...options, asArray: true }),
    },
    jsonl: { summary: "JSON Lines: one object a line", appends: true, read: readJson, write: writeJson },
    rdb: () => import("./rdb.ts"),
    xml: () => import("./xml.ts"),
    "reading-list": () => import("./reading-list.ts"),
    markdown: () => import("./markdown.ts"),
    html: () => import("./html.ts"),
    parquet: () => import("./parquet/mod.ts"),
    arrow: () => import("./arrow/file.ts"),
    arrows: () => import("./arrow/stream.ts"),
    xlsx: () => import("./xlsx/mod.ts"),
  },
  signatures: {
    "PAR1\x15": "parquet",
    "ARROW1\0\0": "arrow",
    "\xff\xff\xff\xff": "arrows",
    "PK\x03\x04": "xlsx",
    '{"': "jsonl",
    '[{"': "json",
    '[\n{"': "json",
    "[\n  {": "json",
  },
  extensions: {
    pq: "parquet",
    feather: "arrow",
    ipc: "arrow",
    xlsm: "xlsx",
    tab: "tsv",
    bin: "binary",
    ndjson: "jsonl",
    md: "markdown",
    htm: "html",
  },
});
