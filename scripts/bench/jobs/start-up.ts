import { offlineCompiler } from "../../build/offline-runtime.ts";
import { exists, run } from "../../build/run.ts";
import type { Bench, Contender, Job } from "../job.ts";
import { ORDERS, tableFile } from "../tables.ts";

const EMPTY = "an empty Deno program";

export default function jobs(bench: Bench): Job[] {
  const { tk, folder } = bench;
  async function prepare(): Promise<Contender[]> {
    const file = await tableFile({ ...bench, scale: 1 }, ORDERS, 200 / ORDERS.rows);
    if (!exists(`${folder}/empty`)) {
      const { deno, runtime } = await offlineCompiler();
      const cwd = Deno.makeTempDirSync();
      Deno.writeTextFileSync(`${cwd}/empty.js`, "");
      await run(deno, ["compile", "--quiet", "--output", `${folder}/empty`, "empty.js"], {
        cwd,
        env: { DENORT_BIN: runtime },
      });
      Deno.removeSync(cwd, { recursive: true });
    }
    return [
      { name: "tk", command: [tk, "group", "status", "total = sum(amount)", file] },
      { name: EMPTY, command: [`${folder}/empty`] },
    ];
  }
  const agree = (ours: string): boolean => /^status,total\n(\w+,[\d.]+\n){5}$/.test(Deno.readTextFileSync(ours));
  return [{ name: "start-up: group, on 200 rows", prepare, agree, targets: [{ against: [EMPTY], atMost: 1.2 }] }];
}
