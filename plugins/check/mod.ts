import { definePlugin, type Profile } from "tk";

const RFC_4180: Profile = {
  summary: "Commas, double quotes only around a whole cell, and CR LF after each record",
  reading: { from: "csv", delimiter: ",", quote: '"', escape: "double", strict: true },
  lineEnding: "\r\n",
};

const READING_LIST: Profile = {
  ...RFC_4180,
  summary: "A reading list that Vivaldi or Instapaper imports with nothing lost or changed",
  schema: {
    fields: [
      { name: "URL", type: "string", format: "uri", constraints: { required: true, unique: true } },
      { name: "Title", type: "string" },
      { name: "Selection", type: "string" },
      { name: "Folder", type: "string", constraints: { required: true, enum: ["Unread", "Archive"] } },
      { name: "Timestamp", type: "integer", constraints: { required: true } },
    ],
  },
};

export default definePlugin({
  api: 1,
  name: "check",
  summary: "Checking",
  commands: {
    check: () => import("./check.ts"),
    schema: () => import("./schema.ts"),
  },
  profiles: { rfc4180: RFC_4180, "reading-list": READING_LIST },
});
