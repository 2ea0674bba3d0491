import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "shell",
  summary: "For shell scripts",
  commands: {
    row: () => import("./row.ts"),
    bind: () => import("./bind.ts"),
  },
});
