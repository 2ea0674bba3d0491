import { quoted, UsageError } from "tk";
import { parseFloat64 } from "../conventions/values.ts";

export type Triple = [x: number, y: number, z: number];

/** An option's `X,Y,Z`, or one number for all three. */
export function parseTriple(flag: string, text: string): Triple {
  const [x, y = x, z = x, ...more] = text.split(",").map((item) => parseFloat64(item) ?? NaN);
  if (text.split(",").length !== 2 && more.length === 0 && [x, y, z].every(Number.isFinite)) return [x, y, z];
  throw new UsageError(`${flag} takes X,Y,Z or one number, not ${quoted(text)}`);
}
