import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "snark-images",
  summary: "snark's image tools",
  standalone: true,
  commands: {
    "cv-cat": () => import("./cv-cat.ts"),
    "cv-calc": () => import("./cv-calc.ts"),
  },
});
