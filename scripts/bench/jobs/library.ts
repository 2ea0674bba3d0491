import type { Bench, Contender, Job } from "../job.ts";
import { installPackages } from "../peers.ts";
import { GROUPBY, ORDERS, type Table, tableFile } from "../tables.ts";

/** How much of each table is read: about 100 MB, since the whole result is held in memory. */
const SHARES = new Map([[ORDERS, 0.4], [GROUPBY, 0.2]]);
const PROGRAM = new URL("../programs/library.ts", import.meta.url).pathname;

/** `programs` has each contender's name, and its job in programs/library.ts. All run on the same Deno. */
function job(bench: Bench, name: string, table: Table, programs: Record<string, string>, targets: Job["targets"]): Job {
  return {
    name: `library ${name}, ${table.name}`,
    targets,
    async prepare(): Promise<Contender[]> {
      const modules = await installPackages(bench, "udsv@0.7.3", "papaparse@5.7.2");
      const types = Object.values(table.columns).map((type) => ["integer", "number"].includes(type) ? "n" : "s");
      const operands = [await tableFile(bench, table, SHARES.get(table)), types.join(""), modules];
      const deno = [Deno.execPath(), "run", "--quiet", "--allow-all", "--v8-flags=--max-old-space-size=4096", PROGRAM];
      return Object.entries(programs).map(([name, program]) => ({ name, command: [...deno, program, ...operands] }));
    },
  };
}

export default function jobs(bench: Bench): Job[] {
  const peers = { "uDSV objects": "udsvObjects", "Papa Parse": "papa" };
  return [
    ...[...SHARES.keys()].flatMap((table) => [
      job(bench, "mapper", table, { tk: "mapper", ...peers }, [{ against: ["uDSV objects"], atMost: 1 }]),
      job(bench, "columns", table, { tk: "columns", "uDSV columns": "udsvColumns", ...peers }, [
        { against: ["uDSV objects"], atMost: 0.5 },
      ]),
    ]),
    job(bench, "writing", GROUPBY, { tk: "escaping", "no escaping": "raw" }, [{
      against: ["no escaping"],
      atMost: 1.5,
    }]),
  ];
}
