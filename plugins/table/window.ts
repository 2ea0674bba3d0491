import { defineCommand } from "tk";
import map from "./map.ts";

export default defineCommand({
  ...map,
  summary: "Compute columns from other records: running sums, ranks, moving means",
});
