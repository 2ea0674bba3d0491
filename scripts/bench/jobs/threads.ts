import { PLAIN, tableFile } from "../data.ts";
import type { Bench, Job } from "../job.ts";

const CALLS = [["filter", "speed > 200"], ["group", "state", "s = sum(speed)"], ["stats"], ["sort", "speed"]];

/** What the other cores add, on a job of about a second and on one ten times as long. */
export default function jobs(bench: Bench): Job[] {
  return CALLS.flatMap((args) =>
    (args[0] === "sort" ? [100, 500] : [500, 5000]).map((megabytes): Job => ({
      name: `threads: ${args[0]}, ${megabytes * bench.scale} MB`,
      async prepare() {
        const command = [bench.tk, ...args, await tableFile(bench, PLAIN, megabytes), "--threads"];
        return [
          { name: "tk", command: [...command, String(navigator.hardwareConcurrency)] },
          { name: "one thread", command: [...command, "1"] },
        ];
      },
    }))
  );
}
