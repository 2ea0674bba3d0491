import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "comma-binary",
  summary: "comma's binary tools",
  standalone: true,
  commands: {
    "csv-to-bin": () => import("./csv-to-bin.ts"),
    "csv-from-bin": () => import("./csv-from-bin.ts"),
    "csv-size": () => import("./csv-size.ts"),
    "csv-format": () => import("./csv-format.ts"),
    "csv-bin-cut": () => import("./csv-bin-cut.ts"),
  },
});
