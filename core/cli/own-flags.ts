import { acceptedOptions } from "./arguments.ts";
import { splitAtThen } from "./call.ts";
import type { Registry } from "./registry.ts";

/** Tells whether any command of a chain has a long option of a name. */
export async function ownFlags(args: readonly string[], registry: Registry): Promise<(flag: string) => boolean> {
  const names = splitAtThen(args).map(([name]) => name).filter((name) => registry.hasCommand(name));
  const commands = await Promise.all(names.map((name) => registry.command(name)));
  const flags = commands.flatMap(acceptedOptions).flatMap(({ longs }) => longs);
  return (flag) => flags.includes(flag);
}
