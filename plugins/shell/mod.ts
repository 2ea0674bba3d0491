import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "shell",
  summary: "For shell scripts",
  commands: {
    run: () => import("./run.ts"),
    row: () => import("./row.ts"),
    bind: () => import("./bind.ts"),
  },
});
