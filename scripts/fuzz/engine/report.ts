import { writeSync } from "node:fs";
import process from "node:process";

/** A line from a runner: the input that it is on, or what it found there. */
export type Report = { input: number; cpuSeconds: number } | { finding: string };

export function report(line: Report): void {
  // JSON leaves these two as they are, and the supervisor's `readline` would end a line at them.
  const json = JSON.stringify(line).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
  writeSync(1, `${json}\n`);
}

export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
