import { runCommandLine } from "../../core/cli/main.ts";
import { bytesSource } from "../../core/mod.ts";
import { PLUGINS } from "../../main.ts";

/** Runs a command line in this process. `stdin` is text, bytes or chunks. Paths must be absolute: see `withFiles`. */
export async function tk(args, stdin = "", plugins = PLUGINS, streams = {}) {
  const chunks = [];
  let stderr = "";
  const status = await runCommandLine(args, plugins, {
    input: () => bytesSource(stdin, "stdin"),
    output: { write: (chunk) => void chunks.push(chunk.slice()), close() {}, abort() {} },
    error: (text) => void (stderr += text),
    ...streams,
  });
  const bytes = await new Blob(chunks).bytes();
  return { status, stdout: new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes), stderr, bytes };
}

/** The output of a command line that must succeed. */
export async function output(args, stdin) {
  const { status, stdout, stderr } = await tk(args, stdin);
  if (status !== 0) throw new Error(`tk ${args.join(" ")} exited with ${status}: ${stderr}`);
  return stdout;
}

/** Calls `use` with a new folder that holds `files`, and removes it afterwards. */
export async function withFiles(files, use) {
  const folder = Deno.realPathSync(Deno.makeTempDirSync());
  try {
    for (const [name, content] of Object.entries(files)) {
      const path = `${folder}/${name}`;
      Deno.mkdirSync(path.replace(/\/[^/]*$/, ""), { recursive: true });
      Deno.writeFileSync(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
    }
    return await use(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
