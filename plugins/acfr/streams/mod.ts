import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "comma-streams",
  summary: "comma's stream tools",
  standalone: true,
  commands: {
    "io-cat": () => import("./io-cat.ts"),
    "io-publish": () => import("./io-publish.ts"),
    "udp-client": () => import("./udp-client.ts"),
    "csv-play": () => import("./csv-play.ts"),
    "zero-cat": () => import("./zero-cat.ts"),
    "zero-publish": () => import("./zero-publish.ts"),
  },
});
