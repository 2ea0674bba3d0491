import { defineFormat } from "tk";

export default defineFormat({
  summary: "Apache Arrow IPC file (Feather version 2)",
  read: async (source, options) => (await import("./reader.ts")).readArrow(source, options),
  write: async (records, options) => (await import("./writer.ts")).writeArrow(records, options, "file"),
});
