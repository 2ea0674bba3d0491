import type { Bench, Job } from "../job.ts";
import { withFile } from "../query.ts";
import { tableFile } from "../tables.ts";
import { GROUPINGS } from "./group.ts";
import { SCANS } from "./scan.ts";
import { SORTS } from "./sort-join.ts";

const CHOSEN = /^(filter|stats|sort by number|group, 100)/;

/** What the other cores add. */
export default function jobs(bench: Bench): Job[] {
  return [...SCANS, ...GROUPINGS, ...SORTS].filter(({ name }) => CHOSEN.test(name)).map(({ name, table, tk }) => ({
    name: `threads: ${name}`,
    targets: [{ against: ["one thread"], atMost: 0.71 }],
    async prepare() {
      const file = await tableFile(bench, table);
      return [
        { name: "tk", command: [bench.tk, ...withFile(tk, file)] },
        { name: "one thread", command: [bench.tk, ...withFile(tk, file, "--threads", "1")] },
      ];
    },
  }));
}
