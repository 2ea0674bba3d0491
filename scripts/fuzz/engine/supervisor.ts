import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import type { Report } from "./report.ts";

export interface Tally {
  inputs: number;
  cpuSeconds: number;
  findings: number;
}

const RUNNER = fileURLToPath(new URL("runner.ts", import.meta.url));

/**
 * Fuzzes one target for `seconds` of CPU time, in a process of its own, and goes on in another if an input ends that.
 * Tells each kind of finding once.
 */
export async function supervise(
  name: string,
  seed: number,
  seconds: number,
  tell: (input: number, finding: string) => void,
): Promise<Tally> {
  const tally = { inputs: 0, cpuSeconds: 0, findings: 0 }, kinds = new Set<string>();
  const found = (finding: string): void => {
    const kind = finding.split("\n")[0].replace(/".*"|\d+/g, "");
    if (!kinds.has(kind)) tell(tally.inputs - 1, finding);
    kinds.add(kind);
    tally.findings++;
  };
  do {
    const first = tally.inputs, cpuBefore = tally.cpuSeconds;
    const args = ["run", "-A", "-q", RUNNER, name, ...[seed, first, seconds - cpuBefore].map(String)];
    const child = new Deno.Command(Deno.execPath(), { args, stdin: "null", stdout: "piped" }).spawn();
    for await (const line of createInterface({ input: Readable.from(child.stdout) })) {
      const report: Report = JSON.parse(line);
      if ("finding" in report) found(report.finding);
      else Object.assign(tally, { inputs: report.input + 1, cpuSeconds: cpuBefore + report.cpuSeconds });
    }
    const { success, signal, code } = await child.status;
    if (!success) found(`The process ended with ${signal ?? `status ${code}`}`);
    if (success || tally.inputs === first) break;
  } while (tally.cpuSeconds < seconds);
  return { ...tally, cpuSeconds: Math.round(tally.cpuSeconds) };
}
