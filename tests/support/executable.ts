const ROOT = new URL("../../", import.meta.url).pathname;

/** How to start tk: the binary, or the launcher of the bundle, that TK_BINARY names, or else the source. */
export const TK = Deno.env.has("TK_BINARY")
  ? [Deno.realPathSync(Deno.env.get("TK_BINARY"))]
  : [Deno.execPath(), "run", "--quiet", "--allow-all", "--no-prompt", "--config", `${ROOT}deno.json`, `${ROOT}main.ts`];

export const IS_COMPILED = TK.length === 1 && !TK[0].endsWith("tk-bundle");

/** Starts the real executable with all three streams piped. */
export function startTk(args, options = {}) {
  const streams = { stdin: "piped", stdout: "piped", stderr: "piped" };
  return new Deno.Command(TK[0], { args: [...TK.slice(1), ...args], ...streams, ...options }).spawn();
}

/** Whether a process has a file of a folder open, with a name or without. Linux only. */
export function hasOpenFileIn(folder, pid) {
  return [...Deno.readDirSync(`/proc/${pid}/fd`)].some(({ name }) => {
    try {
      return Deno.readLinkSync(`/proc/${pid}/fd/${name}`).startsWith(`${folder}/`);
    } catch {
      return false;
    }
  });
}

/** Runs a bash script in which `tk` is the real executable. */
export async function shell(script, options = {}) {
  const bin = Deno.makeTempDirSync();
  try {
    Deno.writeTextFileSync(`${bin}/tk`, `#!/bin/sh\nexec ${TK.map((word) => `'${word}'`).join(" ")} "$@"\n`, {
      mode: 0o755,
    });
    const env = { PATH: `${bin}:${Deno.env.get("PATH")}`, TK_HOME: `${bin}/home`, ...options.env };
    const { code, stdout, stderr } = await new Deno.Command("bash", {
      args: ["-c", script],
      stdin: "null",
      ...options,
      env,
    }).output();
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
    return { status: code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
  } finally {
    Deno.removeSync(bin, { recursive: true });
  }
}
