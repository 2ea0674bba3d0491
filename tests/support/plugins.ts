import { shell } from "./executable.ts";
import { withFiles } from "./tk.ts";

/** A plugin named `probe` with the one command `probe`, whose declaration has `members`. */
export function probe(members, topLevel = "") {
  return `import * as tk from "tk";
${topLevel}
export default tk.definePlugin({
  api: 1,
  name: "probe",
  commands: { probe: tk.defineCommand({ summary: "A probe", examples: [], ${members} }) },
});`;
}

/** Runs a script with the real executable, in a new folder that holds `files` and is also TK_HOME's parent. */
export function shellIn(files, script, env = {}) {
  return withFiles(files, async (cwd) => {
    const { status, stdout, stderr } = await shell(script, { cwd, env: { TK_HOME: `${cwd}/home`, ...env } });
    return { status, stdout: stdout.replaceAll(`${cwd}/`, ""), stderr: stderr.replaceAll(`${cwd}/`, "") };
  });
}
