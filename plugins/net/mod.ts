import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "net",
  transports: {
    tcp: () => import("./stream.ts"),
    local: () => import("./stream.ts"),
    udp: () => import("./udp.ts"),
    http: () => import("./http.ts"),
    https: () => import("./http.ts"),
    "zero-tcp": () => import("./zero/transport.ts"),
    "zero-local": () => import("./zero/transport.ts"),
  },
});
