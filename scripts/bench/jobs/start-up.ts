import { offlineCompiler } from "../../build/offline-runtime.ts";
import { exists, run } from "../../build/run.ts";
import type { Bench, Contender, Job } from "../job.ts";

const EMPTY = "an empty Deno program";

export default function jobs({ tk, folder }: Bench): Job[] {
  async function prepare(): Promise<Contender[]> {
    Deno.writeTextFileSync(`${folder}/tiny.csv`, "a,b\n1,2\n");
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
    return [{ name: "tk", command: [tk, "count", `${folder}/tiny.csv`] }, {
      name: EMPTY,
      command: [`${folder}/empty`],
    }];
  }
  const agree = (ours: string): boolean => Deno.readTextFileSync(ours) === "1\n";
  return [{ name: "start-up: count of a tiny file", prepare, agree, targets: [{ against: [EMPTY], atMost: 1.25 }] }];
}
