// Copies of fetched plugins, each in a folder named by its hash. A copy has just the files that were hashed.
import { systemError } from "../io/files.ts";
import { kindOfPath, PluginCode } from "./code.ts";

export function copyPath(configFolder: string, hash: string): string {
  return `${configFolder}/store/${hash}`;
}

/** Runs none of the plugin. */
export async function statusOf(path: string, files: readonly string[], hash: string): Promise<string> {
  try {
    return await new PluginCode(path).readAll(files).hash() === hash ? "ok" : "changed";
  } catch {
    return "missing";
  }
}

/** A new folder that is removed when its scope ends. It lies in the store, so that a copy can be renamed into place. */
export function scratchFolder(configFolder: string): Disposable & { path: string } {
  try {
    Deno.mkdirSync(`${configFolder}/store`, { recursive: true });
    const path = Deno.makeTempDirSync({ dir: `${configFolder}/store`, prefix: "partial-" });
    return { path, [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }) };
  } catch (error) {
    throw systemError(`write ${configFolder}/store`, error);
  }
}

/** Makes the copy whole or not at all, and replaces a damaged one. */
export async function keepCopy(configFolder: string, code: PluginCode): Promise<void> {
  const hash = await code.hash(), path = copyPath(configFolder, hash);
  const isKept = async (): Promise<boolean> => await statusOf(path, code.files, hash) === "ok";
  if (await isKept()) return;
  using scratch = scratchFolder(configFolder);
  try {
    for (const [name, text] of code.texts) {
      const file = `${scratch.path}/new/${name}`;
      Deno.mkdirSync(file.replace(/[^/]*$/, ""), { recursive: true });
      Deno.writeTextFileSync(file, text);
    }
    if (kindOfPath(path) && !await isKept()) Deno.renameSync(path, `${scratch.path}/damaged`);
    Deno.renameSync(`${scratch.path}/new`, path);
  } catch (error) {
    // Another run may have made it meanwhile.
    if (!await isKept()) throw systemError(`write ${path}`, error);
  }
}
