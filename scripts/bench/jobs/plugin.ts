import { tableFile, TABLES } from "../data.ts";
import type { Bench, Contender, Job } from "../job.ts";

const PLUGIN = new URL("../double.ts", import.meta.url).pathname;
const MAP = "tk map";

export default function jobs(bench: Bench): Job[] {
  return TABLES.map((table) => ({
    name: `a sandboxed plugin computes a column, ${table.name}`,
    targets: [{ against: [MAP], atMost: 2 }],
    async prepare(): Promise<Contender[]> {
      const file = await tableFile(bench, table);
      return [
        { name: "tk", command: [bench.tk, "--plugin", PLUGIN, `double-${table.number}`, file] },
        { name: MAP, command: [bench.tk, "map", `doubled = ${table.number} * 2`, file] },
      ];
    },
  }));
}
