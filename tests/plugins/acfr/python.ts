/** The system's Python, as a peer. */

const PYTHON = "/usr/bin/python3";

export function canRun(script) {
  try {
    return new Deno.Command(PYTHON, { args: ["-c", script] }).outputSync().success;
  } catch {
    return false;
  }
}

/** What a script prints as JSON. */
export function python(script, cwd = undefined) {
  const { success, stdout, stderr } = new Deno.Command(PYTHON, { args: ["-W", "ignore", "-c", script], cwd })
    .outputSync();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return JSON.parse(new TextDecoder().decode(stdout));
}

export const fromHex = (text) => Uint8Array.from(text.match(/../g) ?? [], (pair) => parseInt(pair, 16));
