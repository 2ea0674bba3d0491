import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "comma-binary",
  summary: "comma's binary tools",
  commands: {
    "csv-to-bin": () => import("./csv-to-bin.ts"),
    "csv-from-bin": () => import("./csv-from-bin.ts"),
  },
});
