import { pathToFileURL } from "node:url";
import { Random } from "../shared/random.ts";

/** Makes one input from `random`, tries it, and throws if tk is at fault. */
export type Target = (random: Random) => Promise<void>;

const FOLDER = new URL("../", import.meta.url);

export function targetNames(): string[] {
  return [...Deno.readDirSync(FOLDER)].filter(({ isFile }) => isFile).map(({ name }) => name.slice(0, -3)).sort();
}

/** By its name in scripts/fuzz/, or by its path. */
export async function loadTarget(name: string): Promise<Target> {
  return (await import((name.endsWith(".ts") ? pathToFileURL(name) : new URL(`${name}.ts`, FOLDER)).href)).default;
}

/** What went wrong, if anything did. The two numbers alone decide the input, so that it can be made again. */
export async function tryInput(target: Target, seed: number, input: number): Promise<string | undefined> {
  try {
    await target(new Random(seed, input));
  } catch (error) {
    return String(error).slice(0, 2000);
  }
}
