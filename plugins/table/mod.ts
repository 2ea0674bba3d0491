import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "table",
  summary: "Table verbs",
  commands: {
    cat: () => import("./cat.ts"),
    count: () => import("./count.ts"),
    headers: () => import("./headers.ts"),
    head: () => import("./head.ts"),
    select: () => import("./select.ts"),
    filter: () => import("./filter.ts"),
    map: () => import("./map.ts"),
  },
  aliases: { convert: "cat" },
});
