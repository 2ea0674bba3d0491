import { bundleProgram } from "./bundle.ts";
import { fileFromNpm } from "./npm.ts";
import { exists } from "./run.ts";

interface Manifest {
  name?: string;
  version?: string;
  license?: string;
  author?: string | { name: string };
}

/** The licences of Deno and of each package that has code in the binary. */
export async function thirdPartyNotices(denoVersion: string): Promise<string> {
  const deno = new TextDecoder().decode(await fileFromNpm([`deno@${denoVersion}`, "LICENSE"]));
  const inside = "The runtime holds V8 and Rust crates under their own licences, which Deno's source lists:\n" +
    `https://github.com/denoland/deno/tree/v${denoVersion}`;
  const notices = [
    `Deno ${denoVersion} (MIT)\n\n${deno.trim()}\n\n${inside}`,
    ...(await bundledPackages()).map(noticeOf),
  ];
  return `${["tk holds this software by others.", ...notices].join(`\n\n${"-".repeat(80)}\n`)}\n`;
}

/** The packages' folders. Until it is minified, a bundle names each module's file in a comment above its code. */
async function bundledPackages(): Promise<string[]> {
  const scratch = Deno.makeTempDirSync(), folders = new Set<string>();
  try {
    await bundleProgram(scratch);
    for (const folder of [scratch, `${scratch}/workers`]) {
      for (const { name } of [...Deno.readDirSync(folder)].filter(({ isFile }) => isFile)) {
        const named = Deno.readTextFileSync(`${folder}/${name}`).matchAll(/^\/\/ (.*\/npm\/.*\.(?:[cm]?js|json))$/gm);
        for (const [, file] of named) folders.add(packageOf(file));
      }
    }
  } finally {
    Deno.removeSync(scratch, { recursive: true });
  }
  return [...folders].sort();
}

function packageOf(file: string): string {
  for (let folder = file; folder.includes("/");) {
    folder = folder.slice(0, folder.lastIndexOf("/"));
    // A package.json without a name only says what kind of module lies below it.
    if (exists(`${folder}/package.json`) && manifestOf(folder).name) return folder;
  }
  throw new Error(`Cannot tell which package holds ${file}`);
}

function manifestOf(folder: string): Manifest {
  return JSON.parse(Deno.readTextFileSync(`${folder}/package.json`));
}

function noticeOf(folder: string): string {
  const { name, version, license, author } = manifestOf(folder);
  const texts = [...Deno.readDirSync(folder)]
    .filter((entry) => entry.isFile && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => Deno.readTextFileSync(`${folder}/${entry.name}`).trim()).sort();
  if (texts.length === 0) {
    if (!license) throw new Error(`${name} states no licence, and cannot be shipped`);
    const by = typeof author === "object" ? author.name : author ?? "its authors";
    texts.push(`By ${by}. The package holds no licence file. Its terms: https://spdx.org/licenses/${license}.html`);
  }
  return [`${name} ${version} (${license ?? "see below"})`, ...texts].join("\n\n");
}
