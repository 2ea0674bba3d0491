import { defineFormat } from "tk";
import { readSqlite } from "./reader.ts";
import { updateSqlite, writeSqlite } from "./writer.ts";

export default defineFormat({
  summary: "A table of an SQLite database, named by --table or --out-table",
  read: readSqlite,
  write: writeSqlite,
  update: updateSqlite,
});
