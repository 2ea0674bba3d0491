import type { Bench, Contender, Job } from "../job.ts";
import { ORDERS, tableFile } from "../tables.ts";

const PLUGIN = new URL("../double.ts", import.meta.url).pathname;
const MAP = "tk map";

export default function jobs(bench: Bench): Job[] {
  return [{
    name: "a sandboxed plugin computes a column",
    targets: [{ against: [MAP], atMost: 2 }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, ORDERS);
      return [
        { name: "tk", command: [bench.tk, "--plugin", PLUGIN, "double-amount", file] },
        { name: MAP, command: [bench.tk, "map", "doubled = amount * 2", file] },
      ];
    },
  }];
}
