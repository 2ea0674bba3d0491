import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "view",
  summary: "Looking at records",
  formats: { table: () => import("./table.ts") },
});
