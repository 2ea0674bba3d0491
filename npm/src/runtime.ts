/** The package's modules import `Deno` from here, so that Node needs no such global. */

export let Deno: unknown = globalThis.Deno;

export async function loadRuntime(): Promise<void> {
  Deno ??= (await import("./node-runtime.ts")).default;
}
