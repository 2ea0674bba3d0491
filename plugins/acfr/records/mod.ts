import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "comma-records",
  summary: "comma's record tools",
  standalone: true,
  commands: {
    "csv-paste": () => import("./csv-paste.ts"),
    "csv-shuffle": () => import("./csv-shuffle.ts"),
    "csv-thin": () => import("./csv-thin.ts"),
    "csv-time-stamp": () => import("./csv-time-stamp.ts"),
    "csv-time": () => import("./csv-time.ts"),
    "csv-select": () => import("./csv-select.ts"),
    "csv-blocks": () => import("./csv-blocks.ts"),
    "csv-sort": () => import("./csv-sort.ts"),
    "csv-join": () => import("./csv-join.ts"),
    "csv-time-join": () => import("./csv-time-join.ts"),
    "csv-calc": () => import("./csv-calc.ts"),
  },
});
