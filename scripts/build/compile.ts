// Without --no-prompt, the runtime would offer back on a terminal what a run has revoked.
export const RUNTIME_FLAGS = ["--quiet", "--allow-all", "--no-prompt", "--no-check", "--no-config", "--no-lock"];
export const COMPILE = ["compile", ...RUNTIME_FLAGS];

/** Compiles with the official runtime for `target`, which Deno downloads the first time. */
export async function compileFor(target: string, args: string[], env: Record<string, string> = {}): Promise<void> {
  const { success, stderr } = await new Deno.Command(Deno.execPath(), {
    args: [...COMPILE, "--target", target, ...args],
    env: { NO_COLOR: "1", RUST_BACKTRACE: "0", ...env },
  }).output();
  if (success) return;
  const said = new TextDecoder().decode(stderr).trim();
  if (!/denort.*\.zip/.test(said)) throw new Error(`Cannot compile for ${target}:\n${said}`);
  throw new Error(
    `Cannot download Deno's runtime for ${target}:\n${said}\n` +
      "hint: `deno task build:offline` makes dist/tk for Linux x64 from npm alone, for tests",
  );
}
