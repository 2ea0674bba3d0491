import type { Random } from "./shared/random.ts";
import { rowsOf, tryTableFormat } from "./shared/tables.ts";

export default function (random: Random): Promise<void> {
  const [names, ...rows] = rowsOf(random), types = names.map(() => random.pick(["S", "N", "10s<", "8d day", "5"]));
  const lines = [names, types, ...rows].map((cells) => cells.map((cell) => cell.replace(/[\t\r\n]/g, "")).join("\t"));
  const seed = random.pick(["", "# gauges\n#\n"]) + lines.join(random.pick(["\n", "\r\n"]));
  return tryTableFormat(random, "rdb", seed, [..."\t\n\r# SN<1"]);
}
