import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "acfr-math",
  summary: "comma's and snark's arithmetic",
  standalone: true,
  commands: {
    "csv-eval": () => import("./csv-eval.ts"),
    "math-array": () => import("./math-array.ts"),
  },
});
