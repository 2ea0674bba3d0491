import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "plugin",
  summary: "Plugins",
  commands: { plugin: () => import("./plugin.ts") },
});
