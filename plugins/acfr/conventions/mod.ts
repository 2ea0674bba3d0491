import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "comma-text",
  formats: { comma: () => import("./text-format.ts") },
});
