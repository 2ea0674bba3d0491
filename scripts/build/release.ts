import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { VERSION } from "../../core/base/version.ts";
import { run, sha256 } from "./run.ts";

export const TARGETS = ["unknown-linux-gnu", "apple-darwin", "pc-windows-msvc"]
  .flatMap((system) => [`x86_64-${system}`, `aarch64-${system}`]);

export function binaryName(target: string): string {
  return target.includes("windows") ? "tk.exe" : "tk";
}

/** Fills `folder` afresh with SHA256SUMS and an archive for each target. `binaries` gives each target's file. */
export async function writeRelease(folder: string, binaries: Record<string, string>, notices: string): Promise<void> {
  await Deno.remove(folder, { recursive: true }).catch(() => {});
  let sums = "";
  for (const [target, binary] of Object.entries(binaries)) {
    const name = `tk-${VERSION}-${target}`, contents = `${folder}/${name}`, zipped = target.includes("windows");
    Deno.mkdirSync(contents, { recursive: true });
    Deno.copyFileSync(binary, `${contents}/${binaryName(target)}`);
    Deno.copyFileSync("LICENSE", `${contents}/LICENSE`);
    Deno.writeTextFileSync(`${contents}/THIRD-PARTY-NOTICES.txt`, notices);
    const archive = `${name}.${zipped ? "zip" : "tar.gz"}`;
    if (zipped) Deno.writeFileSync(`${folder}/${archive}`, await zip(contents, name));
    else await run("tar", ["-czf", archive, name], { cwd: folder });
    Deno.removeSync(contents, { recursive: true });
    sums += `${await sha256(Deno.readFileSync(`${folder}/${archive}`))}  ${archive}\n`;
  }
  Deno.writeTextFileSync(`${folder}/SHA256SUMS`, sums);
}

async function zip(folder: string, as: string): Promise<Uint8Array> {
  const writer = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  for (const { name } of Deno.readDirSync(folder)) {
    await writer.add(`${as}/${name}`, new Uint8ArrayReader(Deno.readFileSync(`${folder}/${name}`)));
  }
  return await writer.close();
}
