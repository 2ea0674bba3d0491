import type { Command, Context, Output } from "../../api/command.ts";
import { UsageError } from "../../base/errors.ts";

const HINT = 'If it is meant to give none, declare output: "none"';

/** Runs a user's command, and does not let one that forgot its `return` pass for one that had nothing to give. */
export async function runCommand(command: Command, context: Context): Promise<Output> {
  const used = new Set<PropertyKey>();
  function watch(owner: object | undefined, method: PropertyKey): void {
    const original = owner && Reflect.get(owner, method);
    if (owner) Reflect.set(owner, method, (...args: unknown[]) => (used.add(method), original.apply(owner, args)));
  }
  for (const method of ["derive", "count", Symbol.asyncIterator]) watch(context.input, method);
  for (const method of ["create", "setStatus"]) watch(context, method);
  const output = await command.run(context);
  if (output !== undefined || command.output === "none" || used.has("create") || used.has("setStatus")) return output;
  if (used.size === 1 && used.has("derive")) {
    throw new UsageError("Its run made records, but did not return them", { hint: `Put return before them. ${HINT}` });
  }
  if (context.input) context.warn(`Its run returned nothing, so there is no output. ${HINT}`);
}
