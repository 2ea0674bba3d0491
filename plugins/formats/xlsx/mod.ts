import { defineFormat } from "tk";

export default defineFormat({
  summary: "Excel workbook; --sheet picks the sheet to read",
  read: async (source, options) => (await import("./reader.ts")).readXlsx(source, options),
  readSheets: async (source, options) => (await import("./reader.ts")).readSheets(source, options),
  describe: async (source, options) => (await import("./reader.ts")).describeXlsx(source, options),
  write: async (records, options) => (await import("./writer.ts")).writeXlsx(records, options),
});
