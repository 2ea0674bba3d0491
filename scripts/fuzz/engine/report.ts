import { writeSync } from "node:fs";
import process from "node:process";

/** A line from a runner: the input that it is on, or what it found there. */
export type Report = { input: number; cpuSeconds: number } | { finding: string };

export function report(line: Report): void {
  writeSync(1, `${JSON.stringify(line)}\n`);
}

export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
