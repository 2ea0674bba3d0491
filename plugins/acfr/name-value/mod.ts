import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "comma-name-value",
  summary: "comma's configuration tools",
  standalone: true,
  commands: {
    "name-value-convert": () => import("./convert.ts"),
    "name-value-apply": () => import("./apply.ts"),
    "name-value-get": () => import("./get.ts"),
    "name-value-from-csv": () => import("./from-csv.ts"),
    "name-value-to-csv": () => import("./to-csv.ts"),
  },
});
