import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "view",
  summary: "Looking at records",
  commands: { plot: () => import("./plot/command.ts"), serve: () => import("./serve/command.ts") },
  formats: { table: () => import("./table.ts") },
});
