import { defineFormat } from "tk";
import file from "./file.ts";

export default defineFormat({
  summary: "Apache Arrow IPC stream, for pipes and sockets",
  read: file.read,
  write: async (records, options) => (await import("./writer.ts")).writeArrow(records, options, "stream"),
});
