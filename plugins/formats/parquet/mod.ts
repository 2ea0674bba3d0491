import { defineFormat } from "tk";

export default defineFormat({
  summary: "Apache Parquet",
  read: async (source, options) => (await import("./reader.ts")).readParquet(source, options),
  rewriting: async (source) => (await import("./rewriting.ts")).parquetRewriting(source),
  write: async (records, options) => (await import("./writer.ts")).writeParquet(records, options),
});
