import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "sql",
  summary: "SQL",
  commands: { sql: () => import("./query/command.ts") },
  formats: { sqlite: () => import("./sqlite/format.ts") },
  signatures: { "SQLite format 3\0": "sqlite" },
  extensions: { sqlite3: "sqlite", db: "sqlite" },
});
